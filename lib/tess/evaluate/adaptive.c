/* Adaptive evaluation: plan, size the mesh, then write its vertices and indices. */
#include "loft_shaders.h"
#include "tess/evaluate/passes.h"
#include "tess/plan/capacity.h"
#include "tess/plan/plan.h"
#include "tess/sets/instances.h"

#include <inttypes.h>

static loft_status dispatch_vertices(const loft_patches *patches, const lf_variant *variant,
                                     const void *args, size_t size)
{
    return lf_dispatch_indirect(&patches->context->device, variant, args, size, patches->cells.sums,
                                offsetof(lf_sums, vertex_groups));
}

static loft_status write_patches(const loft_patches *patches, const lf_pass *pass,
                                 lf_output_args slice)
{
    lf_patches_args args = {.vertices = slice,
                            .set = lf_patches_bind(patches, pass->nets, 0, pass->nets->count)};
    for (int c = 0; c < LF_CLASSES; c++) {
        if (!lf_has_class(pass->nets, c))
            continue;
        lf_variant variant = pass->variant;
        variant.constants[LF_CURVES] = false; /* a side may run either way through the net */
        lf_specialise(patches->context, &variant, c, pass->nets->orders, LF_LONGEST_RUN);
        LF_TRY(dispatch_vertices(patches, &variant, &args, sizeof args));
    }
    return LOFT_OK;
}

static loft_status write_faces(const loft_patches *patches, const lf_pass *pass,
                               lf_output_args slice, const lf_plan_desc *plan)
{
    lf_device *device = &patches->context->device;
    lf_variant variant = pass->variant;
    variant.shader = lf_shader_faces;
    variant.constants[LF_FACES] = true;
    lf_bind_whole(device, LF_SLOT_POINTS, patches->nets.points);
    lf_bind_whole(device, LF_SLOT_SPLINES, patches->splines);
    lf_faces_args args = {
        .vertices = slice, .counts = plan->counts, .fresh_nodes = plan->fresh_nodes};
    return dispatch_vertices(patches, &variant, &args, sizeof args);
}

/* Only the GPU knows which cell writes where, so each slice sees all the tasks, and runs those that
 * write to it. The size of a slice thus bounds the cost of a dispatch. */
static loft_status write_vertices(const loft_patches *patches, loft_mesh *mesh,
                                  const lf_contents *contents, const lf_plan_desc *plan)
{
    lf_device *device = &patches->context->device;
    lf_pass passes[1 + LF_MAPS];
    int pass_count = lf_list_passes(patches, mesh, &contents->layout, lf_shader_patches, passes);
    for (const lf_pass *pass = passes; pass < passes + pass_count; pass++) {
        uint32_t cost = lf_vertex_cost(pass->nets->most_points);
        uint32_t fit =
            LF_MIN(lf_vertex_slice(mesh, &contents->layout), lf_affordable(device, cost));
        for (uint32_t first = 0; first < contents->vertices; first += fit) {
            lf_output_args slice =
                lf_bind_vertices(mesh, &contents->layout, first,
                                 LF_MIN(fit, contents->vertices - first), pass->offset);
            lf_spend(device, (uint64_t)slice.count * cost);
            LF_TRY(patches->kind == LF_SET_FACES ? write_faces(patches, pass, slice, plan)
                                                 : write_patches(patches, pass, slice));
        }
    }
    return LOFT_OK;
}

static loft_status write_indices(const loft_patches *patches, loft_mesh *mesh,
                                 const lf_contents *contents, const lf_plan_desc *plan)
{
    lf_device *device = &patches->context->device;
    const lf_cells *cells = &patches->cells;
    lf_variant variant = {.shader = lf_shader_stitch,
                          .constants = {[LF_FACES] = patches->kind == LF_SET_FACES,
                                        [LF_PRIMITIVE_SIZE] = (int)contents->size,
                                        [LF_COALESCED] = patches->context->device.coalesced}};
    lf_stitch_args args = {.counts = plan->counts,
                           .surfaces = patches->surfaces,
                           .has_starts = patches->surface_start != NULL};
    lf_bind_whole(device, LF_SLOT_COMMANDS, mesh->commands);
    if (patches->kind == LF_SET_FACES)
        lf_bind_whole(device, LF_SLOT_FACE_RECORDS, cells->records);
    lf_bind_whole(device, LF_SLOT_SURFACE_STARTS,
                  args.has_starts ? patches->surface_starts : cells->measures);
    uint32_t primitives = contents->indices / contents->size;
    uint32_t fit = lf_slice_items(device, contents->size * sizeof(uint32_t));
    uint32_t first = 0;
    do { /* even an empty mesh needs its draw commands */
        args.primitives =
            lf_bind_indices(mesh, contents->size, first, LF_MIN(fit, primitives - first));
        LF_TRY(lf_dispatch_indirect(device, &variant, &args, sizeof args, cells->sums,
                                    offsetof(lf_sums, index_groups)));
        first += fit;
    } while (first < primitives);
    return LOFT_OK;
}

