/* Getting the host's control points into nets: checked and rounded, or copied on the GPU. */
#ifndef LF_POINTS_H
#define LF_POINTS_H

#include "tess/sets/nets.h"

/* Checks what any loft_points must hold, whatever its nets. */
loft_status lf_check_strides(loft_error *error, const loft_points *points, uint32_t components);

/* Checks the points of patches [first, first + count), and adds those in memory to `box`. */
loft_status lf_points_check(loft_context *context, const lf_nets *nets, uint32_t first,
                            uint32_t count, const loft_points *points, lf_box *box);

/* Writes points that passed the check. */
loft_status lf_points_write(loft_context *context, lf_nets *nets, uint32_t first, uint32_t count,
                            const loft_points *points, lf_vec origin);

/* Rounds points to floats and uploads them in pieces, to consecutive places. */
typedef struct lf_point_writer {
    lf_device *device;
    lf_nets *nets;
    bool in_use; /* queued work may still read the buffer */
    lf_vec origin;
    double noise; /* coordinates this close to the origin's are rounding, and become zero */
    size_t next, held;
    float staged[LF_STAGING_BYTES / sizeof(float[4])][4];
} lf_point_writer;

void lf_write_point(lf_point_writer *writer, lf_vec at, double fourth);
void lf_flush_points(lf_point_writer *writer);

#endif
