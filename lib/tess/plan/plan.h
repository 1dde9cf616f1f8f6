/* The planning passes of adaptive evaluation: measure, demand, count and total. They work in the
 * set's buffers, and leave the mesh alone. */
#ifndef LF_PLAN_H
#define LF_PLAN_H

#include "tess/mesh/mesh.h"
#include "tess/plan/request.h"

typedef struct lf_plan_desc {
    const loft_adaptive_desc *desc;
    lf_request request;
    lf_cell_counts counts;
    uint32_t primitive_size, capacity;
    uint32_t fresh_nodes; /* nodes that the mesh does not hold yet */
} lf_plan_desc;

/* Makes the set's buffers, and checks that each fits a block. */
loft_status lf_plan_reserve(loft_patches *patches, const loft_adaptive_desc *desc);

loft_status lf_plan(loft_patches *patches, const lf_plan_desc *plan);

/* Starts a dispatch that reads the plan. Its size is at `groups_offset` in the plan's lf_sums. */
lf_dispatch lf_dispatch_by_plan(const loft_patches *patches, lf_variant variant,
                                size_t groups_offset);

#endif
