#include "tess/jobs.h"

#include "loft_shaders.h"
#include "tess/passes.h"

enum { WORK_POINTS, WORK_PARAMETERS, WORK_TASKS };

/* Jobs that one program runs: a channel (or positions with normals, after them) and a class. */
enum { GROUPS = (LF_CHANNELS + 1) * LF_CLASSES };

static const loft_attribute attributes[LF_CHANNELS] = {LOFT_POSITION, LOFT_NORMAL, LOFT_COLOR,
                                                       LOFT_TEXCOORD, LOFT_INDEX};

static int group_of(const lf_job *job)
{
    return (job->auto_normal ? LF_CHANNELS : (int)job->channel) * LF_CLASSES +
           lf_order_class(job->orders);
}

static lf_layout lay_out(const lf_jobs *jobs)
{
    const uint32_t sizes[LF_CHANNELS] = {jobs->homogeneous ? 16 : 12, 12, 16, 16, 4};
    lf_layout layout = {0};
    uint32_t constants = 0;
    for (int c = 0; c < LF_CHANNELS; c++) {
        loft_attribute a = attributes[c];
        uint32_t *end = jobs->varying[c] ? &layout.stride : &constants;
        layout.attributes |= LOFT_BIT(a);
        layout.constant |= jobs->varying[c] ? 0 : LOFT_BIT(a);
        layout.offsets[a] = *end;
        layout.sizes[a] = sizes[c];
        *end += sizes[c];
    }
    layout.stride += layout.stride % 8; /* one alignment, and so fewer programs */
    return layout;
}

/* Cuts a job into tasks, and gives their number. `tasks` may be NULL. */
static size_t cut(const loft_context *context, const lf_job *job, uint32_t batch, uint32_t slice,
                  lf_task_record *tasks)
{
    loft_kernel setting = context->kernel;
    uint32_t size[2] = {job->size[0], job->size[1]};
    if (job->scatter) {
        setting = (loft_kernel){LOFT_WALK_ROWS, context->device.software ? 16 : 1, 1, 0};
        size[0] = 1;
        size[1] = job->size[0];
    } else if ((uint64_t)size[0] * 64 > slice) { /* a task must stay within a slice */
        setting = (loft_kernel){LOFT_WALK_ROWS, 1, LF_MIN(slice, 64), 0};
    }
    lf_tile tile = lf_choose_tile(&setting, &context->device, lf_order_class(job->orders), size,
                                  LF_MAX(batch / (size[0] * size[1]), 1));
    for (uint32_t j = 0; tasks && j < size[1]; j += tile.size[1]) {
        for (uint32_t i = 0; i < size[0]; i += tile.size[0]) {
            uint32_t width = LF_MIN(tile.size[0], size[0] - i),
                     height = LF_MIN(tile.size[1], size[1] - j);
            uint32_t u = job->u + i + j * job->scatter, v = job->v + j * LF_MAX(job->scatter, 1);
            uint32_t orders = job->orders | (job->uniform ? LF_TASK_UNIFORM : 0) |
                              job->scatter << LF_TASK_SCATTER_SHIFT;
            uint32_t slot = job->first_vertex + j * size[0] + i;
            *tasks++ =
                tile.along_u
                    ? (lf_task_record){job->first_point,
                                       orders | LF_TASK_ALONG_U,
                                       height | width << 16,
                                       slot,
                                       v,
                                       u,
                                       size[0],
                                       1}
                    : (lf_task_record){
                          job->first_point, orders, width | height << 16, slot, u, v, 1, size[0]};
        }
    }
    return (size_t)tile.count[0] * tile.count[1];
}

/* Fills jobs->tasks, sorted by group; group g is [start[g], start[g + 1]). */
static loft_status make_tasks(loft_context *context, lf_jobs *jobs, uint32_t slice,
                              size_t start[GROUPS + 1])
{
    size_t next[GROUPS] = {0};
    for (size_t k = 0; k < jobs->jobs.count; k++) {
        const lf_job *job = &jobs->jobs.at[k];
        if (jobs->varying[job->channel])
            next[group_of(job)] += cut(context, job, jobs->vertices, slice, NULL);
    }
    start[0] = 0;
    for (int g = 0; g < GROUPS; g++) {
        start[g + 1] = start[g] + next[g];
        next[g] = start[g];
    }
    jobs->tasks.count = 0;
    if (!LF_RESERVE(&context->heap, jobs->tasks, start[GROUPS]))
        return LOFT_ERROR_MEMORY;
    for (size_t k = 0; k < jobs->jobs.count; k++) {
        const lf_job *job = &jobs->jobs.at[k];
        if (jobs->varying[job->channel])
            next[group_of(job)] +=
                cut(context, job, jobs->vertices, slice, jobs->tasks.at + next[group_of(job)]);
    }
    jobs->tasks.count = start[GROUPS];
    return LOFT_OK;
}

