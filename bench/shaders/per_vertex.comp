// One invocation a vertex.

layout(local_size_x = 64) in;
layout(std430, binding = 0) writeonly buffer Output { vec2 pairs[]; };
layout(std430, binding = 1) readonly buffer Points { vec4 points[]; };
layout(location = 0) uniform uint count;
layout(location = 1) uniform uint side;

uint first;
#define POINT(k) points[first + uint(k)].xyz
#include "cubic.glsl"

void main()
{
    uint id = gl_GlobalInvocationID.x, row = id / side;
    if (id >= count)
        return;
    first = row / side * 16u;
    vec3 position, normal;
    evaluate(vec2(id % side, row % side) / float(side - 1u), position, normal);
    pairs[3u * id] = position.xy;
    pairs[3u * id + 1u] = vec2(position.z, normal.x);
    pairs[3u * id + 2u] = normal.yz;
}
