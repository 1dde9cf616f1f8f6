// Writes the indices of a grid, one primitive an invocation.

#include "kernel.glsl"

layout(std430, binding = 0) writeonly buffer Indices { uint indices[]; };
uint first_word = arg(2), first_primitive = arg(3);
uvec2 segments = uvec2(arg(4), arg(5));
uint per_patch = arg(6);

void main()
{
    uint id = invocation();
    if (id >= arg(1))
        return;

    uint primitive = first_primitive + id, word = first_word + uint(PRIMITIVE_SIZE) * id;
#if PRIMITIVE_SIZE == 1
    indices[word] = primitive;
#else
    uint columns = segments.x + 1u, rows = segments.y + 1u;
    uint number = primitive / per_patch, k = primitive - number * per_patch;
    uint first = number * columns * rows;
#if PRIMITIVE_SIZE == 2
    // All the segments along u, then all those along v.
    bool along_u = k < segments.x * rows;
    first += along_u ? k + k / segments.x : k - segments.x * rows;
    indices[word] = first;
    indices[word + 1u] = first + (along_u ? 1u : columns);
#else
    uint quad = k >> 1;
    first += quad + quad / segments.x;
    bool upper = (k & 1u) != 0u;
    indices[word] = first;
    indices[word + 1u] = first + (upper ? columns + 1u : 1u);
    indices[word + 2u] = first + (upper ? columns : columns + 1u);
#endif
#endif
}
