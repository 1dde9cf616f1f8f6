#include "tess/evaluate/adaptive.h"

#include "tess/evaluate/fill.h"
#include "tess/evaluate/passes.h"
#include "tess/mesh/finish.h"
#include "tess/plan/capacity.h"
#include "tess/plan/instance_passes.h"
#include "tess/plan/plan.h"

#include <inttypes.h>

/* A cell never has 5 more vertices than primitives. */
static loft_status size_by_capacity(const loft_patches *patches, loft_mesh *mesh,
                                    lf_plan_desc *plan, lf_contents *contents)
{
    LF_TRY(lf_choose_capacity(patches, mesh, plan, &contents->estimate));
    uint64_t room = plan->capacity;
    uint64_t more = lf_with_slack(patches, 5 * (uint64_t)plan->meshed_cells + patches->cells.nodes);
    return lf_count_contents(mesh, contents, room + more, room * contents->size);
}

static loft_status size_by_plan(loft_mesh *mesh, const lf_plan_desc *plan, lf_contents *contents)
{
    loft_error *error = &mesh->context->heap.error;
    lf_totals totals = {0};
    lf_barrier_for_all();
    LF_TRY(lf_download(&mesh->context->device, plan->buffers->sums, 0, &totals, sizeof totals));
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
static lf_held_nodes held_nodes(const loft_mesh *mesh, const lf_contents *next)
{
    const lf_contents *held = &mesh->contents;
    uint64_t bytes = (uint64_t)next->vertices * next->layout.stride;
    bool stays = next->estimate > 0 ? held->estimate > 0 && held->vertices == next->vertices
                                    : bytes <= mesh->own_vertices.size;
    bool keeps =
        held->source == LF_ADAPTIVE && held->set == next->set && !mesh->desc.buffer && stays;
    return keeps ? (lf_held_nodes){held->revision, held->nodes} : (lf_held_nodes){0};
}

static loft_status evaluate(loft_patches *patches, const loft_adaptive_desc *desc,
                            const float *steps, loft_mesh *mesh)
{
    lf_contents contents;
    lf_plan_desc plan = {.desc = desc, .capacity = desc->capacity};
    LF_TRY(lf_start_contents(patches, mesh, LF_ADAPTIVE, &contents));
    if (contents.size == 1)
        return LF_REFUSE(&mesh->context->heap.error,
                         "an adaptive mesh has lines or triangles, not points");
    if (patches->kind->update_cells)
        LF_TRY(patches->kind->update_cells(patches));
    LF_TRY(lf_read_request(patches, desc, &plan.request));
    if (steps)
        memcpy(plan.request.args.steps, steps, sizeof plan.request.args.steps);
    const lf_cells *cells = &patches->cells;
    bool own_ends = contents.layout.attributes & LOFT_BIT(LOFT_EDGE);
    contents.nodes = own_ends ? 0 : cells->nodes;
    plan.counts =
        (lf_cell_counts){.cells = cells->count, .nodes = contents.nodes, .own_ends = own_ends};
    plan.primitive_size = contents.size;
    LF_TRY(lf_plan_reserve(patches, &plan));
    if (desc->instances) {
        contents.instances = (uint32_t)(desc->instances->states.size / sizeof(lf_instance_state));
        contents.drawn_origin = desc->instances->origin;
        contents.parts = plan.levels * plan.parts->args.parts;
    }

    lf_held_nodes held = {0};
    if (desc->grow) {
        uint32_t most = (uint32_t)(LF_MAX_BUFFER_BYTES / 12);
        plan.capacity = plan.capacity ? LF_MIN(plan.capacity, most) : most;
        LF_TRY(lf_plan(patches, &plan));
        LF_TRY(size_by_plan(mesh, &plan, &contents));
    } else {
        LF_TRY(size_by_capacity(patches, mesh, &plan, &contents));
        held = held_nodes(mesh, &contents);
        LF_TRY(lf_plan(patches, &plan));
    }
    LF_TRY(lf_mesh_begin(mesh, &contents, NULL));
    LF_TRY(lf_fill_from_plan(patches, &plan, mesh, &contents, held));
    if (desc->instances)
        LF_TRY(lf_list_instances(patches, &plan, mesh));
    return lf_finish_evaluation(mesh, &contents);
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
