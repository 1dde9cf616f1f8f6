/* The planning passes of adaptive evaluation: demand, grade, count and total. They read a set's
 * cells, and leave the mesh alone. */
#ifndef LF_PLAN_H
#define LF_PLAN_H

#include "tess/plan/plan_desc.h"

/* Lists the work, checks that each table fits a block, and makes the buffers. It takes a plan with
 * its `desc`, `request`, `counts` and `primitive_size`, and sets all the rest but the capacity. */
loft_status lf_plan_reserve(loft_patches *patches, lf_plan_desc *plan);

loft_status lf_plan(loft_patches *patches, const lf_plan_desc *plan);

/* Has the dispatches that follow work on one window, and on the slices in `args`. */
loft_status lf_assign(const loft_patches *patches, const lf_plan_desc *plan,
                      const lf_window *window, lf_assign_args args);

/* Starts a dispatch that reads a window of the plan. */
lf_dispatch lf_dispatch_by_plan(const lf_plan_desc *plan, const lf_window *window,
                                lf_variant variant);

#endif