/* A cell never has 5 more vertices than primitives. */
static loft_status size_by_capacity(const loft_patches *patches, loft_mesh *mesh,
                                    lf_plan_desc *plan, lf_contents *contents)
{
    LF_TRY(lf_choose_capacity(patches, mesh, plan, &contents->estimate));
    uint64_t room = plan->capacity;
    return lf_count_contents(mesh, contents,
                             room + 5 * (uint64_t)plan->counts.cells + patches->cells.nodes,
                             room * contents->size);
}

static loft_status size_by_plan(const loft_patches *patches, loft_mesh *mesh,
                                const lf_plan_desc *plan, lf_contents *contents)
{
    loft_error *error = &mesh->context->heap.error;
    lf_totals totals = {0};
    lf_barrier_for_all();
    lf_download(&mesh->context->device, patches->cells.sums, 0, &totals, sizeof totals);
    const char *noun = contents->size == 3 ? "triangles" : "lines";
    double wanted = totals.wanted_primitives;
    if (plan->request.least_tolerance > 0)
        return LF_FAIL(error, LOFT_ERROR_LIMIT,
                       "the tolerance %g is finer than 32-bit vertices can keep at this size; the "
                       "least is %.2g, which needs %.0f %s",
                       plan->desc->tolerance, plan->request.least_tolerance, wanted, noun);
    if (totals.coarsened & LF_RATE_LIMITED)
        return LF_FAIL(error, LOFT_ERROR_LIMIT,
                       "the mesh would need over %.0f %s, and over %d segments on one edge", wanted,
                       noun, LOFT_MAX_SEGMENTS);
    if (totals.coarsened)
        return LF_FAIL(error, LOFT_ERROR_LIMIT, "the mesh would need %.0f %s; the limit is %u",
                       wanted, noun, plan->capacity);
    return lf_count_contents(mesh, contents, totals.vertices,
                             (uint64_t)totals.primitives * contents->size);
}

/* The nodes of faces never move, so a mesh that holds them and keeps its buffer keeps them. */
static bool keeps_nodes(const loft_mesh *mesh, const lf_contents *next)
{
    const lf_contents *held = &mesh->contents;
    uint64_t bytes = (uint64_t)next->vertices * next->layout.stride;
    bool stays = next->estimate > 0 ? held->estimate > 0 && held->vertices == next->vertices
                                    : bytes <= mesh->own_vertices.size;
    return held->source == LF_ADAPTIVE && held->set == next->set && !mesh->desc.buffer && stays;
}

static loft_status evaluate(loft_patches *patches, const loft_adaptive_desc *desc, loft_mesh *mesh)
{
    lf_contents contents;
    lf_plan_desc plan = {.desc = desc, .capacity = desc->capacity};
    LF_TRY(lf_start_contents(patches, mesh, LF_ADAPTIVE, &contents));
    if (contents.size == 1)
        return LF_REFUSE(&mesh->context->heap.error,
                         "an adaptive mesh has lines or triangles, not points");
    LF_TRY(lf_read_request(patches, desc, &plan.request));
    LF_TRY(lf_plan_reserve(patches, desc));
    uint64_t work[LF_WORK_BUFFERS] = {0};
    if (desc->instances) {
        LF_TRY(lf_check_instances(patches, desc->instances));
        lf_instance_bytes(desc->instances, work);
        contents.parts = desc->instances->parts;
    }
    const lf_cells *cells = &patches->cells;
    bool own_ends = contents.layout.attributes & LOFT_BIT(LOFT_EDGE);
    plan.counts = (lf_cell_counts){.cells = cells->count,
                                   .items = cells->count + cells->sides,
                                   .nodes = own_ends ? 0 : cells->nodes,
                                   .own_ends = own_ends};
    plan.fresh_nodes = plan.counts.nodes;
    plan.primitive_size = contents.size;

    if (desc->grow) {
        uint32_t most = (uint32_t)(LF_MAX_BUFFER_BYTES / 12);
        plan.capacity = plan.capacity ? LF_MIN(plan.capacity, most) : most;
        LF_TRY(lf_plan(patches, &plan));
        LF_TRY(size_by_plan(patches, mesh, &plan, &contents));
    } else {
        LF_TRY(size_by_capacity(patches, mesh, &plan, &contents));
        plan.fresh_nodes = keeps_nodes(mesh, &contents) ? 0 : plan.fresh_nodes;
        LF_TRY(lf_plan(patches, &plan));
    }
    LF_TRY(lf_mesh_begin(mesh, &contents, work, NULL));
    LF_TRY(write_vertices(patches, mesh, &contents, &plan));
    LF_TRY(write_indices(patches, mesh, &contents, &plan));
    if (desc->instances)
        LF_TRY(lf_list_instances(desc->instances, mesh, &contents));
    lf_mesh_finish(mesh, &contents);
    return LOFT_OK;
}

loft_status loft_evaluate_adaptive(loft_patches *patches, const loft_adaptive_desc *desc,
                                   loft_mesh *mesh)
{
    const loft_adaptive_desc defaults = {0};
    if (!patches)
        return LOFT_ERROR_ARGUMENT;
    return LF_CALL(patches->context, evaluate(patches, desc ? desc : &defaults, mesh));
}
