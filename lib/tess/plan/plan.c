#include "tess/plan/plan.h"

#include "loft_shaders.h"
#include "tess/plan/instance_passes.h"
#include "tess/sets/survey.h"

enum { MEASURE_STEPS = 16 }; /* the cost of measuring, for each control point */

static uint64_t demand_bytes(const lf_cells *cells)
{
    return 4 * (LF_DEMAND_FLAG_WORDS + LF_DEMAND_CELL_WORDS * (uint64_t)cells->count +
                cells->rate_slots);
}

loft_status lf_plan_reserve(loft_patches *patches, const loft_adaptive_desc *desc)
{
    lf_device *device = &patches->context->device;
    lf_cells *cells = &patches->cells;
    bool faces = patches->kind == LF_SET_FACES;
    if (!faces) {
        cells->count = patches->nets.count;
        for (cells->rate_slots = 8; cells->rate_slots < 8 * cells->count;)
            cells->rate_slots *= 2;
    }
    uint64_t items = (uint64_t)cells->count + cells->sides, rates = 16 * (uint64_t)cells->count;
    const lf_wanted wanted[] = {
        {&cells->measures, faces ? 0 : (uint64_t)cells->count * sizeof(lf_measure)},
        {&cells->edge_keys, faces ? 0 : 4 * (uint64_t)cells->rate_slots},
        {&cells->records, 0},
        {&patches->surface_starts, 4 * ((uint64_t)patches->surfaces + 1)},
        {&cells->surveys, lf_survey_bytes(patches, desc)},
        {&cells->demands, demand_bytes(cells)},
        {&cells->plan, sizeof(lf_plan_item) * (items + 1)},
        {&cells->sums, sizeof(lf_sums) + sizeof(lf_chunk) * (items / LF_CHUNK_ITEMS + 1)},
        {&cells->host_rates, desc->edge_rates ? rates : 0},
    };
    uint64_t largest = LF_MAX(LF_MAX(patches->nets.points.size, patches->splines.size),
                              (patches->surfaces + 2) * (uint64_t)sizeof(loft_command));
    for (size_t i = 0; i < LF_COUNT(wanted); i++)
        largest = LF_MAX(largest, LF_MAX(wanted[i].size, wanted[i].buffer->size));
    for (int map = 0; map < LF_MAPS; map++)
        largest = LF_MAX(largest, patches->maps[map].points.size);
    LF_TRY(lf_check_block(device, largest, "for adaptive evaluation, the set's points or cells"));
    lf_buffer borrowed;
    if (desc->edge_rate_buffer)
        LF_TRY(lf_borrow(device, desc->edge_rate_buffer, 0, rates, &borrowed));
    return lf_reserve(device, wanted, LF_COUNT(wanted), NULL);
}

/* In a set of Bezier patches, each surface is one cell. */
static void write_counting_starts(const loft_patches *patches)
{
    uint32_t staged[LF_STAGING_BYTES / sizeof(uint32_t)];
    lf_discard(patches->surface_starts);
    for (uint32_t first = 0, count; first <= patches->surfaces; first += count) {
        count = LF_MIN(patches->surfaces + 1 - first, (uint32_t)LF_COUNT(staged));
        for (uint32_t k = 0; k < count; k++)
            staged[k] = first + k;
        lf_upload(&patches->context->device, patches->surface_starts, first * sizeof *staged,
                  staged, count * sizeof *staged);
    }
}

static loft_status measure(loft_patches *patches)
{
    lf_device *device = &patches->context->device;
    lf_cells *cells = &patches->cells;
    if (patches->kind == LF_SET_FACES || cells->measured == patches->version + 1)
        return LOFT_OK;
    if (!patches->surface_start && !cells->measured)
        write_counting_starts(patches);
    const lf_nets *nets = &patches->nets;
    lf_measure_args args = {.rate_slots = cells->rate_slots};
    lf_dispatch dispatch = {.variant = {.shader = lf_shader_measure,
                                        .constants = {[LF_CURVES] = nets->curves},
                                        .task_cost = MEASURE_STEPS * nets->most_points},
                            .args = LF_ARGS(args),
                            .buffers = {[LF_BUFFER_MEASURES] = lf_whole(cells->measures),
                                        [LF_BUFFER_EDGE_KEYS] = lf_whole(cells->edge_keys)},
                            .tasks = cells->count};
    args.set = lf_list_nets(device, &dispatch, nets, 0, nets->count);
    lf_clear(device, cells->edge_keys, 0, cells->edge_keys.size);
    LF_TRY(lf_run_kernel(device, &dispatch));
    lf_barrier_for_kernels();
    cells->measured = patches->version + 1;
    return LOFT_OK;
}

