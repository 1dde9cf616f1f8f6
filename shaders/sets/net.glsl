// Control nets, and parameters on them.
//
// A parameter travels as the pair (t, 1 - t), each half rounded on its own, so that walking an
// edge backwards swaps the halves and changes no bit.

#include "sets/face_records.glsl"
#if !FACES
TABLE(SLOT_POINTS, points);
#endif

// Point (i, j) is points[first + j * order.x + i].
struct Net {
    uint first;
    uvec2 order;
};

Net unpack_net(uint first, uint orders)
{
#if FIXED_ORDER
    return Net(first, uvec2(FIXED_ORDER, CURVES != 0 ? 1 : FIXED_ORDER));
#else
    return Net(first, uvec2(orders, orders >> ORDER_BITS) & ORDER_MASK);
#endif
}

vec4 load_point(uint index)
{
#if WEIGHTS == WEIGHTS_NONE && VALUE_SIZE < 4
    return vec4(uintBitsToFloat(entry_of(points, index)).xyz, 1.0);
#else
    return uintBitsToFloat(entry_of(points, index));
#endif
}

// The frame of a patch that is a whole surface.
Frame unit_frame(uint surface)
{
    Frame frame;
    frame.low = vec2(0.0);
    frame.high = frame.width = vec2(1.0);
    frame.surface = surface;
    return frame;
}

// i / n, given 1 / n. Their product need not be 1 when i = n, so the ends are selected.
vec2 fraction(uint i, uint n, float inverse)
{
    precise vec2 ts = vec2(int(i), int(n - i)) * inverse;
    return mix(ts, vec2(1.0), equal(ts.yx, vec2(0.0)));
}

vec2 fraction(uint i, uint n)
{
    precise float inverse = 1.0 / float(int(n));
    return fraction(i, n, inverse);
}
