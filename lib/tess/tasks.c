#include "tess/tasks.h"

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

static tiling tile_job(const loft_context *context, const lf_jobs *jobs, const lf_job *job,
                       uint32_t slice_vertices)
{
    tiling t = {.size = {job->size[0], job->size[1]}};
    loft_kernel setting = context->kernel;
    if (job->scatter) {
        /* No two vertices share a parameter, so each is a row of its own. */
        t.size[0] = 1;
        t.size[1] = job->size[0];
        uint32_t lines = context->device.software ? SOFTWARE_SCATTERED_LINES : 1;
        setting = (loft_kernel){.walk = LOFT_WALK_ROWS, .lines = lines, .run = 1};
    } else if ((uint64_t)t.size[0] * LF_LONGEST_RUN > slice_vertices) {
        /* A task of several such long rows could reach past a slice. */
        uint32_t run = LF_MIN(slice_vertices, LF_LONGEST_RUN);
        setting = (loft_kernel){.walk = LOFT_WALK_ROWS, .lines = 1, .run = run};
    }
    /* The tile suits as many jobs of this size as would make up the whole mesh. */
    uint32_t like_jobs = LF_MAX(jobs->vertices / (t.size[0] * t.size[1]), 1);
    t.tile =
        lf_choose_tile(&setting, &context->device, lf_order_class(job->orders), t.size, like_jobs);
    return t;
}

/* The task whose first vertex is (i, j) of the job. */
static lf_task_record task_at(const lf_job *job, const tiling *t, uint32_t i, uint32_t j)
{
    uint32_t width = LF_MIN(t->tile.size[0], t->size[0] - i);
    uint32_t height = LF_MIN(t->tile.size[1], t->size[1] - j);
    uint32_t first_u = job->u + i + j * job->scatter;
    uint32_t first_v = job->v + j * LF_MAX(job->scatter, 1);
    bool along_u = t->tile.along_u;

    uint32_t flags = (job->uniform ? LF_TASK_UNIFORM : 0) | (along_u ? LF_TASK_ALONG_U : 0);
    uint32_t lines = along_u ? height : width;
    uint32_t run = along_u ? width : height;
    return (lf_task_record){
        .first_point = job->first_point,
        .orders = job->orders | flags | job->scatter << LF_TASK_SCATTER_SHIFT,
        .counts = lines | run << LF_HALF_BITS,
        .first_vertex = job->first_vertex + j * t->size[0] + i,
        .first_across = along_u ? first_v : first_u,
        .first_along = along_u ? first_u : first_v,
        .line_step = along_u ? t->size[0] : 1,
        .vertex_step = along_u ? 1 : t->size[0],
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
    uint32_t last_vertex =
        task->first_vertex + last_line * task->line_step + last_in_run * task->vertex_step;
    uint32_t points = lf_order_u(task->orders) * lf_order_v(task->orders);

    /* From one line to the next, a scattered task steps through both of its lists of parameters. */
    uint32_t scatter = task->orders >> LF_TASK_SCATTER_SHIFT;
    uint32_t last_across = task->first_across + last_line * LF_MAX(scatter, 1);
    uint32_t last_along = task->first_along + last_line * scatter + last_in_run;
    lf_interval parameters = {LF_MIN(task->first_across, task->first_along),
                              LF_MAX(last_across, last_along) + 1};
    return (lf_footprint){
        .vertices = {task->first_vertex, last_vertex + 1},
        .points = {task->first_point, task->first_point + points},
        .parameters = task->orders & LF_TASK_UNIFORM ? LF_NO_ITEMS : parameters,
    };
}
