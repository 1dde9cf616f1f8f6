// The limit for any evaluator: it fills vertices in Loft's layout with floats that all differ, at
// the cost of one addition each. The benchmark tries several forms, and keeps the fastest.
#ifndef QUIRKS
#define QUIRKS 0
#define PAIRS_A_STORE 2
#define RUN 510u
#define STEP 1u
#endif
#define PAIRS 2
#include "quirks.glsl"

#if PAIRS_A_STORE == 1
#define Chunk Pair
#define chunk_of(low, high) pair_of(low.xy)
#elif PAIRS_A_STORE == 2
#define Chunk Four
#define chunk_of(low, high) Four(pair_of(low.xy), pair_of(low.zw))
#else // only doubles come in vectors this wide
#define Chunk dvec4
#define chunk_of(low, high) dvec4(pair_of(low.xy), pair_of(low.zw), pair_of(high.xy), pair_of(high.zw))
#endif

layout(local_size_x = 32) in;
layout(std430, binding = 0) writeonly buffer Output { Chunk chunks[]; };
layout(location = 0) uniform uint count;

void main()
{
    uint id = gl_GlobalInvocationID.x, at = id / STEP * STEP * RUN + id % STEP;
    uint end = min(at + RUN * STEP, count);
    vec4 low = float(id) + vec4(0.125, 0.25, 0.375, 0.5), high = -low;
    if (at < end) {
        do {
            for (uint k = 0u; k < 3u; k++) {
                low += 1.0;
                high -= 1.0;
                chunks[min(at + k * STEP, count - 1u)] =
                    chunk_of(floatBitsToUint(low), floatBitsToUint(high));
            }
        } while ((at += 3u * STEP) < end);
    }
}
