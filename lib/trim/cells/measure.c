#include "trim/cells/measure.h"

#include "trim/lattice/curvature.h"
#include "trim/surface.h"

static lf_vec largest_parts(lf_vec a, lf_vec b)
{
    return (lf_vec){lf_max(fabs(a.x), fabs(b.x)), lf_max(fabs(a.y), fabs(b.y)), 0};
}

/* A box round a cell in (u, v), and the most that u and v change along its rows and its columns. */
typedef struct cell_reach {
    lf_box box;
    lf_vec steps[2];
} cell_reach;

static cell_reach reach_of(const lf_cell *cell)
{
    cell_reach reach = {.box = LF_EMPTY_BOX};
    lf_vec *along = &reach.steps[0], *up = &reach.steps[1];
    int quarters_apart = lf_has_curved_rail(cell) ? 1 : LF_PIECE_END;
    for (int k = 0; k <= LF_PIECE_END; k += quarters_apart) {
        lf_vec ends[2];
        for (int rail = LF_BOTTOM; rail <= LF_TOP; rail++) {
            ends[rail] = lf_rail_point(cell, rail, k);
            lf_box_add(&reach.box, ends[rail]);
            if (k % LF_PIECE_END == 0)
                *along = largest_parts(*along, lf_rail_slope(cell, rail, k / LF_PIECE_END));
            if (k > 0)
                *along = largest_parts(
                    *along,
                    lf_scale(lf_sub(ends[rail], lf_rail_point(cell, rail, k - 1)), LF_PIECE_END));
        }
        *up = largest_parts(*up, lf_sub(ends[LF_TOP], ends[LF_BOTTOM]));
    }
    lf_vec most = lf_scale(lf_box_extent(reach.box), LF_MOST_RAIL_PACE);
    if (lf_length(*along) > lf_length(most))
        *along = most;
    return reach;
}

/* A rail's derivative by the fraction of the rail, at one of a piece's samples. */
static lf_vec rail_slope_at(const lf_cell *cell, int rail, int k)
{
    if (k % LF_PIECE_END == 0)
        return lf_rail_slope(cell, rail, k / LF_PIECE_END);
    lf_vec step = lf_sub(lf_rail_point(cell, rail, k + 1), lf_rail_point(cell, rail, k - 1));
    return lf_scale(step, LF_PIECE_END / 2.0);
}

/* The mixed second derivative, with signs. On a dome, it cancels in a cell that lies askew. */
static double twist_of(const lf_cell *cell, const lf_curvature *curvature)
{
    double most = 0;
    int quarters_apart = lf_has_curved_rail(cell) ? 1 : LF_PIECE_END;
    for (int k = 0; k <= LF_PIECE_END; k += quarters_apart) {
        lf_vec up = lf_sub(lf_rail_point(cell, LF_TOP, k), lf_rail_point(cell, LF_BOTTOM, k));
        for (int rail = LF_BOTTOM; rail <= LF_TOP; rail++)
            most = lf_max(most, lf_curvature_between(curvature, rail_slope_at(cell, rail, k), up));
    }
    return most;
}

lf_measure lf_measure_cell(const lf_face *face, const lf_cell *cell)
{
    cell_reach reach = reach_of(cell);
    lf_curvature curvature = lf_curvature_within(face, reach.box);
    double along = lf_curvature_along(&curvature, reach.steps[0]);
    double up = lf_curvature_along(&curvature, reach.steps[1]);
    lf_measure measure = {.bend = {(float)(LF_BEND_MARGIN * along),
                                   (float)(LF_BEND_MARGIN * twist_of(cell, &curvature)),
                                   (float)(LF_BEND_MARGIN * up)}};
    for (int d = 0; d < 2; d++) {
        lf_vec step = reach.steps[d];
        double turn = hypot(curvature.turn[0] * step.x, curvature.turn[1] * step.y);
        measure.turn[d] = (float)lf_min(turn, LF_MOST_CELL_TURN);
    }
    return measure;
}

/* Takes in a point of a curve, with the derivatives T and K there. Its bend is the part of K across
 * the curve, |T x K| / |T|, and it turns by that over |T|. */
