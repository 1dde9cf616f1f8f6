#include "spline/path.h"

static lf_tangents evaluate(const void *path, double t)
{
    lf_jet here = lf_path_jet(path, t, 1);
    return lf_curve_tangents(here.point, here.du);
}

double lf_path_nearest(const lf_path *path, double t0, double t1, lf_vec point)
{
    enum { STEPS = 8 };
    const lf_curve_search search = {.evaluate = evaluate,
                                    .curve = path,
                                    .low = fmin(t0, t1),
                                    .high = fmax(t0, t1),
                                    .longest_move = HUGE_VAL,
                                    .most_steps = STEPS};
    return lf_nearest_on_curve(&search, (t0 + t1) / 2, (double[]){point.x, point.y, point.z});
}

uint32_t lf_path_spans(const lf_path *path, double t0, double t1)
{
    uint32_t a = lf_axis_span(path->spline.axis, lf_path_parameter(path, t0));
    uint32_t b = lf_axis_span(path->spline.axis, lf_path_parameter(path, t1));
    return 1 + LF_MAX(a, b) - LF_MIN(a, b);
}
