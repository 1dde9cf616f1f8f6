/* Contours take three kernels: runs.comp divides what the source draws into runs of triangles,
 * trace.comp finds the lines in each run, and tally.comp writes their draw command. */
#include "loft_shaders.h"
#include "tess/contours/field.h"
#include "tess/evaluate/passes.h"
#include "tess/mesh/finish.h"
#include "tess/plan/plan_desc.h"

enum { FIRST_CAPACITY = 65536 }; /* lines */
#define FRESH_ROOM 1.5           /* over what a report has asked for */
/* Triangles. A longer run shares the cost of finding its instance, but on a GPU parts the indices
 * that neighbouring invocations read. */
enum { RUN_ON_GPU = 2, RUN_ON_CPU = 16 };

typedef struct tracer {
    lf_device *device;
    loft_mesh *source, *lines;
    const loft_contour_desc *desc;
    lf_contents contents; /* of the lines */
    lf_trace_args args;
    lf_slice commands; /* those that draw the source */
} tracer;

/* ---- The meshes ---- */

static loft_status check_source(const tracer *t)
{
    loft_error *error = &t->device->heap->error;
    const lf_contents *contents = &t->source->contents;
    const char *cure = "mesh it more coarsely, or with fewer attributes";
    if (contents->size != 3 || contents->source == LF_JOBS)
        return LF_REFUSE(error, "the source has no triangles of a set; evaluate one into it first");
    if (!contents->layout.sizes[LOFT_POSITION])
        return LF_REFUSE(error, "the source has no positions");
    if (t->desc->kind != LOFT_SECTION && !contents->layout.sizes[LOFT_NORMAL])
        return LF_REFUSE(error, "silhouettes and draft lines need a source with normals");
    LF_TRY(lf_find_buffers(t->source, contents, &t->source->vertices, &t->source->indices));
    const uint64_t lead = t->device->alignment;
    LF_TRY(lf_check_block(t->device, lead + (uint64_t)contents->vertices * contents->layout.stride,
                          "the list of the source's vertices", cure));
    LF_TRY(lf_check_block(t->device, lead + sizeof(uint32_t) * (uint64_t)contents->indices,
                          "the list of the source's indices", cure));
    LF_TRY(lf_check_block(t->device, 2 * sizeof(loft_command) * (uint64_t)contents->parts,
                          "the list of the source's parts", LF_SET_CURE));
    return lf_check_block(t->device, sizeof(lf_visible_instance) * (uint64_t)contents->instances,
                          "the list of the source's instances", LF_SET_CURE);
}

static loft_status start_contents(tracer *t)
{
    const lf_contents *from = &t->source->contents;
    const loft_mesh_desc *desc = &t->lines->desc;
    if (lf_primitive_size(t->lines, 2) != 2)
        return LF_REFUSE(&t->device->heap->error, "contours are lines, but the mesh asks for %s",
                         desc->primitive == LOFT_POINTS ? "points" : "triangles");
    const uint32_t *has = from->layout.sizes;
    const uint32_t normal_size = desc->pack_normals ? sizeof(uint32_t) : sizeof(float[3]);
    const lf_offer offer = {
        .sizes = {[LOFT_POSITION] = sizeof(float[3]),
                  [LOFT_NORMAL] = has[LOFT_NORMAL] ? normal_size : 0,
                  [LOFT_UV] = has[LOFT_UV],
                  [LOFT_SURFACE] = has[LOFT_SURFACE],
                  [LOFT_INDEX] = sizeof(float),
                  [LOFT_INSTANCE] = sizeof(uint32_t)},
        .by_default = LOFT_BIT(LOFT_POSITION) | (from->layout.attributes & LOFT_BIT(LOFT_SURFACE)),
        .always = from->parts ? LOFT_BIT(LOFT_INSTANCE) : 0,
        .why_not = "contours have only the position, normal, (u, v) and surface that their source "
                   "has, and the index"};
    t->contents = (lf_contents){.source = LF_CONTOURS,
                                .size = 2,
                                .has_totals = true,
                                .origin = from->drawn_origin,
                                .drawn_origin = from->drawn_origin};
    return lf_lay_out(t->lines, &offer, &t->contents.layout);
}

