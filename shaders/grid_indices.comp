// Writes the indices of a grid, one primitive an invocation.

#include "kernel.glsl"

uniform uint arg_words[GRID_INDICES_ARGS_WORDS];
GridIndicesArgs args = read_grid_indices_args(arg_words, FIRST_ARG_WORD);

layout(std430, binding = SLOT_OUTPUT) writeonly buffer Indices { uint indices[]; };

void main()
{
    uint id = invocation(args.range);
    if (id >= args.range.count)
        return;

    uint primitive = args.primitives.first + id;
    uint word = args.primitives.first_word + uint(PRIMITIVE_SIZE) * id;
#if PRIMITIVE_SIZE == 1
    indices[word] = primitive;
#else
    uint columns = args.segments.x + 1u, rows = args.segments.y + 1u;
    uint number = primitive / args.per_patch, k = primitive - number * args.per_patch;
    uint first = number * columns * rows;
#if PRIMITIVE_SIZE == 2
    // All the segments along u, then all those along v.
    bool along_u = k < args.segments.x * rows;
    first += along_u ? k + k / args.segments.x : k - args.segments.x * rows;
    indices[word] = first;
    indices[word + 1u] = first + (along_u ? 1u : columns);
#else
    uint square = k >> 1;
    first += square + square / args.segments.x;
    bool upper = (k & 1u) != 0u;
    indices[word] = first;
    indices[word + 1u] = first + (upper ? columns + 1u : 1u);
    indices[word + 2u] = first + (upper ? columns : columns + 1u);
#endif
#endif
}
