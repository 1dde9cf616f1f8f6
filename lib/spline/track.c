/* Follows an edge over a sheet. fit_track.c makes the pcurve. */
#include "spline/track.h"

enum {
    MOST_DOUBLED_SPANS = 2000, /* an edge with more gets one step in each */
    MOST_HALVINGS = 5          /* of a step whose foot lands far off */
};
/* Of the edge's length. Then the fit is a fiftieth of what a file's own trims may stray by. */
#define PRECISION 2e-6
/* Of a step in space. A foot that misses by more than this share may have lost the edge. */
#define LOST 0.02
/* Of such a miss. A foot elsewhere takes its place if it misses by less. */
#define FOUND_AGAIN 0.1
/* Of a track. Its direction at a pole is measured this far away, or further where gaps would blur
 * it.
 */
#define LEAST_POLE_STEP 1e-3
#define MOST_POLE_STEP 0.05
#define MISSES_IN_POLE_STEP 100

static void add_marks(lf_track *track, double t0, double t1, uint32_t steps)
{
    for (uint32_t k = 0; k < steps; k++)
        LF_PUSH(track->sheet->arena, track->marks, (lf_mark){.t = t0 + (t1 - t0) * k / steps});
}

lf_track lf_new_track(lf_sheet *sheet, const lf_path *edge, double t0, double t1, uint32_t steps)
{
    const double same_place = 1e-9;
    lf_track track = {.sheet = sheet, .edge = edge};
    const lf_axis *axis = edge->spline.axis;
    const uint32_t spans = lf_path_spans(edge, t0, t1);
    const uint32_t each = spans > MOST_DOUBLED_SPANS ? 1 : LF_MAX(lf_divide_up(steps, spans), 2);
    LF_START_ARRAY(sheet->arena, track.marks, (size_t)spans * each + 1);
    const uint32_t first = lf_axis_span(axis, lf_path_parameter(edge, t0));
    double from = t0;
    for (uint32_t k = 1; k < spans; k++) {
        double knot = axis->breaks[edge->to > edge->from ? first + k : first + 1 - k];
        double t = (knot - edge->from) / (edge->to - edge->from);
        if (t > from + same_place && t < t1 - same_place) {
            add_marks(&track, from, t, each);
            from = t;
        }
    }
    add_marks(&track, from, t1, each);
    add_marks(&track, t1, t1, 1);

    for (lf_mark *mark = track.marks.at; mark != LF_END(track.marks); mark++) {
        mark->foot.point = lf_path_point(edge, mark->t);
        if (mark > track.marks.at)
            track.length += lf_distance(mark->foot.point, mark[-1].foot.point);
    }
    track.precision = PRECISION * track.length;
    return track;
}

static bool is_lost(const lf_track *track, const lf_mark *from, const lf_foot *foot, lf_vec target)
{
    return !lf_is_analytic(track->sheet) &&
           lf_distance(foot->point, target) >
               LOST * lf_distance(from->foot.point, target) + 2 * track->miss;
}

/* The foot at t, reached from a mark in steps that are short enough. */
static lf_foot step_to(const lf_track *track, lf_mark from, double t, int halvings)
{
    const lf_vec target = lf_path_point(track->edge, t);
    const lf_foot foot = lf_foot_near(track->sheet, target, from.foot.uv, track->precision);
    double miss = lf_distance(foot.point, target);
    if (halvings == MOST_HALVINGS || !is_lost(track, &from, &foot, target))
        return foot;
    lf_mark middle = {.t = (from.t + t) / 2};
    middle.foot = step_to(track, from, middle.t, halvings + 1);
    const lf_foot other = step_to(track, middle, t, MOST_HALVINGS);
    return lf_distance(other.point, target) < miss ? other : foot;
}

static void set_foot(lf_track *track, lf_mark *mark, lf_foot foot)
{
    mark->foot = foot;
    track->miss = lf_max(track->miss, lf_distance(foot.point, lf_path_point(track->edge, mark->t)));
}

