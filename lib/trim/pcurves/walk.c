#include "trim/pcurves/walk.h"

#include "trim/geometry.h"
#include "trim/pcurves/complete.h"

#include <stdlib.h>

/* ---- Directions ---- */

static lf_vec edge_end(const loft_trim *trim, const lf_path *edge, int end)
{
    return trim->edge->ends[end] ? lf_vec_of(trim->edge->ends[end]) : lf_path_point(edge, end);
}

/* How far a point is from the nearer end of a trim's edge; 0 if it has no edge. */
static double distance_to_ends(const loft_trim *trim, const lf_path *edge, lf_vec point)
{
    return edge ? lf_min(lf_distance(point, edge_end(trim, edge, 0)),
                         lf_distance(point, edge_end(trim, edge, 1)))
                : 0;
}

bool *lf_find_directions(lf_arena *arena, const loft_loop *loop, lf_path *const *edges)
{
    const loft_trim *trims = loop->trims;
    bool *backwards = lf_arena_alloc(arena, loop->count, sizeof *backwards);
    for (uint32_t k = 0; k < loop->count; k++) {
        backwards[k] = trims[k].flags & LOFT_BACKWARDS;
        uint32_t before = k ? k - 1 : loop->count - 1, after = k + 1 < loop->count ? k + 1 : 0;
        if (!lf_has_only_edge(&trims[k]) || before == k)
            continue;
        double gaps[2]; /* as it is flagged, and turned round */
        for (int turned = 0; turned < 2; turned++) {
            int start = backwards[k] != turned;
            lf_vec head = edge_end(&trims[k], edges[k], start);
            lf_vec tail = edge_end(&trims[k], edges[k], !start);
            bool knows_before = k && lf_has_only_edge(&trims[before]);
            gaps[turned] = distance_to_ends(&trims[after], edges[after], tail) +
                           (knows_before ? lf_distance(head, edge_end(&trims[before], edges[before],
                                                                      !backwards[before]))
                                         : distance_to_ends(&trims[before], edges[before], head));
        }
        double apart =
            lf_distance(edge_end(&trims[k], edges[k], 0), edge_end(&trims[k], edges[k], 1));
        bool is_open = apart > 2 * trims[k].edge->tolerance &&
                       apart > LF_OPEN_EDGE * lf_distance(lf_path_point(edges[k], 0),
                                                          lf_path_point(edges[k], 0.5));
        backwards[k] ^= is_open && LF_CLEARLY_NEARER * gaps[1] < gaps[0];
    }
    return backwards;
}

/* ---- Legs ---- */

/* Where an edge meets a pole. */
typedef struct meeting {
    double t;
    const lf_pole *pole;
} meeting;

typedef LF_ARRAY(meeting) meetings;

static int compare_meetings(const void *a, const void *b)
{
    double x = ((const meeting *)a)->t, y = ((const meeting *)b)->t;
    return (x > y) - (x < y);
}

static const lf_pole *pole_near(const lf_walker *w, lf_vec point)
{
    for (uint32_t p = 0; p < w->sheet->pole_count; p++)
        if (lf_distance(w->sheet->poles[p].point, point) <= w->pole_reach)
            return &w->sheet->poles[p];
    return NULL;
}

/* Adds where a track's edge passes through a pole, away from its ends. Its marks are on the edge.
 */
static void find_passes(const lf_walker *w, const lf_track *track, const lf_pole *pole,
                        meetings *found)
{
    const lf_mark *marks = track->marks.at;
    const size_t last = track->marks.count - 1;
    for (size_t k = 0; k <= last; k++) {
        const lf_mark *before = &marks[k ? k - 1 : k], *after = &marks[LF_MIN(k + 1, last)];
        double distance = lf_distance(marks[k].foot.point, pole->point);
        if (distance > lf_distance(before->foot.point, after->foot.point) ||
            (k && distance >= lf_distance(before->foot.point, pole->point)) ||
            distance > lf_distance(after->foot.point, pole->point))
            continue;
        double t = lf_path_nearest(track->edge, before->t, after->t, pole->point);
        double from_end = lf_distance(marks[t < 0.5 ? 0 : last].foot.point, pole->point);
        bool is_at_end = (k == 0 || k == last) && from_end <= LF_CLEARLY_NEARER * w->pole_reach;
        if (!is_at_end && t > 0 && t < 1 &&
            lf_distance(lf_path_point(track->edge, t), pole->point) <= w->pole_reach)
            LF_PUSH(w->arena, *found, (meeting){t, pole});
    }
}

