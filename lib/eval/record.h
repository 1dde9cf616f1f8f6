/* Recording vertices as jobs. After a failure, nothing more is recorded until the batch ends. */
#ifndef LF_RECORD_H
#define LF_RECORD_H

#include "eval/eval.h"

/* Consecutive grid indices along one direction. */
typedef struct lf_stretch {
    const lf_grid_axis *axis;
    int32_t first;
    uint32_t count;
} lf_stretch;

/* Whether a vertex map of 1 or 2 dimensions is enabled; without one, nothing is produced. */
bool lf_has_vertex_map(const loft_eval *eval, int dimensions);

double lf_grid_value(const lf_grid_axis *axis, int64_t index);

/* Records a grid of vertices, u varying fastest. A curve has one row, and no axis in v. */
bool lf_record_grid(loft_eval *eval, int dimensions, lf_stretch u, lf_stretch v);
void lf_record_coord(loft_eval *eval, int dimensions, double u, double v);
void lf_record_vertex(loft_eval *eval, lf_float4 position);

/* Room for `count` indices of primitives of GL's `mode`, or NULL. */
uint32_t *lf_record_indices(loft_eval *eval, GLenum mode, uint64_t count);

/* Marks the batch as failed, with the detail that the heap's error holds. Gives false. */
bool lf_record_failure(loft_eval *eval, loft_status status);
void lf_record_reset(loft_eval *eval);

#endif
