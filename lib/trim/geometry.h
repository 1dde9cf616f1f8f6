/* Small geometry that the stages share. A point (u, v) is held in the x and y of an lf_vec.
 * A direction is 0 for u and 1 for v. */
#ifndef LF_GEOMETRY_H
#define LF_GEOMETRY_H

#include "spline/jet.h"
#include "trim/tuning.h"

static inline double *lf_coordinate(lf_vec *uv, int direction)
{
    return direction ? &uv->y : &uv->x;
}

static inline double lf_coordinate_of(lf_vec uv, int direction)
{
    return direction ? uv.y : uv.x;
}

/* The point that has `along` in a direction, and `across` in the other. */
static inline lf_vec lf_uv_along(int direction, double along, double across)
{
    return direction ? (lf_vec){across, along, 0} : (lf_vec){along, across, 0};
}

static inline double lf_cross2(lf_vec a, lf_vec b)
{
    return a.x * b.y - a.y * b.x;
}

/* Step k of `steps` as a fraction, kept just inside the ends. */
static inline double lf_inner_fraction(uint32_t k, uint32_t steps)
{
    return lf_clamp((double)k / steps, LF_END_INSET, 1 - LF_END_INSET);
}

static inline lf_vec lf_box_extent(lf_box box)
{
    return lf_sub(box.high, box.low);
}

/* In radians; 0 if either has no length. */
static inline double lf_angle_between(lf_vec a, lf_vec b)
{
    double sine = lf_length(lf_cross(a, b));
    double cosine = lf_dot(a, b);
    if (sine < LF_SMALL_ANGLE * cosine)
        return sine / cosine;
    return sine > 0 || cosine < 0 ? atan2(sine, cosine) : 0;
}

/* The chain rule: a surface's derivative along the step (a, b) in its parameters, a Su + b Sv. */
static inline lf_vec lf_slope_along(const lf_jet *surface, lf_vec step)
{
    return lf_add_scaled(lf_scale(surface->du, step.x), surface->dv, step.y);
}

/* `sum` plus its second derivative along that straight step, a^2 Suu + 2 a b Suv + b^2 Svv. */
static inline lf_vec lf_add_bend_along(lf_vec sum, const lf_jet *surface, lf_vec step)
{
    sum = lf_add_scaled(sum, surface->duu, step.x * step.x);
    sum = lf_add_scaled(sum, surface->duv, 2 * step.x * step.y);
    return lf_add_scaled(sum, surface->dvv, step.y * step.y);
}

/* A line on which one parameter is constant. Lists of them ascend. */
typedef struct lf_iso_line {
    double at;
    bool crease; /* no cell may cross it */
} lf_iso_line;

/* How many lines are at or below x. */
static inline size_t lf_lines_below(const lf_iso_line *lines, size_t count, double x)
{
    size_t low = 0, high = count;
    while (low < high) {
        size_t middle = low + (high - low) / 2;
        if (lines[middle].at <= x)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* How far a vertex may be from a line and stand for it. The line has a neighbour on each side. */
static inline double lf_line_reach(const lf_iso_line *line)
{
    return LF_LINE_REACH * lf_min(line->at - line[-1].at, line[1].at - line->at);
}

#endif
