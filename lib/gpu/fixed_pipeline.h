/* What a compatibility context adds: the fixed pipeline's arrays and current values, and lists. */
#ifndef LF_FIXED_PIPELINE_H
#define LF_FIXED_PIPELINE_H

#include "gpu/vertex_array.h"

/* The current normal, colour and texture coordinates of unit 0, in the order of lf_role. */
typedef struct lf_current_values {
    float of[LF_ROLES][4];
} lf_current_values;

lf_current_values lf_get_current_values(void);
/* Sets those that differ from `held`. */
void lf_set_current_values(const lf_current_values *wanted, const lf_current_values *held);

/* Points the bound vertex array's conventional arrays at the inputs that have a role, and disables
 * the others. An input with a stride of 0 is left to the current value. */
void lf_set_fixed_arrays(lf_vertex_array *array, const lf_input *inputs, size_t count);

bool lf_is_compiling_list(void);
/* In selection or feedback mode. */
bool lf_is_not_rendering(void);

#endif
