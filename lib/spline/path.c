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

double lf_path_search(const lf_path *path, lf_vec point)
{
    const lf_axis *axis = path->spline.axis;
    const uint32_t each = path->linear ? 1 : LF_MAX(2 * axis->order, 16 / axis->spans);
    double best = 0, least = HUGE_VAL;
    for (uint32_t s = 0; s < axis->spans; s++) {
        double t[2];
        for (uint32_t k = 0; k < 2; k++)
            t[k] = lf_clamp((axis->breaks[s + k] - path->from) / (path->to - path->from), 0, 1);
        lf_vec before = lf_path_point(path, t[0]);
        for (uint32_t k = 0; k < each && t[0] != t[1]; k++) {
            double from = t[0] + (t[1] - t[0]) * k / each,
                   to = t[0] + (t[1] - t[0]) * (k + 1) / each;
            lf_vec after = lf_path_point(path, to);
            if (lf_distance(point, after) - 2 * lf_distance(before, after) < least) {
                double found = lf_path_nearest(path, from, to, point);
                double distance = lf_distance(point, lf_path_point(path, found));
                best = distance < least ? found : best;
                least = lf_min(least, distance);
            }
            before = after;
        }
    }
    return best;
}
