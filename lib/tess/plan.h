/* The planning passes of adaptive evaluation: measure, demand, count and total. They work in the
 * set's buffers, and leave the mesh alone. */
#ifndef LF_PLAN_H
#define LF_PLAN_H

#include "tess/mesh.h"
#include "tess/request.h"

/* The start of the sums buffer, as in plan.glsl. */
typedef struct lf_sums {
    lf_totals totals;
    uint32_t recount_groups[4], retotal_groups[4], vertex_groups[4], index_groups[4];
    uint32_t units;
    float coarsening;
    uint32_t padding[2];
} lf_sums;

enum { LF_COARSENED_TO_FIT = 1, LF_RATE_LIMITED = 2 }; /* in lf_totals.coarsened */

/* The cells of patches use no frames or nets, so their slots serve the planner's own buffers. */
enum { LF_SLOT_DEMANDS = LF_SLOT_NETS, LF_SLOT_SHAPE = LF_SLOT_FRAMES };

typedef struct lf_plan_desc {
    const loft_adaptive_desc *desc;
    lf_request request;
    uint32_t primitive_size, capacity;
    uint32_t fresh_nodes; /* nodes that the mesh does not hold yet */
} lf_plan_desc;

static inline uint32_t lf_plan_items(const loft_patches *patches)
{
    return patches->cells.count + patches->cells.sides;
}

/* Makes the set's buffers, and checks that each fits a block. */
loft_status lf_plan_reserve(loft_patches *patches, const loft_adaptive_desc *desc);

/* Leaves the plan and sums bound. */
loft_status lf_plan(loft_patches *patches, const lf_plan_desc *plan);

#endif
