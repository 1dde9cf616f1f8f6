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

/* Up to so many indices, the CPU writes them in far less time than their kernel takes to compile.
 */
enum { MOST_UPLOADED = 1 << 18 };

/* The same indices as grid_indices.comp writes. */
static void append_patch(lf_filler *filler, const lf_contents *contents, uint32_t first)
{
    const uint32_t columns = contents->segments[0] + 1, rows = contents->segments[1] + 1;
    const uint32_t end = first + columns * rows, last_row = end - columns;
    for (uint32_t row = first; row < (contents->size == 2 ? end : last_row); row += columns) {
        for (uint32_t v = row; v + 1 < row + columns; v++) {
            const uint32_t square[] = {v, v + 1, v + columns + 1, v, v + columns + 1, v + columns};
            lf_append(filler, square, contents->size == 2 ? sizeof(uint32_t[2]) : sizeof square);
        }
    }
    for (uint32_t v = first; contents->size == 2 && v < last_row; v++)
        lf_append(filler, (uint32_t[]){v, v + columns}, sizeof(uint32_t[2]));
}

static void upload_indices(loft_mesh *mesh, const lf_contents *contents, uint32_t size)
{
    const uint32_t of_patch = (contents->segments[0] + 1) * (contents->segments[1] + 1);
    lf_filler filler;
    lf_start_filling(&filler, &mesh->context->device, mesh->indices);
    for (uint32_t v = 0; size == 1 && v < contents->indices; v++)
        lf_append(&filler, &v, sizeof v);
    for (uint32_t v = 0; size > 1 && v < contents->vertices; v += of_patch)
        append_patch(&filler, contents, v);
    lf_end_filling(&filler);
}

static loft_status write_indices(loft_mesh *mesh, const lf_contents *contents)
{
    lf_device *device = &mesh->context->device;
    uint32_t size = contents->source == LF_GRID ? contents->size : 1; /* samples just count up */
    if (contents->indices <= MOST_UPLOADED && !mesh->destination.index_buffer &&
        device->purpose == LF_TO_EVALUATE) {
        upload_indices(mesh, contents, size);
        return LOFT_OK;
    }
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
