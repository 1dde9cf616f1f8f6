/* Instances of a set's parts. */
#ifndef LF_INSTANCES_H
#define LF_INSTANCES_H

#include "tess/sets/set.h"

#include <loft/instances.h>

typedef float lf_matrix[16];

/* A part keeps its number while it has instances. After that, a new part may take it. */
typedef struct lf_part {
    uint32_t first, count; /* surfaces; none if the set has lost them */
    uint32_t instances;
    lf_box box;
    uint64_t boxed; /* 1 + the version of the set that the box is for, or 0 */
} lf_part;

typedef struct lf_instance {
    uint32_t part;    /* or LF_NONE */
    lf_matrix matrix; /* from the mesh's positions; not set if the host's buffer has it */
} lf_instance;

struct loft_instances {
    loft_context *context;
    loft_patches *set;    /* NULL once that is destroyed */
    loft_instances *next; /* of the same set */
    lf_attachment *attachments;
    uint64_t revision; /* it rises when any part gains or loses an instance */
    lf_vec set_origin, origin;

    LF_ARRAY(lf_instance) list;
    LF_ARRAY(lf_part) parts;
    LF_ARRAY(uint32_t) by_surface; /* the parts that have instances and surfaces, ascending */
    LF_ARRAY(uint32_t) unused;     /* those that have no instances */

    uint32_t hosts_buffer; /* or 0 for `matrices` */
    size_t hosts_offset;
    lf_buffer matrices, states;
};

/* Gives instances other parts, and appends any that are new. It leaves their matrices unset. On
 * failure nothing changes. */
loft_status lf_assign_parts(loft_instances *instances, uint32_t first, uint32_t count,
                            const loft_placement *placements);

/* Refuses to remove some of the surfaces of a part that has instances, but not all. */
loft_status lf_check_placements_of(const loft_patches *set, uint32_t first, uint32_t count);
/* Tells the set's instances that it has lost some surfaces, and got others in their place. */
void lf_follow_edit(const loft_patches *set, lf_edit removed, lf_edit added);
/* Tells them that it is being destroyed. */
void lf_orphan_instances(const loft_patches *set);

/* In the set's coordinates. False if only the GPU knows it. */
bool lf_find_part_box(const loft_patches *set, lf_part *part);

#endif
