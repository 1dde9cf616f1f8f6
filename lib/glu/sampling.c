/* GLU's sampling methods, from the control points of each span. The differences of those bound its
 * derivatives, in pixels or in the object's units. */
#include "glu/shape.h"

enum {
    MOST_SPAN_SEGMENTS = 1024,
    SEGMENTS_AT_EYE = 64, /* of a span that reaches behind the eye, and so has no size on screen */
    MOST_VERTICES = 1 << 22,   /* a shape that would have more is coarsened */
    LADDER_STEPS_AN_OCTAVE = 6 /* so that a moving camera seldom needs a new trimmed mesh */
};
#define TRIM_ERROR_SHARE 0.01 /* of the longest step, where a method gives no error of its own */

static void to_clip(const lf_glu_view *view, lf_vec p, double clip[4])
{
    const double *m = view->matrix;
    for (int k = 0; k < 4; k++)
        clip[k] = m[k] * p.x + m[4 + k] * p.y + m[8 + k] * p.z + m[12 + k];
}

bool lf_is_culled(const lf_shape *shape, const lf_glu_view *view)
{
    unsigned outside = 63; /* a bit for each plane of the frustum that all the points are beyond */
    size_t count = lf_span_count(shape->spans.axis) * lf_span_size(shape->spans.axis);
    for (size_t k = 0; k < count && outside; k++) {
        double clip[4];
        to_clip(view, shape->spans.points[k].at, clip);
        for (int plane = 0; plane < 6; plane++)
            if ((plane % 2 ? clip[plane / 2] : -clip[plane / 2]) <= clip[3])
                outside &= ~(1U << plane);
    }
    return outside;
}

/* The most that a span's derivatives reach, by its own unit parameters. */
typedef struct derivatives {
    double first[2], second[2], twist;
} derivatives;

static derivatives bound_derivatives(const lf_vec *net, const lf_axis axis[2])
{
    const size_t steps[2] = {1, axis[0].order};
    const double degree[2] = {axis[0].order - 1.0, axis[1].order - 1.0};
    derivatives most = {0};
    for (size_t k = 0; k < lf_span_size(axis); k++) {
        const size_t at[2] = {k % axis[0].order, k / axis[0].order};
        lf_vec back[2] = {{0}};
        for (int d = 0; d < 2; d++) {
            if (at[d] < 1)
                continue;
            back[d] = lf_sub(net[k], net[k - steps[d]]);
            most.first[d] = fmax(most.first[d], degree[d] * lf_length(back[d]));
            if (at[d] < 2)
                continue;
            double bend = lf_distance(back[d], lf_sub(net[k - steps[d]], net[k - 2 * steps[d]]));
            most.second[d] = fmax(most.second[d], degree[d] * (degree[d] - 1) * bend);
        }
        if (at[0] && at[1]) {
            double twist = lf_distance(back[0], lf_sub(net[k - steps[1]], net[k - steps[1] - 1]));
            most.twist = fmax(most.twist, degree[0] * degree[1] * twist);
        }
    }
    return most;
}

/* What one span asks for. */
typedef struct demand {
    double segments[2], tolerance;
} demand;

/* The error of a triangle is at most (uu / m^2 + 2 uv / (m n) + vv / n^2) / 8. Each direction gets
 * half. */
static void segments_for_error(const derivatives *most, double error, double segments[2])
{
    const double *second = most->second;
    double ratio =
        second[0] > 0 && second[1] > 0 ? fmin(fmax(sqrt(second[0] / second[1]), 0.1), 10) : 1;
    double share = second[1] > 0 || most->twist > 0 ? 4 : 8;
    segments[0] = sqrt((second[0] + most->twist * ratio) / (share * error));
    segments[1] = sqrt((second[1] + most->twist / ratio) / (share * error));
}

/* At a point in clip space. */
static double pixels_a_unit(const lf_glu_view *view, const double clip[4])
{
    const double *m = view->matrix;
    double square = 0;
    for (int k = 0; k < 6; k++) {
        int axis = k / 2 * 4, d = k % 2;
        double slope =
            (m[axis + d] - clip[d] / clip[3] * m[axis + 3]) / clip[3] * view->half_viewport[d];
        square += slope * slope;
    }
    return sqrt(square);
}

