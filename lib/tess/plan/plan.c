#include "tess/plan/plan.h"

#include "loft_shaders.h"
#include "tess/plan/grading.h"
#include "tess/plan/instance_passes.h"

static void release(void *set, void *attachment)
{
    lf_device *device = &((loft_patches *)set)->context->device;
    lf_plan_buffers *buffers = attachment;
    lf_release(device, &buffers->demands);
    lf_release(device, &buffers->plan);
    lf_release(device, &buffers->sums);
    lf_release(device, &buffers->host_rates);
    lf_release(device, &buffers->gradings);
}

static const lf_attachment_kind plan_buffers_kind = {sizeof(lf_plan_buffers), release};

static size_t host_rate_bytes(const lf_cells *cells)
{
    return cells->count * sizeof(uint32_t[4]);
}

static uint64_t demand_bytes(const lf_cells *cells, uint32_t levels)
{
    uint64_t level_words = LF_DEMAND_CELL_WORDS * (uint64_t)cells->count + cells->rate_slots;
    return sizeof(uint32_t) * (LF_DEMAND_FLAG_WORDS + levels * level_words);
}

loft_status lf_plan_reserve(loft_patches *patches, lf_plan_desc *plan)
{
    lf_device *device = &patches->context->device;
    const lf_cells *cells = &patches->cells;
    const loft_adaptive_desc *desc = plan->desc;
    lf_plan_buffers *own = lf_attach(device->heap, &patches->attachments, &plan_buffers_kind);
    if (!own)
        return LOFT_ERROR_MEMORY;
    plan->buffers = own;

    uint64_t items = (uint64_t)plan->levels * plan->counts.items;
    lf_wanted wanted[LF_MOST_WANTED];
    size_t count = patches->kind->list_needs(patches, plan->request.surveyed, wanted);
    wanted[count++] = (lf_wanted){&own->demands, demand_bytes(cells, plan->levels)};
    wanted[count++] = (lf_wanted){&own->plan, sizeof(lf_plan_item) * (items + 1)};
    wanted[count++] =
        (lf_wanted){&own->sums, sizeof(lf_sums) + sizeof(lf_chunk) * (items / LF_CHUNK_ITEMS + 1)};
    wanted[count++] = (lf_wanted){&own->host_rates, desc->edge_rates ? host_rate_bytes(cells) : 0};
    wanted[count++] =
        (lf_wanted){&own->gradings, plan->request.graded ? lf_grading_bytes(patches, plan) : 0};

    uint64_t largest = (patches->surfaces + 2) * (uint64_t)sizeof(loft_command);
    for (size_t i = 0; i < count; i++)
        largest = LF_MAX(largest, LF_MAX(wanted[i].size, wanted[i].buffer->size));
    LF_TRY(lf_check_block(device, largest, "for adaptive evaluation, the set's points or cells"));
    lf_buffer borrowed;
    if (desc->edge_rate_buffer)
        LF_TRY(lf_borrow(device, desc->edge_rate_buffer, 0, host_rate_bytes(cells), &borrowed));
    return lf_reserve(device, wanted, count, NULL);
}

/* Chooses what decides the rates of patches, and lists it. */
static loft_status list_rate_source(const loft_patches *patches, const lf_plan_desc *plan,
                                    lf_dispatch *dispatch)
{
    lf_device *device = &patches->context->device;
    const lf_cells *cells = &patches->cells;
    const loft_adaptive_desc *desc = plan->desc;
    if (plan->request.args.view.mode == LF_BY_HOST) {
        size_t bytes = host_rate_bytes(cells);
        lf_buffer rates = plan->buffers->host_rates;
        if (desc->edge_rates)
            lf_replace(device, rates, desc->edge_rates, bytes);
        else
            LF_TRY(lf_borrow(device, desc->edge_rate_buffer, 0, bytes, &rates));
        dispatch->variant.constants[LF_RATES_FROM] = LF_RATES_FROM_HOST;
        dispatch->buffers[LF_BUFFER_HOST_RATES] = lf_whole(rates);
    } else if (plan->request.surveyed && cells->surveys.name) {
        dispatch->variant.constants[LF_RATES_FROM] = LF_RATES_FROM_SURVEYS;
        dispatch->buffers[LF_BUFFER_SURVEYS] = lf_whole(cells->surveys);
    }
    return LOFT_OK;
}

