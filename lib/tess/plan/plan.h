/* The planning passes of adaptive evaluation: demand, grade, count and total. They read a set's
 * cells, and leave the mesh alone. */
#ifndef LF_PLAN_H
#define LF_PLAN_H

#include "tess/plan/plan_desc.h"

/* Checks that each buffer of the set and the plan fits a block, makes them, and sets `buffers`. */
loft_status lf_plan_reserve(loft_patches *patches, lf_plan_desc *plan);

loft_status lf_plan(loft_patches *patches, const lf_plan_desc *plan);

/* Starts a dispatch that reads the plan. Its size is at `groups_offset` in the plan's lf_sums. */
lf_dispatch lf_dispatch_by_plan(const lf_plan_desc *plan, lf_variant variant, size_t groups_offset);

#endif
