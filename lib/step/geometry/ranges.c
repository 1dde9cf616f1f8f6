/* An edge has no range in STEP. It comes from where its vertices are on its curve. */
#include "step/geometry.h"

/* Of a curve's size. Vertices this close are one, and a vertex this close to an end is at it. */
#define SAME_POINT 1e-7
/* Of a curve's size. A spline whose ends are this close may be meant as closed. */
#define NEARLY_CLOSED 1e-3
/* A ratio of distances. A vertex is at the end of a spline unless some other place is so much
 * nearer. */
#define CLEARLY_NEARER 2

static loft_curve with_range(loft_curve curve, double from, double to, const lf_vec ends[2])
{
    curve.range[0] = from;
    curve.range[1] = to;
    return from != to && isfinite(from - to) ? curve : lf_line_between(ends[0], ends[1]);
}

static loft_curve line_between(loft_curve curve, const lf_vec ends[2])
{
    const lf_vec origin = lf_vec_of(curve.origin), x = lf_vec_of(curve.x);
    return with_range(curve, lf_dot(lf_sub(ends[0], origin), x) / lf_dot(x, x),
                      lf_dot(lf_sub(ends[1], origin), x) / lf_dot(x, x), ends);
}

static double angle_on(const loft_curve *ellipse, lf_vec point)
{
    const lf_vec arm = lf_sub(point, lf_vec_of(ellipse->origin));
    const lf_vec x = lf_vec_of(ellipse->x), y = lf_vec_of(ellipse->y);
    return atan2(lf_dot(arm, y) / lf_dot(y, y), lf_dot(arm, x) / lf_dot(x, x));
}

static loft_curve arc_between(loft_curve curve, const lf_vec ends[2], bool forwards)
{
    const double from = angle_on(&curve, ends[0]), sense = forwards ? 1 : -1;
    double turn = sense * (angle_on(&curve, ends[1]) - from);
    turn -= 2 * LF_PI * floor(turn / (2 * LF_PI));
    if (turn < SAME_POINT)
        turn = 2 * LF_PI;
    return with_range(curve, from, from + sense * turn, ends);
}

/* The fraction of a point on a spline, which is expected at one end. */
static double place_on(const lf_path *path, lf_vec point, int end, double size)
{
    const double from_end = lf_distance(point, lf_path_point(path, end));
    if (from_end <= SAME_POINT * size)
        return end;
    double t = lf_path_search(path, point);
    return from_end <= CLEARLY_NEARER * lf_distance(point, lf_path_point(path, t)) ? end : t;
}

static loft_curve spline_between(const lf_geometry *g, const lf_entity *e, loft_curve curve,
                                 const lf_vec ends[2], bool forwards)
{
    curve.range[0] = curve.range[1] = 0;
    const lf_path path = lf_checked_path(g, e, &curve);
    lf_box box = LF_EMPTY_BOX;
    for (size_t k = 0; k < lf_axis_points(path.spline.axis); k++)
        lf_box_add(&box, path.spline.points[k].at);
    const double size = lf_box_diagonal(box);
    const double gap = lf_distance(lf_path_point(&path, 0), lf_path_point(&path, 1));

    /* In the direction of the curve. */
    double first = place_on(&path, ends[!forwards], 0, size);
    double last = place_on(&path, ends[forwards], 1, size);
    if (last <= first && gap <= NEARLY_CLOSED * size) {
        bool meet = lf_distance(ends[0], ends[1]) <= SAME_POINT * size;
        if (first == 1 || last == 0) {
            first = first == 1 || meet ? 0 : first;
            last = last == 0 || meet ? 1 : last;
        } else if (lf_spline_is_closed(&path.spline, 0)) {
            last++;
        }
    }
    return with_range(curve, lf_path_parameter(&path, forwards ? first : last),
                      lf_path_parameter(&path, forwards ? last : first), ends);
}

loft_curve lf_curve_between(const lf_geometry *g, const lf_entity *e, loft_curve curve,
                            const lf_vec ends[2], bool forwards)
{
    forwards ^= curve.range[0] > curve.range[1];
    if (curve.kind == LOFT_CURVE_LINE)
        return line_between(curve, ends);
    if (curve.kind == LOFT_CURVE_ELLIPSE)
        return arc_between(curve, ends, forwards);
    return spline_between(g, e, curve, ends, forwards);
}