/* What some tasks touch: [low, high) of the vertices, the points and the parameters. */
typedef struct reach {
    uint32_t low[3], high[3];
} reach;

static reach widen(reach r, const lf_task_record *t)
{
    uint32_t lines = (t->counts & 65535) - 1, run = (t->counts >> 16) - 1;
    uint32_t skip = (t->orders >> LF_TASK_SCATTER_SHIFT) * lines;
    const uint32_t low[3] = {t->first_vertex, t->first_point,
                             LF_MIN(t->first_across, t->first_along)};
    const uint32_t high[3] = {
        t->first_vertex + lines * t->line_step + run * t->vertex_step + 1,
        t->first_point + lf_order_u(t->orders) * lf_order_v(t->orders & 65535),
        LF_MAX(t->first_across + LF_MAX(lines, skip), t->first_along + skip + run) + 1};
    for (int k = 0; k < (t->orders & LF_TASK_UNIFORM ? 2 : 3); k++) {
        r.low[k] = LF_MIN(r.low[k], low[k]);
        r.high[k] = LF_MAX(r.high[k], high[k]);
    }
    return r;
}

static lf_variant variant_of(const lf_jobs *jobs, const loft_mesh *mesh, const lf_layout *layout,
                             int group, uint32_t *offset)
{
    int channel = group / LF_CLASSES;
    lf_variant variant;
    if (channel == LF_POSITION || channel == LF_CHANNELS) {
        uint32_t wanted = LOFT_BIT(LOFT_POSITION) | (channel ? LOFT_BIT(LOFT_NORMAL) : 0);
        variant = lf_position_variant(mesh, layout, wanted, lf_shader_jobs);
        variant.constants[LF_WEIGHTS] =
            jobs->homogeneous ? LF_WEIGHTS_HOMOGENEOUS : LF_WEIGHTS_NONE;
        variant.constants[LF_STORE_WIDTH] = LF_MIN(variant.constants[LF_STORE_WIDTH], 2);
        *offset = 0;
    } else {
        variant = lf_value_variant(layout->sizes[attributes[channel]], lf_shader_jobs);
        *offset = layout->offsets[attributes[channel]];
    }
    lf_specialise_order(&variant, group % LF_CLASSES, 0);
    return variant;
}

/* Runs tasks [first, end) of one group, as many at a time as fit the slices. */
static loft_status run_group(const lf_jobs *jobs, loft_mesh *mesh, const lf_layout *layout,
                             int group, size_t first, size_t end)
{
    lf_device *device = &mesh->context->device;
    const uint32_t room[3] = {lf_vertex_slice(mesh, layout), lf_slice_items(device, 16),
                              lf_slice_items(device, 8)};
    uint32_t offset;
    lf_variant variant = variant_of(jobs, mesh, layout, group, &offset);
    while (first < end) {
        reach r = {{UINT32_MAX, UINT32_MAX, UINT32_MAX}, {0}};
        uint32_t count = 0;
        for (size_t most = LF_MIN(end - first, lf_slice_items(device, sizeof(lf_task_record)));
             count < most; count++) {
            reach wider = widen(r, &jobs->tasks.at[first + count]);
            if (wider.high[0] - wider.low[0] > room[0] || wider.high[1] - wider.low[1] > room[1] ||
                wider.high[2] - LF_MIN(wider.low[2], wider.high[2]) > room[2])
                break;
            r = wider;
        }
        r.low[2] = LF_MIN(r.low[2], r.high[2]);
        if (!count)
            return LF_FAIL(&device->heap->error, LOFT_ERROR_LIMIT,
                           "the rows and columns of one mesh call do not fit a storage block");
        lf_jobs_args args = {
            {0},
            lf_bind_vertices(mesh, layout, r.low[0], r.high[0] - r.low[0], offset),
            2 * (uint32_t)first + lf_bind_items(device, LF_SLOT_TASKS, mesh->work[WORK_TASKS],
                                                2 * first, 2 * (size_t)count, 16),
            lf_bind_items(device, LF_SLOT_POINTS, mesh->work[WORK_POINTS], r.low[1],
                          r.high[1] - r.low[1], 16),
            lf_bind_items(device, LF_SLOT_PARAMETERS, mesh->work[WORK_PARAMETERS], r.low[2],
                          r.high[2] - r.low[2], 8),
        };
        LF_TRY(lf_dispatch(device, &variant, &args, sizeof args, count));
        first += count;
    }
    return LOFT_OK;
}

