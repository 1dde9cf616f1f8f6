// One invocation: narrows the plan's assignment to one window, and to one slice of the vertices and of
// the indices. A mesh that has only one of each keeps the assignment that total.comp wrote.

#include "kernel.glsl"

uniform uint arg_words[ASSIGN_ARGS_WORDS];
AssignArgs args = read_assign_args(arg_words, FIRST_ARG_WORD);

#include "plan/ranges.glsl"
#include "plan/assignment.glsl"

Amounts output_before_chunk(uint chunk)
{
    return read_chunk(sum_words, chunk_word(chunk)).amounts;
}

// The window's tasks that write some of a slice of the vertices or of the primitives. Units are found
// only to within a chunk.
#define FIND_TASKS(name, amount)                                                                \
    uvec2 name(Assignment a, uvec2 slice, uint total, bool as_units)                            \
    {                                                                                           \
        uint end = min(output_before_chunk(a.first_chunk + a.chunks).amount, total);            \
        slice = clamp(slice, min(output_before_chunk(a.first_chunk).amount, end), end);         \
        if (!as_units || slice.x == slice.y)                                                    \
            return slice;                                                                       \
        BISECT(first, a.first_chunk, a.chunks, output_before_chunk(probe).amount, slice.x)      \
        BISECT(last, a.first_chunk, a.chunks, output_before_chunk(probe).amount, slice.y - 1u)  \
        return uvec2(output_before_chunk(first).units, output_before_chunk(last + 1u).units);   \
    }
FIND_TASKS(vertex_tasks, vertices)
FIND_TASKS(index_tasks, primitives)

void main()
{
    if (invocation(args.range) != 0u)
        return;
    Sums sums = read_sums(sum_words, 0u);
    Assignment a;
    a.first_chunk = window_start().chunks;
    a.chunks = window_end().chunks - a.first_chunk;
    uvec2 after_nodes = max(args.vertices, args.nodes) - args.nodes;
    a.vertex_tasks = vertex_tasks(a, after_nodes, sums.totals.vertices - args.nodes, VERTEX_TASKS_ARE_UNITS);
    a.index_tasks = index_tasks(a, args.primitives, sums.totals.primitives, INDEX_TASKS_ARE_UNITS);
    a.surfaces = args.writes_commands ? uvec2(window_start().surfaces, window_end().surfaces) : uvec2(0u);
    assign(a);
}
