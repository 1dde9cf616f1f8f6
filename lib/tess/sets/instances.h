/* Instances of a set's parts, and the passes that cull and list them. */
#ifndef LF_INSTANCES_H
#define LF_INSTANCES_H

#include "tess/mesh/mesh.h"
#include "tess/sets/set.h"

#include <loft/instances.h>

struct loft_instances {
    loft_context *context;
    uint64_t set;
    uint32_t count, parts;
    lf_vec set_origin, origin;
    lf_part_record *part_list; /* with empty boxes */

    uint32_t hosts_buffer; /* or 0 for `matrices` */
    size_t hosts_offset;
    lf_buffer matrices, part_buffer, states, cell_parts;
    uint64_t boxed; /* 1 + the version of the set that the parts' boxes are for, or 0 */
};

/* instance_passes.c. Checks that the instances suit the set, and that their matrices are there. */
loft_status lf_check_instances(const loft_patches *patches, loft_instances *instances);

/* Finds what each part's instances demand. The set's measures must be up to date. */
loft_status lf_rank_instances(const loft_patches *patches, loft_instances *instances,
                              const lf_view_args *view);
/* Lists the result in a dispatch of demand.comp, and fills in `parts` for it. */
loft_status lf_list_ranks(const loft_instances *instances, lf_dispatch *demand,
                          lf_part_args *parts);

/* The sizes of a mesh's work buffers. */
void lf_instance_bytes(const loft_instances *instances, uint64_t bytes[LF_WORK_BUFFERS]);

/* Fills those buffers, once the mesh has its draw commands. */
loft_status lf_list_instances(const loft_instances *instances, loft_mesh *mesh,
                              const lf_contents *contents);

#endif
