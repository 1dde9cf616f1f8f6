// Copies control points from the host's buffer into a set, one patch an invocation.

#include "kernel.glsl"

layout(std430, binding = 0) writeonly buffer Points { vec4 points[]; };
layout(std430, binding = 1) readonly buffer Source { float source[]; };
layout(std430, binding = 2) readonly buffer Nets { uvec2 nets[]; };

uint first_patch = arg(2), first_point = arg(3), point_bias = arg(4), net_bias = arg(5);
uint set_orders = arg(6), source_word = arg(7), components = arg(8);
uint u_stride = arg(9), v_stride = arg(10), patch_stride = arg(11);
bool premultiplied = arg(12) != 0u;

void main()
{
    uint id = invocation();
    if (id >= arg(1))
        return;

    uvec2 entry = MIXED != 0 ? nets[first_patch + id + net_bias] : uvec2(0u, set_orders);
    uvec2 order = uvec2(entry.y & 255u, entry.y >> 8);
    uint first = MIXED != 0 ? entry.x : first_point + id * order.x * order.y;
    uint start = source_word + (patch_stride != 0u ? id * patch_stride : (first - first_point) * u_stride);
    uint row = v_stride != 0u ? v_stride : order.x * u_stride;

    for (uint j = 0u; j < order.y; j++) {
        for (uint i = 0u; i < order.x; i++) {
            vec4 p = vec4(0.0, 0.0, 0.0, 1.0);
            for (uint c = 0u; c < 4u; c++)
                if (c < components)
                    p[c] = source[start + j * row + i * u_stride + c];
            points[first + j * order.x + i + point_bias] = premultiplied ? vec4(p.xyz / p.w, p.w) : p;
        }
    }
}