/* Chooses what decides the rates of patches, and lists it. */
static loft_status list_rate_source(const loft_patches *patches, const loft_adaptive_desc *desc,
                                    lf_dispatch *dispatch)
{
    lf_device *device = &patches->context->device;
    const lf_cells *cells = &patches->cells;
    if (desc->edge_rates || desc->edge_rate_buffer) {
        size_t bytes = 16 * (size_t)cells->count;
        lf_buffer rates = cells->host_rates;
        if (desc->edge_rates)
            lf_replace(device, rates, desc->edge_rates, bytes);
        else
            LF_TRY(lf_borrow(device, desc->edge_rate_buffer, 0, bytes, &rates));
        dispatch->variant.constants[LF_RATES_FROM] = LF_RATES_FROM_HOST;
        dispatch->buffers[LF_BUFFER_HOST_RATES] = lf_whole(rates);
    } else if (lf_survey_bytes(patches, desc) > 0) {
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
    lf_dispatch dispatch = {.variant = {.shader = lf_shader_demand,
                                        .constants = {[LF_FACES] = patches->kind == LF_SET_FACES}},
                            .args = LF_ARGS(*args),
                            .buffers = {[LF_BUFFER_MEASURES] = lf_whole(cells->measures),
                                        [LF_BUFFER_DEMANDS] = lf_whole(cells->demands)}};
    LF_TRY(list_rate_source(patches, desc, &dispatch));
    if (patches->steps[0] > 0) {
        dispatch.variant.constants[LF_STEPPED] = true;
        dispatch.buffers[LF_BUFFER_FACE_RECORDS] = lf_whole(cells->records);
        memcpy(args->steps, patches->steps, sizeof args->steps);
        args->first_node_entry = (uint32_t)(cells->count * LF_ENTRIES(lf_cell_record) +
                                            cells->sides * LF_ENTRIES(lf_side_record));
    }
    lf_clear(device, cells->demands, 0, (size_t)demand_bytes(cells));
    for (uint32_t view = 0; view < LF_MAX(desc->view_count, 1); view++) {
        if (desc->view_count)
            lf_apply_view(patches, desc, &desc->views[view], &request);
        if (desc->instances) {
            LF_TRY(lf_rank_instances(patches, desc->instances, &args->view));
            LF_TRY(lf_list_ranks(desc->instances, &dispatch, &args->instances));
        }
        dispatch.tasks = request.shown_cells;
        LF_TRY(lf_run_kernel(device, &dispatch));
    }
    lf_barrier_for_kernels();
    return LOFT_OK;
}

static lf_slice groups_at(const lf_cells *cells, size_t offset)
{
    return (lf_slice){cells->sums.name, offset, sizeof(uint32_t[3])};
}

static lf_variant counting_variant(bool faces, uint32_t primitive_size, bool coalesced)
{
    enum { GROUP_CHUNKS = 4 }; /* 64 invocations, a whole wave on any GPU */
    return (lf_variant){
        .shader = lf_shader_count,
        .constants = {[LF_FACES] = faces,
                      [LF_PRIMITIVE_SIZE] = (int)primitive_size,
                      [LF_COALESCED] = coalesced,
                      [LF_GROUP_SIZE] = coalesced ? GROUP_CHUNKS * LF_CHUNK_ITEMS : 0},
        .group_tasks = coalesced ? GROUP_CHUNKS : 0};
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
    uint32_t chunks = lf_divide_up(counts.items, LF_CHUNK_ITEMS);
    int faces = patches->kind == LF_SET_FACES;
    bool coalesced = patches->context->device.coalesced;
    lf_variant counter = counting_variant(faces, plan->primitive_size, coalesced);
    /* The group's lanes meet once; on a CPU, few lanes are quicker while there is little to sum. */
    int lanes = device->software && chunks < 16384 ? 8 : 128;
    lf_variant totaller = {
        .shader = lf_shader_total,
        .constants = {[LF_FACES] = faces, [LF_COALESCED] = coalesced, [LF_GROUP_SIZE] = lanes}};
    lf_count_args counting = {.counts = counts};
    lf_total_args totalling = {.chunks = chunks,
                               .capacity = plan->capacity,
                               .surfaces = patches->surfaces,
                               .nodes = counts.nodes,
                               .fresh_nodes = plan->fresh_nodes,
                               .max_groups = device->max_groups,
                               .recount_group_tasks = lf_group_tasks(device, &counter),
                               .vertex_group_tasks =
                                   coalesced && !faces ? LF_GROUP_LINES : device->group_size,
                               .index_group_tasks = device->group_size,
                               .too_fine = plan->request.least_tolerance > 0};
    lf_dispatch count_items = {.variant = counter,
                               .args = LF_ARGS(counting),
                               .buffers = {[LF_BUFFER_MEASURES] = lf_whole(cells->measures),
                                           [LF_BUFFER_FACE_RECORDS] = lf_whole(cells->records),
                                           [LF_BUFFER_DEMANDS] = lf_whole(cells->demands),
                                           [LF_BUFFER_PLAN] = lf_whole(cells->plan),
                                           [LF_BUFFER_SUMS] = lf_whole(cells->sums)},
                               .tasks = chunks};
    lf_dispatch sum_chunks = {.variant = totaller,
                              .args = LF_ARGS(totalling),
                              .buffers = {[LF_BUFFER_DEMANDS] = lf_whole(cells->demands),
                                          [LF_BUFFER_SUMS] = lf_whole(cells->sums)},
                              .tasks = 1};
    LF_TRY(run_in_turn(device, &count_items, &sum_chunks));
    if (plan->desc->grow)
        return LOFT_OK;

    /* The second round is empty unless the mesh must be coarsened. */
    counting = (lf_count_args){.range.count = chunks, .counts = counts, .recount = true};
    totalling.recounted = true;
    count_items.groups = groups_at(cells, offsetof(lf_sums, recount_groups));
    sum_chunks.groups = groups_at(cells, offsetof(lf_sums, retotal_groups));
    return run_in_turn(device, &count_items, &sum_chunks);
}

loft_status lf_plan(loft_patches *patches, const lf_plan_desc *plan)
{
    lf_barrier_for_all();
    LF_TRY(measure(patches));
    if (lf_survey_bytes(patches, plan->desc) > 0)
        LF_TRY(lf_update_surveys(patches));
    LF_TRY(demand(patches, plan));
    return count(patches, plan);
}

lf_dispatch lf_dispatch_by_plan(const loft_patches *patches, lf_variant variant,
                                size_t groups_offset)
{
    const lf_cells *cells = &patches->cells;
    return (lf_dispatch){
        .variant = variant,
        .buffers =
            {[LF_BUFFER_PLAN] = lf_whole(cells->plan), [LF_BUFFER_SUMS] = lf_whole(cells->sums)},
        .groups = groups_at(cells, groups_offset)};
}
