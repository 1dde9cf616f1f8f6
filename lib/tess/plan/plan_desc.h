/* What all the passes of one adaptive evaluation know. */
#ifndef LF_PLAN_DESC_H
#define LF_PLAN_DESC_H

#include "tess/mesh/mesh.h"
#include "tess/plan/ranges.h"
#include "tess/plan/request.h"

/* What the planner keeps with a set. Each evaluation rewrites the buffers. */
typedef struct lf_plan_buffers {
    lf_attachment attachment;
    lf_buffer demands; /* and after them the rates */
    lf_buffer plan, sums, host_rates, gradings;
    uint32_t most_cells; /* that the set has had since those were made */

    lf_range_list all_cells;
    uint64_t listed; /* the revision of the set that this list is for, or 0 */
    lf_ranges shown; /* room for those of one view */
} lf_plan_buffers;

typedef struct lf_plan_desc {
    const loft_adaptive_desc *desc;
    lf_request request;
    lf_plan_buffers *buffers;
    const lf_range_list *list;
    struct lf_part_tables *parts; /* or NULL: see instance_passes.c */
    lf_cell_counts counts;
    uint32_t levels;       /* 1, or more with LOFT_LEVELS */
    uint32_t meshed_cells; /* at most, over all the levels */
    uint32_t primitive_size, capacity;
    lf_slice demands, rates;
    lf_group_args groups;
} lf_plan_desc;

/* The size of an indirect dispatch, at an offset in the plan's lf_sums. */
static inline lf_slice lf_groups_at(const lf_plan_desc *plan, size_t offset)
{
    return (lf_slice){plan->buffers->sums.name, offset, sizeof(uint32_t[3]), false};
}

/* For a kernel whose one group sums a list. The group's lanes meet once. On a CPU, that costs
 * more than it saves while there is little to sum, and takes long to compile. */
static inline int lf_summing_lanes(const lf_device *device, size_t summands)
{
    enum { FEW_LANES = 1, MANY_LANES = 128, MANY_SUMMANDS = 16384 };
    return device->software && summands < MANY_SUMMANDS ? FEW_LANES : MANY_LANES;
}

#endif
