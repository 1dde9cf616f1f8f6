/* Jobs: small evaluations of many different nets, gathered so that they run in a few dispatches.
 * This is how the GL-shaped evaluator reaches the kernels. */
#ifndef LF_JOBS_H
#define LF_JOBS_H

#include "tess/mesh/mesh.h"

/* The attributes of GL's vertices. */
typedef enum lf_channel {
    LF_POSITION,
    LF_NORMAL,
    LF_COLOR,
    LF_TEXCOORD,
    LF_INDEX,
    LF_CHANNELS
} lf_channel;

static inline loft_attribute lf_channel_attribute(lf_channel channel)
{
    static const loft_attribute attributes[LF_CHANNELS] = {LOFT_POSITION, LOFT_NORMAL, LOFT_COLOR,
                                                           LOFT_TEXCOORD, LOFT_INDEX};
    return attributes[channel];
}

typedef struct lf_float4 {
    float at[4];
} lf_float4;

/* Writes one channel of size[0] x size[1] consecutive vertices, u varying fastest. Vertex (i, j)
 * is at the parameters u + i and v + j; with a `scatter`, vertex i is at u and v, each + i *
 * scatter. */
typedef struct lf_job {
    lf_channel channel;
    bool auto_normal; /* a position job writes the normal too */
    bool uniform;     /* the net is one point, and there are no parameters */
    uint32_t scatter;
    uint32_t first_point, orders;
    uint32_t first_vertex, size[2];
    uint32_t u, v;
} lf_job;

typedef struct lf_jobs {
    LF_ARRAY(lf_job) jobs;
    LF_ARRAY(lf_float4) points;
    LF_ARRAY(lf_parameter) parameters;
    LF_ARRAY(uint32_t) indices;
    LF_ARRAY(lf_index_range) ranges;
    uint32_t vertices;
    bool homogeneous;                /* some position has a w */
    bool varying[LF_CHANNELS];       /* jobs write the channel for every vertex; otherwise */
    lf_float4 constant[LF_CHANNELS]; /* all vertices have this, and its jobs are ignored */

    /* lf_run_jobs() makes these anew each time. */
    LF_ARRAY(lf_task_record) tasks;
    lf_buffer point_buffer, parameter_buffer, task_buffer;
} lf_jobs;

/* It makes no report: see lf_mesh_report(). */
loft_status lf_run_jobs(lf_jobs *jobs, loft_mesh *mesh);

/* Empties them, and keeps the memory. */
void lf_jobs_reset(lf_jobs *jobs);
void lf_jobs_free(lf_device *device, lf_jobs *jobs);

#endif
