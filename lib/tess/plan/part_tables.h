/* What the planner keeps with instances: the tables of their parts, and their list of work. They
 * are made again when a part or an instance has come or gone. */
#ifndef LF_PART_TABLES_H
#define LF_PART_TABLES_H

#include "tess/plan/plan_desc.h"

typedef struct lf_part_tables {
    lf_attachment attachment;
    /* What they are for. The first is 0 until they are whole. */
    uint64_t set_revision, revision;
    uint32_t levels;

    bool repeats; /* some part has several instances */
    uint32_t states;
    lf_part_args args;
    LF_ARRAY(lf_part_record) records;
    lf_range_list list;
    lf_buffer parts, followed;
    uint64_t boxed; /* 1 + the version of the set that the boxes in `parts` are for, or 0 */
} lf_part_tables;

/* Chooses the plan's levels, and sets its `parts`, `list` and `meshed_cells`. */
loft_status lf_update_part_tables(const loft_patches *patches, lf_plan_desc *plan);

/* Fills the buffer of parts with their records, unless it has them. The set's measures must be up
 * to date. */
loft_status lf_write_part_records(const loft_patches *patches, const lf_plan_desc *plan);

#endif
