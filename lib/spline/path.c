#include "spline/path.h"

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
