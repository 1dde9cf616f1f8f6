/* What all the passes of one adaptive evaluation know. */
#ifndef LF_PLAN_DESC_H
#define LF_PLAN_DESC_H

#include "tess/mesh/mesh.h"
#include "tess/plan/request.h"

/* Each evaluation rewrites these. They are attached to the set. */
typedef struct lf_plan_buffers {
    lf_attachment attachment;
    lf_buffer demands, plan, sums, host_rates, gradings;
} lf_plan_buffers;

typedef struct lf_plan_desc {
    const loft_adaptive_desc *desc;
    lf_request request;
    const lf_plan_buffers *buffers;
    lf_cell_counts counts;
    uint32_t levels;       /* 1, or more with LOFT_LEVELS */
    uint32_t meshed_cells; /* at most, over all the levels */
    uint32_t primitive_size, capacity;
    uint32_t fresh_nodes; /* nodes that the mesh does not hold yet */
} lf_plan_desc;

/* The variant of a kernel that reads or writes the plan of a set. */
static inline lf_variant lf_plan_variant(const loft_patches *patches, const lf_plan_desc *plan,
                                         lf_shader shader)
{
    lf_variant variant = lf_cell_variant(&patches->cells, shader);
    variant.constants[LF_EXTRA_LEVELS] = (int)plan->levels - 1;
    return variant;
}

#endif
