#include "tess/plan/plan.h"

#include "loft_shaders.h"
#include "tess/plan/demand.h"
#include "tess/plan/demand_buffers.h"
#include "tess/plan/grading.h"
#include "tess/plan/instance_passes.h"

/* ---- Making room ---- */

static void release_buffers(lf_device *device, lf_plan_buffers *buffers)
{
    lf_release(device, &buffers->demands);
    lf_release(device, &buffers->plan);
    lf_release(device, &buffers->sums);
    lf_release(device, &buffers->host_rates);
    lf_release(device, &buffers->gradings);
    lf_free_range_list(device, &buffers->all_cells);
    buffers->listed = buffers->most_cells = 0;
}

static void release(void *set, void *attachment)
{
    lf_device *device = &((loft_patches *)set)->context->device;
    lf_plan_buffers *buffers = attachment;
    release_buffers(device, buffers);
    lf_free(device->heap, buffers->shown.at);
}

static const lf_attachment_kind plan_buffers_kind = {sizeof(lf_plan_buffers), release};

/* A set that has lost a quarter of its cells starts afresh. */
static loft_status attach_buffers(loft_patches *patches, lf_plan_desc *plan)
{
    lf_device *device = &patches->context->device;
    lf_plan_buffers *own = lf_attach(device->heap, &patches->attachments, &plan_buffers_kind);
    if (!own)
        return LOFT_ERROR_MEMORY;
    if (patches->cells.count < own->most_cells - own->most_cells / 4)
        release_buffers(device, own);
    own->most_cells = LF_MAX(own->most_cells, patches->cells.count);
    plan->buffers = own;
    return LOFT_OK;
}

static loft_status list_work(const loft_patches *patches, lf_plan_desc *plan)
{
    lf_plan_buffers *own = plan->buffers;
    plan->levels = 1;
    plan->meshed_cells = patches->cells.count;
    if (plan->desc->instances)
        return lf_admit_instances(patches, plan);
    plan->list = &own->all_cells;
    if (own->listed == patches->revision)
        return LOFT_OK;
    own->listed = 0;
    LF_TRY(lf_list_all_cells(patches, &own->all_cells));
    own->listed = patches->revision;
    return LOFT_OK;
}

static lf_variant counting_variant(const loft_patches *patches, const lf_plan_desc *plan)
{
    enum { GROUP_CHUNKS = 4 }; /* 64 invocations, a whole wave on any GPU */
    lf_variant variant = lf_cell_variant(&patches->cells, lf_shader_count);
    variant.constants[LF_EXTRA_LEVELS] = (int)plan->levels - 1;
    variant.constants[LF_PRIMITIVE_SIZE] = (int)plan->primitive_size;
    variant.constants[LF_GRADED] = plan->request.graded && patches->cells.records.name;
    if (patches->context->device.coalesced) {
        variant.constants[LF_COALESCED] = true;
        variant.constants[LF_GROUP_SIZE] = GROUP_CHUNKS * LF_CHUNK_ITEMS;
        variant.group_tasks = GROUP_CHUNKS;
    }
    return variant;
}

static lf_group_args describe_groups(const loft_patches *patches, const lf_plan_desc *plan)
{
    const lf_device *device = &patches->context->device;
    const lf_variant counter = counting_variant(patches, plan);
    return (lf_group_args){.max_groups = device->max_groups,
                           .cell_tasks = device->group_size,
                           .chunk_tasks = lf_group_tasks(device, &counter),
                           .vertex_tasks = patches->cells.vertex_group_tasks,
                           .index_tasks = device->group_size,
                           .most_cells = plan->list->most_cells,
                           .most_chunks = plan->list->most_chunks};
}

static size_t item_bytes(uint32_t chunks)
{
    return (size_t)chunks * LF_CHUNK_ITEMS * sizeof(lf_plan_item);
}

static uint64_t rounded_up(uint64_t bytes, size_t unit)
{
    return (bytes + unit - 1) / unit * unit;
}

