#include "tess/evaluate/tasks.h"

enum {
    SOFTWARE_SCATTERED_LINES = 16 /* vertices of a scattered job that share the start of a task */
};

static int batch_of(const lf_job *job)
{
    int output = job->auto_normal ? LF_POSITION_AND_NORMAL : (int)job->channel;
    return output * LF_CLASSES + lf_order_class(job->orders);
}

/* A job as a grid of vertices, and the part of it that each task takes. */
typedef struct tiling {
    uint32_t size[2];
    lf_tile tile;
} tiling;

/* No two vertices of a scattered job share a parameter, so each is a row of its own. */
static tiling tile_scattered(const loft_context *context, uint32_t vertices)
{
    uint32_t rows = context->device.coalesced ? 1 : SOFTWARE_SCATTERED_LINES;
    return (tiling){{1, vertices}, {.size = {1, rows}, .count = {1, lf_divide_up(vertices, rows)}}};
}

static tiling tile_job(const loft_context *context, const lf_jobs *jobs, const lf_job *job,
                       uint32_t slice_vertices)
{
    if (job->scatter)
        return tile_scattered(context, job->size[0]);
    tiling t = {.size = {job->size[0], job->size[1]}};
    /* The tile suits as many jobs of this size as would make up the whole mesh. */
    uint32_t like_jobs = LF_MAX(jobs->vertices / (t.size[0] * t.size[1]), 1);
    uint32_t rows_in_slice = LF_MAX(slice_vertices / t.size[0], 1);
    t.tile = lf_choose_tile(context, lf_order_class(job->orders), t.size, like_jobs, rows_in_slice);
    return t;
}

/* The task whose first vertex is (i, j) of the job. */
static lf_task_record task_at(const lf_job *job, const tiling *t, uint32_t i, uint32_t j)
{
    uint32_t run = LF_MIN(t->tile.size[0], t->size[0] - i);
    uint32_t lines = LF_MIN(t->tile.size[1], t->size[1] - j);
    return (lf_task_record){
        .first_point = job->first_point,
        .orders = job->orders | (job->uniform ? LF_TASK_UNIFORM : 0),
        .counts = lines | run << LF_HALF_BITS,
        .first_vertex = job->first_vertex + j * t->size[0] + i,
        .first_u = job->u + i + j * job->scatter,
        .first_v = job->v + j * LF_MAX(job->scatter, 1),
        .line_step = t->size[0],
        .scatter = job->scatter,
    };
}

loft_status lf_make_tasks(loft_context *context, lf_jobs *jobs, uint32_t slice_vertices,
                          size_t start[LF_BATCHES + 1])
{
    size_t counts[LF_BATCHES] = {0};
    for (size_t k = 0; k < jobs->jobs.count; k++) {
        const lf_job *job = &jobs->jobs.at[k];
        if (!jobs->varying[job->channel])
            continue;
        lf_tile tile = tile_job(context, jobs, job, slice_vertices).tile;
        counts[batch_of(job)] += (size_t)tile.count[0] * tile.count[1];
    }

    size_t next[LF_BATCHES];
    start[0] = 0;
    for (int batch = 0; batch < LF_BATCHES; batch++) {
        next[batch] = start[batch];
        start[batch + 1] = start[batch] + counts[batch];
    }
    jobs->tasks.count = 0;
    if (!LF_RESERVE(&context->heap, jobs->tasks, start[LF_BATCHES]))
        return LOFT_ERROR_MEMORY;
    jobs->tasks.count = start[LF_BATCHES];

    for (size_t k = 0; k < jobs->jobs.count; k++) {
        const lf_job *job = &jobs->jobs.at[k];
        if (!jobs->varying[job->channel])
            continue;
        tiling t = tile_job(context, jobs, job, slice_vertices);
        size_t *place = &next[batch_of(job)];
        for (uint32_t j = 0; j < t.size[1]; j += t.tile.size[1])
            for (uint32_t i = 0; i < t.size[0]; i += t.tile.size[0])
                jobs->tasks.at[(*place)++] = task_at(job, &t, i, j);
    }
    return LOFT_OK;
}

lf_footprint lf_footprint_of(const lf_task_record *task)
{
    uint32_t last_line = (task->counts & LF_HALF_MASK) - 1;
    uint32_t last_in_run = (task->counts >> LF_HALF_BITS) - 1;
    uint32_t last_vertex = task->first_vertex + last_line * task->line_step + last_in_run;
    uint32_t points = lf_order_u(task->orders) * lf_order_v(task->orders);

    /* From one line to the next, a scattered task steps through both of its lists of parameters. */
    uint32_t last_u = task->first_u + last_line * task->scatter + last_in_run;
    uint32_t last_v = task->first_v + last_line * LF_MAX(task->scatter, 1);
    lf_interval parameters = {LF_MIN(task->first_u, task->first_v), LF_MAX(last_u, last_v) + 1};
    return (lf_footprint){
        .vertices = {task->first_vertex, last_vertex + 1},
        .points = {task->first_point, task->first_point + points},
        .parameters = task->orders & LF_TASK_UNIFORM ? LF_NO_ITEMS : parameters,
    };
}
