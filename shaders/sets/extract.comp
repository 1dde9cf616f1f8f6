// Extracts the spans of NURBS whose control points are in the host's buffer. An invocation makes one
// Bezier point: it blends each row of control points in u, and then those results in v.
//
// Spans that meet must get the same bits there, whichever way their parameters run. So a blend takes
// its terms in pairs from both ends, and relative to the middle of the outermost two.

#include "kernel.glsl"

uniform uint arg_words[EXTRACT_ARGS_WORDS];
ExtractArgs args = read_extract_args(arg_words, FIRST_ARG_WORD);

layout(std430, binding = SLOT_POINTS) writeonly buffer Points { vec4 span_points[]; };
layout(std430, binding = SLOT_HOST_POINTS) readonly buffer Source { float source[]; };
TABLE(SLOT_BLENDS, blends);
TABLE(SLOT_FRAMES, frames);
#if MIXED
TABLE(SLOT_NETS, nets);
#endif

BlendRecord nurbs;
uint first_word; // of its control points

// The factors of one Bezier point in one direction.
struct Row {
    uint first, count, factor_word;
};

Row row_of(int d, uint span, uint order, uint point)
{
    uint word = nurbs.row_words[d] + (span * order + point) * (ROW_HEAD_WORDS + order);
    return Row(word_of(blends, word), word_of(blends, word + 1u), word + ROW_HEAD_WORDS);
}

// A rational point has its weight as its fourth number.
vec4 control_point(uint i, uint j)
{
    uvec2 at = uvec2(i, j) % nurbs.points;
    uint row_stride = args.v_stride != 0u ? args.v_stride : nurbs.points.x * args.u_stride;
    vec4 p = vec4(0.0, 0.0, 0.0, 1.0);
    for (uint c = 0u; c < 4u; c++)
        if (c < args.components)
            p[c] = source[first_word + at.y * row_stride + at.x * args.u_stride + c];
    if (nurbs.weight_word != NONE)
        p.w = uintBitsToFloat(word_of(blends, nurbs.weight_word + at.y * nurbs.points.x + at.x));
    return p;
}

struct Sum {
    vec4 anchor, offset;
};

// Adds terms k and count - 1 - k of a row. A middle term is its own partner, at half weight.
void add_pair(inout Sum sum, Row row, uint k, vec4 low, vec4 high)
{
    uint partner = row.count - 1u - k;
    vec2 factors = uintBitsToFloat(uvec2(word_of(blends, row.factor_word + k), word_of(blends, row.factor_word + partner)));
    factors *= k == partner ? 0.5 : 1.0;
    precise vec4 anchor = k == 0u ? 0.5 * (low + high) : sum.anchor;
    precise vec4 first = low - anchor, second = high - anchor;
#if WEIGHTS == WEIGHTS_RATIONAL
    first = vec4(first.xyz, 1.0) * low.w;
    second = vec4(second.xyz, 1.0) * high.w;
#endif
    precise vec4 offset = sum.offset + (factors.x * first + factors.y * second);
    sum = Sum(anchor, offset);
}

vec4 finish(Sum sum)
{
#if WEIGHTS == WEIGHTS_RATIONAL
    precise vec4 point = vec4(sum.anchor.xyz + sum.offset.xyz / sum.offset.w, sum.offset.w);
#else
    precise vec4 point = sum.anchor + sum.offset;
#endif
    return point;
}

vec4 blend_in_u(Row row, uint j)
{
    Sum sum = Sum(vec4(0.0), vec4(0.0));
    uint k = 0u;
    do MASKED {
        add_pair(sum, row, k, control_point(row.first + k, j), control_point(row.first + row.count - 1u - k, j));
    } while (2u * ++k < row.count);
    return finish(sum);
}

vec4 blend(Row in_u, Row in_v)
{
    Sum sum = Sum(vec4(0.0), vec4(0.0));
    uint k = 0u;
    do MASKED {
        add_pair(sum, in_v, k, blend_in_u(in_u, in_v.first + k), blend_in_u(in_u, in_v.first + in_v.count - 1u - k));
    } while (2u * ++k < in_v.count);
    return finish(sum);
}

void main()
{
    uint id = invocation(args.range);
    if (id >= args.range.count)
        return;
    uint number = args.set.first_patch + id / args.most_points, point = id % args.most_points;
#if MIXED
    NetRecord net = fetch_net_record(nets, (number + args.set.net_bias) * NET_RECORD_WORDS);
#else
    NetRecord net = NetRecord(number * args.most_points, args.set.orders);
#endif
    uvec2 order = uvec2(net.orders, net.orders >> ORDER_BITS) & ORDER_MASK;
    if (point >= order.x * order.y)
        return;

    uint surface = load_frame(frames, number * FRAME_ENTRIES + args.set.frame_bias).surface;
    nurbs = fetch_blend_record(blends, surface * BLEND_RECORD_WORDS);
    uint earlier = nurbs.points_before - fetch_blend_record(blends, args.first_surface * BLEND_RECORD_WORDS).points_before;
    first_word = args.patch_stride != 0u ? (surface - args.first_surface) * args.patch_stride : earlier * args.u_stride;
    first_word += args.source_word;

    uint span = number - nurbs.first_patch;
    Row in_u = row_of(0, span % nurbs.spans_in_u, order.x, point % order.x);
    Row in_v = row_of(1, span / nurbs.spans_in_u, order.y, point / order.x);
    span_points[net.first_point + point + args.set.point_bias] = blend(in_u, in_v);
}
