#include "tess/evaluate/jobs.h"

#include "loft_shaders.h"
#include "tess/evaluate/passes.h"
#include "tess/evaluate/tasks.h"

/* Every layout is aligned to pairs of words and no more, so that fewer programs are compiled. */
enum { PAIR_WORDS = 2, PAIR_BYTES = 8 };

/* Channels that vary go into each vertex. The others are stored once, after all the vertices. */
static lf_layout lay_out(const lf_jobs *jobs)
{
    const uint32_t floats[LF_CHANNELS] = {[LF_POSITION] = jobs->homogeneous ? 4 : 3,
                                          [LF_NORMAL] = 3,
                                          [LF_COLOR] = 4,
                                          [LF_TEXCOORD] = 4,
                                          [LF_INDEX] = 1};
    lf_layout layout = {0};
    uint32_t constant_bytes = 0;
    for (int c = 0; c < LF_CHANNELS; c++) {
        loft_attribute a = lf_channel_attribute((lf_channel)c);
        uint32_t *end = jobs->varying[c] ? &layout.stride : &constant_bytes;
        layout.attributes |= LOFT_BIT(a);
        layout.constant |= jobs->varying[c] ? 0 : LOFT_BIT(a);
        layout.offsets[a] = *end;
        layout.sizes[a] = floats[c] * (uint32_t)sizeof(float);
        *end += layout.sizes[a];
    }
    layout.stride = lf_divide_up(layout.stride, PAIR_BYTES) * PAIR_BYTES;
    return layout;
}

/* The program of a batch, and the offset in a vertex at which it writes. */
static lf_pass pass_of(const lf_jobs *jobs, const loft_mesh *mesh, const lf_layout *layout,
                       int batch)
{
    int output = lf_batch_output(batch);
    lf_pass pass = {0};
    if (output == LF_POSITION || output == LF_POSITION_AND_NORMAL) {
        uint32_t wanted = LOFT_BIT(LOFT_POSITION);
        if (output == LF_POSITION_AND_NORMAL)
            wanted |= LOFT_BIT(LOFT_NORMAL);
        pass.variant = lf_position_variant(mesh, layout, wanted);
        int *constants = pass.variant.constants;
        constants[LF_WEIGHTS] = jobs->homogeneous ? LF_WEIGHTS_HOMOGENEOUS : LF_WEIGHTS_NONE;
        constants[LF_STORE_WIDTH] = LF_MIN(constants[LF_STORE_WIDTH], PAIR_WORDS);
    } else {
        loft_attribute attribute = lf_channel_attribute((lf_channel)output);
        pass.variant = lf_value_variant(layout->sizes[attribute]);
        pass.offset = layout->offsets[attribute];
    }
    pass.variant.shader = lf_shader_jobs;
    lf_specialise(mesh->context, &pass.variant, lf_batch_class(batch), 0, LF_LONGEST_RUN);
    return pass;
}

static lf_interval join(lf_interval a, lf_interval b)
{
    return (lf_interval){LF_MIN(a.low, b.low), LF_MAX(a.high, b.high)};
}

static uint32_t length_of(lf_interval interval)
{
    return interval.high > interval.low ? interval.high - interval.low : 0;
}

/* How many of `count` tasks fit the slices of one dispatch. `used` gets what they touch. */
static uint32_t tasks_that_fit(const loft_mesh *mesh, const lf_layout *layout,
                               const lf_task_record *tasks, size_t count, lf_footprint *used)
{
    const lf_device *device = &mesh->context->device;
    uint32_t most_vertices = lf_vertex_slice(mesh, layout);
    uint32_t most_points = lf_items_in_block(device, sizeof(lf_float4));
    uint32_t most_parameters = lf_items_in_block(device, sizeof(lf_parameter));
    size_t most_tasks = LF_MIN(count, lf_items_in_block(device, sizeof *tasks));

    *used = (lf_footprint){LF_NO_ITEMS, LF_NO_ITEMS, LF_NO_ITEMS};
    uint32_t fit = 0;
    for (; fit < most_tasks; fit++) {
        lf_footprint next = lf_footprint_of(&tasks[fit]);
        lf_footprint both = {join(used->vertices, next.vertices), join(used->points, next.points),
                             join(used->parameters, next.parameters)};
        if (length_of(both.vertices) > most_vertices || length_of(both.points) > most_points ||
            length_of(both.parameters) > most_parameters)
            break;
        *used = both;
    }
    return fit;
}

