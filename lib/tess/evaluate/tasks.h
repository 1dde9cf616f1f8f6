/* Cuts jobs into tasks. shaders/vertices/task.glsl says what a task is. */
#ifndef LF_TASKS_H
#define LF_TASKS_H

#include "tess/evaluate/jobs.h"

/* The tasks of one program are a batch. They have one order class, and one output: a channel, or
 * positions together with their normals. */
enum { LF_POSITION_AND_NORMAL = LF_CHANNELS, LF_OUTPUTS, LF_BATCHES = LF_OUTPUTS * LF_CLASSES };

static inline int lf_batch_output(int batch)
{
    return batch / LF_CLASSES;
}

static inline int lf_batch_class(int batch)
{
    return batch % LF_CLASSES;
}

/* Fills jobs->tasks, sorted by batch: batch b is [start[b], start[b + 1]). A slice of the mesh
 * holds `slice_vertices`. */
loft_status lf_make_tasks(loft_context *context, lf_jobs *jobs, uint32_t slice_vertices,
                          size_t start[LF_BATCHES + 1]);

/* The items [low, high) of a buffer. It is empty if low >= high. */
typedef struct lf_interval {
    uint32_t low, high;
} lf_interval;

/* What a task reads and writes. */
typedef struct lf_footprint {
    lf_interval vertices, points, parameters;
} lf_footprint;

#define LF_NO_ITEMS ((lf_interval){UINT32_MAX, 0})

lf_footprint lf_footprint_of(const lf_task_record *task);

#endif
