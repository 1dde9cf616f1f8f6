// What grade.comp must know of a cell's surface, for patches and for faces.
//
// point_in_cell()        the position at (u, v) of the cell's own unit square
// bend_of_lines()        the most that its rows and its columns bend, as second derivatives
// rates_against_folds()  as fold_rates() in folds.glsl
// has_choice_of_step()   whether it is in step, and need not be
// spread_from_pole()     at a distance x from a collapsed side, the lines along that side bend by
//                        at most this times x of what they do anywhere

#include "sets/net.glsl"
#include "vertices/jet.glsl"

#if FACES
#include "sets/spans.glsl"
#include "vertices/spline_point.glsl"
#include "vertices/locus.glsl"

vec3 point_in_cell(uint cell, vec2 at)
{
    Site site = Site(cell, true, vec2(at.x, 1.0 - at.x), vec2(at.y, 1.0 - at.y));
    return evaluate_locus(load_locus(face_records, site.entry), site).on_surface.jet.point;
}

// A face's measure has the bending along the normal only. Within the surface, lines bend as the sides do.
vec2 bend_of_lines(uint cell, Measure measure)
{
    const float MARGIN = 2.0;
    vec4 sides = load_face_measure(measures, measure_entry(cell)).side_bend;
    return MARGIN * max(measure.bend.xz, max(sides.xy, sides.zw));
}

vec2 rates_against_folds(uint cell, Measure measure, vec2 bands, bool stepping)
{
    return fold_rates(load_face_measure(measures, measure_entry(cell)), bands, stepping);
}

bool has_choice_of_step(uint cell)
{
    return may_leave_step(load_face_measure(measures, measure_entry(cell)));
}

float spread_from_pole(uint cell, Measure measure)
{
    return 2.0;
}
#else
#include "sets/set.glsl"

vec3 point_in_cell(uint cell, vec2 at)
{
    return net_jet(patch_net(cell), vec2(at.x, 1.0 - at.x), vec2(at.y, 1.0 - at.y), 0.0).point;
}

vec2 bend_of_lines(uint cell, Measure measure)
{
    return measure.bend.xz;
}

vec2 rates_against_folds(uint cell, Measure measure, vec2 bands, bool stepping)
{
#if RATES_FROM == RATES_FROM_SURVEYS
    Survey survey = load_survey(surveys, survey_entry(cell));
    if (!survey.unresolved)
        return vec2(keep_inside(survey, vec2(1.0, bands.y), false).x,
                    keep_inside(survey, vec2(bands.x, 1.0), false).y);
#endif
    return sqrt(measure.turn * bands.yx); // as if each side were hollow by all that it turns
}

bool has_choice_of_step(uint cell)
{
    return false;
}

// A polynomial that is zero at one end rises no faster than its degree allows.
float spread_from_pole(uint cell, Measure measure)
{
    uvec2 order = patch_net(cell).order;
    return float(max(order.x, order.y) - 1u) * measure.weight_ratio;
}
#endif
