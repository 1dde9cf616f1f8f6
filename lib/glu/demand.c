/* GLU's sampling methods, from the control points of each span. The differences of those bound its
 * derivatives, in pixels or in the object's units.
 *
 * In perspective, a control point near the eye lands far outside the picture, though the surface
 * may be nowhere near. So such a span is halved into pieces, whose nets lie closer to it. */
#include "glu/demand.h"

enum {
    MOST_SPAN_SEGMENTS = 1024,
    MOST_HALVINGS = 4,
    SEGMENTS_AT_EYE = 8, /* of a piece that reaches behind the eye, and has no size on screen */
    SEGMENTS_UNSEEN = 8, /* of a span that was halved, for its pieces outside the view */
    /* Near the eye, a piece's net is far larger than the picture. By error, it counts for no more
     * segments than these. By length, it counts for those that would cross the viewport. */
    MOST_SEEN_SEGMENTS = 32
};
/* The farthest control point's depth over the nearest's: for halving a piece, and for calling a
 * whole shape near the eye. */
#define DEPTH_RATIO_TO_HALVE 2.0
#define DEPTH_RATIO_NEAR_EYE 8.0
#define TRIM_ERROR_SHARE 0.01 /* of the longest step, where a method gives no error of its own */

static void to_clip(const lf_glu_view *view, lf_vec p, double clip[4])
{
    const double *m = view->matrix;
    for (int k = 0; k < 4; k++)
        clip[k] = m[k] * p.x + m[4 + k] * p.y + m[8 + k] * p.z + m[12 + k];
}

static bool are_culled(const lf_point *points, size_t count, const lf_glu_view *view)
{
    unsigned outside = 63; /* a bit for each plane of the frustum that all the points are beyond */
    for (size_t k = 0; k < count && outside; k++) {
        double clip[4];
        to_clip(view, points[k].at, clip);
        for (int plane = 0; plane < 6; plane++)
            if ((plane % 2 ? clip[plane / 2] : -clip[plane / 2]) <= clip[3])
                outside &= ~(1U << plane);
    }
    return outside;
}

bool lf_is_culled(const lf_spline *spans, const lf_glu_view *view)
{
    return are_culled(spans->points, lf_span_count(spans->axis) * lf_span_size(spans->axis), view);
}

/* ---- One piece ---- */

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

/* What a piece or a span asks for. */
typedef struct request {
    double segments[2], tolerance;
} request;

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

static bool is_on_screen(const loft_glu *glu)
{
    return glu->method == LOFT_GLU_PATH_LENGTH || glu->method == LOFT_GLU_PARAMETRIC_ERROR;
}

