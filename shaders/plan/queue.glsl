// The queue of cells that are to be graded, which demand.comp fills and grade.comp works off.

layout(std430, binding = SLOT_GRADINGS) buffer Gradings { uint grading_words[]; };

uint nth_sighting_word(uint nth)
{
    return grading_word(args.queue.room, 0u) + nth * CELL_SIGHTING_WORDS;
}

uint sighting_word(uint cell)
{
    return nth_sighting_word(level * args.cells + cell);
}

// It holds the number of the sighting at a place in the queue.
uint queued_word(uint place)
{
    return nth_sighting_word(place) + CELL_SIGHTING_QUEUED_AT;
}

uint view_count_word(uint grading)
{
    return grading_word(grading, 2u);
}

uint close_view_word(uint grading, uint nth)
{
    return view_count_word(grading) + 1u + nth * VIEW_ARGS_WORDS;
}
