// Where the lines of a graded grid are. Within each interval of its grading, the steps are even.
//
// A grid has the steps of its grading, or fewer if it was coarsened to fit. Its own steps are then
// spread evenly over those.

TABLE(SLOT_GRADINGS, gradings);

bool is_graded(Rates c, uint direction)
{
    return has(c, CELL_GRADED << direction);
}

uint intervals_of(Rates c, uint direction)
{
    return grading_word(c.flags >> GRADING_SHIFT, direction);
}

uint graded_steps(uint intervals)
{
    return halves_of(word_of(gradings, intervals + uint(INTERVALS) - 1u)).y;
}

// In each, x is a place in the cell, and y the steps up to there.
struct Interval {
    uvec2 start, end;
};

Interval interval_with(uint intervals, uint step)
{
    uint k = 0u;
    for (uint skip = uint(INTERVALS) / 2u; skip > 0u; skip >>= 1)
        k += halves_of(word_of(gradings, intervals + k + skip - 1u)).y <= step ? skip : 0u;
    uint before = word_of(gradings, intervals + max(k, 1u) - 1u);
    return Interval(halves_of(k == 0u ? 0u : before), halves_of(word_of(gradings, intervals + k)));
}

// (t, 1 - t) of line i, inside a grid of `rate` steps.
vec2 graded_fraction(uint intervals, uint i, uint rate)
{
    uint scaled = i * graded_steps(intervals); // steps of the grading, times `rate`
    Interval within = interval_with(intervals, scaled / rate);
    uvec2 size = within.end - within.start;
    float share = float(scaled - within.start.y * rate) / float(size.y * rate);
    vec2 from_ends = vec2(within.start.x, CELL_UNITS - within.start.x);
    return (from_ends + vec2(share, -share) * float(size.x)) / float(CELL_UNITS);
}

// The middle of step i, in units of the cell. It is exact, so that all who ask agree.
uint graded_middle(uint intervals, uint i, uint rate)
{
    uint half_steps = (2u * i + 1u) * graded_steps(intervals) / rate;
    Interval within = interval_with(intervals, half_steps / 2u);
    uvec2 size = within.end - within.start;
    return within.start.x + size.x * (half_steps - 2u * within.start.y) / (2u * size.y);
}
