/* Lines, conics and analytic surfaces as splines that keep their own parameters.
 *
 * A circle becomes rational arcs with an angular axis, so that trim curves still fit, and one
 * evaluator serves every kind of surface. */
#ifndef LF_SHAPES_H
#define LF_SHAPES_H

#include "spline/path.h"

#include <loft/faces.h>

/* In this file, what is wrong with a description goes to the error of the arena's heap. */
loft_status lf_path_of(lf_arena *arena, const loft_curve *curve, lf_path *path);
lf_path lf_segment(lf_arena *arena, lf_vec from, lf_vec to);

static inline loft_curve lf_line_between(lf_vec from, lf_vec to)
{
    const lf_vec step = lf_sub(to, from);
    return (loft_curve){LOFT_CURVE_LINE, .origin = {from.x, from.y, from.z},
                        .x = {step.x, step.y, step.z}, .range = {0, 1}};
}

static inline bool lf_has_only_edge(const loft_trim *trim)
{
    return trim->edge && trim->curve.kind == LOFT_CURVE_NURBS && !trim->curve.nurbs;
}

typedef struct lf_surface {
    loft_surface desc;
    lf_spline nurbs;     /* the whole of a NURBS surface */
    double domain[2][2]; /* infinite where the surface is; one turn where it is closed */
    double period[2];    /* 0 where it is open */
    bool uniform[2];     /* it bends the same all along this direction */
} lf_surface;

/* Checks a surface. Some have two sheets that meet in a point; `v` says which is meant. */
loft_status lf_surface_of(lf_arena *arena, const loft_surface *desc, double v, lf_surface *surface);

/* A spline that covers at least the finite ranges bounds[0] in u and bounds[1] in v. */
loft_status lf_surface_spline(lf_arena *arena, const lf_surface *surface, double bounds[2][2],
                              lf_spline *spline);

#endif