static void upload_constants(const lf_jobs *jobs, loft_mesh *mesh, const lf_contents *contents)
{
    const lf_layout *layout = &contents->layout;
    unsigned char bytes[sizeof jobs->constant];
    size_t size = 0;
    for (int c = 0; c < LF_CHANNELS; c++) {
        if (!jobs->varying[c]) {
            memcpy(bytes + size, &jobs->constant[c], layout->sizes[attributes[c]]);
            size += layout->sizes[attributes[c]];
        }
    }
    lf_upload(&mesh->context->device, mesh->vertices,
              mesh->desc.buffer_offset + (size_t)contents->vertices * layout->stride, bytes, size);
}

loft_status lf_run_jobs(lf_jobs *jobs, loft_mesh *mesh)
{
    loft_context *context = mesh->context;
    lf_device *device = &context->device;
    jobs->varying[LF_POSITION] = true;
    lf_contents contents = {.source = LF_JOBS,
                            .layout = lay_out(jobs),
                            .size = jobs->runs.count == 1 ? jobs->runs.at[0].size : 0};
    size_t start[GROUPS + 1];
    LF_TRY(lf_count_contents(mesh, &contents, jobs->vertices, jobs->indices.count));
    LF_TRY(make_tasks(context, jobs, lf_vertex_slice(mesh, &contents.layout), start));
    size_t more_runs = jobs->runs.count - LF_MIN(jobs->runs.count, mesh->runs.count);
    if (!LF_RESERVE(&context->heap, mesh->runs, more_runs))
        return LOFT_ERROR_MEMORY;

    const void *const data[LF_WORK_BUFFERS] = {jobs->points.at, jobs->parameters.at,
                                               jobs->tasks.at};
    const uint64_t bytes[LF_WORK_BUFFERS] = {jobs->points.count * sizeof(lf_float4),
                                             jobs->parameters.count * sizeof(lf_parameter),
                                             jobs->tasks.count * sizeof(lf_task_record)};
    const uint64_t room[LF_WORK_BUFFERS] = {bytes[0], LF_MAX(bytes[1], 16), bytes[2]};
    LF_TRY(lf_mesh_begin(mesh, &contents, room, NULL));
    for (int i = 0; i < LF_WORK_BUFFERS; i++)
        lf_upload(device, mesh->work[i], 0, data[i], (size_t)bytes[i]);
    lf_upload(device, mesh->indices, 0, jobs->indices.at, 4 * jobs->indices.count);
    loft_command whole = {.index_count = contents.size ? contents.indices : 0, .instance_count = 1};
    lf_upload(device, mesh->commands, 0, &whole, sizeof whole);
    upload_constants(jobs, mesh, &contents);
    for (mesh->runs.count = 0; mesh->runs.count < jobs->runs.count; mesh->runs.count++)
        mesh->runs.at[mesh->runs.count] = jobs->runs.at[mesh->runs.count];

    for (int g = 0; g < GROUPS; g++)
        if (start[g] < start[g + 1])
            LF_TRY(run_group(jobs, mesh, &contents.layout, g, start[g], start[g + 1]));
    lf_mesh_finish(mesh, &contents);
    return LOFT_OK;
}

void lf_jobs_reset(lf_jobs *jobs)
{
    jobs->jobs.count = jobs->points.count = jobs->parameters.count = 0;
    jobs->indices.count = jobs->runs.count = 0;
    jobs->vertices = 0;
    jobs->homogeneous = false;
    memset(jobs->varying, 0, sizeof jobs->varying);
}

void lf_jobs_free(lf_heap *heap, lf_jobs *jobs)
{
    void *arrays[] = {jobs->jobs.at,    jobs->points.at, jobs->parameters.at,
                      jobs->indices.at, jobs->runs.at,   jobs->tasks.at};
    for (size_t i = 0; i < LF_COUNT(arrays); i++)
        lf_free(heap, arrays[i]);
}
