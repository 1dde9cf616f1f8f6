/* A set of NURBS. nurbs.c creates it, and nurbs_edits.c changes its points and its maps. */
#ifndef LF_NURBS_SET_H
#define LF_NURBS_SET_H

#include "spline/nurbs.h"
#include "tess/sets/patch_set.h"

typedef struct lf_nurbs_set {
    lf_patch_set patches;
    lf_buffer frames; /* an lf_frame for each span */
    lf_buffer blends; /* for points from a buffer; made when the first come */
    lf_nurbs *nurbs;  /* kept for changing points */
    bool *is_on_gpu;  /* for each: its points came from a buffer, so those in `nurbs` are stale */
    double noise;     /* as in lf_point_writer */
} lf_nurbs_set;

extern const lf_set_kind lf_nurbs_kind;

/* Extracts `count` consecutive spans of a surface, and uploads them. */
void lf_write_spans(loft_patches *patches, uint32_t surface, uint32_t first, uint32_t count,
                    bool in_use);

/* Steps of lf_set_kind. */
loft_status lf_update_nurbs(loft_patches *set, uint32_t first, uint32_t count,
                            const loft_points *points);
loft_status lf_fill_nurbs_map(loft_patches *set, lf_nets *nets, const loft_map_desc *desc);

#endif