static demand demand_of_span(const loft_glu *glu, const lf_axis axis[2], const lf_point *points,
                             const lf_glu_view *view)
{
    bool on_screen =
        glu->method == LOFT_GLU_PATH_LENGTH || glu->method == LOFT_GLU_PARAMETRIC_ERROR;
    lf_vec net[LOFT_MAX_ORDER * LOFT_MAX_ORDER];
    double scale = on_screen ? 0 : 1; /* the most pixels for a unit of the object */
    double weights[2] = {HUGE_VAL, 0};
    for (size_t k = 0; k < lf_span_size(axis); k++) {
        double clip[4] = {0, 0, 0, 1};
        if (on_screen)
            to_clip(view, points[k].at, clip);
        if (!(clip[3] > 0))
            return (demand){{SEGMENTS_AT_EYE, SEGMENTS_AT_EYE}, HUGE_VAL};
        net[k] = on_screen ? (lf_vec){clip[0] / clip[3] * view->half_viewport[0],
                                      clip[1] / clip[3] * view->half_viewport[1], 0}
                           : points[k].at;
        scale = on_screen ? fmax(scale, pixels_a_unit(view, clip)) : scale;
        weights[0] = fmin(weights[0], points[k].weight * clip[3]);
        weights[1] = fmax(weights[1], points[k].weight * clip[3]);
    }
    derivatives most = bound_derivatives(net, axis);
    bool by_length =
        glu->method == LOFT_GLU_PATH_LENGTH || glu->method == LOFT_GLU_OBJECT_PATH_LENGTH;
    double for_weights = sqrt(weights[1] / weights[0]); /* uneven weights make the pace uneven */
    demand d = {.tolerance = by_length ? TRIM_ERROR_SHARE * glu->longest : glu->most_error};
    if (!by_length)
        segments_for_error(&most, glu->most_error / for_weights, d.segments);
    for (int k = 0; k < 2 && by_length; k++)
        d.segments[k] = most.first[k] * for_weights / glu->longest;
    d.tolerance /= scale;
    return d;
}

/* The next value of the ladder, at or above. */
static float up_ladder(double value)
{
    return (float)exp2(ceil(LADDER_STEPS_AN_OCTAVE * log2(value)) / LADDER_STEPS_AN_OCTAVE);
}

lf_sampling lf_choose_sampling(const loft_glu *glu, const lf_shape *shape, const lf_glu_view *view)
{
    const lf_axis *axis = shape->spans.axis;
    const double size = lf_box_diagonal(shape->set->box), least_share = 1e-5, most_share = 0.01;
    bool by_domain = glu->method == LOFT_GLU_DOMAIN_DISTANCE;
    /* A trimmed mesh keeps an error by itself. Only maps care where on the surface a point is. */
    bool needs_steps = shape->value_stride || (glu->method != LOFT_GLU_PARAMETRIC_ERROR &&
                                               glu->method != LOFT_GLU_OBJECT_PARAMETRIC_ERROR);
    double segments[2] = {1, 1}, steps[2], tolerance = most_share * size;
    for (int k = 0; k < 2; k++)
        steps[k] = fmax(shape->map_steps[k], 1 / lf_axis_length(&axis[k]));
    for (size_t s = 0; s < lf_span_count(axis); s++) {
        const size_t at[2] = {s % axis[0].spans, s / axis[0].spans};
        demand d = {.tolerance = HUGE_VAL};
        if (!by_domain)
            d = demand_of_span(glu, axis, shape->spans.points + s * lf_span_size(axis), view);
        for (int k = 0; k < (shape->is_curve ? 1 : 2); k++) {
            double width = axis[k].breaks[at[k] + 1] - axis[k].breaks[at[k]];
            double wanted =
                fmin(by_domain ? width * glu->steps[k] : d.segments[k], MOST_SPAN_SEGMENTS);
            segments[k] = fmax(segments[k], wanted);
            if (needs_steps || d.tolerance == HUGE_VAL)
                steps[k] = fmax(steps[k], wanted / width);
        }
        tolerance = fmin(tolerance, d.tolerance);
    }

    lf_sampling sampling = {.outline = glu->display == LOFT_GLU_OUTLINE_PATCH && !shape->is_curve};
    double vertices = shape->is_trimmed ? steps[0] * lf_axis_length(&axis[0]) * steps[1] *
                                              lf_axis_length(&axis[1])
                                        : segments[0] * segments[1] * (double)lf_span_count(axis);
    double coarsening = fmin(sqrt(MOST_VERTICES / vertices), 1);
    const double rounding = 1e-4; /* of a float's knots */
    for (int k = 0; k < 2; k++) {
        if (shape->is_trimmed)
            sampling.steps[k] =
                by_domain ? (float)(coarsening * steps[k]) : up_ladder(coarsening * steps[k]);
        else
            sampling.segments[k] = (uint32_t)fmax(ceil(coarsening * segments[k] - rounding), 1);
    }
    if (shape->is_trimmed && size > 0)
        sampling.tolerance = 1 / up_ladder(1 / fmax(tolerance, least_share * size));
    return sampling;
}
