#include "tess/plan/instance_passes.h"

#include "loft_shaders.h"

static loft_status find_matrices(const loft_instances *instances, lf_buffer *buffer)
{
    *buffer = instances->matrices;
    if (!instances->hosts_buffer)
        return LOFT_OK;
    return lf_borrow(&instances->context->device, instances->hosts_buffer, instances->hosts_offset,
                     (uint64_t)instances->list.count * sizeof(lf_matrix), buffer);
}

loft_status lf_admit_instances(const loft_patches *patches, lf_plan_desc *plan)
{
    if (plan->desc->instances->set != patches)
        return LF_REFUSE(&patches->context->heap.error, "the instances are those of another set");
    lf_buffer matrices;
    LF_TRY(find_matrices(plan->desc->instances, &matrices));
    return lf_update_part_tables(patches, plan);
}

/* Runs a step of instances.comp on each slice of the instances. The dispatch lists its output. */
static loft_status run_step(const lf_plan_desc *plan, int step, lf_dispatch dispatch,
                            lf_instances_args args)
{
    const loft_instances *instances = plan->desc->instances;
    lf_device *device = &instances->context->device;
    lf_buffer matrices;
    LF_TRY(find_matrices(instances, &matrices));
    dispatch.variant =
        (lf_variant){.shader = lf_shader_instances,
                     .constants = {[LF_STEP] = step, [LF_EXTRA_LEVELS] = (int)plan->levels - 1}};
    dispatch.args = LF_ARGS(args);
    dispatch.buffers[LF_BUFFER_PARTS] = lf_whole(plan->parts->parts);
    args.instances = plan->parts->args;
    size_t count = instances->list.count, fit = lf_items_in_block(device, sizeof(lf_matrix));
    for (size_t first = 0; first < count; first += fit) {
        size_t tasks = LF_MIN(fit, count - first);
        uint32_t matrix_lead = lf_slice_bytes(
            device, &dispatch.buffers[LF_BUFFER_MATRICES], matrices,
            instances->hosts_offset + first * sizeof(lf_matrix), tasks * sizeof(lf_matrix));
        uint32_t state_lead =
            lf_slice_bytes(device, &dispatch.buffers[LF_BUFFER_INSTANCE_STATES], instances->states,
                           first * sizeof(lf_instance_state), tasks * sizeof(lf_instance_state));
        dispatch.tasks = (uint32_t)tasks;
        args.first_instance = (uint32_t)first;
        args.matrix_entry = matrix_lead / LF_ENTRY_BYTES;
        args.state_entry = state_lead / LF_ENTRY_BYTES;
        LF_TRY(lf_run_kernel(device, &dispatch));
        lf_barrier_for_kernels();
    }
    return LOFT_OK;
}

static loft_status cull_ranges(lf_device *device, const lf_plan_desc *plan)
{
    lf_cull_args args = {.instances = plan->parts->args, .groups = plan->groups};
    lf_dispatch dispatch = {.variant.shader = lf_shader_cull,
                            .args = LF_ARGS(args),
                            .buffers = {[LF_BUFFER_PARTS] = lf_whole(plan->parts->parts),
                                        [LF_BUFFER_SUMS] = lf_whole(plan->buffers->sums)},
                            .tasks = 1};
    dispatch.variant.constants[LF_GROUP_SIZE] = lf_summing_lanes(device, plan->list->ranges.count);
    args.window = lf_list_ranges(plan->list, NULL, &dispatch);
    LF_TRY(lf_run_kernel(device, &dispatch));
    lf_barrier_for_kernels();
    return LOFT_OK;
}

loft_status lf_rank_instances(const loft_patches *patches, const lf_plan_desc *plan,
                              const lf_view_args *view)
{
    lf_device *device = &patches->context->device;
    const lf_part_tables *tables = plan->parts;
    const loft_adaptive_desc *desc = plan->desc;
    LF_TRY(lf_write_part_records(patches, plan));
    lf_clear(device, tables->parts, tables->args.parts * sizeof(lf_part_record),
             LF_ENTRY_BYTES + tables->states * sizeof(lf_part_state));
    lf_instances_args args = {.view = *view, .margin = plan->request.args.rules.margin};
    if (plan->request.by_pixels) {
        const loft_view_extension own = lf_settings_of_view(&plan->request, desc, 0);
        args.least_detail = (float)fmin(desc->least_size / own.pixels, 1e30);
        args.screen_detail = fminf(own.viewport[0], own.viewport[1]) / own.pixels;
    }
    lf_dispatch dispatch = {0};
    for (int step = plan->levels > 1 ? LF_STEP_SPREAD : LF_STEP_RANK; step <= LF_STEP_CHOOSE;
         step++)
        LF_TRY(run_step(plan, step, dispatch, args));
    dispatch.buffers[LF_BUFFER_FOLLOWED] = lf_whole(tables->followed);
    LF_TRY(run_step(plan, LF_STEP_FOLLOW, dispatch, args));
    return cull_ranges(device, plan);
}

lf_part_args lf_list_ranks(const lf_plan_desc *plan, lf_dispatch *demand)
{
    demand->variant.constants[LF_INSTANCED] = true;
    demand->buffers[LF_BUFFER_PARTS] = lf_whole(plan->parts->parts);
    demand->buffers[LF_BUFFER_FOLLOWED] = lf_whole(plan->parts->followed);
    return plan->parts->args;
}

/* Any instance may go anywhere in the list, so all of them run against each slice of it. */
static loft_status list_visible(lf_device *device, const lf_plan_desc *plan, const loft_mesh *mesh)
{
    const size_t size = sizeof(lf_visible_instance), count = plan->desc->instances->list.count;
    for (size_t first = 0, fit = lf_items_in_block(device, size); first < count; first += fit) {
        lf_dispatch dispatch = {0};
        lf_instances_args args = {
            .list = {.first = (uint32_t)first, .count = (uint32_t)LF_MIN(fit, count - first)}};
        uint32_t lead =
            lf_slice_bytes(device, &dispatch.buffers[LF_BUFFER_VISIBLE_INSTANCES],
                           mesh->visible_instances, first * size, args.list.count * size);
        args.list.first_word = lead / sizeof(uint32_t);
        LF_TRY(run_step(plan, LF_STEP_LIST, dispatch, args));
    }
    return LOFT_OK;
}

loft_status lf_list_instances(const loft_patches *patches, const lf_plan_desc *plan,
                              loft_mesh *mesh)
{
    lf_device *device = &patches->context->device;
    lf_barrier_for_kernels();
    LF_TRY(list_visible(device, plan, mesh));

    lf_part_commands_args args = {.instances = plan->parts->args,
                                  .surfaces = patches->surfaces,
                                  .first_index = mesh->destination.first_index};
    lf_dispatch dispatch = {
        .variant = {.shader = lf_shader_part_commands,
                    .constants = {[LF_EXTRA_LEVELS] = (int)plan->levels - 1,
                                  [LF_PRIMITIVE_SIZE] = (int)plan->primitive_size}},
        .args = LF_ARGS(args),
        .buffers = {[LF_BUFFER_PARTS] = lf_whole(plan->parts->parts),
                    [LF_BUFFER_SUMS] = lf_whole(plan->buffers->sums),
                    [LF_BUFFER_COMMANDS] = lf_whole(mesh->commands),
                    [LF_BUFFER_PART_COMMANDS] = lf_whole(mesh->part_commands)},
        .tasks = (uint32_t)plan->list->ranges.count};
    args.window = lf_list_ranges(plan->list, NULL, &dispatch);
    return lf_run_kernel(device, &dispatch);
}
