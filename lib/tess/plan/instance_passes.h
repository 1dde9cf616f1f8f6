/* The passes that cull instances and list the visible ones: instances.comp, cull.comp and
 * part_commands.comp. Each takes a plan whose request has instances. */
#ifndef LF_INSTANCE_PASSES_H
#define LF_INSTANCE_PASSES_H

#include "tess/plan/part_tables.h"

/* Checks that the instances suit the set, and that their matrices are there. Then it brings the
 * tables of their parts up to date. */
loft_status lf_admit_instances(const loft_patches *patches, lf_plan_desc *plan);

/* Finds what each part's instances demand, and drops the ranges that none needs. The set's measures
 * must be up to date. */
loft_status lf_rank_instances(const loft_patches *patches, const lf_plan_desc *plan,
                              const lf_view_args *view);
/* Lists the result in a dispatch of demand.comp. */
lf_part_args lf_list_ranks(const lf_plan_desc *plan, lf_dispatch *demand);

/* Fills the mesh's part commands and its list of visible instances, once it has its totals. */
loft_status lf_list_instances(const loft_patches *patches, const lf_plan_desc *plan,
                              loft_mesh *mesh);

#endif
