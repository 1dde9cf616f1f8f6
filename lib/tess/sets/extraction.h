/* The host's control points of whole NURBS, and the extraction of their spans on the GPU. */
#ifndef LF_EXTRACTION_H
#define LF_EXTRACTION_H

#include "spline/nurbs.h"
#include "tess/sets/set.h"

/* The nets that the host gives for a set of NURBS: their positions, or a map. */
typedef struct lf_control_nets {
    const loft_patches *set;
    const lf_nurbs *nurbs; /* for each surface; only the axes, the blends and the weights count */
    uint32_t components;
    uint32_t first, count; /* the surfaces that `points` has */
    loft_points points;
} lf_control_nets;

/* Checks the strides, and the size of a buffer. It fills in `u_stride`. */
loft_status lf_check_control_nets(lf_control_nets *given);

/* Calls `take` with each point that is in memory, which has been checked. `take` may be NULL. */
typedef void lf_point_taker(void *user, uint32_t surface, size_t point, const double value[4]);
loft_status lf_read_control_nets(const lf_control_nets *given, lf_point_taker *take, void *user);

/* Makes the table of blends that shared/records.h describes, for all the surfaces. */
loft_status lf_write_blends(const loft_patches *set, const lf_nurbs *nurbs, lf_buffer *blends);

/* Writes the spans of nets that are in a buffer, and have passed the check. */
loft_status lf_extract(const lf_control_nets *given, lf_buffer blends, const lf_nets *nets);

#endif
