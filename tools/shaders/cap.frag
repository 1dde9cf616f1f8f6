// Draws the cutting plane wherever count_caps.frag has found a solid in it.
#include "light.glsl"

layout(location = 1) uniform mat4 projection;
layout(location = 2) uniform bool is_paper; // for a line drawing
layout(location = 5) uniform uint tag;
layout(location = 14) uniform vec3 normal; // as the camera sees it
layout(binding = 0) uniform sampler2D sums;

in Vertex {
    vec3 position, normal;
    vec2 curvatures;
    flat uvec3 numbers;
} vertex;

layout(location = 0) out vec4 fragment;
layout(location = 1) out uvec4 picked;
layout(location = 2) out vec4 picked_point;

void main()
{
    const int HATCH_PIXELS = 10;
    vec4 clip = projection * vec4(vertex.position, 1.0);
    vec4 sum = textureLod(sums, clip.xy / clip.w * 0.5 + 0.5, 0.0);
    if (sum.a == 0.0)
        discard;
    vec3 eye = projection[3][3] == 1.0 ? vec3(0.0, 0.0, 1.0) : normalize(-vertex.position);
    vec3 color = clamp(sum.rgb / sum.a / 255.0, 0.0, 1.0);
    vec3 lit = mix(shade(color, faceforward(normal, -eye, normal), eye), color, 0.7);
    bool is_hatch = int(gl_FragCoord.x + gl_FragCoord.y) % HATCH_PIXELS == 0;
    fragment = vec4((is_paper ? vec3(1.0) : lit) * (is_hatch ? 0.7 : 1.0), 1.0);
    picked = uvec4(0u, 0u, 0u, tag);
    picked_point = vec4(vertex.position, 1.0);
}
