#include "tess/evaluate/grid_indices.h"

#include "loft_shaders.h"

uint64_t lf_primitives_per_patch(const lf_contents *contents)
{
    uint64_t u = contents->segments[0], v = contents->segments[1];
    if (contents->size == 1)
        return (u + 1) * (v + 1);
    return contents->size == 2 ? u * (v + 1) + v * (u + 1) : 2 * u * v;
}

static void write_commands(const loft_patches *patches, loft_mesh *mesh,
                           const lf_contents *contents)
{
    uint32_t per_patch = (uint32_t)lf_primitives_per_patch(contents) * contents->size;
    const uint32_t start = mesh->destination.first_index;
    loft_command staged[512] = {{contents->indices, 1, start, 0, 0}};
    size_t written = 0, held = 1;
    lf_discard(mesh->commands);
    for (uint32_t s = 0; s <= contents->surfaces; s++) {
        if (held == LF_COUNT(staged) || s == contents->surfaces) {
            lf_upload(&mesh->context->device, mesh->commands, written * sizeof *staged, staged,
                      held * sizeof *staged);
            written += held;
            held = 0;
        }
        if (s < contents->surfaces) {
            uint32_t first = lf_surface_start(patches, s), end = lf_surface_start(patches, s + 1);
            staged[held++] =
                (loft_command){(end - first) * per_patch, 1, start + first * per_patch, 0, 0};
        }
    }
}

static loft_status write_indices(loft_mesh *mesh, const lf_contents *contents)
{
    lf_device *device = &mesh->context->device;
    uint32_t size = contents->source == LF_GRID ? contents->size : 1; /* samples just count up */
    uint32_t primitives = contents->indices / size;
    uint32_t fit = lf_items_in_block(device, 4 * (size_t)size) / 2 * 2; /* whole squares */
    uint32_t primitives_a_task = (size == 3 ? 2 : 1) * (device->coalesced ? 1U : LF_INDEX_RUN);
    lf_grid_indices_args args = {.segments = {contents->segments[0], contents->segments[1]},
                                 .per_patch = (uint32_t)lf_primitives_per_patch(contents)};
    lf_dispatch dispatch = {
        .variant =
            {.shader = lf_shader_grid_indices,
             .constants = {[LF_PRIMITIVE_SIZE] = (int)size, [LF_COALESCED] = device->coalesced}},
        .args = LF_ARGS(args)};
    for (uint32_t first = 0; first < primitives; first += fit) {
        uint32_t count = LF_MIN(fit, primitives - first);
        args.primitives = lf_list_indices(&dispatch, mesh, size, first, count);
        dispatch.tasks = lf_divide_up(count, primitives_a_task);
        LF_TRY(lf_run_kernel(device, &dispatch));
    }
    return LOFT_OK;
}

/* The indices depend on the counts alone, so they serve another set of as many patches too. */
loft_status lf_write_grid_indices(const loft_patches *patches, loft_mesh *mesh,
                                  const lf_contents *contents, const lf_contents *kept)
{
    bool has_indices = kept->source == contents->source && kept->indices == contents->indices &&
                       kept->segments[0] == contents->segments[0] &&
                       kept->segments[1] == contents->segments[1];
    if (!has_indices || mesh->destination.index_buffer) /* the host may have written there */
        LF_TRY(write_indices(mesh, contents));
    if (!has_indices || kept->set != contents->set)
        write_commands(patches, mesh, contents);
    return LOFT_OK;
}