loft_status lf_plan_reserve(loft_patches *patches, lf_plan_desc *plan)
{
    lf_device *device = &patches->context->device;
    const lf_cells *cells = &patches->cells;
    const loft_adaptive_desc *desc = plan->desc;
    uint64_t command_bytes = (patches->surfaces + 3) * (uint64_t)sizeof(loft_command);
    LF_TRY(lf_check_block(device, LF_MAX(lf_rate_bytes(cells, 1), command_bytes),
                          "the table of the set's edges or surfaces", LF_SET_CURE));
    if (lf_demand_bytes(cells, 1, true) > device->max_block)
        plan->request.graded = false;
    LF_TRY(attach_buffers(patches, plan));
    LF_TRY(list_work(patches, plan));
    plan->groups = describe_groups(patches, plan);

    lf_plan_buffers *own = plan->buffers;
    uint64_t demand_bytes = lf_demand_bytes(cells, plan->levels, plan->request.graded);
    uint64_t sum_bytes = sizeof(lf_sums) + sizeof(lf_chunk) * ((uint64_t)plan->list->chunks + 1);
    LF_TRY(lf_check_block(device, LF_MAX(demand_bytes, sum_bytes), "the table of the set's cells",
                          LF_SET_CURE));
    uint64_t rate_start = rounded_up(demand_bytes, device->alignment);
    uint64_t rate_bytes = rounded_up(lf_rate_bytes(cells, plan->levels), LF_ENTRY_BYTES);
    lf_buffer borrowed;
    if (desc->edge_rate_buffer)
        LF_TRY(lf_borrow(device, desc->edge_rate_buffer, 0, lf_host_rate_bytes(cells), &borrowed));

    lf_wanted wanted[LF_MOST_WANTED] = {
        {&own->demands, lf_with_slack(patches, rate_start + rate_bytes)},
        {&own->plan, lf_with_slack(patches, item_bytes(plan->list->chunks + 1))},
        {&own->sums, lf_with_slack(patches, sum_bytes)},
        {&own->host_rates, desc->edge_rates ? lf_host_rate_bytes(cells) : 0},
        {&own->gradings, plan->request.graded ? lf_grading_bytes(patches, plan) : 0}};
    size_t count = LF_MOST_WANTED - LF_MOST_NEEDS;
    if (patches->kind->list_needs)
        count += patches->kind->list_needs(patches, plan->request.surveyed, wanted + count);
    LF_TRY(lf_reserve(device, wanted, count, NULL));
    plan->demands = (lf_slice){own->demands.name, 0, (size_t)rate_start, false};
    plan->rates = (lf_slice){own->demands.name, (size_t)rate_start, (size_t)rate_bytes, false};
    return LOFT_OK;
}

/* ---- Counting ---- */

/* Each window has room for all its items. A chunk is a multiple of any driver's alignment. */
static lf_slice items_of(const lf_plan_desc *plan, const lf_window *window)
{
    return (lf_slice){plan->buffers->plan.name, item_bytes(window->first_chunk),
                      item_bytes(LF_MAX(window->chunks, 1)), false};
}

static loft_status count_items(const loft_patches *patches, const lf_plan_desc *plan, bool again)
{
    for (const lf_window *w = plan->list->windows.at; w != LF_END(plan->list->windows); w++) {
        lf_count_args args = {.range.count = w->chunks,
                              .counts = plan->counts,
                              .recount = again,
                              .kinds_left_out = plan->request.kinds_left_out};
        lf_dispatch dispatch = {.variant = counting_variant(patches, plan),
                                .args = LF_ARGS(args),
                                .buffers = {[LF_BUFFER_DEMANDS] = plan->demands,
                                            [LF_BUFFER_RATES] = plan->rates,
                                            [LF_BUFFER_PLAN] = items_of(plan, w),
                                            [LF_BUFFER_SUMS] = lf_whole(plan->buffers->sums)},
                                .tasks = w->chunks};
        args.window = lf_list_window(patches, plan->list, w, &dispatch);
        if (again)
            dispatch.groups = lf_groups_at(plan, offsetof(lf_sums, recount_groups));
        else if (plan->parts)
            dispatch.groups = lf_groups_at(plan, offsetof(lf_sums, count_groups));
        LF_TRY(lf_run_kernel(&patches->context->device, &dispatch));
        lf_barrier_for_kernels();
    }
    return LOFT_OK;
}

