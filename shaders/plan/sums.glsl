// Reads the sums of a finished plan.

#include "plan/layout.glsl"

TABLE(SLOT_SUMS, sums);

Sums plan_sums()
{
    return load_sums(sums, 0u);
}

Chunk plan_chunk(uint number)
{
    return load_chunk(sums, SUMS_ENTRIES + number * CHUNK_ENTRIES);
}

// It draws the primitives from one up to another. A plan that found no room has none.
Command command_for(uint first, uint end, uint first_index)
{
    uvec2 indices = min(uvec2(first, end), plan_sums().totals.primitives) * uint(PRIMITIVE_SIZE);
    return Command(indices.y - indices.x, 1u, first_index + indices.x, 0u, 0u);
}
