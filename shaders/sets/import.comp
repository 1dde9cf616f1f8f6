// Copies control points from the host's buffer into a set, one patch an invocation.

#include "kernel.glsl"

uniform uint arg_words[IMPORT_ARGS_WORDS];
ImportArgs args = read_import_args(arg_words, FIRST_ARG_WORD);

layout(std430, binding = SLOT_POINTS) writeonly buffer Points { vec4 points[]; };
layout(std430, binding = SLOT_HOST_POINTS) readonly buffer Source { float source[]; };
#if MIXED
layout(std430, binding = SLOT_NETS) readonly buffer Nets { uint net_words[]; };
#endif

void main()
{
    uint id = invocation(args.range);
    if (id >= args.range.count)
        return;

#if MIXED
    uint index = args.set.first_patch + id + args.set.net_bias;
    NetRecord net = read_net_record(net_words, index * NET_RECORD_WORDS);
    uvec2 order = uvec2(net.orders, net.orders >> ORDER_BITS) & ORDER_MASK;
    uint first = net.first_point;
#else
    uvec2 order = uvec2(args.set.orders, args.set.orders >> ORDER_BITS) & ORDER_MASK;
    uint first = args.first_point + id * order.x * order.y;
#endif
    uint if_packed = (first - args.first_point) * args.u_stride;
    uint start = args.source_word + (args.patch_stride != 0u ? id * args.patch_stride : if_packed);
    uint row_stride = args.v_stride != 0u ? args.v_stride : order.x * args.u_stride;

    for (uint j = 0u; j < order.y; j++) {
        for (uint i = 0u; i < order.x; i++) {
            vec4 p = vec4(0.0, 0.0, 0.0, 1.0);
            for (uint c = 0u; c < 4u; c++)
                if (c < args.components)
                    p[c] = source[start + j * row_stride + i * args.u_stride + c];
            if (args.premultiplied)
                p.xyz /= p.w;
            points[first + j * order.x + i + args.set.point_bias] = p;
        }
    }
}
