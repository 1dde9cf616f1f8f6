#include "tess/plan/instance_passes.h"

#include "loft_shaders.h"

enum { MATRIX_BYTES = 16 * sizeof(float) };

static loft_status find_matrices(const loft_instances *instances, lf_buffer *buffer)
{
    *buffer = instances->matrices;
    if (!instances->hosts_buffer)
        return LOFT_OK;
    return lf_borrow(&instances->context->device, instances->hosts_buffer, instances->hosts_offset,
                     (uint64_t)instances->count * MATRIX_BYTES, buffer);
}

/* There are fewer levels if their plan or their parts might not fit a storage block. */
static void choose_levels(const loft_patches *patches, lf_plan_desc *plan)
{
    const loft_instances *instances = plan->desc->instances;
    uint64_t level_bytes = sizeof(lf_plan_item) * ((uint64_t)plan->counts.items + 1) +
                           (sizeof(lf_part_record) + sizeof(lf_part_state)) * instances->parts;
    uint64_t fit = patches->context->device.max_block / level_bytes;
    plan->levels = (uint32_t)LF_MAX(LF_MIN(instances->most_levels, fit), 1);
    for (uint32_t k = 0; k < instances->parts; k++) {
        const lf_part_record *part = &instances->part_list[k];
        uint32_t cells = lf_surface_start(patches, part->end_surface) -
                         lf_surface_start(patches, part->first_surface);
        plan->meshed_cells += cells * (LF_MIN(part->instances, plan->levels) - 1);
    }
}

static size_t record_bytes(const loft_instances *instances)
{
    return instances->parts * sizeof(lf_part_record);
}

static size_t state_bytes(const lf_plan_desc *plan)
{
    return sizeof(lf_part_state) * plan->levels * plan->desc->instances->parts;
}

loft_status lf_admit_instances(const loft_patches *patches, lf_plan_desc *plan)
{
    loft_instances *instances = plan->desc->instances;
    if (instances->context != patches->context || instances->set != patches->id)
        return LF_REFUSE(&patches->context->heap.error, "the instances are those of another set");
    lf_buffer matrices;
    LF_TRY(find_matrices(instances, &matrices));
    if (plan->desc->flags & LOFT_LEVELS)
        choose_levels(patches, plan);
    const lf_wanted wanted[] = {
        {&instances->cell_parts, 4 * (uint64_t)patches->cells.count + 4},
        {&instances->part_buffer, record_bytes(instances) + state_bytes(plan)}};
    bool grew = false;
    LF_TRY(lf_reserve(&patches->context->device, wanted, LF_COUNT(wanted), &grew));
    if (grew)
        instances->boxed = 0;
    return LOFT_OK;
}

/* Lists the parts and the instances' matrices. */
static loft_status list_placements(const loft_instances *instances, lf_dispatch *dispatch,
                                   lf_part_args *args)
{
    lf_buffer matrices;
    LF_TRY(find_matrices(instances, &matrices));
    uint32_t lead =
        lf_slice_bytes(&instances->context->device, &dispatch->buffers[LF_BUFFER_MATRICES],
                       matrices, instances->hosts_offset, (size_t)instances->count * MATRIX_BYTES);
    *args = (lf_part_args){.parts = instances->parts, .matrix_entry = lead / LF_ENTRY_BYTES};
    dispatch->buffers[LF_BUFFER_PARTS] = lf_whole(instances->part_buffer);
    return LOFT_OK;
}

/* Starts a dispatch of instances.comp, with a task for each instance. */
static lf_dispatch step_of(const lf_plan_desc *plan, int step, lf_instances_args *args)
{
    const loft_instances *instances = plan->desc->instances;
    return (lf_dispatch){
        .variant = {.shader = lf_shader_instances,
                    .constants = {[LF_STEP] = step, [LF_EXTRA_LEVELS] = (int)plan->levels - 1}},
        .args = LF_ARGS(*args),
        .buffers = {[LF_BUFFER_PARTS] = lf_whole(instances->part_buffer),
                    [LF_BUFFER_INSTANCE_STATES] = lf_whole(instances->states)},
        .tasks = instances->count};
}