/* The most lines whose vertices fit a storage block. */
static uint32_t most_lines(const tracer *t)
{
    return lf_vertex_slice(t->lines, &t->contents.layout) / 2;
}

static uint32_t choose_capacity(const tracer *t)
{
    if (t->desc->capacity)
        return t->desc->capacity;
    const lf_contents *held = &t->lines->contents;
    lf_reports_collect(t->device, &t->lines->reports);
    const loft_mesh_report *report = &t->lines->reports.finished;
    double capacity = FIRST_CAPACITY;
    if (held->source == LF_CONTOURS)
        capacity = fmax(capacity, held->indices / 2.0);
    if (held->source == LF_CONTOURS && (double)report->wanted_capacity > capacity)
        capacity = FRESH_ROOM * (double)report->wanted_capacity;
    return (uint32_t)fmin(capacity, most_lines(t));
}

/* ---- The kernels ---- */

static void describe_source(tracer *t)
{
    const lf_contents *from = &t->source->contents;
    lf_trace_args *args = &t->args;
    args->has_packed_normals = from->layout.sizes[LOFT_NORMAL] == sizeof(uint32_t);
    args->uv_at = from->layout.offsets[LOFT_UV] / 4;
    args->surface_at = from->layout.offsets[LOFT_SURFACE] / 4;
    args->commands = from->parts ? 2 * from->parts : 1;
    /* Each plane is an iteration of a loop, and llvmpipe limits those. */
    args->run_triangles = args->field.levels > 1 ? 1
                          : t->device->coalesced ? RUN_ON_GPU
                                                 : RUN_ON_CPU;
    t->commands = lf_whole(from->parts ? t->source->part_commands : t->source->commands);
}

static loft_status number_runs(const tracer *t)
{
    lf_runs_args args = {.commands = t->args.commands,
                         .run_triangles = t->args.run_triangles,
                         .group_tasks = t->device->group_size,
                         .max_groups = t->device->max_groups};
    const lf_dispatch dispatch = {
        .variant = {.shader = lf_shader_runs,
                    .constants[LF_GROUP_SIZE] = lf_summing_lanes(t->device, args.commands)},
        .args = LF_ARGS(args),
        .buffers = {[LF_BUFFER_RUNS] = lf_whole(t->lines->runs),
                    [LF_BUFFER_SOURCE_COMMANDS] = t->commands},
        .tasks = 1};
    lf_barrier_for_kernels();
    return lf_run_kernel(t->device, &dispatch);
}

static uint32_t word_of(const lf_layout *layout, loft_attribute attribute)
{
    return layout->attributes >> attribute & 1 ? layout->offsets[attribute] / 4 : LF_NONE;
}

/* With no room, it only counts. */
static loft_status trace(tracer *t, uint32_t room)
{
    const loft_mesh *source = t->source, *into = t->lines;
    const lf_layout *layout = &t->contents.layout;
    lf_trace_args *args = &t->args;
    lf_dispatch dispatch = {
        .variant = lf_position_variant(into, layout, layout->attributes),
        .args = LF_ARGS(*args),
        .buffers = {[LF_BUFFER_RUNS] = lf_whole(t->lines->runs),
                    [LF_BUFFER_SOURCE_COMMANDS] = t->commands,
                    [LF_BUFFER_VERTICES] = lf_whole(t->lines->runs), /* stand-ins, for counting */
                    [LF_BUFFER_INDICES] = lf_whole(t->lines->runs)},
        .groups = lf_whole(t->lines->runs)};
    dispatch.variant.shader = lf_shader_trace;
    dispatch.variant.constants[LF_STORE_WIDTH] = 1; /* each wider view takes a storage block */
    dispatch.variant.constants[LF_FIELD] =
        t->desc->kind == LOFT_SECTION ? LF_BY_HEIGHT : LF_BY_FACING;
    dispatch.variant.constants[LF_INSTANCED] = source->contents.parts > 0;
    if (source->contents.parts)
        dispatch.buffers[LF_BUFFER_VISIBLE_INSTANCES] = lf_whole(source->visible_instances);

    args->source = lf_list_all_vertices(&dispatch.buffers[LF_BUFFER_SOURCE_VERTICES], source,
                                        &source->contents);
    args->index_bias =
        lf_slice_items(t->device, &dispatch.buffers[LF_BUFFER_SOURCE_INDICES], source->indices,
                       source->destination.first_index, source->contents.indices, sizeof(uint32_t));
    args->level_at = word_of(layout, LOFT_INDEX);
    args->instance_at = word_of(layout, LOFT_INSTANCE);
    args->lines.count = 0;
    if (room) {
        args->vertices = lf_list_vertices(&dispatch, into, layout, 0, 2 * room, 0);
        args->lines = lf_list_indices(&dispatch, into, 2, 0, room);
    }
    LF_TRY(number_runs(t));
    lf_barrier_for_kernels();
    return source->contents.indices ? lf_run_kernel(t->device, &dispatch) : LOFT_OK;
}