static loft_status demand(loft_patches *patches, const lf_plan_desc *plan)
{
    lf_device *device = &patches->context->device;
    const lf_cells *cells = &patches->cells;
    const loft_adaptive_desc *desc = plan->desc;
    lf_request request = plan->request;
    lf_demand_args *args = &request.args;
    args->cells = cells->count;
    args->rules.least_noted =
        plan->primitive_size == 2 ? 1 : 2; /* an edge with no rate gets no line */
    lf_dispatch dispatch = {.variant = lf_plan_variant(patches, plan, lf_shader_demand),
                            .args = LF_ARGS(*args),
                            .buffers = {[LF_BUFFER_MEASURES] = lf_whole(cells->measures),
                                        [LF_BUFFER_DEMANDS] = lf_whole(plan->buffers->demands)}};
    LF_TRY(list_rate_source(patches, plan, &dispatch));
    if (args->steps[0] > 0) {
        dispatch.variant.constants[LF_STEPPED] = true;
        dispatch.buffers[LF_BUFFER_FACE_RECORDS] = lf_whole(cells->records);
        args->first_node_entry = (uint32_t)(cells->count * LF_ENTRIES(lf_cell_record) +
                                            cells->sides * LF_ENTRIES(lf_side_record));
    }
    lf_clear(device, plan->buffers->demands, 0, (size_t)demand_bytes(cells, plan->levels));
    if (request.graded)
        lf_start_queue(patches, plan, &dispatch, args);
    for (uint32_t view = 0; view < LF_MAX(desc->view_count, 1); view++) {
        if (desc->view_count)
            lf_apply_view(patches, desc, &desc->views[view], &request);
        if (desc->instances) {
            LF_TRY(lf_rank_instances(patches, plan, &args->view));
            LF_TRY(lf_list_ranks(desc->instances, &dispatch, &args->instances));
        }
        if (view && request.graded) /* an earlier view may have queued the same cells */
            lf_barrier_for_kernels();
        dispatch.tasks = plan->levels * request.shown_cells;
        LF_TRY(lf_run_kernel(device, &dispatch));
    }
    lf_barrier_for_kernels();
    return request.graded ? lf_grade(patches, &dispatch, args) : LOFT_OK;
}

static lf_slice groups_at(const lf_plan_desc *plan, size_t offset)
{
    return (lf_slice){plan->buffers->sums.name, offset, sizeof(uint32_t[3])};
}

static lf_variant counting_variant(const loft_patches *patches, const lf_plan_desc *plan)
{
    enum { GROUP_CHUNKS = 4 }; /* 64 invocations, a whole wave on any GPU */
    lf_variant variant = lf_plan_variant(patches, plan, lf_shader_count);
    variant.constants[LF_PRIMITIVE_SIZE] = (int)plan->primitive_size;
    variant.constants[LF_GRADED] = plan->request.graded && patches->cells.records.name;
    if (patches->context->device.coalesced) {
        variant.constants[LF_COALESCED] = true;
        variant.constants[LF_GROUP_SIZE] = GROUP_CHUNKS * LF_CHUNK_ITEMS;
        variant.group_tasks = GROUP_CHUNKS;
    }
    return variant;
}

/* The group's lanes meet once. On a CPU, few lanes are quicker while there is little to sum. */
static lf_variant totalling_variant(const lf_device *device, const lf_cells *cells, uint32_t chunks)
{
    enum { FEW_LANES = 8, MANY_LANES = 128, MANY_CHUNKS = 16384 };
    lf_variant variant = lf_cell_variant(cells, lf_shader_total);
    variant.constants[LF_COALESCED] = device->coalesced;
    variant.constants[LF_GROUP_SIZE] =
        device->software && chunks < MANY_CHUNKS ? FEW_LANES : MANY_LANES;
    return variant;
}

