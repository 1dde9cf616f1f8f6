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

loft_status lf_check_instances(const loft_patches *patches, loft_instances *instances)
{
    if (instances->context != patches->context || instances->set != patches->id)
        return LF_REFUSE(&patches->context->heap.error, "the instances are those of another set");
    lf_buffer matrices;
    LF_TRY(find_matrices(instances, &matrices));
    const lf_wanted wanted = {&instances->cell_parts, 4 * (uint64_t)patches->cells.count + 4};
    return lf_reserve(&patches->context->device, &wanted, 1, NULL);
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

/* Starts a dispatch of instances.comp. */
static lf_dispatch step_of(const loft_instances *instances, int step, lf_instances_args *args)
{
    lf_dispatch dispatch = {
        .variant = {.shader = lf_shader_instances, .constants = {[LF_STEP] = step}},
        .args = LF_ARGS(*args),
        .buffers = {[LF_BUFFER_PARTS] = lf_whole(instances->part_buffer)},
        .tasks = instances->parts};
    if (step != LF_STEP_COMMAND) {
        dispatch.buffers[LF_BUFFER_INSTANCE_STATES] = lf_whole(instances->states);
        dispatch.tasks = instances->count;
    }
    return dispatch;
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
    lf_replace(device, instances->part_buffer, instances->part_list,
               instances->parts * sizeof(lf_part_record));
    LF_TRY(lf_run_kernel(device, &dispatch));
    lf_barrier_for_all();
    instances->boxed = patches->version + 1;
    return LOFT_OK;
}

loft_status lf_rank_instances(const loft_patches *patches, loft_instances *instances,
                              const lf_view_args *view)
{
    lf_device *device = &patches->context->device;
    if (instances->boxed != patches->version + 1)
        LF_TRY(find_boxes(patches, instances));
    lf_clear(device, instances->part_buffer, instances->parts * sizeof(lf_part_record),
             instances->parts * sizeof(lf_part_state));
    lf_instances_args args = {.view = *view};
    lf_dispatch rank = step_of(instances, LF_STEP_RANK, &args);
    LF_TRY(list_placements(instances, &rank, &args.instances));
    LF_TRY(lf_run_kernel(device, &rank));
    lf_barrier_for_kernels();
    const lf_dispatch choose = step_of(instances, LF_STEP_CHOOSE, &args);
    LF_TRY(lf_run_kernel(device, &choose));
    lf_barrier_for_kernels();
    return LOFT_OK;
}

loft_status lf_list_ranks(const loft_instances *instances, lf_dispatch *demand, lf_part_args *parts)
{
    demand->variant.constants[LF_INSTANCED] = true;
    demand->buffers[LF_BUFFER_CELL_PARTS] = lf_whole(instances->cell_parts);
    if (demand->variant.constants[LF_GRADED])
        demand->buffers[LF_BUFFER_MEMBERS] = lf_whole(instances->members);
    return list_placements(instances, demand, parts);
}

loft_status lf_list_instances(const loft_instances *instances, loft_mesh *mesh,
                              const lf_contents *contents)
{
    lf_device *device = &instances->context->device;
    lf_instances_args args = {.surfaces = contents->surfaces, .primitive_size = contents->size};
    lf_barrier_for_kernels();
    lf_dispatch list = step_of(instances, LF_STEP_LIST, &args);
    list.buffers[LF_BUFFER_VISIBLE_INSTANCES] = lf_whole(mesh->visible_instances);
    LF_TRY(list_placements(instances, &list, &args.instances));
    LF_TRY(lf_run_kernel(device, &list));
    lf_dispatch command = step_of(instances, LF_STEP_COMMAND, &args);
    command.buffers[LF_BUFFER_COMMANDS] = lf_whole(mesh->commands);
    command.buffers[LF_BUFFER_PART_COMMANDS] = lf_whole(mesh->part_commands);
    return lf_run_kernel(device, &command);
}
