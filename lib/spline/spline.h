/* A curve or surface as a table of Bezier spans, in double. A curve has one span of order 1 in v.
 */
#ifndef LF_SPLINE_H
#define LF_SPLINE_H

#include "base/arena.h"
#include "base/maths.h"

#include <loft/nurbs.h>

typedef struct lf_point {
    lf_vec at; /* not multiplied by the weight */
    double weight;
} lf_point;

typedef struct lf_axis {
    uint32_t order, spans;
    double *breaks; /* spans + 1 */
    bool angular;   /* each span is a circular arc, and the parameter is its angle */
} lf_axis;

/* Spans go by u first, and so do the points of each. */
typedef struct lf_spline {
    lf_axis axis[2];
    lf_point *points;
} lf_spline;

static inline size_t lf_span_size(const lf_axis axis[2])
{
    return (size_t)axis[0].order * axis[1].order;
}

static inline size_t lf_span_count(const lf_axis axis[2])
{
    return (size_t)axis[0].spans * axis[1].spans;
}

static inline double lf_axis_length(const lf_axis *axis)
{
    return axis->breaks[axis->spans] - axis->breaks[0];
}

/* The span that holds a parameter; past either end, the span at that end. */
static inline uint32_t lf_axis_span(const lf_axis *axis, double x)
{
    uint32_t span = 0;
    for (uint32_t left = axis->spans; left > 1; left -= left / 2)
        span += axis->breaks[span + left / 2] <= x ? left / 2 : 0;
    return span;
}

/* Less than this share of a range is rounding in a file. */
#define LF_HAIRLINE 2e-5

/* Refuses a spline with too many points. */
loft_status lf_check_spline_size(loft_error *error, lf_axis u, lf_axis v);
/* Room for the points of the axes' spans. */
lf_spline lf_spline_new(lf_arena *arena, lf_axis u, lf_axis v);

/* Point (i, j), where i counts `order` points for each span in u, and j likewise in v. */
static inline lf_point *lf_spline_point(const lf_spline *spline, size_t i, size_t j)
{
    const lf_axis *u = spline->axis, *v = u + 1;
    size_t span = j / v->order * u->spans + i / u->order;
    return spline->points + span * lf_span_size(u) + j % v->order * u->order + i % u->order;
}

/* The same, with i along `direction` and j across it. */
static inline lf_point *lf_spline_point_along(const lf_spline *spline, int direction, size_t i,
                                              size_t j)
{
    return direction ? lf_spline_point(spline, j, i) : lf_spline_point(spline, i, j);
}

static inline size_t lf_axis_points(const lf_axis *axis)
{
    return (size_t)axis->spans * axis->order;
}

/* The v axis of a curve. */
lf_axis lf_unit_axis(lf_arena *arena);

/* Whether both ends in a direction have the same points, but for rounding in a file. */
bool lf_spline_is_closed(const lf_spline *spline, int direction);

/* Repeats the spans of a closed direction until they cover [low, high]. */
loft_status lf_spline_unroll(lf_arena *arena, lf_spline *spline, int direction, double low,
                             double high);

/* How far the control points of a span reach in space, along one direction. */
double lf_span_width(const lf_spline *spline, int direction, uint32_t span);

/* Knots that were meant to be equal leave hairline spans, too thin for floats to give a normal.
 * Their neighbours take their place. */
lf_spline lf_spline_drop_hairlines(lf_arena *arena, const lf_spline *spline, int direction);

/* Zero, or a round number near the middle of a box that is far from zero for its size. */
lf_vec lf_choose_origin(lf_box box);

/* Whether all the control points of a curve are the same. */
bool lf_is_one_point(const lf_spline *curve);

#endif
