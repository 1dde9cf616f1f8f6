#include "tess/evaluate/adaptive.h"

#include "loft_shaders.h"
#include "tess/evaluate/passes.h"
#include "tess/plan/capacity.h"
#include "tess/plan/instance_passes.h"
#include "tess/plan/plan.h"

#include <inttypes.h>

/* Only the GPU knows which cell writes where, so each slice sees all the tasks, and runs those that
 * write to it. The size of a slice thus bounds the cost of a dispatch. */
static loft_status write_vertices(const loft_patches *patches, loft_mesh *mesh,
                                  const lf_contents *contents, const lf_plan_desc *plan)
{
    lf_device *device = &patches->context->device;
    lf_pass passes[1 + LF_MAPS];
    int pass_count = lf_list_passes(patches, mesh, &contents->layout, passes);
    for (const lf_pass *pass = passes; pass < passes + pass_count; pass++) {
        uint32_t cost = lf_vertex_cost(pass->nets->most_points);
        uint32_t fit =
            LF_MIN(lf_vertex_slice(mesh, &contents->layout), lf_affordable(device, cost));
        for (uint32_t first = 0; first < contents->vertices; first += fit) {
            uint32_t count = LF_MIN(fit, contents->vertices - first);
            lf_dispatch dispatch =
                lf_dispatch_by_plan(plan, pass->variant, offsetof(lf_sums, vertex_groups));
            const lf_cell_output output = {.vertices =
                                               lf_list_vertices(&dispatch, mesh, &contents->layout,
                                                                first, count, pass->offset),
                                           .counts = plan->counts,
                                           .fresh_nodes = plan->fresh_nodes};
            lf_spend(device, (uint64_t)count * cost);
            LF_TRY(patches->kind->write_cells(patches, pass->nets, dispatch, output));
        }
    }
    return LOFT_OK;
}

static loft_status write_indices(const loft_patches *patches, loft_mesh *mesh,
                                 const lf_contents *contents, const lf_plan_desc *plan)
{
    lf_device *device = &patches->context->device;
    const lf_cells *cells = &patches->cells;
    lf_variant variant = lf_cell_variant(cells, lf_shader_stitch);
    variant.constants[LF_PRIMITIVE_SIZE] = (int)contents->size;
    variant.constants[LF_COALESCED] = device->coalesced;
    lf_stitch_args args = {.counts = plan->counts, .surfaces = patches->surfaces};
    lf_dispatch dispatch = lf_dispatch_by_plan(plan, variant, offsetof(lf_sums, index_groups));
    dispatch.args = LF_ARGS(args);
    dispatch.buffers[LF_BUFFER_COMMANDS] = lf_whole(mesh->commands);
    dispatch.buffers[LF_BUFFER_FACE_RECORDS] = lf_whole(cells->records);
    dispatch.buffers[LF_BUFFER_SURFACE_STARTS] = lf_whole(cells->surface_starts);
    uint32_t primitives = contents->indices / contents->size;
    uint32_t fit = lf_items_in_block(device, contents->size * sizeof(uint32_t));
    uint32_t first = 0;
    do { /* even an empty mesh needs its draw commands */
        args.primitives = lf_list_indices(&dispatch, mesh, contents->size, first,
                                          LF_MIN(fit, primitives - first));
        LF_TRY(lf_run_kernel(device, &dispatch));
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
                             room + 5 * (uint64_t)plan->meshed_cells + patches->cells.nodes,
                             room * contents->size);
}

static loft_status size_by_plan(loft_mesh *mesh, const lf_plan_desc *plan, lf_contents *contents)
{
    loft_error *error = &mesh->context->heap.error;
    lf_totals totals = {0};
    lf_barrier_for_all();
    lf_download(&mesh->context->device, plan->buffers->sums, 0, &totals, sizeof totals);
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

static loft_status evaluate(loft_patches *patches, const loft_adaptive_desc *desc,
                            const float *steps, loft_mesh *mesh)
{
    lf_contents contents;
    lf_plan_desc plan = {.desc = desc, .levels = 1, .capacity = desc->capacity};
    LF_TRY(lf_start_contents(patches, mesh, LF_ADAPTIVE, &contents));
    if (contents.size == 1)
        return LF_REFUSE(&mesh->context->heap.error,
                         "an adaptive mesh has lines or triangles, not points");
    LF_TRY(lf_read_request(patches, desc, &plan.request));
    if (steps)
        memcpy(plan.request.args.steps, steps, sizeof plan.request.args.steps);
    const lf_cells *cells = &patches->cells;
    bool own_ends = contents.layout.attributes & LOFT_BIT(LOFT_EDGE);
    plan.counts = (lf_cell_counts){.cells = cells->count,
                                   .items = cells->count + cells->sides,
                                   .nodes = own_ends ? 0 : cells->nodes,
                                   .own_ends = own_ends};
    plan.fresh_nodes = plan.counts.nodes;
    plan.primitive_size = contents.size;
    plan.meshed_cells = cells->count;
    if (desc->instances) {
        LF_TRY(lf_admit_instances(patches, &plan));
        contents.instances = desc->instances->count;
        contents.parts = plan.levels * desc->instances->parts;
    }
    LF_TRY(lf_plan_reserve(patches, &plan));

    if (desc->grow) {
        uint32_t most = (uint32_t)(LF_MAX_BUFFER_BYTES / 12);
        plan.capacity = plan.capacity ? LF_MIN(plan.capacity, most) : most;
        LF_TRY(lf_plan(patches, &plan));
        LF_TRY(size_by_plan(mesh, &plan, &contents));
    } else {
        LF_TRY(size_by_capacity(patches, mesh, &plan, &contents));
        plan.fresh_nodes = keeps_nodes(mesh, &contents) ? 0 : plan.fresh_nodes;
        LF_TRY(lf_plan(patches, &plan));
    }
    LF_TRY(lf_mesh_begin(mesh, &contents, NULL));
    LF_TRY(write_vertices(patches, mesh, &contents, &plan));
    LF_TRY(write_indices(patches, mesh, &contents, &plan));
    if (desc->instances)
        LF_TRY(lf_list_instances(patches, &plan, mesh));
    lf_mesh_finish(mesh, &contents);
    lf_mesh_report(mesh);
    return LOFT_OK;
}

loft_status loft_evaluate_adaptive(loft_patches *patches, const loft_adaptive_desc *desc,
                                   loft_mesh *mesh)
{
    const loft_adaptive_desc defaults = {0};
    if (!patches)
        return LOFT_ERROR_ARGUMENT;
    return LF_CALL(patches->context, evaluate(patches, desc ? desc : &defaults, NULL, mesh));
}

loft_status lf_evaluate_in_steps(loft_patches *faces, const loft_adaptive_desc *desc,
                                 const float steps[2], loft_mesh *mesh)
{
    return LF_CALL(faces->context, evaluate(faces, desc, steps, mesh));
}
