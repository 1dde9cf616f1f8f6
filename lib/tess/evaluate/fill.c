/* Only the GPU knows which window writes where. So each window is run against each slice of the
 * output, and assign.comp leaves those dispatches empty that have nothing in common. The size of a
 * slice thus bounds the cost of a dispatch. */
#include "tess/evaluate/fill.h"

#include "loft_shaders.h"
#include "tess/evaluate/passes.h"
#include "tess/plan/plan.h"

typedef struct filling {
    const loft_patches *patches;
    const lf_plan_desc *plan;
    loft_mesh *mesh;
    const lf_contents *contents;
    lf_pass passes[LF_MOST_PASSES];
    int pass_count;
    uint32_t vertex_slice, primitive_slice; /* how many a slice has */
} filling;

/* What no kernel will write must be zero: the commands of surfaces and parts that are not there or
 * not seen, and nodes that are gone. The commands of cut surfaces are summed from zero. */
static void clear_gaps(const filling *f, lf_held_nodes held)
{
    lf_device *device = &f->patches->context->device;
    const loft_mesh *mesh = f->mesh;
    const lf_contents *contents = f->contents;
    bool has_gaps = f->patches->cells.has_gaps;
    if (has_gaps || f->plan->parts || f->plan->list->has_cut_surfaces)
        lf_clear(device, mesh->commands, 0, (contents->surfaces + 1) * sizeof(loft_command));
    if (f->plan->parts)
        lf_clear(device, mesh->part_commands, 0, 2 * sizeof(loft_command) * contents->parts);
    size_t stride = contents->layout.stride;
    if (has_gaps && !mesh->desc.buffer && held.count < contents->nodes)
        lf_clear(device, mesh->vertices, held.count * stride,
                 (contents->nodes - held.count) * stride);
}

static lf_cell_output list_vertices(const filling *f, const lf_pass *pass, uint32_t first,
                                    uint32_t end, lf_dispatch *dispatch)
{
    return (lf_cell_output){
        .vertices = lf_list_output(dispatch, f->mesh, f->contents, pass, first, end - first),
        .counts = f->plan->counts};
}

static loft_status write_nodes(const filling *f, lf_held_nodes held)
{
    const loft_patches *patches = f->patches;
    uint32_t nodes = held.revision == patches->revision ? 0 : f->contents->nodes;
    uint32_t fit = lf_vertex_slice(f->mesh, &f->contents->layout);
    for (uint32_t first = 0; first < nodes; first += fit) {
        for (const lf_pass *pass = f->passes; pass < f->passes + f->pass_count; pass++) {
            lf_dispatch dispatch =
                lf_dispatch_by_plan(f->plan, f->plan->list->windows.at, pass->variant);
            lf_cell_output output =
                list_vertices(f, pass, first, LF_MIN(first + fit, nodes), &dispatch);
            LF_TRY(patches->kind->write_nodes(patches, dispatch, output, held.revision));
        }
    }
    return LOFT_OK;
}

static loft_status write_vertices(const filling *f, const lf_window *window,
                                  const uint32_t slice[2])
{
    for (const lf_pass *pass = f->passes; pass < f->passes + f->pass_count; pass++) {
        lf_dispatch dispatch = lf_dispatch_by_plan(f->plan, window, pass->variant);
        dispatch.groups = lf_groups_at(f->plan, offsetof(lf_sums, vertex_groups));
        lf_cell_output output = list_vertices(f, pass, slice[0], slice[1], &dispatch);
        output.sources = window->sources;
        if (window == f->plan->list->windows.at) /* all the windows together fill it once */
            lf_spend(&f->patches->context->device,
                     (uint64_t)output.vertices.count * lf_vertex_cost(pass->nets->most_points));
        LF_TRY(f->patches->kind->write_cells(f->patches, pass->nets, dispatch, output));
    }
    return LOFT_OK;
}

