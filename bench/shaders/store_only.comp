// Stores 24 bytes a vertex and computes nothing. The benchmark tries several forms, and keeps the
// fastest: wide or narrow stores, in long runs or side by side.
#ifndef RUN
#define PAIRS_A_STORE 4
#define RUN 255u
#define STEP 1u
#endif

#if PAIRS_A_STORE == 4
#define Chunk dvec4
#else
#define Chunk vec4
#endif

layout(local_size_x = 32) in;
layout(std430, binding = 0) writeonly buffer Output { Chunk chunks[]; };
layout(location = 0) uniform uint count;

void main()
{
    uint id = gl_GlobalInvocationID.x, at = id / STEP * STEP * RUN + id % STEP;
    uint end = min(at + RUN * STEP, count);
    Chunk value = Chunk(id);
    if (at < end) {
        do {
            chunks[at] = value;
            chunks[min(at + STEP, count - 1u)] = value;
            chunks[min(at + 2u * STEP, count - 1u)] = value;
        } while ((at += 3u * STEP) < end);
    }
}
