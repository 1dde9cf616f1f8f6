#include "tess/plan/demand.h"

#include "loft_shaders.h"
#include "tess/plan/demand_buffers.h"
#include "tess/plan/grading.h"
#include "tess/plan/instance_passes.h"

/* Takes the cells from `first` up to `end`, as the list counts them. */
static loft_status demand_of_cells(const loft_patches *patches, const lf_plan_desc *plan,
                                   lf_demand_args args, uint32_t first, uint32_t end)
{
    for (const lf_window *w = plan->list->windows.at; w != LF_END(plan->list->windows); w++) {
        uint32_t from = LF_MAX(first, w->first_cell), to = LF_MIN(end, w->first_cell + w->cells);
        if (from >= to)
            continue;
        lf_dispatch dispatch = {
            .variant = {.shader = lf_shader_demand,
                        .constants =
                            {[LF_STEPPED] = args.steps[0] > 0, [LF_GRADED] = plan->request.graded}},
            .args = LF_ARGS(args),
            .tasks = to - from};
        LF_TRY(lf_start_demanding(patches, plan, w, &dispatch, &args.window));
        if (plan->request.limited && patches->cells.records.name) /* to measure their speeds */
            patches->kind->list_cell_surfaces(patches, w->sources, &dispatch);
        args.first_cell = from - w->first_cell;
        args.range = (lf_range_args){.count = dispatch.tasks};
        if (plan->parts) {
            args.instances = lf_list_ranks(plan, &dispatch);
            dispatch.groups = lf_groups_at(plan, offsetof(lf_sums, demand_groups));
        }
        LF_TRY(lf_run_kernel(&patches->context->device, &dispatch));
        if (plan->request.graded) /* the next may queue the same cells */
            lf_barrier_for_kernels();
    }
    return LOFT_OK;
}

/* Without instances, the list counts cells as the set does. */
static loft_status demand_of_surfaces(const loft_patches *patches, const lf_plan_desc *plan,
                                      const lf_demand_args *args, uint32_t first, uint32_t end)
{
    lf_ranges *shown = &plan->buffers->shown;
    shown->count = 0;
    if (!patches->kind->list_ranges(patches, first, end, shown))
        return LOFT_ERROR_MEMORY;
    for (size_t k = 0; k < shown->count;) {
        uint32_t from = shown->at[k].record.first_cell, to = from;
        for (; k < shown->count && shown->at[k].record.first_cell == to; k++)
            to += shown->at[k].record.cells;
        LF_TRY(demand_of_cells(patches, plan, *args, from, to));
    }
    return LOFT_OK;
}

static loft_status demand_of_view(const loft_patches *patches, const lf_plan_desc *plan,
                                  lf_demand_args args, const loft_view *view)
{
    if (view)
        args.view =
            lf_view_args_of(&plan->request, plan->desc, (uint32_t)(view - plan->desc->views));
    if (plan->parts)
        LF_TRY(lf_rank_instances(patches, plan, &args.view));
    if (!view || plan->parts || (!view->first && !view->count))
        return demand_of_cells(patches, plan, args, 0, plan->list->cells);
    uint32_t end = view->count ? view->first + view->count : patches->surfaces;
    return demand_of_surfaces(patches, plan, &args, view->first, end);
}

loft_status lf_demand(const loft_patches *patches, const lf_plan_desc *plan)
{
    lf_device *device = &patches->context->device;
    const loft_adaptive_desc *desc = plan->desc;
    lf_demand_args args = plan->request.args;
    args.cells = patches->cells.count;
    args.rules.least_noted = plan->primitive_size == 2 ? 1 : 2; /* no rate means no line */
    lf_clear(device, plan->buffers->demands, 0, plan->rates.start + plan->rates.size);
    if (desc->edge_rates)
        lf_replace(device, plan->buffers->host_rates, desc->edge_rates,
                   lf_host_rate_bytes(&patches->cells));
    if (plan->request.graded)
        args.queue = lf_start_queue(patches, plan);
    for (uint32_t view = 0; view < LF_MAX(desc->view_count, 1); view++)
        LF_TRY(demand_of_view(patches, plan, args, desc->view_count ? &desc->views[view] : NULL));
    if (plan->request.graded)
        return lf_grade(patches, plan, &args);
    lf_barrier_for_kernels();
    return LOFT_OK;
}
