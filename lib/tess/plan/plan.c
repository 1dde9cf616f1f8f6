#include "tess/plan/plan.h"

#include "loft_shaders.h"
#include "tess/sets/instances.h"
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

static loft_status measure(loft_patches *patches)
{
    lf_device *device = &patches->context->device;
    lf_cells *cells = &patches->cells;
    if (patches->kind == LF_SET_FACES || cells->measured == patches->version + 1)
        return LOFT_OK;
    const lf_nets *nets = &patches->nets;
    lf_variant variant = {
        .shader = lf_shader_measure,
        .constants = {[LF_CURVES] = nets->curves, [LF_MIXED] = nets->table != NULL},
        .task_cost = MEASURE_STEPS * nets->most_points};
    lf_measure_args args = {.set = lf_nets_bind(device, nets, 0, nets->count),
                            .rate_slots = cells->rate_slots};
    lf_clear(device, cells->edge_keys, 0, cells->edge_keys.size);
    lf_bind_whole(device, LF_SLOT_EDGE_KEYS, cells->edge_keys);
    LF_TRY(lf_dispatch(device, &variant, &args, sizeof args, cells->count));
    lf_barrier_for_kernels();
    cells->measured = patches->version + 1;
    return LOFT_OK;
}

static loft_status demand(loft_patches *patches, const lf_plan_desc *plan)
{
    lf_device *device = &patches->context->device;
    const lf_cells *cells = &patches->cells;
    const loft_adaptive_desc *desc = plan->desc;
    lf_demand_args args = plan->request.args;
    args.cells = cells->count;
    args.surveyed = lf_survey_bytes(patches, desc) > 0;

    lf_buffer rates = desc->edge_rates ? cells->host_rates : cells->measures; /* or any buffer */
    if (desc->edge_rates)
        lf_replace(device, rates, desc->edge_rates, 16 * (size_t)cells->count);
    if (desc->edge_rate_buffer)
        LF_TRY(lf_borrow(device, desc->edge_rate_buffer, 0, 16 * (uint64_t)cells->count, &rates));
    lf_bind_whole(device, LF_SLOT_HOST_DATA, rates);
    lf_bind_whole(device, LF_SLOT_SURFACE_STARTS,
                  args.has_starts ? patches->surface_starts : cells->measures);
    lf_clear(device, cells->demands, 0, (size_t)demand_bytes(cells));
    lf_bind_whole(device, LF_SLOT_DEMANDS, cells->demands);

    lf_variant variant = {
        .shader = lf_shader_demand,
        .constants = {
            [LF_FACES] = patches->kind == LF_SET_FACES, [LF_INSTANCED] = desc->instances != NULL}};
    if (patches->steps[0] > 0) {
        variant.constants[LF_STEPPED] = true;
        memcpy(args.steps, patches->steps, sizeof args.steps);
        args.first_node_entry = (uint32_t)(cells->count * LF_ENTRIES(lf_cell_record) +
                                           cells->sides * LF_ENTRIES(lf_side_record));
        lf_bind_whole(device, LF_SLOT_FACE_RECORDS, cells->records);
    }
    for (uint32_t view = 0; view < LF_MAX(desc->view_count, 1); view++) {
        if (desc->view_count)
            lf_apply_view(patches, desc, &desc->views[view], &args);
        if (desc->instances)
            LF_TRY(lf_rank_instances(patches, desc->instances, &args.view, &args.instances));
        LF_TRY(lf_dispatch(device, &variant, &args, sizeof args,
                           lf_surface_start(patches, args.end_surface) -
                               lf_surface_start(patches, args.first_surface)));
    }
    lf_barrier_for_kernels();
    return LOFT_OK;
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
    if (faces)
        lf_bind_whole(device, LF_SLOT_FACE_RECORDS, cells->records);
    lf_bind_whole(device, LF_SLOT_PLAN, cells->plan);
    lf_bind_whole(device, LF_SLOT_SUMS, cells->sums);
    LF_TRY(lf_dispatch(device, &counter, &counting, sizeof counting, chunks));
    lf_barrier_for_kernels();
    LF_TRY(lf_dispatch(device, &totaller, &totalling, sizeof totalling, 1));
    lf_barrier_for_kernels();
    if (plan->desc->grow)
        return LOFT_OK;

    /* These two are empty unless the mesh must be coarsened. */
    counting = (lf_count_args){.range.count = chunks, .counts = counts, .recount = true};
    totalling.recounted = true;
    LF_TRY(lf_dispatch_indirect(device, &counter, &counting, sizeof counting, cells->sums,
                                offsetof(lf_sums, recount_groups)));
    lf_barrier_for_kernels();
    LF_TRY(lf_dispatch_indirect(device, &totaller, &totalling, sizeof totalling, cells->sums,
                                offsetof(lf_sums, retotal_groups)));
    lf_barrier_for_kernels();
    return LOFT_OK;
}

loft_status lf_plan(loft_patches *patches, const lf_plan_desc *plan)
{
    lf_barrier_for_all();
    lf_bind_whole(&patches->context->device, LF_SLOT_MEASURES, patches->cells.measures);
    LF_TRY(measure(patches));
    bool surveyed = lf_survey_bytes(patches, plan->desc) > 0;
    lf_bind_whole(&patches->context->device, LF_SLOT_SURVEYS,
                  surveyed ? patches->cells.surveys : patches->cells.measures); /* or any buffer */
    if (surveyed)
        LF_TRY(lf_update_surveys(patches));
    LF_TRY(demand(patches, plan));
    return count(patches, plan);
}
