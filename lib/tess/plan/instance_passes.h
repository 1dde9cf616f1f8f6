/* The passes that cull instances and list the visible ones: part_boxes.comp and instances.comp.
 * Each takes a plan whose request has instances. */
#ifndef LF_INSTANCE_PASSES_H
#define LF_INSTANCE_PASSES_H

#include "tess/plan/plan_desc.h"
#include "tess/sets/instances.h"

/* Checks that the instances suit the set, and that their matrices are there. Then it chooses the
 * plan's levels. */
loft_status lf_admit_instances(const loft_patches *patches, lf_plan_desc *plan);

/* Finds what each part's instances demand. The set's measures must be up to date. */
loft_status lf_rank_instances(const loft_patches *patches, const lf_plan_desc *plan,
                              const lf_view_args *view);
/* Lists the result in a dispatch of demand.comp, and fills in `parts` for it. */
loft_status lf_list_ranks(const loft_instances *instances, lf_dispatch *demand,
                          lf_part_args *parts);

/* Fills the mesh's part commands and its list of visible instances, once it has its totals. */
loft_status lf_list_instances(const loft_patches *patches, const lf_plan_desc *plan,
                              loft_mesh *mesh);

#endif