/* Where the sheet's derivative is zero, steps stop short. Then the foot is searched for afresh. */
static void advance(lf_track *track, const lf_mark *from, lf_mark *mark)
{
    const lf_vec target = lf_path_point(track->edge, mark->t);
    lf_foot foot = step_to(track, *from, mark->t, 0);
    if (is_lost(track, from, &foot, target)) {
        lf_foot fresh = lf_foot_anywhere(track->sheet, target, track->precision);
        fresh.uv = lf_add(fresh.uv, lf_periods_between(track->sheet, fresh.uv, from->foot.uv));
        if (lf_distance(fresh.point, target) < FOUND_AGAIN * lf_distance(foot.point, target))
            foot = fresh;
    }
    set_foot(track, mark, foot);
}

/* Sets all the feet, from one of them outwards. */
static void march(lf_track *track, size_t start, lf_foot foot)
{
    lf_mark *marks = track->marks.at;
    track->miss = 0;
    set_foot(track, &marks[start], foot);
    for (size_t k = start + 1; k < track->marks.count; k++)
        advance(track, &marks[k - 1], &marks[k]);
    for (size_t k = start; k-- > 0;)
        advance(track, &marks[k + 1], &marks[k]);
}

static void march_from_guess(lf_track *track, lf_vec guess, int end)
{
    size_t start = end ? track->marks.count - 1 : 0;
    lf_vec target = lf_path_point(track->edge, track->marks.at[start].t);
    march(track, start, lf_foot_near(track->sheet, target, guess, track->precision));
}

void lf_find_feet(lf_track *track, const lf_vec *guess, int end, double allowed)
{
    double guessed_miss = HUGE_VAL;
    if (guess && !lf_is_analytic(track->sheet)) {
        march_from_guess(track, *guess, end);
        guessed_miss = track->miss;
        if (guessed_miss <= allowed + track->precision)
            return;
    }
    /* An end is often on a seam or at a pole, where it has several feet. */
    size_t middle = track->marks.count / 2;
    lf_vec target = lf_path_point(track->edge, track->marks.at[middle].t);
    march(track, middle, lf_foot_anywhere(track->sheet, target, track->precision));
    if (guess && guessed_miss <= 2 * track->miss)
        march_from_guess(track, *guess, end);
}

void lf_end_at_pole(lf_track *track, int end, const lf_pole *pole)
{
    lf_mark *last = &track->marks.at[end ? track->marks.count - 1 : 0];
    const lf_mark inner = last[end ? -1 : 1];
    double share =
        lf_clamp(MISSES_IN_POLE_STEP *
                     lf_distance(lf_path_point(track->edge, last->t), pole->point) / track->length,
                 LEAST_POLE_STEP, MOST_POLE_STEP);
    double whole = track->marks.at[track->marks.count - 1].t - track->marks.at[0].t;
    double step = (end ? -share : share) * whole;
    lf_mark far = {.t = last->t + 2 * step};
    far.foot = step_to(track, inner, far.t, 0);
    const lf_foot near = step_to(track, far, last->t + step, 0);
    lf_vec uv = lf_sub(lf_scale(near.uv, 2), far.foot.uv);
    const lf_surface *surface = &track->sheet->surface;
    double *along = pole->along ? &uv.y : &uv.x, *across = pole->along ? &uv.x : &uv.y;
    *across = surface->domain[1 - pole->along][pole->is_high];
    if (surface->period[pole->along] == 0)
        *along = lf_clamp(*along, surface->domain[pole->along][0], surface->domain[pole->along][1]);
    last->foot = lf_sheet_at(track->sheet, uv);
    track->poles[end] = pole;
}

void lf_shift_track(lf_track *track, lf_vec shift)
{
    for (lf_mark *mark = track->marks.at; mark != LF_END(track->marks); mark++)
        mark->foot.uv = lf_add(mark->foot.uv, shift);
}
