#include "tess/plan/grading.h"

#include "loft_shaders.h"
#include "tess/plan/demand_buffers.h"

enum {
    /* Cells in one evaluation; docs/limits.md states it. Their gradings fit 2 MiB. */
    MOST_GRADED = 3584,
    /* The points that grading a cell evaluates. */
    CROSSINGS = (LF_INTERVALS + 1) * (LF_INTERVALS + 1),
    STEPS_A_POINT = 2,   /* for each control point: a pcurve and the surface */
    OTHER_STEPS = 16384, /* of a cell: its ladder and its tiles */
    SURVEY_STEPS =
        LF_INTERVALS * LF_INTERVALS * STEPS_A_POINT * LF_TILE_SURVEY_POINTS, /* of its tiles */
    GRADING_BYTES = LF_GRADING_WORDS * sizeof(uint32_t)
};

_Static_assert((2 * LF_INTERVALS + 1) * sizeof(uint32_t) + LF_CLOSE_VIEWS * sizeof(lf_view_args) <=
                   GRADING_BYTES,
               "a grading holds its intervals and its views");

static uint32_t cost_of_cell(const loft_patches *patches)
{
    return CROSSINGS * STEPS_A_POINT * patches->nets.most_points + OTHER_STEPS;
}

static uint32_t room_for_gradings(const loft_patches *patches, const lf_plan_desc *plan)
{
    const lf_device *device = &patches->context->device;
    uint32_t room = LF_MIN(plan->meshed_cells, MOST_GRADED);
    room = LF_MIN(room, lf_items_in_block(device, GRADING_BYTES));
    return LF_MIN(room, lf_affordable(device, cost_of_cell(patches)));
}

uint64_t lf_grading_bytes(const loft_patches *patches, const lf_plan_desc *plan)
{
    return sizeof(lf_grading_queue) + room_for_gradings(patches, plan) * (size_t)GRADING_BYTES;
}

lf_queue_args lf_start_queue(const loft_patches *patches, const lf_plan_desc *plan)
{
    lf_device *device = &patches->context->device;
    lf_clear(device, plan->buffers->gradings, 0, sizeof(lf_grading_queue));
    return (lf_queue_args){room_for_gradings(patches, plan), device->max_groups};
}

/* The whole queue runs against each window, and a group leaves at once if its cell is in another.
 */
loft_status lf_grade(const loft_patches *patches, const lf_plan_desc *plan,
                     const lf_demand_args *demanded)
{
    lf_device *device = &patches->context->device;
    lf_grade_args args = {
        .queue = demanded->queue, .cells = demanded->cells, .rules = demanded->rules};
    uint64_t cost = (uint64_t)args.queue.room * cost_of_cell(patches);
    if (plan->request.surveyed && patches->cells.surveys.name)
        cost += (uint64_t)LF_MIN(args.queue.room, LF_MOST_CELLS_WITH_TILE_SURVEYS) * SURVEY_STEPS;
    lf_spend(device, cost);
    for (const lf_window *w = plan->list->windows.at; w != LF_END(plan->list->windows); w++) {
        lf_dispatch dispatch = {
            .variant = {.shader = lf_shader_grade, .constants[LF_GROUP_SIZE] = 2 * LF_INTERVALS},
            .args = LF_ARGS(args),
            .groups = {plan->buffers->gradings.name, offsetof(lf_grading_queue, groups),
                       sizeof(uint32_t[3]), false}};
        LF_TRY(lf_start_demanding(patches, plan, w, &dispatch, &args.window));
        args.set = patches->kind->list_cell_surfaces(patches, w->sources, &dispatch);
        LF_TRY(lf_run_kernel(device, &dispatch));
        lf_barrier_for_kernels();
    }
    return LOFT_OK;
}
