/* Instances of a set's parts. */
#ifndef LF_INSTANCES_H
#define LF_INSTANCES_H

#include "tess/sets/set.h"

#include <loft/instances.h>

enum { LF_MOST_LEVELS = 6 }; /* of detail, for one part; adaptive.h states it */

struct loft_instances {
    loft_context *context;
    uint64_t set;
    uint32_t count, parts;
    uint32_t most_levels; /* that any part has instances for */
    lf_vec set_origin, origin;
    lf_part_record *part_list; /* with empty boxes */

    uint32_t hosts_buffer; /* or 0 for `matrices` */
    size_t hosts_offset;
    lf_buffer matrices, part_buffer, states, cell_parts;
    uint64_t boxed; /* 1 + the version of the set that the parts' boxes are for, or 0 */
};

#endif