/* The variant of a kernel that includes assignment.glsl. */
static lf_variant assigning_variant(const loft_patches *patches, lf_shader shader)
{
    lf_variant variant = lf_cell_variant(&patches->cells, shader);
    variant.constants[LF_COALESCED] = patches->context->device.coalesced;
    return variant;
}

static loft_status sum_chunks(const loft_patches *patches, const lf_plan_desc *plan, bool again)
{
    lf_device *device = &patches->context->device;
    lf_total_args args = {.groups = plan->groups,
                          .capacity = plan->capacity,
                          .nodes = plan->counts.nodes,
                          .recounted = again,
                          .too_fine = plan->request.least_tolerance > 0};
    lf_dispatch dispatch = {
        .variant = assigning_variant(patches, lf_shader_total),
        .args = LF_ARGS(args),
        .buffers =
            {[LF_BUFFER_DEMANDS] = plan->demands, [LF_BUFFER_SUMS] = lf_whole(plan->buffers->sums)},
        .tasks = 1};
    dispatch.variant.constants[LF_GROUP_SIZE] = lf_summing_lanes(device, plan->list->chunks);
    args.window = lf_list_ranges(plan->list, NULL, &dispatch);
    if (again)
        dispatch.groups = lf_groups_at(plan, offsetof(lf_sums, retotal_groups));
    LF_TRY(lf_run_kernel(device, &dispatch));
    lf_barrier_for_kernels();
    return LOFT_OK;
}

loft_status lf_plan(loft_patches *patches, const lf_plan_desc *plan)
{
    lf_barrier_for_all();
    if (patches->kind->measure)
        LF_TRY(patches->kind->measure(patches, plan->request.surveyed));
    LF_TRY(lf_demand(patches, plan));
    LF_TRY(count_items(patches, plan, false));
    LF_TRY(sum_chunks(patches, plan, false));
    if (plan->desc->grow)
        return LOFT_OK;

    /* The second round is empty unless the mesh must be coarsened. */
    LF_TRY(count_items(patches, plan, true));
    return sum_chunks(patches, plan, true);
}

/* ---- Reading the plan ---- */

loft_status lf_assign(const loft_patches *patches, const lf_plan_desc *plan,
                      const lf_window *window, lf_assign_args args)
{
    lf_dispatch dispatch = {.variant = assigning_variant(patches, lf_shader_assign),
                            .args = LF_ARGS(args),
                            .buffers = {[LF_BUFFER_SUMS] = lf_whole(plan->buffers->sums)},
                            .tasks = 1};
    args.window = lf_list_ranges(plan->list, window, &dispatch);
    args.groups = plan->groups;
    args.nodes = plan->counts.nodes;
    lf_barrier_for_kernels();
    LF_TRY(lf_run_kernel(&patches->context->device, &dispatch));
    lf_barrier_for_kernels();
    return LOFT_OK;
}

lf_dispatch lf_dispatch_by_plan(const lf_plan_desc *plan, const lf_window *window,
                                lf_variant variant)
{
    lf_dispatch dispatch = {.variant = variant,
                            .buffers = {[LF_BUFFER_PLAN] = items_of(plan, window),
                                        [LF_BUFFER_SUMS] = lf_whole(plan->buffers->sums)}};
    if (plan->request.graded) {
        dispatch.variant.constants[LF_GRADED] = true;
        dispatch.buffers[LF_BUFFER_GRADINGS] = lf_whole(plan->buffers->gradings);
    }
    return dispatch;
}
