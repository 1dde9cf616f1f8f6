// The colour of a fragment of a model. The uniforms' locations are as in paint/layers.h.
in Vertex {
    vec3 position, normal;
    vec2 curvatures;
    flat uvec3 numbers; // of the piece, the surface and the edge
} vertex;

const int FLAT = 0, LIT = 1, ZEBRA = 2, SELECTED_EDGE = 3, OWN_COLOR = 4, CURVATURE = 5; // styles
const uint MARKED = 2u; // a flag, as in paint/exhibit.h

layout(location = 1) uniform mat4 projection;
layout(location = 2) uniform int style;
layout(location = 3) uniform vec4 color;     // sRGB, for surfaces without their own
layout(location = 4) uniform uvec3 selected; // as `numbers`; all ones match nothing
layout(location = 5) uniform uint tag;       // for picking: says which mesh this is
layout(location = 8) uniform uint unshown;   // flags of surfaces that are not drawn
layout(location = 11) uniform float flat_radius; // of curvature: a larger one counts as flat

struct Look {
    uint color, flags;
};

layout(std430, binding = 0) readonly buffer SurfaceLooks { Look surface_looks[]; };
layout(std430, binding = 1) readonly buffer PieceLooks { Look piece_looks[]; };

#include "light.glsl"

// By the stronger of the two curvatures. paint/legend.c draws the same scale.
vec3 color_of_curvature()
{
    const vec3 FLAT_COLOR = vec3(0.85), CONVEX = vec3(0.85, 0.1, 0.1), CONCAVE = vec3(0.1, 0.25, 0.9);
    const float DECADES = 3.0;
    vec2 k = vertex.curvatures;
    float stronger = k.x >= -k.y ? k.x : k.y;
    float share = log(max(abs(stronger) * flat_radius, 1.0)) / log(10.0) / DECADES;
    return mix(FLAT_COLOR, stronger > 0.0 ? CONVEX : CONCAVE, min(share, 1.0));
}

vec4 color_in_file()
{
    vec4 own = unpackUnorm4x8(surface_looks[vertex.numbers.y].color);
    vec4 of_piece = unpackUnorm4x8(piece_looks[vertex.numbers.x].color);
    return own.a > 0.0 ? own : of_piece.a > 0.0 ? of_piece : color;
}

// A curve's colour is mostly meant for a dark background.
vec4 color_of_wire()
{
    const float BRIGHTEST = 0.55;
    if ((surface_looks[vertex.numbers.y].flags & unshown) != 0u)
        discard;
    vec3 own = color_in_file().rgb;
    return vec4(own * min(BRIGHTEST / max(dot(own, vec3(0.3, 0.59, 0.11)), 1e-6), 1.0), 1.0);
}

// The alpha is that of the file. A vertex with no normal takes its triangle's.
vec4 color_of_fragment()
{
    vec3 eye = projection[3][3] == 1.0 ? vec3(0.0, 0.0, 1.0) : normalize(-vertex.position);
    vec3 facet = cross(dFdx(vertex.position), dFdy(vertex.position));
    vec3 given = vertex.normal == vec3(0.0) ? facet : vertex.normal;
    vec3 normal = normalize(dot(given, facet) < 0.0 ? -given : given);
    float wave = sin(14.0 * asin(clamp(reflect(-eye, normal).y, -1.0, 1.0)));
    float stripe = smoothstep(-1.0, 1.0, wave / max(fwidth(wave), 1e-4));
    if (style == SELECTED_EDGE && vertex.numbers.xz != selected.xz)
        discard;
    if (style == FLAT || style == SELECTED_EDGE)
        return color;
    if (style == CURVATURE) // with little shading, so that the legend holds
        return vec4(color_of_curvature() * (0.72 + 0.28 * abs(dot(normal, eye))), 1.0);
    if (style == OWN_COLOR)
        return color_of_wire();

    vec4 albedo = style == ZEBRA ? vec4(vec3(0.1 + 0.9 * stripe), 1.0) : color_in_file();
    if ((piece_looks[vertex.numbers.x].flags & MARKED) != 0u)
        albedo.rgb = vec3(0.2, 0.8, 0.9);
    if (vertex.numbers.xy == selected.xy)
        albedo.rgb = vec3(1.0, 0.85, 0.1);
    return vec4(shade(albedo.rgb, normal, eye), albedo.a);
}
