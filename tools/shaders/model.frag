in Vertex {
    vec3 position, normal;
    flat uvec3 numbers; // of the piece, the surface and the edge
} vertex;

const int FLAT = 0, LIT = 1, ZEBRA = 2, SELECTED_EDGE = 3; // as in painter.c
const float MARKED_ALPHA = 2.0;                            // as in exhibit.c

layout(location = 1) uniform mat4 projection;
layout(location = 2) uniform int style;
layout(location = 3) uniform vec4 color;     // sRGB, for surfaces without their own
layout(location = 4) uniform uvec3 selected; // as `numbers`; all ones match nothing
layout(location = 5) uniform uint tag;       // for picking: says which mesh this is

layout(std430, binding = 0) readonly buffer SurfaceColors { vec4 surface_colors[]; };
layout(std430, binding = 1) readonly buffer PieceColors { vec4 piece_colors[]; };

layout(location = 0) out vec4 fragment;
layout(location = 1) out uvec4 picked;

// Lit from whichever side is seen: a key light, a fill light, the sky, and a rim.
vec3 shade(vec3 albedo, vec3 normal, vec3 eye)
{
    const vec3 KEY = normalize(vec3(-0.45, 0.65, 0.62)), FILL = normalize(vec3(0.75, -0.15, 0.45));
    vec3 light = mix(vec3(0.10, 0.09, 0.09), vec3(0.24, 0.26, 0.30), 0.5 + 0.5 * normal.y) +
                 vec3(0.80, 0.77, 0.72) * max(dot(normal, KEY), 0.0) +
                 vec3(0.16, 0.18, 0.22) * max(dot(normal, FILL), 0.0);
    float gloss = pow(max(dot(normal, normalize(KEY + eye)), 1e-6), 60.0);
    float rim = pow(max(1.0 - dot(normal, eye), 1e-6), 4.0);
    return albedo * light + 0.3 * gloss + 0.1 * rim;
}

void main()
{
    vec3 eye = projection[3][3] == 1.0 ? vec3(0.0, 0.0, 1.0) : normalize(-vertex.position);
    vec3 facet = cross(dFdx(vertex.position), dFdy(vertex.position));
    vec3 normal = normalize(dot(vertex.normal, facet) < 0.0 ? -vertex.normal : vertex.normal);
    float wave = sin(14.0 * asin(clamp(reflect(-eye, normal).y, -1.0, 1.0)));
    float stripe = smoothstep(-1.0, 1.0, wave / max(fwidth(wave), 1e-4));
    picked = uvec4(vertex.numbers, tag);
    if (style == SELECTED_EDGE && vertex.numbers.xz != selected.xz)
        discard;
    if (style == FLAT || style == SELECTED_EDGE) {
        fragment = color;
        return;
    }
    vec4 own = surface_colors[vertex.numbers.y], of_piece = piece_colors[vertex.numbers.x];
    vec3 albedo = own.a > 0.0 ? own.rgb : of_piece.a > 0.0 ? of_piece.rgb : color.rgb;
    if (style == ZEBRA)
        albedo = vec3(0.1 + 0.9 * stripe);
    if (of_piece.a == MARKED_ALPHA)
        albedo = vec3(0.2, 0.8, 0.9);
    if (vertex.numbers.xy == selected.xy)
        albedo = vec3(1.0, 0.85, 0.1);
    fragment = vec4(pow(shade(pow(max(albedo, 0.25), vec3(2.2)), normal, eye), vec3(1.0 / 2.2)), 1.0);
}
