#include "tess/mesh/finish.h"

#include "loft_shaders.h"

/* ---- Shared normals ---- */

/* The hash table is at most two thirds full. */
static uint32_t count_keys(const lf_contents *contents)
{
    uint32_t keys = 4;
    while (keys < contents->vertices + contents->vertices / 2)
        keys *= 2;
    return keys;
}

lf_input_args lf_list_all_vertices(lf_slice *slice, const loft_mesh *mesh,
                                   const lf_contents *contents)
{
    const lf_layout *layout = &contents->layout;
    const uint32_t lead =
        lf_slice_bytes(&mesh->context->device, slice, mesh->vertices, mesh->desc.buffer_offset,
                       (size_t)contents->vertices * layout->stride);
    return (lf_input_args){lead / 4, layout->stride / 4, layout->offsets[LOFT_POSITION] / 4,
                           layout->offsets[LOFT_NORMAL] / 4};
}

static loft_status share_normals(loft_mesh *mesh, const lf_contents *contents)
{
    lf_device *device = &mesh->context->device;
    const lf_count count = lf_count_of(mesh, contents, offsetof(lf_totals, vertices));
    lf_smooth_args args = {.keys = count_keys(contents),
                           .count_word = contents->has_totals ? count.word : LF_NONE};
    lf_dispatch dispatch = {.variant = {.shader = lf_shader_smooth,
                                        .constants[LF_PACK_NORMAL] = mesh->desc.pack_normals},
                            .args = LF_ARGS(args),
                            .buffers = {[LF_BUFFER_VERTEX_KEYS] = lf_whole(mesh->vertex_keys),
                                        [LF_BUFFER_COMMANDS] = lf_whole(mesh->commands)},
                            .tasks = contents->vertices,
                            .count = count};
    args.vertices = lf_list_all_vertices(&dispatch.buffers[LF_BUFFER_VERTICES], mesh, contents);
    lf_clear(device, mesh->vertex_keys, 0, args.keys * sizeof(uint32_t));
    for (int step = LF_STEP_ENTER; step <= LF_STEP_ADOPT; step++) {
        dispatch.variant.constants[LF_STEP] = step;
        lf_barrier_for_kernels();
        LF_TRY(lf_run_kernel(device, &dispatch));
    }
    return LOFT_OK;
}

/* ---- The host's commands ---- */

typedef struct command_list {
    lf_buffer buffer;
    uint32_t first, count;
} command_list;

static command_list commands_to_publish(const loft_mesh *mesh, const lf_contents *contents)
{
    if (mesh->destination.each_surface)
        return (command_list){mesh->commands, 1, contents->surfaces};
    if (contents->parts)
        return (command_list){mesh->part_commands, 0, 2 * contents->parts};
    return (command_list){mesh->commands, 0, 1};
}

static loft_status borrow_commands(const loft_mesh *mesh, uint32_t count, lf_buffer *hosts)
{
    const loft_destination *to = &mesh->destination;
    return lf_borrow(&mesh->context->device, to->command_buffer,
                     to->first_command * sizeof(loft_command), count * sizeof(loft_command), hosts);
}

static loft_status publish_commands(const loft_mesh *mesh, const lf_contents *contents)
{
    lf_device *device = &mesh->context->device;
    const loft_destination *to = &mesh->destination;
    const command_list own = commands_to_publish(mesh, contents);
    lf_buffer hosts;
    LF_TRY(borrow_commands(mesh, own.count, &hosts));
    lf_publish_args args = {.first_command = own.first,
                            .base_vertex = to->base_vertex,
                            .base_instance = to->base_instance};
    lf_dispatch dispatch = {.variant.shader = lf_shader_publish,
                            .args = LF_ARGS(args),
                            .buffers[LF_BUFFER_COMMANDS] = lf_whole(own.buffer),
                            .tasks = own.count};
    const uint32_t lead =
        lf_slice_bytes(device, &dispatch.buffers[LF_BUFFER_HOST_COMMANDS], hosts,
                       to->first_command * sizeof(loft_command), own.count * sizeof(loft_command));
    args.host_word = lead / 4;
    lf_barrier_for_kernels();
    return lf_run_kernel(device, &dispatch);
}

/* ---- Both ---- */

loft_status lf_check_finishing(const loft_mesh *mesh, const lf_contents *contents,
                               uint64_t *key_bytes)
{
    lf_device *device = &mesh->context->device;
    const loft_destination *to = &mesh->destination;
    const uint32_t needed = LOFT_BIT(LOFT_POSITION) | LOFT_BIT(LOFT_NORMAL);
    *key_bytes = 0;
    if (contents->source == LF_JOBS && (mesh->desc.flags || to->index_buffer || to->command_buffer))
        return LF_REFUSE(&device->heap->error,
                         "the mesh of an evaluator's list can have no flags and no destination");
    if (to->command_buffer) {
        const command_list own = commands_to_publish(mesh, contents);
        lf_buffer hosts;
        LF_TRY(lf_check_block(device, (own.count + 1) * sizeof(loft_command) + device->alignment,
                              "the list of the destination's commands", LF_SET_CURE));
        LF_TRY(borrow_commands(mesh, own.count, &hosts));
    }
    if (!(mesh->desc.flags & LOFT_SHARED_NORMALS))
        return LOFT_OK;
    if ((contents->layout.attributes & needed) != needed)
        return LF_REFUSE(&device->heap->error, "shared normals need positions and normals");
    *key_bytes = count_keys(contents) * (uint64_t)sizeof(uint32_t);
    return lf_check_block(
        device, (uint64_t)contents->vertices * contents->layout.stride + device->alignment,
        "the list of vertices that share normals", "ask for fewer vertices or attributes");
}

loft_status lf_finish_evaluation(loft_mesh *mesh, const lf_contents *contents)
{
    if (mesh->desc.flags & LOFT_SHARED_NORMALS)
        LF_TRY(share_normals(mesh, contents));
    if (mesh->destination.command_buffer)
        LF_TRY(publish_commands(mesh, contents));
    lf_mesh_finish(mesh, contents);
    lf_mesh_report(mesh);
    return LOFT_OK;
}
