// One invocation a vertex. It loads and stores with Loft's workarounds for the driver.
#ifndef QUIRKS
#define QUIRKS 0
#endif
#define PAIRS 2
#include "quirks.glsl"

layout(local_size_x = 64) in;
layout(std430, binding = 0) writeonly buffer Output { Pair pairs[]; };
TABLE(1, points);
layout(location = 0) uniform uint count;
layout(location = 1) uniform uint side;

uint first;
#define POINT(k) uintBitsToFloat(entry_of(points, first + uint(k))).xyz
#include "cubic.glsl"

void main()
{
    uint id = gl_GlobalInvocationID.x, row = id / side;
    if (id >= count)
        return;
    first = row / side * 16u;
    vec3 position, normal;
    evaluate(vec2(id % side, row % side) / float(side - 1u), position, normal);
    pairs[3u * id] = pair_of(floatBitsToUint(position.xy));
    pairs[3u * id + 1u] = pair_of(floatBitsToUint(vec2(position.z, normal.x)));
    pairs[3u * id + 2u] = pair_of(floatBitsToUint(normal.yz));
}
