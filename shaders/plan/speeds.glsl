// A cell's speeds: the most that its derivatives along the rows and up the columns reach. No step of
// 1 / n is longer than the speed over n.

#if FACES
#include "plan/cell_surface.glsl"

// From the chords of a lattice.
vec2 speeds_of(uint cell, Measure measure)
{
    const uint STEPS = 6u, LINE_POINTS = STEPS + 1u;
    const float MARGIN = 1.2; // for the peaks within a chord
    vec2 longest = vec2(0.0);
    vec3 before = vec3(0.0);
    uint k = 0u; // the points of all the rows, and then of all the columns
    do MASKED {
        uvec2 place = uvec2(k % LINE_POINTS, k / LINE_POINTS % LINE_POINTS);
        bool in_row = k < LINE_POINTS * LINE_POINTS;
        vec3 point = point_in_cell(cell, vec2(in_row ? place : place.yx) / float(STEPS));
        float chord = place.x == 0u ? 0.0 : distance(point, before);
        longest = max(longest, chord * vec2(in_row, !in_row));
        before = point;
    } while (++k < 2u * LINE_POINTS * LINE_POINTS);
    return MARGIN * float(STEPS) * longest;
}
#else
// A patch's measure has proven bounds, in the field that faces use for their bow.
vec2 speeds_of(uint cell, Measure measure)
{
#if RATES_FROM == RATES_FROM_SURVEYS
    Survey survey = load_survey(surveys, survey_entry(cell));
    if (!survey.unresolved)
        return min(measure.bow, SAMPLING_MARGIN * survey.inside.speed * largest(measure.high - measure.low));
#endif
    return measure.bow;
}
#endif