static loft_status write_indices(const filling *f, const lf_window *window, const uint32_t slice[2])
{
    lf_device *device = &f->patches->context->device;
    const lf_cells *cells = &f->patches->cells;
    const lf_range_list *list = f->plan->list;
    lf_variant variant = lf_cell_variant(cells, lf_shader_stitch);
    variant.constants[LF_PRIMITIVE_SIZE] = (int)f->contents->size;
    variant.constants[LF_COALESCED] = device->coalesced;
    lf_stitch_args args = {.counts = f->plan->counts,
                           .surfaces = f->patches->surfaces,
                           .first_index = f->mesh->destination.first_index,
                           .finest_ranges = list->finest_ranges,
                           .writes_totals = window == list->windows.at && slice[0] == 0};
    lf_dispatch dispatch = lf_dispatch_by_plan(f->plan, window, variant);
    dispatch.args = LF_ARGS(args);
    dispatch.groups = lf_groups_at(f->plan, offsetof(lf_sums, index_groups));
    dispatch.buffers[LF_BUFFER_COMMANDS] = lf_whole(f->mesh->commands);
    dispatch.buffers[LF_BUFFER_SURFACE_STARTS] = lf_whole(cells->surface_starts);
    args.window = cells->records.name ? lf_list_window(f->patches, list, window, &dispatch)
                                      : lf_list_ranges(list, window, &dispatch);
    args.primitives =
        lf_list_indices(&dispatch, f->mesh, f->contents->size, slice[0], slice[1] - slice[0]);
    return lf_run_kernel(device, &dispatch);
}

/* Sets the first and the end of the nth slice of some things. Past the last, it is empty. */
static void find_slice(uint32_t nth, uint32_t size, uint32_t first, uint32_t end, uint32_t slice[2])
{
    for (uint32_t k = 0; k < 2; k++)
        slice[k] = (uint32_t)LF_MIN(first + (uint64_t)(nth + k) * size, end);
}

static loft_status write_slices(const filling *f)
{
    const lf_contents *contents = f->contents;
    const lf_range_list *list = f->plan->list;
    uint32_t primitives = contents->indices / contents->size;
    uint32_t slices = LF_MAX(lf_divide_up(contents->vertices - contents->nodes, f->vertex_slice),
                             lf_divide_up(primitives, f->primitive_slice));
    for (uint32_t nth = 0; nth < LF_MAX(slices, 1); nth++) { /* even no mesh has draw commands */
        lf_assign_args args = {.writes_commands = nth == 0};
        find_slice(nth, f->vertex_slice, contents->nodes, contents->vertices, args.vertices);
        find_slice(nth, f->primitive_slice, 0, primitives, args.primitives);
        for (const lf_window *w = list->windows.at; w != LF_END(list->windows); w++) {
            if (slices > 1 || list->windows.count > 1)
                LF_TRY(lf_assign(f->patches, f->plan, w, args));
            if (args.vertices[0] < args.vertices[1] && w->chunks)
                LF_TRY(write_vertices(f, w, args.vertices));
            if (args.primitives[0] < args.primitives[1] || args.writes_commands)
                LF_TRY(write_indices(f, w, args.primitives));
        }
    }
    return LOFT_OK;
}

loft_status lf_fill_from_plan(const loft_patches *patches, const lf_plan_desc *plan,
                              loft_mesh *mesh, const lf_contents *contents, lf_held_nodes held)
{
    const lf_device *device = &patches->context->device;
    filling f = {.patches = patches,
                 .plan = plan,
                 .mesh = mesh,
                 .contents = contents,
                 .vertex_slice = lf_vertex_slice(mesh, &contents->layout),
                 .primitive_slice = lf_items_in_block(device, contents->size * sizeof(uint32_t))};
    f.pass_count = lf_list_passes(patches, mesh, contents, f.passes);
    for (const lf_pass *pass = f.passes; pass < f.passes + f.pass_count; pass++)
        f.vertex_slice =
            LF_MIN(f.vertex_slice, lf_affordable(device, lf_vertex_cost(pass->nets->most_points)));
    clear_gaps(&f, held);
    LF_TRY(write_nodes(&f, held));
    return write_slices(&f);
}
