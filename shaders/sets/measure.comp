// Measures each patch for the planner, and finds the edges that patches share.

#include "kernel.glsl"

uniform uint arg_words[MEASURE_ARGS_WORDS];
MeasureArgs args = read_measure_args(arg_words, FIRST_ARG_WORD);

#include "sets/net.glsl"
#include "sets/set.glsl"

layout(std430, binding = SLOT_MEASURES) writeonly buffer Measures { uint measure_words[]; };
layout(std430, binding = SLOT_EDGE_KEYS) buffer Edges { uint edge_keys[]; };

Net net;

// Indices past the end give the last point.
vec4 point_at(uint i, uint j)
{
    uvec2 at = min(uvec2(i, j), net.order - 1u);
    return uintBitsToFloat(entry_of(points, net.first + at.y * net.order.x + at.x));
}

// The slot of a side in a hash table keyed by its control points, read in either direction.
// Which slot an edge gets depends on timing, but which sides share one does not.
uint find_edge(uint side, out bool collapsed)
{
    uint count = net.order[side & 1u], i = 0u;
    uvec2 key = uvec2(0u);
    vec3 first = vec3(0.0);
    collapsed = true;
    do MASKED {
        uint far = side == 1u || side == 2u ? 255u : 0u;
        vec4 p = (side & 1u) == 0u ? point_at(i, far) : point_at(far, i);
        first = i == 0u ? p.xyz : first;
        collapsed = collapsed && p.xyz == first;
        uvec4 bits = floatBitsToUint(p) * uvec4(notEqual(p, vec4(0.0))); // -0 is 0
        uvec2 h = uvec2(min(i, count - 1u - i)) + uvec2(0x9e3779b9u, 0x85ebca6bu);
        for (int c = 0; c < 4; c++)
            h = uvec2(scramble(h.x ^ bits[c]), scramble(h.y + bits[c]));
        key += h;
    } while (++i < count);

    uint slot = key.x & (args.rate_slots - 1u), print = key.y | 1u, found, tries = 0u;
    do MASKED {
        found = atomicCompSwap(edge_keys[slot], 0u, print);
        if (found == 0u || found == print)
            break;
        slot = (slot + 1u) & (args.rate_slots - 1u);
    } while (++tries < 1024u);
    return slot;
}

float angle_between(vec3 a, vec3 b, float size)
{
    a /= size;
    b /= size;
    bool both = largest(a) > 1e-5 && largest(b) > 1e-5;
    return both ? atan(length(cross(a, b)), dot(a, b)) : 0.0;
}

// Whether the patch is part of a cone or cylinder: one side is a scaled copy of the opposite one.
// The quadrilaterals between its rulings are flat, so twist in the parameters is no error.
bool is_conical(float noise)
{
    bool by_rows = net.order.y == 2u;
    uint count = by_rows ? net.order.x : net.order.y, i = 0u;
    vec4 a0 = vec4(0.0), b0 = vec4(0.0);
    vec2 span = vec2(0.0);
    bool conical = by_rows || net.order.x == 2u;
    do MASKED {
        uint k = i % count;
        vec4 a = by_rows ? point_at(k, 0u) : point_at(0u, k);
        vec4 b = by_rows ? point_at(k, 1u) : point_at(1u, k);
        a0 = i == 0u ? a : a0;
        b0 = i == 0u ? b : b0;
        vec3 da = a.xyz - a0.xyz, db = b.xyz - b0.xyz;
        if (i < count) {
            span = max(span, vec2(largest(da), largest(db)));
        } else {
            vec2 ratio = span / max(max(span.x, span.y), 1e-30);
            conical = conical && largest(da * ratio.y - db * ratio.x) <= noise &&
                      abs(a.w * b0.w - b.w * a0.w) <= 1e-6 * a.w * b0.w;
        }
    } while (++i < 2u * count);
    return conical;
}