/* Slices some items of a buffer, and gives the bias. */
static uint32_t slice_interval(const lf_device *device, lf_slice *slice, lf_buffer buffer,
                               lf_interval items, size_t item_size)
{
    uint32_t count = length_of(items);
    return lf_slice_items(device, slice, buffer, count ? items.low : 0, count, item_size);
}

/* Runs tasks [first, end) of one batch, as many at a time as fit the slices. */
static loft_status run_batch(const lf_jobs *jobs, loft_mesh *mesh, const lf_layout *layout,
                             int batch, size_t first, size_t end)
{
    lf_device *device = &mesh->context->device;
    lf_pass pass = pass_of(jobs, mesh, layout, batch);
    while (first < end) {
        lf_footprint used;
        uint32_t count = tasks_that_fit(mesh, layout, &jobs->tasks.at[first], end - first, &used);
        if (!count)
            return LF_FAIL(&device->heap->error, LOFT_ERROR_LIMIT,
                           "the rows and columns of one mesh call do not fit a storage block");
        lf_dispatch dispatch = {.variant = pass.variant, .tasks = count};
        lf_slice *buffers = dispatch.buffers;
        uint32_t task_lead =
            lf_slice_bytes(device, &buffers[LF_BUFFER_TASKS], jobs->task_buffer,
                           first * sizeof(lf_task_record), count * sizeof(lf_task_record));
        lf_jobs_args args = {
            .vertices = lf_list_vertices(&dispatch, mesh, layout, used.vertices.low,
                                         length_of(used.vertices), pass.offset),
            .task_entry = task_lead / LF_ENTRY_BYTES,
            .point_bias = slice_interval(device, &buffers[LF_BUFFER_POINTS], jobs->point_buffer,
                                         used.points, sizeof(lf_float4)),
            .parameter_bias =
                slice_interval(device, &buffers[LF_BUFFER_PARAMETERS], jobs->parameter_buffer,
                               used.parameters, sizeof(lf_parameter)),
        };
        dispatch.args = LF_ARGS(args);
        LF_TRY(lf_run_kernel(device, &dispatch));
        first += count;
    }
    return LOFT_OK;
}

static void upload_constants(const lf_jobs *jobs, loft_mesh *mesh, const lf_contents *contents)
{
    const lf_layout *layout = &contents->layout;
    unsigned char bytes[sizeof jobs->constant];
    size_t size = 0;
    for (int c = LF_NORMAL; c <= LF_TEXCOORD; c++)
        memcpy(mesh->constants.of[LF_AS_NORMAL + c - LF_NORMAL], &jobs->constant[c],
               sizeof(lf_float4));
    for (int c = 0; c < LF_CHANNELS; c++) {
        if (!jobs->varying[c]) {
            memcpy(bytes + size, &jobs->constant[c],
                   layout->sizes[lf_channel_attribute((lf_channel)c)]);
            size += layout->sizes[lf_channel_attribute((lf_channel)c)];
        }
    }
    lf_update(&mesh->context->device, mesh->vertices,
              mesh->desc.buffer_offset + (size_t)contents->vertices * layout->stride, bytes, size);
}

