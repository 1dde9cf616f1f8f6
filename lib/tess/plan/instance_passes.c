/* The dispatches of part_boxes.comp and instances.comp. */
#include "loft_shaders.h"
#include "tess/sets/instances.h"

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

/* Binds the parts, the instances' states and their matrices. */
static loft_status bind_instances(const loft_instances *instances, lf_part_args *args)
{
    lf_device *device = &instances->context->device;
    lf_buffer matrices;
    LF_TRY(find_matrices(instances, &matrices));
    uint32_t lead = lf_bind_slice(device, LF_SLOT_MATRICES, matrices, instances->hosts_offset,
                                  (size_t)instances->count * MATRIX_BYTES);
    *args = (lf_part_args){.parts = instances->parts, .matrix_entry = lead / LF_ENTRY_BYTES};
    lf_bind_whole(device, LF_SLOT_PARTS, instances->part_buffer);
    lf_bind_whole(device, LF_SLOT_INSTANCE_STATES, instances->states);
    return LOFT_OK;
}

static loft_status run_step(const loft_instances *instances, int step, lf_instances_args *args)
{
    const lf_variant variant = {.shader = lf_shader_instances, .constants = {[LF_STEP] = step}};
    return lf_dispatch(&instances->context->device, &variant, args, sizeof *args,
                       step == LF_STEP_COMMAND ? instances->parts : instances->count);
}

static loft_status find_boxes(const loft_patches *patches, loft_instances *instances)
{
    lf_device *device = &patches->context->device;
    const lf_variant variant = {.shader = lf_shader_part_boxes,
                                .constants = {[LF_FACES] = patches->kind == LF_SET_FACES}};
    lf_part_boxes_args args = {.parts = instances->parts,
                               .has_starts = patches->surface_start != NULL};
    lf_replace(device, instances->part_buffer, instances->part_list,
               instances->parts * sizeof(lf_part_record));
    lf_bind_whole(device, LF_SLOT_PARTS, instances->part_buffer);
    lf_bind_whole(device, LF_SLOT_CELL_PARTS, instances->cell_parts);
    LF_TRY(lf_dispatch(device, &variant, &args, sizeof args, patches->cells.count));
    lf_barrier_for_all();
    instances->boxed = patches->version + 1;
    return LOFT_OK;
}

loft_status lf_rank_instances(const loft_patches *patches, loft_instances *instances,
                              const lf_view_args *view, lf_part_args *parts)
{
    lf_device *device = &patches->context->device;
    if (instances->boxed != patches->version + 1)
        LF_TRY(find_boxes(patches, instances));
    lf_clear(device, instances->part_buffer, instances->parts * sizeof(lf_part_record),
             instances->parts * sizeof(lf_part_state));
    LF_TRY(bind_instances(instances, parts));
    lf_instances_args args = {.view = *view, .instances = *parts};
    LF_TRY(run_step(instances, LF_STEP_RANK, &args));
    lf_barrier_for_kernels();
    LF_TRY(run_step(instances, LF_STEP_CHOOSE, &args));
    lf_barrier_for_kernels();
    lf_bind_whole(device, LF_SLOT_CELL_PARTS, instances->cell_parts);
    return LOFT_OK;
}

void lf_instance_bytes(const loft_instances *instances, uint64_t bytes[LF_WORK_BUFFERS])
{
    bytes[LF_PART_COMMANDS] = 2 * sizeof(loft_command) * (uint64_t)instances->parts;
    bytes[LF_VISIBLE_INSTANCES] = sizeof(lf_visible_instance) * (uint64_t)instances->count;
}

loft_status lf_list_instances(const loft_instances *instances, loft_mesh *mesh,
                              const lf_contents *contents)
{
    lf_device *device = &instances->context->device;
    lf_instances_args args = {.surfaces = contents->surfaces, .primitive_size = contents->size};
    lf_barrier_for_kernels();
    LF_TRY(bind_instances(instances, &args.instances));
    lf_bind_whole(device, LF_SLOT_COMMANDS, mesh->commands);
    lf_bind_whole(device, LF_SLOT_PART_COMMANDS, mesh->work[LF_PART_COMMANDS]);
    lf_bind_whole(device, LF_SLOT_OUTPUT, mesh->work[LF_VISIBLE_INSTANCES]);
    LF_TRY(run_step(instances, LF_STEP_LIST, &args));
    return run_step(instances, LF_STEP_COMMAND, &args);
}