static request request_of_net(const loft_glu *glu, const lf_axis axis[2], const lf_point *points,
                              const lf_glu_view *view)
{
    bool on_screen = is_on_screen(glu);
    lf_vec net[LOFT_MAX_ORDER * LOFT_MAX_ORDER];
    double scale = on_screen ? 0 : 1; /* the most pixels for a unit of the object */
    double weights[2] = {HUGE_VAL, 0};
    for (size_t k = 0; k < lf_span_size(axis); k++) {
        double clip[4] = {0, 0, 0, 1};
        if (on_screen)
            to_clip(view, points[k].at, clip);
        if (!(clip[3] > 0))
            return (request){{SEGMENTS_AT_EYE, SEGMENTS_AT_EYE}, HUGE_VAL};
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
    request d = {.tolerance = by_length ? TRIM_ERROR_SHARE * glu->longest : glu->most_error};
    if (!by_length)
        segments_for_error(&most, glu->most_error / for_weights, d.segments);
    for (int k = 0; k < 2 && by_length; k++)
        d.segments[k] = most.first[k] * for_weights / glu->longest;
    d.tolerance /= scale;
    return d;
}

/* ---- The pieces of a span ---- */

typedef struct survey {
    const loft_glu *glu;
    const lf_glu_view *view;
    const lf_axis *axis;
    int directions;
    request span;                   /* of the span at hand */
    double depths[2];               /* the least and the most clip w, of all the pieces so far */
    double vertices, seen_vertices; /* that they ask for, and as MOST_SEEN_SEGMENTS counts them */
} survey;

static lf_point halfway(lf_point a, lf_point b)
{
    double sum = a.weight + b.weight;
    return (lf_point){lf_add_scaled(lf_scale(a.at, a.weight / sum), b.at, b.weight / sum), sum / 2};
}

/* Replaces a net by its first or second half in one direction, by de Casteljau's steps. */
static void keep_half(lf_point *net, const lf_axis axis[2], int d, bool second)
{
    const size_t order = axis[d].order, along = d ? axis[0].order : 1,
                 across = d ? 1 : axis[0].order;
    for (size_t line = 0; line < axis[!d].order; line++) {
        lf_point *row = net + line * across;
        for (size_t level = 1; level < order; level++) {
            for (size_t k = 0; k + level < order; k++) {
                size_t i = second ? k : order - 1 - k, other = second ? i + 1 : i - 1;
                row[i * along] = halfway(row[i * along], row[other * along]);
            }
        }
    }
}

static void count_piece(survey *s, const lf_point *net, int halvings)
{
    const request piece = request_of_net(s->glu, s->axis, net, s->view);
    double viewport = 2 * fmax(s->view->half_viewport[0], s->view->half_viewport[1]);
    double most_seen = s->glu->method == LOFT_GLU_PATH_LENGTH ? viewport / s->glu->longest + 1
                                                              : MOST_SEEN_SEGMENTS;
    double vertices = 1, seen_vertices = 1;
    for (int d = 0; d < s->directions; d++) {
        double segments = fmin(fmax(piece.segments[d], 1), MOST_SPAN_SEGMENTS);
        s->span.segments[d] = fmax(s->span.segments[d], ldexp(piece.segments[d], halvings));
        vertices *= segments;
        seen_vertices *= fmin(segments, most_seen);
    }
    s->span.tolerance = fmin(s->span.tolerance, piece.tolerance);
    s->vertices += vertices;
    s->seen_vertices += seen_vertices;
}

static void survey_piece(survey *s, const lf_point *net, int halvings);

static void survey_halves(survey *s, const lf_point *net, int halvings)
{
    lf_point half[LOFT_MAX_ORDER * LOFT_MAX_ORDER];
    for (int which = 0; which < 1 << s->directions; which++) {
        memcpy(half, net, lf_span_size(s->axis) * sizeof *net);
        for (int d = 0; d < s->directions; d++)
            keep_half(half, s->axis, d, which >> d & 1);
        survey_piece(s, half, halvings + 1);
    }
}

static void survey_piece(survey *s, const lf_point *net, int halvings)
{
    double depths[2] = {HUGE_VAL, -HUGE_VAL};
    for (size_t k = 0; k < lf_span_size(s->axis) && is_on_screen(s->glu); k++) {
        double clip[4];
        to_clip(s->view, net[k].at, clip);
        depths[0] = lf_min(depths[0], clip[3]);
        depths[1] = lf_max(depths[1], clip[3]);
    }
    bool is_deep = !(depths[0] > 0 && depths[1] < DEPTH_RATIO_TO_HALVE * depths[0]);
    bool is_unseen = (is_deep || halvings) && are_culled(net, lf_span_size(s->axis), s->view);
    if (is_deep && !is_unseen && halvings < MOST_HALVINGS) {
        survey_halves(s, net, halvings);
        return;
    }
    s->depths[0] = lf_min(s->depths[0], depths[0]);
    s->depths[1] = lf_max(s->depths[1], depths[1]);
    for (int d = 0; d < s->directions && is_unseen; d++)
        s->span.segments[d] = fmax(s->span.segments[d], SEGMENTS_UNSEEN);
    if (!is_unseen)
        count_piece(s, net, halvings);
}

/* ---- All the spans ---- */

lf_demand lf_find_demand(const loft_glu *glu, const lf_spline *spans, bool is_curve,
                         const lf_glu_view *view)
{
    const lf_axis *axis = spans->axis;
    const int directions = is_curve ? 1 : 2;
    survey s = {glu, view, axis, directions, .depths = {HUGE_VAL, -HUGE_VAL}};
    lf_demand all = {.segments = {1, 1}, .tolerance = HUGE_VAL};
    for (size_t span = 0; span < lf_span_count(axis); span++) {
        const size_t at[2] = {span % axis[0].spans, span / axis[0].spans};
        double widths[2] = {1, 1};
        for (int d = 0; d < directions; d++)
            widths[d] = axis[d].breaks[at[d] + 1] - axis[d].breaks[at[d]];
        s.span = (request){.tolerance = HUGE_VAL};
        if (glu->method == LOFT_GLU_DOMAIN_DISTANCE) {
            for (int d = 0; d < directions; d++)
                s.span.segments[d] = widths[d] * glu->steps[d];
            s.vertices += fmax(s.span.segments[0], 1) * fmax(s.span.segments[1], 1);
        } else {
            survey_piece(&s, spans->points + span * lf_span_size(axis), 0);
        }
        for (int d = 0; d < directions; d++) {
            double wanted = fmin(s.span.segments[d], MOST_SPAN_SEGMENTS);
            all.segments[d] = fmax(all.segments[d], wanted);
            all.steps[d] = fmax(all.steps[d], wanted / widths[d]);
            if (s.span.tolerance == HUGE_VAL)
                all.steps_without_tolerance[d] =
                    fmax(all.steps_without_tolerance[d], wanted / widths[d]);
        }
        all.tolerance = fmin(all.tolerance, s.span.tolerance);
    }
    all.is_near_eye = s.depths[1] > DEPTH_RATIO_NEAR_EYE * s.depths[0];
    all.vertices = s.vertices;
    all.seen_vertices = s.seen_vertices;
    return all;
}
