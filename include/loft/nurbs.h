/* NURBS curves and surfaces. They become patch sets, a Bezier patch for each span. */
#ifndef LOFT_NURBS_H
#define LOFT_NURBS_H

#include <loft/patches.h>

/* Index 0 is u and index 1 is v. A curve leaves the v fields zero. */
typedef struct loft_nurbs {
    uint32_t order[2]; /* degree + 1, up to LOFT_MAX_ORDER */
    uint32_t count[2]; /* control points, at least the order */

    /* count + order knots that never decrease: clamped, unclamped or repeated. The outermost two
     * may be left out, as openNURBS and Maya do. A knot that is below an earlier one by rounding,
     * 1.5e-6 of their range at most, counts as equal to it.
     * NULL means clamped and uniform on [0, 1]: a Bezier net, or with order 2 a polyline. */
    const double *knots[2];
    uint32_t knot_count[2];

    /* The net wraps round, so no point is given twice. There are then count + 1 knots, for one
     * period, and the span after knot k takes points k to k + order - 1. */
    LOFT_BOOL periodic[2];

    const double *points;  /* (x, y, z) each, u varying fastest; not multiplied by the weights */
    const double *weights; /* one for each point, positive; NULL for a polynomial */

    /* The part to use, from domain[d][0] to domain[d][1]. {0, 0} means all of it: from knot
     * order - 1 to knot count. */
    double domain[2][2];
    uint64_t reserved[4];
} loft_nurbs;

typedef struct loft_nurbs_desc {
    uint32_t count;
    const loft_nurbs *nurbs; /* all curves or all surfaces */
    const double *origin;    /* as in loft_patches_desc */
    /* Or NULL. A GL buffer with all the control points, as loft_patches_update() takes them. It
     * stands in for the `points` of each NURBS. */
    const loft_points *points;
    uint64_t reserved[3];
} loft_nurbs_desc;

/* Creates a set from NURBS, extracting their spans in double. Parameters and derivatives are
 * reported in each surface's own terms.
 * Errors: ARGUMENT names the surface, and the index of the knot, point or weight. LIMIT. MEMORY.
 * Owns: the NURBS are copied. The caller destroys the set.
 * Thread: GL. */
LOFT_API loft_status loft_patches_create_nurbs(loft_context *context, const loft_nurbs_desc *desc,
                                               loft_patches **patches);

/* Moves control point number `point` to `position` (x, y, z), keeping its weight. Only the spans
 * that it touches are extracted and uploaded again.
 * Errors: ARGUMENT if the set is not of NURBS, a number is out of range, the position is not
 *   finite, or the surface's points came from a GL buffer. MEMORY.
 * Owns: the position is copied.
 * Thread: GL. */
LOFT_API loft_status loft_patches_move_point(loft_patches *patches, uint32_t surface,
                                             uint32_t point, const double *position);

/* The four Bezier points of the cubic with the Hermite data p(0), p(1), p'(0), p'(1). Both
 * arrays hold points `stride` doubles apart, and may be the same array. For a surface, convert
 * each row of the 4 x 4 Hermite matrix, then each column.
 * Errors: none.
 * Owns: both arrays are the caller's.
 * Thread: any, and several at once. */
LOFT_API void loft_hermite_to_bezier(const double *hermite, size_t stride, double *bezier);

#endif