static loft_status upload_inputs(lf_device *device, lf_jobs *jobs)
{
    const struct {
        lf_buffer *buffer;
        const void *data;
        size_t bytes;
    } inputs[] = {{&jobs->point_buffer, jobs->points.at, jobs->points.count * sizeof(lf_float4)},
                  {&jobs->parameter_buffer, jobs->parameters.at,
                   jobs->parameters.count * sizeof(lf_parameter)},
                  {&jobs->task_buffer, jobs->tasks.at, jobs->tasks.count * sizeof(lf_task_record)}};
    for (size_t i = 0; i < LF_COUNT(inputs); i++) {
        /* GL has no empty binding. */
        const lf_wanted room = {inputs[i].buffer, LF_MAX(inputs[i].bytes, LF_ENTRY_BYTES)};
        LF_TRY(lf_reserve(device, &room, 1, NULL));
        lf_replace(device, *inputs[i].buffer, inputs[i].data, inputs[i].bytes);
    }
    return LOFT_OK;
}

/* Makes room in the mesh, and gives it all that the CPU has made: the indices, the draw command,
 * the constant channels and the index ranges. */
static loft_status upload(const lf_jobs *jobs, loft_mesh *mesh, const lf_contents *contents)
{
    lf_device *device = &mesh->context->device;
    size_t more_ranges = jobs->ranges.count - LF_MIN(jobs->ranges.count, mesh->ranges.count);
    if (!LF_RESERVE(device->heap, mesh->ranges, more_ranges))
        return LOFT_ERROR_MEMORY;

    LF_TRY(lf_mesh_begin(mesh, contents, NULL));
    lf_replace(device, mesh->indices, jobs->indices.at, jobs->indices.count * sizeof(uint32_t));
    loft_command whole = {.index_count = contents->size ? contents->indices : 0,
                          .instance_count = 1};
    lf_replace(device, mesh->commands, &whole, sizeof whole);
    upload_constants(jobs, mesh, contents);
    for (size_t r = 0; r < jobs->ranges.count; r++)
        mesh->ranges.at[r] = jobs->ranges.at[r];
    mesh->ranges.count = jobs->ranges.count;
    return LOFT_OK;
}

loft_status lf_run_jobs(lf_jobs *jobs, loft_mesh *mesh)
{
    jobs->varying[LF_POSITION] = true;
    lf_contents contents = {
        .source = LF_JOBS,
        .layout = lay_out(jobs),
    };
    for (uint32_t size = 1; size <= 3 && jobs->ranges.count == 1; size++)
        if (jobs->ranges.at[0].mode == lf_mode_of(size))
            contents.size = size;
    size_t start[LF_BATCHES + 1];
    LF_TRY(lf_count_contents(mesh, &contents, jobs->vertices, jobs->indices.count));
    LF_TRY(lf_make_tasks(mesh->context, jobs, lf_vertex_slice(mesh, &contents.layout), start));
    LF_TRY(upload_inputs(&mesh->context->device, jobs));
    LF_TRY(upload(jobs, mesh, &contents));
    for (int batch = 0; batch < LF_BATCHES; batch++)
        if (start[batch] < start[batch + 1])
            LF_TRY(run_batch(jobs, mesh, &contents.layout, batch, start[batch], start[batch + 1]));
    lf_mesh_finish(mesh, &contents);
    return LOFT_OK;
}

void lf_jobs_reset(lf_jobs *jobs)
{
    jobs->jobs.count = jobs->points.count = jobs->parameters.count = 0;
    jobs->indices.count = jobs->ranges.count = 0;
    jobs->vertices = 0;
    jobs->homogeneous = false;
    memset(jobs->varying, 0, sizeof jobs->varying);
}

void lf_jobs_free(lf_device *device, lf_jobs *jobs)
{
    void *arrays[] = {jobs->jobs.at,    jobs->points.at, jobs->parameters.at,
                      jobs->indices.at, jobs->ranges.at, jobs->tasks.at};
    for (size_t i = 0; i < LF_COUNT(arrays); i++)
        lf_free(device->heap, arrays[i]);
    lf_release(device, &jobs->point_buffer);
    lf_release(device, &jobs->parameter_buffer);
    lf_release(device, &jobs->task_buffer);
}
