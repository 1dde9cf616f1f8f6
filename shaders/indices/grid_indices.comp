// Writes the indices of a grid. An item is a point, a line, or the two triangles of a square, and
// an invocation takes a run of items.

#include "kernel.glsl"

uniform uint arg_words[GRID_INDICES_ARGS_WORDS];
GridIndicesArgs args = read_grid_indices_args(arg_words, FIRST_ARG_WORD);

layout(std430, binding = SLOT_INDICES) writeonly buffer Indices { uint indices[]; };
layout(std430, binding = SLOT_INDICES) writeonly buffer IndexPairs { Pair index_pairs[]; };

const uint RUN_ITEMS = COALESCED != 0 ? 1u : uint(INDEX_RUN);
uint columns = args.segments.x + 1u, rows = args.segments.y + 1u;

// Each function writes items [item, end) of the slice.

void write_points(uint item, uint end)
{
    do {
        indices[args.primitives.first_word + item] = args.primitives.first + item;
    } while (++item < end);
}

// A patch has all its segments along u, then all those along v.
void write_lines(uint item, uint end)
{
    do {
        uint line = args.primitives.first + item;
        uint number = line / args.per_patch, k = line - number * args.per_patch;
        bool along_u = k < args.segments.x * rows;
        uint start = number * columns * rows;
        start += along_u ? k + k / args.segments.x : k - args.segments.x * rows;
        index_pairs[(args.primitives.first_word >> 1) + item] =
            pair_of(uvec2(start, start + (along_u ? 1u : columns)));
    } while (++item < end);
}

void write_squares(uint item, uint end)
{
    uint square = (args.primitives.first >> 1) + item;
    uint rows_before = square / args.segments.x, number = rows_before / args.segments.y;
    uvec2 place = uvec2(square - rows_before * args.segments.x, rows_before - number * args.segments.y);
    uint corner = (number * rows + place.y) * columns + place.x;
    do {
        uint pair = (args.primitives.first_word >> 1) + 3u * item, opposite = corner + columns + 1u;
        index_pairs[pair] = pair_of(uvec2(corner, corner + 1u));
        index_pairs[pair + 1u] = pair_of(uvec2(opposite, corner));
        index_pairs[pair + 2u] = pair_of(uvec2(opposite, corner + columns));

        // No square starts at the last vertex of a row, nor in the last row of a patch.
        bool ends_row = place.x + 1u == args.segments.x;
        bool ends_patch = ends_row && place.y + 1u == args.segments.y;
        place.x = ends_row ? 0u : place.x + 1u;
        place.y = ends_patch ? 0u : place.y + uint(ends_row);
        corner += 1u + uint(ends_row) + (ends_patch ? columns : 0u);
    } while (++item < end);
}

void main()
{
    uint items = args.primitives.count / (PRIMITIVE_SIZE == 3 ? 2u : 1u);
    uint id = invocation(args.range);
    if (id >= args.range.count)
        return;
    uint item = id * RUN_ITEMS, end = min(item + RUN_ITEMS, items);
    if (PRIMITIVE_SIZE == 1)
        write_points(item, end);
    else if (PRIMITIVE_SIZE == 2)
        write_lines(item, end);
    else
        write_squares(item, end);
}