static void raise_measure(lf_side_measure *most, lf_vec tangent, lf_vec second_derivative)
{
    double speed = lf_length(tangent);
    if (!(speed > 0))
        return;
    double bend = lf_length(lf_cross(tangent, second_derivative)) / speed;
    most->bend = fmaxf(most->bend, (float)bend);
    most->turn = fmaxf(most->turn, (float)lf_min(bend / speed, LF_MOST_SIDE_TURN));
}

static uint32_t steps_in_span(const lf_axis *axis, uint32_t spans)
{
    if (axis->angular)
        return LF_ARC_BEND_STEPS;
    return spans > LF_FEW_SPANS ? axis->order / 2 : axis->order;
}

/* Second derivatives are largest at the ends of spans, or close to it, so those are all sampled. */
static lf_side_measure measure_edge(const lf_path *path, const double t[2])
{
    lf_side_measure most = {0, 0};
    const lf_axis *axis = path->spline.axis;
    if (axis->order <= 2) /* a polyline has been cut at its corners */
        return most;
    double start = lf_path_parameter(path, t[0]), end = lf_path_parameter(path, t[1]);
    double low = lf_min(start, end), high = lf_max(start, end), width = high - low;
    uint32_t first = lf_axis_span(axis, low + LF_END_INSET * width);
    uint32_t last = lf_axis_span(axis, high - LF_END_INSET * width);
    uint32_t steps = steps_in_span(axis, last - first + 1);
    for (uint32_t span = first; span <= last; span++) {
        double from = span == first ? low : axis->breaks[span];
        double to = span == last ? high : axis->breaks[span + 1];
        for (uint32_t k = 0; k <= steps; k++) {
            lf_jet jet = lf_span_jet(&path->spline, span, 0, from + (to - from) * k / steps, 0, 2);
            raise_measure(&most, lf_scale(jet.du, width), lf_scale(jet.duu, width * width));
        }
    }
    return most;
}

/* The spans of the pcurve under a piece, and the knots of the surface that it crosses. */
static uint32_t count_spans(const lf_face *face, const lf_piece *piece)
{
    const lf_path *pcurve = lf_use_of(face, piece)->pcurve;
    uint32_t spans = lf_path_spans(pcurve, piece->pcurve_t[0], piece->pcurve_t[1]);
    for (int d = 0; d < 2; d++) {
        uint32_t a =
            lf_axis_span(&face->region.spline.axis[d], lf_coordinate_of(lf_piece_end(piece, 0), d));
        uint32_t b =
            lf_axis_span(&face->region.spline.axis[d], lf_coordinate_of(lf_piece_end(piece, 1), d));
        spans += LF_MAX(a, b) - LF_MIN(a, b);
    }
    return spans;
}

/* By the chain rule, with c as the pcurve and S as the surface: T = S' c', K = S' c'' + S''(c',
 * c'). */
static lf_side_measure measure_on_surface(const lf_face *face, const lf_piece *piece)
{
    const lf_edge_use *use = lf_use_of(face, piece);
    lf_side_measure most = {0, 0};
    double from = piece->pcurve_t[0], pace = piece->pcurve_t[1] - from;
    uint32_t steps = LF_PCURVE_BEND_STEPS * (1 + count_spans(face, piece));
    for (uint32_t k = 0; k <= steps; k++) {
        lf_jet curve = lf_path_jet(use->pcurve, from + pace * lf_inner_fraction(k, steps), 2);
        lf_jet surface = lf_face_jet(face, lf_add(curve.point, use->shift), 2);
        lf_vec tangent = lf_slope_along(&surface, curve.du);
        lf_vec second = lf_add_bend_along(lf_slope_along(&surface, curve.duu), &surface, curve.du);
        raise_measure(&most, lf_scale(tangent, pace), lf_scale(second, pace * pace));
    }
    return most;
}

lf_side_measure lf_measure_piece(const lf_face *face, const lf_piece *piece)
{
    lf_course course = lf_course_at(lf_use_of(face, piece)->edge, piece->t[0]);
    if (!course.edge->path)
        return measure_on_surface(face, piece);
    return measure_edge(course.edge->path, (double[]){course.cut[0].t, course.cut[1].t});
}
