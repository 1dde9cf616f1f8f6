// Where things are in the planner's buffers, as far as that is the same for all its kernels.

#ifndef LAYOUT_GLSL
#define LAYOUT_GLSL

const uint LEVELS = 1u + uint(EXTRA_LEVELS);

const uint RATE_LIMITED_WORD = 0u; // in the buffer of demands

// Where a direction of a grading starts, in the buffer of gradings.
uint grading_word(uint number, uint direction)
{
    return GRADING_QUEUE_WORDS + number * GRADING_WORDS + direction * uint(INTERVALS);
}

// In the buffer of sums.
uint chunk_word(uint chunk)
{
    return SUMS_WORDS + chunk * CHUNK_WORDS;
}

uint chunks_of(CellRange range)
{
    return (range.cells + range.sides + CHUNK_ITEMS - 1u) / CHUNK_ITEMS;
}

#endif