static loft_status find_boxes(const loft_patches *patches, loft_instances *instances)
{
    lf_device *device = &patches->context->device;
    lf_part_boxes_args args = {.parts = instances->parts};
    const lf_dispatch dispatch = {
        .variant = lf_cell_variant(&patches->cells, lf_shader_part_boxes),
        .args = LF_ARGS(args),
        .buffers = {[LF_BUFFER_MEASURES] = lf_whole(patches->cells.measures),
                    [LF_BUFFER_SURFACE_STARTS] = lf_whole(patches->cells.surface_starts),
                    [LF_BUFFER_PARTS] = lf_whole(instances->part_buffer),
                    [LF_BUFFER_CELL_PARTS] = lf_whole(instances->cell_parts)},
        .tasks = patches->cells.count};
    lf_replace(device, instances->part_buffer, instances->part_list, record_bytes(instances));
    LF_TRY(lf_run_kernel(device, &dispatch));
    lf_barrier_for_all();
    instances->boxed = patches->version + 1;
    return LOFT_OK;
}

loft_status lf_rank_instances(const loft_patches *patches, const lf_plan_desc *plan,
                              const lf_view_args *view)
{
    lf_device *device = &patches->context->device;
    loft_instances *instances = plan->desc->instances;
    if (instances->boxed != patches->version + 1)
        LF_TRY(find_boxes(patches, instances));
    lf_clear(device, instances->part_buffer, record_bytes(instances), state_bytes(plan));
    lf_instances_args args = {.view = *view};
    static const int steps[] = {LF_STEP_SPREAD, LF_STEP_RANK, LF_STEP_CHOOSE};
    for (size_t k = plan->levels > 1 ? 0 : 1; k < LF_COUNT(steps); k++) {
        lf_dispatch dispatch = step_of(plan, steps[k], &args);
        LF_TRY(list_placements(instances, &dispatch, &args.instances));
        LF_TRY(lf_run_kernel(device, &dispatch));
        lf_barrier_for_kernels();
    }
    return LOFT_OK;
}

loft_status lf_list_ranks(const loft_instances *instances, lf_dispatch *demand, lf_part_args *parts)
{
    demand->variant.constants[LF_INSTANCED] = true;
    demand->buffers[LF_BUFFER_CELL_PARTS] = lf_whole(instances->cell_parts);
    if (demand->variant.constants[LF_GRADED])
        demand->buffers[LF_BUFFER_INSTANCE_STATES] = lf_whole(instances->states);
    return list_placements(instances, demand, parts);
}

loft_status lf_list_instances(const loft_patches *patches, const lf_plan_desc *plan,
                              loft_mesh *mesh)
{
    lf_device *device = &patches->context->device;
    const loft_instances *instances = plan->desc->instances;
    lf_instances_args args = {.counts = plan->counts, .surfaces = patches->surfaces};
    lf_barrier_for_kernels();
    lf_dispatch list = step_of(plan, LF_STEP_LIST, &args);
    list.buffers[LF_BUFFER_VISIBLE_INSTANCES] = lf_whole(mesh->visible_instances);
    LF_TRY(list_placements(instances, &list, &args.instances));
    LF_TRY(lf_run_kernel(device, &list));

    lf_dispatch command = {
        .variant = lf_plan_variant(patches, plan, lf_shader_instances),
        .args = LF_ARGS(args),
        .buffers = {[LF_BUFFER_PARTS] = lf_whole(instances->part_buffer),
                    [LF_BUFFER_PLAN] = lf_whole(plan->buffers->plan),
                    [LF_BUFFER_SUMS] = lf_whole(plan->buffers->sums),
                    [LF_BUFFER_SURFACE_STARTS] = lf_whole(patches->cells.surface_starts),
                    [LF_BUFFER_COMMANDS] = lf_whole(mesh->commands),
                    [LF_BUFFER_PART_COMMANDS] = lf_whole(mesh->part_commands)},
        .tasks = plan->levels * instances->parts};
    command.variant.constants[LF_STEP] = LF_STEP_COMMAND;
    command.variant.constants[LF_PRIMITIVE_SIZE] = (int)plan->primitive_size;
    return lf_run_kernel(device, &command);
}
