#include "tess/plan/grading.h"

#include "loft_shaders.h"

enum {
    MOST_GRADED = 4096, /* cells in one evaluation; docs/limits.md states it */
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

static uint64_t sighting_bytes(const lf_plan_desc *plan)
{
    return plan->levels * (uint64_t)plan->counts.cells * sizeof(lf_cell_sighting);
}

/* Gradings take at most half a storage block. The sightings are half the size of the plan. */
static uint32_t room_for_gradings(const loft_patches *patches, const lf_plan_desc *plan)
{
    const lf_device *device = &patches->context->device;
    uint32_t room = LF_MIN(plan->meshed_cells, MOST_GRADED);
    room = LF_MIN(room, (uint32_t)(device->max_block / 2 / GRADING_BYTES));
    return LF_MIN(room, lf_affordable(device, cost_of_cell(patches)));
}

static size_t sightings_offset(const loft_patches *patches, const lf_plan_desc *plan)
{
    return sizeof(lf_grading_queue) + room_for_gradings(patches, plan) * (size_t)GRADING_BYTES;
}

uint64_t lf_grading_bytes(const loft_patches *patches, const lf_plan_desc *plan)
{
    return sightings_offset(patches, plan) + sighting_bytes(plan);
}

void lf_start_queue(const loft_patches *patches, const lf_plan_desc *plan, lf_dispatch *demand,
                    lf_demand_args *args)
{
    lf_device *device = &patches->context->device;
    const lf_buffer gradings = plan->buffers->gradings;
    lf_clear(device, gradings, 0, sizeof(lf_grading_queue));
    lf_clear(device, gradings, sightings_offset(patches, plan), (size_t)sighting_bytes(plan));
    demand->variant.constants[LF_GRADED] = true;
    demand->buffers[LF_BUFFER_GRADINGS] = lf_whole(gradings);
    args->queue = (lf_queue_args){room_for_gradings(patches, plan), device->max_groups};
}

loft_status lf_grade(const loft_patches *patches, const lf_dispatch *demand,
                     const lf_demand_args *demanded)
{
    lf_device *device = &patches->context->device;
    const lf_slice gradings = demand->buffers[LF_BUFFER_GRADINGS];
    lf_grade_args args = {
        .queue = demanded->queue, .cells = demanded->cells, .rules = demanded->rules};
    lf_dispatch dispatch = {
        .variant = {.shader = lf_shader_grade,
                    .constants = {[LF_GROUP_SIZE] = 2 * LF_INTERVALS,
                                  [LF_CURVES] = patches->nets.curves,
                                  [LF_EXTRA_LEVELS] = demand->variant.constants[LF_EXTRA_LEVELS],
                                  [LF_RATES_FROM] = demand->variant.constants[LF_RATES_FROM]}},
        .args = LF_ARGS(args),
        .buffers = {[LF_BUFFER_MEASURES] = demand->buffers[LF_BUFFER_MEASURES],
                    [LF_BUFFER_SURVEYS] = demand->buffers[LF_BUFFER_SURVEYS],
                    [LF_BUFFER_DEMANDS] = demand->buffers[LF_BUFFER_DEMANDS],
                    [LF_BUFFER_GRADINGS] = gradings},
        .groups = {gradings.buffer, offsetof(lf_grading_queue, groups), sizeof(uint32_t[3])}};
    args.set = patches->kind->list_cell_surfaces(patches, &dispatch);
    uint64_t cost = (uint64_t)args.queue.room * cost_of_cell(patches);
    if (dispatch.variant.constants[LF_RATES_FROM] == LF_RATES_FROM_SURVEYS)
        cost += (uint64_t)LF_MIN(args.queue.room, LF_MOST_CELLS_WITH_TILE_SURVEYS) * SURVEY_STEPS;
    lf_spend(device, cost);
    LF_TRY(lf_run_kernel(device, &dispatch));
    lf_barrier_for_kernels();
    return LOFT_OK;
}
