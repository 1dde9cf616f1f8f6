in Vertex {
    vec3 position, normal;
    flat uint surface;
} vertex;

const int FLAT = 0, LIT = 1, ZEBRA = 2, NUMBERS = 3; // as in painter.c

layout(location = 1) uniform mat4 projection;
layout(location = 2) uniform int style;
layout(location = 3) uniform vec4 color; // sRGB, for surfaces without their own
layout(location = 4) uniform uint selected;
layout(location = 5) uniform uint tag; // for picking: the number that surface 0 is drawn as

layout(std430, binding = 0) readonly buffer Colors { vec4 colors[]; };

out vec4 fragment;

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
    if (style == FLAT || style == NUMBERS) {
        fragment = style == FLAT ? color : unpackUnorm4x8(tag + vertex.surface);
        return;
    }
    vec4 own = colors[vertex.surface];
    vec3 albedo = style == ZEBRA ? vec3(0.1 + 0.9 * stripe) : own.a > 0.0 ? own.rgb : color.rgb;
    if (vertex.surface == selected)
        albedo = vec3(1.0, 0.85, 0.1);
    fragment = vec4(pow(shade(pow(max(albedo, 0.25), vec3(2.2)), normal, eye), vec3(1.0 / 2.2)), 1.0);
}
