/* Bezier extraction. Each span's points are a fixed blend of a few control points, so a span can be
 * extracted on its own, again and again, and still share its neighbours' edges bit for bit. */
#ifndef LF_NURBS_H
#define LF_NURBS_H

#include "spline/spline.h"

typedef struct lf_blends {
    uint32_t count;  /* control points; numbers wrap round it */
    uint32_t *first; /* for each span, the first control point that it blends */
    double *rows;    /* for each span, order x order: a row for each Bezier point */
} lf_blends;

typedef struct lf_nurbs {
    lf_axis axis[2];
    lf_blends blends[2];
    lf_point *net;
    bool rational;
    lf_box box;
} lf_nurbs;

/* Of the knots' range. Files and hosts round their numbers, often to floats or to six digits. So a
 * knot may be below an earlier one by the first, and a range may pass the domain by the second. */
#define LF_KNOT_ROUNDING 1.5e-6
#define LF_RANGE_ROUNDING 1e-5

/* By how much one of these knots may decrease. There is at least one. */
double lf_knot_rounding(const double *knots, size_t count);

/* Checks and copies a description. What is wrong with it goes to the heap's error. */
loft_status lf_nurbs_prepare(lf_arena *arena, const loft_nurbs *desc, lf_nurbs *nurbs);
/* The same, and extracts all the spans. */
loft_status lf_spline_of_nurbs(lf_arena *arena, const loft_nurbs *desc, lf_spline *spline);

void lf_nurbs_span(const lf_nurbs *nurbs, uint32_t span_u, uint32_t span_v, lf_point *points);

/* The blends that cut a Bezier curve over a whole axis into its spans. */
lf_blends lf_blends_of_bezier(lf_arena *arena, const lf_axis *axis, uint32_t order);

/* Whether a span blends control point `index` of that direction. */
bool lf_nurbs_touches(const lf_nurbs *nurbs, int direction, uint32_t span, uint32_t index);

#endif