static uint32_t steps_for(const lf_sheet *sheet, const loft_trim *trim)
{
    bool is_simple = lf_is_analytic(sheet) && trim->edge->curve.kind != LOFT_CURVE_NURBS;
    return is_simple ? LF_SIMPLE_TRACK_STEPS : LF_TRACK_STEPS;
}

/* Adds a trim's legs, with no feet yet. */
static void add_legs(const lf_walker *w, const loft_trim *trim, const lf_path *edge, lf_leg leg,
                     lf_walk *walk)
{
    const lf_track whole = lf_new_track(w->sheet, edge, 0, 1, steps_for(w->sheet, trim));
    meetings ends = {0};
    for (int end = 0; end < 2; end++)
        LF_PUSH(w->arena, ends, (meeting){end, pole_near(w, edge_end(trim, edge, end))});
    for (uint32_t p = 0; p < w->sheet->pole_count; p++)
        find_passes(w, &whole, &w->sheet->poles[p], &ends);
    if (ends.count > 2)
        qsort(ends.at, ends.count, sizeof *ends.at, compare_meetings);
    for (size_t k = 0; k + 1 < ends.count; k++) {
        const meeting *from = &ends.at[leg.backwards ? ends.count - 2 - k : k];
        if (from[1].t == from[0].t)
            continue;
        leg.track = ends.count == 2
                        ? whole
                        : lf_new_track(w->sheet, edge, from[0].t, from[1].t, LF_TRACK_STEPS);
        leg.track.poles[0] = from[0].pole;
        leg.track.poles[1] = from[1].pole;
        LF_PUSH(w->arena, walk->legs, leg);
    }
}

static loft_status add_given_leg(const lf_walker *w, const loft_trim *trim, uint32_t number,
                                 lf_walk *walk)
{
    lf_path *pcurve = lf_arena_alloc(w->arena, 1, sizeof *pcurve);
    LF_TRY(lf_path_of(w->arena, &trim->curve, pcurve));
    lf_leg leg = {number, trim->edge, false, true,
                  lf_new_track(w->sheet, pcurve, 0, 1, LF_TRACK_STEPS)};
    for (lf_mark *mark = leg.track.marks.at; mark != LF_END(leg.track.marks); mark++)
        mark->foot = lf_sheet_at(w->sheet, (lf_vec){mark->foot.point.x, mark->foot.point.y, 0});
    leg.track.poles[0] = pole_near(w, leg.track.marks.at[0].foot.point);
    leg.track.poles[1] = pole_near(w, leg.track.marks.at[leg.track.marks.count - 1].foot.point);
    LF_PUSH(w->arena, walk->legs, leg);
    return LOFT_OK;
}

/* ---- Joining them ---- */

static const lf_pole *leg_pole(const lf_leg *leg, int end)
{
    return leg->track.poles[end != leg->backwards];
}

static void follow(lf_leg *leg, const lf_leg *before)
{
    if (leg->is_given)
        return;
    const lf_vec guess = before ? lf_leg_end(before, 1) : (lf_vec){0, 0, 0};
    lf_find_feet(&leg->track, before && !leg_pole(leg, 0) ? &guess : NULL, leg->backwards,
                 2 * leg->edge->tolerance);
    for (int end = 0; end < 2; end++)
        if (leg->track.poles[end])
            lf_end_at_pole(&leg->track, end, leg->track.poles[end]);
}

/* The periods that bring a leg to follow on from another. Along a pole, the loop keeps the face on
 * its side, for up to a whole turn. Sets `is_sure` false if the legs could also meet with no turn.
 */
static lf_vec periods_to_follow(const lf_walker *w, const lf_leg *before, const lf_leg *leg,
                                bool *is_sure)
{
    const lf_vec from = lf_leg_end(before, 1), to = lf_leg_end(leg, 0);
    lf_vec shift = lf_periods_between(w->sheet, to, from);
    const lf_pole *pole = leg_pole(leg, 0);
    double period = pole && pole == leg_pole(before, 1) ? w->sheet->surface.period[pole->along] : 0;
    *is_sure = true;
    if (!pole || period == 0)
        return shift;
    /* Counter-clockwise, u rises along the low end of v, and v along the high end of u. */
    double sense = (pole->is_high == (pole->along == 1)) == w->face_on_left ? 1 : -1;
    double step = sense * lf_coordinate_of(lf_sub(lf_add(to, shift), from), pole->along);
    *is_sure = fabs(step) > LF_SAME_WAY_AT_POLE * period;
    bool is_seam = leg->edge && leg->edge == before->edge && leg->backwards != before->backwards;
    if (*is_sure ? step < 0 : is_seam)
        *lf_coordinate(&shift, pole->along) += sense * period;
    *is_sure |= is_seam;
    return shift;
}