static loft_status tally(const tracer *t, uint32_t capacity)
{
    lf_tally_args args = {.capacity = capacity, .first_index = t->lines->destination.first_index};
    const lf_dispatch dispatch = {
        .variant = {.shader = lf_shader_tally, .constants[LF_GROUP_SIZE] = 1},
        .args = LF_ARGS(args),
        .buffers = {[LF_BUFFER_RUNS] = lf_whole(t->lines->runs),
                    [LF_BUFFER_COMMANDS] = lf_whole(t->lines->commands)},
        .tasks = 1};
    lf_barrier_for_kernels();
    return lf_run_kernel(t->device, &dispatch);
}

/* ---- The call ---- */

static loft_status count_lines(tracer *t, uint32_t *count)
{
    lf_tracing tracing = {0};
    LF_TRY(trace(t, 0));
    lf_barrier_for_all();
    LF_TRY(lf_download(t->device, t->lines->runs, 0, &tracing, sizeof tracing));
    if (tracing.runs == LF_MOST_COUNTED)
        return LF_FAIL(&t->device->heap->error, LOFT_ERROR_LIMIT,
                       "with its instances, the source has over %u triangles", LF_MOST_COUNTED);
    if (t->desc->capacity && tracing.lines > t->desc->capacity)
        return LF_FAIL(&t->device->heap->error, LOFT_ERROR_LIMIT,
                       "the mesh would need %u lines; the limit is %u", tracing.lines,
                       t->desc->capacity);
    *count = tracing.lines;
    return LOFT_OK;
}

static loft_status evaluate(loft_mesh *source, const loft_contour_desc *desc, loft_mesh *lines)
{
    lf_device *device = &source->context->device;
    loft_error *error = &device->heap->error;
    if (!lines || lines->context != source->context || lines == source)
        return LF_REFUSE(error, "the mesh for the lines is NULL, the source, or another context's");
    tracer t = {.device = device, .source = source, .lines = lines, .desc = desc};
    LF_TRY(lf_read_field(error, desc, &source->contents, &t.args.field));
    LF_TRY(check_source(&t));
    LF_TRY(start_contents(&t));
    describe_source(&t);
    const uint64_t run_bytes = sizeof(lf_tracing) + sizeof(uint32_t) * (uint64_t)t.args.commands;
    LF_TRY(lf_reserve(device, &(lf_wanted){&lines->runs, run_bytes}, 1, NULL));

    uint32_t capacity = choose_capacity(&t);
    if (desc->grow)
        LF_TRY(count_lines(&t, &capacity));
    if (capacity > most_lines(&t))
        return LF_FAIL(error, LOFT_ERROR_LIMIT, "a storage block has room for %u lines, not %u",
                       most_lines(&t), capacity);
    LF_TRY(lf_count_contents(lines, &t.contents, 2 * (uint64_t)capacity, 2 * (uint64_t)capacity));
    LF_TRY(lf_mesh_begin(lines, &t.contents, NULL));
    LF_TRY(trace(&t, capacity));
    LF_TRY(tally(&t, capacity));
    return lf_finish_evaluation(lines, &t.contents);
}

loft_status loft_evaluate_contours(loft_mesh *source, const loft_contour_desc *desc,
                                   loft_mesh *lines)
{
    return source ? LF_CALL(source->context, evaluate(source, desc, lines)) : LOFT_ERROR_ARGUMENT;
}
