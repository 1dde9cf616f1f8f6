#include "spline/path.h"

lf_jet lf_path_jet(const lf_path *path, double t, int derivatives)
{
    double x = lf_path_parameter(path, t), pace = path->to - path->from;
    if (path->linear) {
        const lf_axis *axis = path->spline.axis;
        const lf_point *p = path->spline.points;
        lf_vec step = lf_scale(lf_sub(p[1].at, p[0].at), 1 / lf_axis_length(axis));
        return (lf_jet){.point = lf_add_scaled(p[0].at, step, x - axis->breaks[0]),
                        .du = lf_scale(step, pace)};
    }
    lf_jet jet = lf_spline_jet(&path->spline, x, 0, derivatives);
    jet.du = lf_scale(jet.du, pace);
    jet.duu = lf_scale(jet.duu, pace * pace);
    return jet;
}

/* Gauss-Newton steps from the middle: move = (point - path) . tangent / |tangent|^2. */
double lf_path_nearest(const lf_path *path, double t0, double t1, lf_vec point)
{
    enum { STEPS = 8 };
    double t = (t0 + t1) / 2;
    for (int step = 0; step < STEPS; step++) {
        lf_jet here = lf_path_jet(path, t, 1);
        double square = lf_dot(here.du, here.du);
        if (!(square > 0))
            break;
        t += lf_dot(lf_sub(point, here.point), here.du) / square;
        t = fmin(fmax(t, fmin(t0, t1)), fmax(t0, t1));
    }
    return t;
}

uint32_t lf_path_spans(const lf_path *path, double t0, double t1)
{
    uint32_t a = lf_axis_span(path->spline.axis, lf_path_parameter(path, t0));
    uint32_t b = lf_axis_span(path->spline.axis, lf_path_parameter(path, t1));
    return 1 + LF_MAX(a, b) - LF_MIN(a, b);
}