/* An edge that the loop has twice is a seam, whose side only its neighbours can tell. */
static size_t choose_first_leg(const lf_walk *walk)
{
    const lf_leg *legs = walk->legs.at;
    for (size_t k = 0; k < walk->legs.count; k++)
        if (legs[k].is_given)
            return k;
    for (size_t k = 0; k < LF_MIN(walk->legs.count, LF_MOST_FIRST_LEGS); k++) {
        bool is_seam = false;
        for (size_t other = 0; other < walk->legs.count; other++)
            is_seam |= legs[other].trim != legs[k].trim && legs[other].edge == legs[k].edge;
        if (!is_seam)
            return k;
    }
    return 0;
}

/* A loop through a pole could end with a turn or without. It keeps the turn only if its direction
 * says so clearly, and the face can then reach another pole. */
static void join_legs(const lf_walker *w, lf_walk *walk)
{
    lf_leg *legs = walk->legs.at;
    const size_t count = walk->legs.count, first = choose_first_leg(walk);
    size_t free_step = 0; /* at which a turn may be taken out; 0 for none */
    bool has_doubt = false;
    follow(&legs[first], NULL);
    for (size_t step = 1; step <= count; step++) {
        lf_leg *leg = &legs[(first + step) % count], *before = &legs[(first + step - 1) % count];
        if (step < count)
            follow(leg, before);
        bool is_sure;
        walk->turns = periods_to_follow(w, before, leg, &is_sure);
        if (step < count)
            lf_shift_track(&leg->track, walk->turns);
        if (leg_pole(leg, 0) && leg_pole(leg, 0) == leg_pole(before, 1) && !has_doubt)
            free_step = step;
        has_doubt |= !is_sure;
    }
    bool may_turn = w->is_directed && !has_doubt && lf_is_sealed(w->sheet);
    if (!free_step || may_turn)
        return;
    int along = leg_pole(&legs[(first + free_step) % count], 0)->along;
    const lf_vec turn = lf_uv_along(along, lf_coordinate_of(walk->turns, along), 0);
    for (size_t step = free_step; step < count; step++)
        lf_shift_track(&legs[(first + step) % count].track, lf_scale(turn, -1));
    walk->turns = lf_sub(walk->turns, turn);
}

static void measure(lf_walk *walk)
{
    const lf_foot *last = NULL;
    const lf_vec start = lf_leg_end(walk->legs.at, 0);
    for (const lf_leg *leg = walk->legs.at; leg != LF_END(walk->legs); leg++) {
        const size_t count = leg->track.marks.count;
        for (size_t k = 0; k < count; k++) {
            const lf_foot *foot = &leg->track.marks.at[leg->backwards ? count - 1 - k : k].foot;
            lf_box_add(&walk->box, foot->uv);
            if (last) {
                walk->area += lf_cross2(lf_sub(last->uv, start), lf_sub(foot->uv, start)) / 2;
                walk->length += lf_distance(last->point, foot->point);
            }
            last = foot;
        }
    }
    if (lf_length(walk->turns) > 0)
        walk->area = 0;
}

/* An edge that is one point has no leg. */
loft_status lf_walk_loop(const lf_walker *w, const loft_loop *loop, lf_path *const *edges,
                         lf_walk *walk)
{
    *walk = (lf_walk){.box = LF_EMPTY_BOX};
    LF_START_ARRAY(w->arena, walk->legs, loop->count);
    const bool *backwards = lf_find_directions(w->arena, loop, edges);
    for (uint32_t k = 0; k < loop->count; k++) {
        if (!lf_has_only_edge(&loop->trims[k]))
            LF_TRY(add_given_leg(w, &loop->trims[k], k, walk));
        else if (!lf_is_one_point(&edges[k]->spline))
            add_legs(w, &loop->trims[k], edges[k],
                     (lf_leg){k, loop->trims[k].edge, .backwards = backwards[k]}, walk);
    }
    if (walk->legs.count) {
        join_legs(w, walk);
        measure(walk);
    }
    return LOFT_OK;
}

void lf_shift_walk(lf_walk *walk, lf_vec shift)
{
    for (lf_leg *leg = walk->legs.at; leg != LF_END(walk->legs); leg++)
        lf_shift_track(&leg->track, shift);
    walk->box = (lf_box){lf_add(walk->box.low, shift), lf_add(walk->box.high, shift)};
}
