#include "trim/surface.h"

/* The diagonal of a box round some points of the surface: its corners, and if it curves its
 * middles. */
static double measure_size(const lf_face *face, double ranges[2][2])
{
    lf_box box = LF_EMPTY_BOX;
    int steps = lf_is_plane(face) ? 1 : 2;
    for (int j = 0; j <= steps; j++) {
        for (int i = 0; i <= steps; i++) {
            double u = ranges[0][0] + (ranges[0][1] - ranges[0][0]) * i / steps;
            double v = ranges[1][0] + (ranges[1][1] - ranges[1][0]) * j / steps;
            lf_box_add(&box, lf_spline_jet(&face->region.spline, u, v, 0).point);
        }
    }
    return lf_box_diagonal(box);
}

lf_outcome lf_set_bounds(lf_face *face, lf_box box)
{
    for (int d = 0; d < 2; d++) {
        double low = lf_coordinate_of(box.low, d);
        double high = lf_coordinate_of(box.high, d);
        if (!(high - low <= LF_MAX_COORDINATE && low <= high))
            return LF_LEAVE_FACE_OUT(face, "it is unbounded in %c", "uv"[d]);
        if (high - low < LF_FLAT_BOUNDS * lf_max(fabs(low), LF_FLAT_BOUNDS))
            high = low + LF_WIDENED_BOUNDS * lf_max(fabs(low), 1);
        face->region.bounds[d][0] = low;
        face->region.bounds[d][1] = high;
    }
    double covered[2][2]; /* a copy, since a profile may replace its range */
    memcpy(covered, face->region.bounds, sizeof covered);
    LF_STEP_OR_LEAVE_OUT(
        lf_surface_spline(face->arena, &face->region.surface, covered, &face->region.spline));
    for (int d = 0; d < 2; d++)
        face->region.spline = lf_spline_drop_hairlines(face->arena, &face->region.spline, d);
    face->region.size = measure_size(face, covered);
    return LF_DONE;
}

lf_jet lf_face_jet(const lf_face *face, lf_vec uv, int derivatives)
{
    for (int d = 0; d < 2; d++) {
        const lf_axis *axis = &face->region.spline.axis[d];
        double period = face->region.surface.period[d];
        double half = lf_axis_length(axis) / 2;
        double from_middle = lf_coordinate_of(uv, d) - (axis->breaks[0] + half);
        if (period > 0 && fabs(from_middle) > half)
            *lf_coordinate(&uv, d) -= period * round(from_middle / period);
    }
    return lf_spline_jet(&face->region.spline, uv.x, uv.y, derivatives);
}

bool lf_is_pole(const lf_face *face, lf_vec a, lf_vec b)
{
    lf_vec step = lf_sub(b, a);
    double extents = lf_max(fabs(step.x) / lf_extent(face, 0), fabs(step.y) / lf_extent(face, 1));
    if (extents < LF_POLE_LEAST_STEP || lf_is_plane(face))
        return false;
    lf_vec start = lf_face_point(face, a);
    for (int i = 1; i <= LF_POLE_SAMPLES; i++) {
        lf_vec point = lf_face_point(face, lf_add_scaled(a, step, (double)i / LF_POLE_SAMPLES));
        if (lf_distance(start, point) > LF_POLE_RADIUS * face->region.size)
            return false;
    }
    return true;
}
