// The queue of cells that are to be graded, which demand.comp fills and grade.comp works off.

layout(std430, binding = SLOT_GRADINGS) buffer Gradings { uint grading_words[]; };

uint sighting_word(uint cell)
{
    return grading_word(args.queue.room, 0u) + cell * CELL_SIGHTING_WORDS;
}

uint view_count_word(uint grading)
{
    return grading_word(grading, 2u);
}

uint close_view_word(uint grading, uint nth)
{
    return view_count_word(grading) + 1u + nth * VIEW_ARGS_WORDS;
}
