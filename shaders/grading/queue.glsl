// The queue of cells that are to be graded, which demand.comp fills and grade.comp works off.

layout(std430, binding = SLOT_GRADINGS) buffer Gradings { uint grading_words[]; };

// Sightings are in the buffer of demands.
uint nth_sighting_word(uint nth)
{
    return DEMAND_FLAG_WORDS + args.cells * DEMAND_CELL_WORDS * LEVELS + nth * CELL_SIGHTING_WORDS;
}

uint sighting_word()
{
    return nth_sighting_word(own_number);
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
