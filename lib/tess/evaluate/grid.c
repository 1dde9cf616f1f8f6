/* Evaluation over a grid. */
#include "loft_shaders.h"
#include "tess/evaluate/grid_indices.h"
#include "tess/mesh/finish.h"

#include <loft/grid.h>

typedef struct grid {
    loft_patches *patches;
    loft_mesh *mesh;
    lf_contents contents;
    uint32_t columns, rows;
} grid;

/* A pose of a mesh that keeps its places takes the general kernel, and must get the same bits. */
static bool suits_cubic_kernel(const grid *g, const int *constants)
{
    return constants[LF_FIXED_ORDER] == 4 && !constants[LF_CURVES] &&
           constants[LF_WEIGHTS] == LF_WEIGHTS_NONE && constants[LF_VALUE_SIZE] < 4 &&
           !constants[LF_POINTWISE] && !g->contents.placed_patches;
}

/* Evaluates some rows of some patches, which fit one slice, with a dispatch for each class. */
static loft_status run_slice(const grid *g, const lf_pass *pass, lf_edit range, uint32_t first_row,
                             uint32_t rows)
{
    loft_context *context = g->mesh->context;
    lf_device *device = &context->device;
    const lf_nets *nets = pass->nets;
    lf_dispatch dispatch = {.variant = pass->variant};
    dispatch.variant.shader = lf_shader_grid;
    lf_grid_args args = {
        .vertices = lf_list_output(&dispatch, g->mesh, &g->contents, pass,
                                   (range.first * g->rows + first_row) * g->columns,
                                   range.count * rows * g->columns),
        .set =
            g->patches->kind->list_patches(g->patches, nets, &dispatch, range.first, range.count),
        .segments = {g->columns - 1, g->rows - 1},
        .first_row = first_row,
        .rows = rows,
    };
    dispatch.args = LF_ARGS(args);
    for (int c = 0; c < LF_CLASSES; c++) {
        uint32_t first = lf_member_at(nets, c, range.first);
        uint32_t count = lf_member_at(nets, c, range.first + range.count) - first;
        if (!count)
            continue;
        if (nets->members)
            args.first_member = first + lf_slice_items(device, &dispatch.buffers[LF_BUFFER_MEMBERS],
                                                       nets->members_buffer, first, count, 4);
        lf_tile tile = lf_choose_tile(context, c, (uint32_t[]){g->columns, rows}, count, rows);
        memcpy(args.tile, tile.size, sizeof args.tile);
        memcpy(args.tiles, tile.count, sizeof args.tiles);
        lf_specialise(context, &dispatch.variant, c, nets->orders, tile.size[0]);
        dispatch.variant.constants[LF_CUBIC] = suits_cubic_kernel(g, dispatch.variant.constants);
        dispatch.tasks = count * tile.count[0] * tile.count[1];
        LF_TRY(lf_run_kernel(device, &dispatch));
    }
    return LOFT_OK;
}

static loft_status run_pass(const grid *g, const lf_pass *pass, lf_edit range)
{
    uint32_t slice_rows = lf_vertex_slice(g->mesh, &g->contents.layout) / g->columns;
    uint32_t band = LF_MIN(slice_rows, g->rows), most = LF_MAX(slice_rows / g->rows, 1);
    for (uint32_t p = range.first, end = range.first + range.count, fit; p < end; p += fit) {
        fit = lf_nets_fit(&g->mesh->context->device, pass->nets, p, LF_MIN(most, end - p));
        for (uint32_t row = 0; row < g->rows; row += band)
            LF_TRY(run_slice(g, pass, (lf_edit){p, fit}, row, LF_MIN(band, g->rows - row)));
    }
    return LOFT_OK;
}

static loft_status run_range(const grid *g, lf_edit range)
{
    lf_pass passes[LF_MOST_PASSES];
    int count = lf_list_passes(g->patches, g->mesh, &g->contents, passes);
    for (int i = 0; i < count; i++)
        LF_TRY(run_pass(g, &passes[i], range));
    return LOFT_OK;
}

/* Evaluates what was edited since `kept`, or everything if that is not known or no cheaper. */
static loft_status run_changes(const grid *g, const lf_contents *kept)
{
    const loft_patches *patches = g->patches;
    bool known = kept->source == LF_GRID && kept->set == patches->id &&
                 kept->segments[0] == g->columns - 1 && kept->segments[1] == g->rows - 1;
    lf_edit edits[LF_EDITS_KEPT];
    uint32_t count = lf_edits_since(patches, known ? kept->version : LF_NO_VERSION, edits);
    /* Edits may overlap, but then they write the same values, and need no barrier between them. */
    for (uint32_t e = 0; e < count; e++)
        LF_TRY(run_range(g, edits[e]));
    return LOFT_OK;
}

static loft_status size_grid(grid *g, const loft_grid_desc *desc)
{
    loft_error *error = &g->mesh->context->heap.error;
    uint32_t *segments = g->contents.segments, patches = g->patches->nets.count;
    segments[0] = desc->segments[0] ? desc->segments[0] : 16;
    segments[1] = g->patches->nets.curves ? 0 : desc->segments[1] ? desc->segments[1] : segments[0];
    if (LF_MAX(segments[0], segments[1]) > LOFT_MAX_SEGMENTS)
        return LF_FAIL(error, LOFT_ERROR_LIMIT, "a grid of %u x %u segments passes the limit of %d",
                       segments[0], segments[1], LOFT_MAX_SEGMENTS);
    g->columns = segments[0] + 1;
    g->rows = segments[1] + 1;
    if (g->columns > lf_vertex_slice(g->mesh, &g->contents.layout))
        return LF_FAIL(error, LOFT_ERROR_LIMIT,
                       "one row of %u vertices of %u bytes does not fit a storage block",
                       g->columns, g->contents.layout.stride);
    return lf_count_contents(g->mesh, &g->contents, (uint64_t)patches * g->columns * g->rows,
                             patches * lf_primitives_per_patch(&g->contents) * g->contents.size);
}

static loft_status evaluate(loft_patches *patches, const loft_grid_desc *desc, loft_mesh *mesh)
{
    grid g = {.patches = patches, .mesh = mesh};
    lf_contents kept;
    LF_TRY(LF_CHECK_RESERVED(&patches->context->heap.error, desc));
    LF_TRY(lf_start_contents(patches, mesh, LF_GRID, &g.contents));
    LF_TRY(size_grid(&g, desc));
    LF_TRY(lf_mesh_begin(mesh, &g.contents, &kept));
    LF_TRY(lf_write_grid_indices(patches, mesh, &g.contents, &kept));
    /* A patch that has not changed may hold the normals of one that has. */
    const bool keeps = desc->changed_only && !(mesh->desc.flags & LOFT_SHARED_NORMALS);
    LF_TRY(run_changes(&g, keeps ? &kept : &(lf_contents){0}));
    return lf_finish_evaluation(mesh, &g.contents);
}

loft_status loft_evaluate_grid(loft_patches *patches, const loft_grid_desc *desc, loft_mesh *mesh)
{
    const loft_grid_desc defaults = {0};
    if (!patches)
        return LOFT_ERROR_ARGUMENT;
    return LF_CALL(patches->context, evaluate(patches, desc ? desc : &defaults, mesh));
}