static loft_status run_in_turn(lf_device *device, const lf_dispatch *first,
                               const lf_dispatch *second)
{
    LF_TRY(lf_run_kernel(device, first));
    lf_barrier_for_kernels();
    LF_TRY(lf_run_kernel(device, second));
    lf_barrier_for_kernels();
    return LOFT_OK;
}

static loft_status count(loft_patches *patches, const lf_plan_desc *plan)
{
    lf_device *device = &patches->context->device;
    const lf_cells *cells = &patches->cells;
    lf_cell_counts counts = plan->counts;
    uint32_t chunks = lf_divide_up(plan->levels * counts.items, LF_CHUNK_ITEMS);
    lf_variant counter = counting_variant(patches, plan);
    lf_count_args counting = {.counts = counts};
    lf_total_args totalling = {.chunks = chunks,
                               .capacity = plan->capacity,
                               .surfaces = patches->surfaces,
                               .nodes = counts.nodes,
                               .fresh_nodes = plan->fresh_nodes,
                               .max_groups = device->max_groups,
                               .recount_group_tasks = lf_group_tasks(device, &counter),
                               .vertex_group_tasks = cells->vertex_group_tasks,
                               .index_group_tasks = device->group_size,
                               .too_fine = plan->request.least_tolerance > 0};
    lf_dispatch count_items = {.variant = counter,
                               .args = LF_ARGS(counting),
                               .buffers = {[LF_BUFFER_MEASURES] = lf_whole(cells->measures),
                                           [LF_BUFFER_FACE_RECORDS] = lf_whole(cells->records),
                                           [LF_BUFFER_DEMANDS] = lf_whole(plan->buffers->demands),
                                           [LF_BUFFER_PLAN] = lf_whole(plan->buffers->plan),
                                           [LF_BUFFER_SUMS] = lf_whole(plan->buffers->sums)},
                               .tasks = chunks};
    lf_dispatch sum_chunks = {.variant = totalling_variant(device, cells, chunks),
                              .args = LF_ARGS(totalling),
                              .buffers = {[LF_BUFFER_DEMANDS] = lf_whole(plan->buffers->demands),
                                          [LF_BUFFER_SUMS] = lf_whole(plan->buffers->sums)},
                              .tasks = 1};
    LF_TRY(run_in_turn(device, &count_items, &sum_chunks));
    if (plan->desc->grow)
        return LOFT_OK;

    /* The second round is empty unless the mesh must be coarsened. */
    counting = (lf_count_args){.range.count = chunks, .counts = counts, .recount = true};
    totalling.recounted = true;
    count_items.groups = groups_at(plan, offsetof(lf_sums, recount_groups));
    sum_chunks.groups = groups_at(plan, offsetof(lf_sums, retotal_groups));
    return run_in_turn(device, &count_items, &sum_chunks);
}

loft_status lf_plan(loft_patches *patches, const lf_plan_desc *plan)
{
    lf_barrier_for_all();
    if (patches->kind->measure)
        LF_TRY(patches->kind->measure(patches, plan->request.surveyed));
    LF_TRY(demand(patches, plan));
    return count(patches, plan);
}

lf_dispatch lf_dispatch_by_plan(const lf_plan_desc *plan, lf_variant variant, size_t groups_offset)
{
    lf_dispatch dispatch = {.variant = variant,
                            .buffers = {[LF_BUFFER_PLAN] = lf_whole(plan->buffers->plan),
                                        [LF_BUFFER_SUMS] = lf_whole(plan->buffers->sums)},
                            .groups = groups_at(plan, groups_offset)};
    dispatch.variant.constants[LF_EXTRA_LEVELS] = (int)plan->levels - 1;
    if (plan->request.graded) {
        dispatch.variant.constants[LF_GRADED] = true;
        dispatch.buffers[LF_BUFFER_GRADINGS] = lf_whole(plan->buffers->gradings);
    }
    return dispatch;
}