void main()
{
    uint id = invocation(args.range);
    if (id >= args.range.count)
        return;
    uint number = args.set.first_patch + id;
    net = patch_net(number);
    uint count = net.order.x * net.order.y, k = 0u;

    vec4 low = vec4(3e38), high = vec4(-3e38);
    do MASKED {
        vec4 p = uintBitsToFloat(entry_of(points, net.first + k));
        low = min(low, p);
        high = max(high, p);
    } while (++k < count);
    vec3 centre = 0.5 * (low.xyz + high.xyz);
    float size = max(largest(high.xyz - low.xyz), 1e-30);
    float radius = 0.5 * length((high.xyz - low.xyz) / size);

    // A rational patch is X / w. For any point R of it, X - R w is a polynomial whose second
    // differences are at most |D(w (P - c))| + r |D w|, and a triangle's error is at most that of
    // interpolating this polynomial, over the least weight (Zheng and Sederberg).
    vec3 bend = vec3(0.0);
    vec2 turn = vec2(0.0), twist = vec2(0.0), speed = vec2(0.0);
    k = 0u;
    do MASKED {
        uint j = k / net.order.x, i = k - j * net.order.x;
        vec4 p[6] = vec4[](point_at(i, j), point_at(i + 1u, j), point_at(i + 2u, j),
                           point_at(i, j + 1u), point_at(i, j + 2u), point_at(i + 1u, j + 1u));
        vec3 du = p[1].xyz - p[0].xyz, dv = p[3].xyz - p[0].xyz;
        turn = max(turn, vec2(angle_between(du, p[2].xyz - p[1].xyz, size),
                              angle_between(dv, p[4].xyz - p[3].xyz, size)));
        twist = max(twist, vec2(angle_between(dv, p[5].xyz - p[1].xyz, size),
                                angle_between(du, p[5].xyz - p[3].xyz, size)));
        for (int n = 0; n < 6; n++)
            p[n] = vec4((p[n].xyz - centre) / size, 1.0) * (p[n].w / low.w);
        vec4 along = p[1] - p[0], up = p[3] - p[0];
        speed = max(speed, vec2(length(along.xyz), length(up.xyz)) + radius * abs(vec2(along.w, up.w)));
        vec4 uu = p[0] - 2.0 * p[1] + p[2], vv = p[0] - 2.0 * p[3] + p[4];
        vec4 uv = (p[5] - p[3]) - (p[1] - p[0]);
        vec3 here = vec3(length(uu.xyz), length(uv.xyz), length(vv.xyz)) +
                    radius * abs(vec3(uu.w, uv.w, vv.w));
        bend = max(bend, here * vec3(i + 2u < net.order.x, 1.0, j + 2u < net.order.y));
    } while (++k < count);
    vec2 degree = vec2(net.order - 1u), less = max(degree - 1.0, 0.0);
    bend *= size * vec3(degree.x * less.x, degree.x * degree.y, degree.y * less.y);
    if (is_conical(2e-7 * max(largest(low.xyz), largest(high.xyz))))
        bend.y = 0.0;

    uint flags = CURVES != 0 ? CELL_CURVE : 0u, side = 0u;
    uvec4 edges = uvec4(0u);
    do MASKED {
        bool collapsed;
        uint edge = find_edge(side, collapsed);
        edges += edge * uvec4(equal(uvec4(side), uvec4(0u, 1u, 2u, 3u)));
        flags |= collapsed ? 1u << side : 0u;
    } while (++side < 4u);

    Measure measure;
    measure.bend = bend;
    measure.flags = flags;
    measure.turn = max(turn * less, twist * degree);
    measure.bow = size * degree * speed;
    measure.rate_slots = edges;
    measure.low = low.xyz;
    measure.weight_ratio = high.w / low.w;
    measure.high = high.xyz;
    measure.stray = 0.0;
    write_measure(measure_words, 4u * (number * MEASURE_ENTRIES + args.measure_bias), measure);
}
