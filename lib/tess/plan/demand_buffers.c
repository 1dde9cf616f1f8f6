#include "tess/plan/demand_buffers.h"

uint64_t lf_demand_bytes(const lf_cells *cells, uint32_t levels, bool graded)
{
    size_t cell_bytes = LF_DEMAND_CELL_WORDS * sizeof(uint32_t) + graded * sizeof(lf_cell_sighting);
    return LF_DEMAND_FLAG_WORDS * sizeof(uint32_t) + (uint64_t)levels * cells->count * cell_bytes;
}

uint64_t lf_rate_bytes(const lf_cells *cells, uint32_t levels)
{
    return sizeof(uint32_t) * (uint64_t)levels * LF_MAX(cells->rate_slots, 1);
}

/* Chooses what decides the rates of patches, and lists it. */
static loft_status list_rate_source(const loft_patches *patches, const lf_plan_desc *plan,
                                    lf_sources sources, lf_dispatch *dispatch, uint32_t *bias)
{
    lf_device *device = &patches->context->device;
    const lf_cells *cells = &patches->cells;
    size_t first = sources.first, count = sources.end - first;
    if (plan->request.by_host) {
        lf_buffer rates = plan->buffers->host_rates;
        if (!plan->desc->edge_rates)
            LF_TRY(lf_borrow(device, plan->desc->edge_rate_buffer, 0, lf_host_rate_bytes(cells),
                             &rates));
        dispatch->variant.constants[LF_RATES_FROM] = LF_RATES_FROM_HOST;
        *bias = lf_slice_items(device, &dispatch->buffers[LF_BUFFER_HOST_RATES], rates, 4 * first,
                               4 * count, sizeof(uint32_t));
    } else if (plan->request.surveyed && cells->surveys.name) {
        dispatch->variant.constants[LF_RATES_FROM] = LF_RATES_FROM_SURVEYS;
        *bias = lf_list_surveys(patches, sources, dispatch);
    }
    return LOFT_OK;
}

loft_status lf_start_demanding(const loft_patches *patches, const lf_plan_desc *plan,
                               const lf_window *window, lf_dispatch *dispatch, lf_window_args *args)
{
    dispatch->variant.constants[LF_EXTRA_LEVELS] = (int)plan->levels - 1;
    dispatch->variant.constants[LF_CURVES] = patches->nets.curves;
    dispatch->variant.constants[LF_LIMITED] = plan->request.limited;
    dispatch->buffers[LF_BUFFER_DEMANDS] = plan->demands;
    dispatch->buffers[LF_BUFFER_RATES] = plan->rates;
    if (plan->request.graded)
        dispatch->buffers[LF_BUFFER_GRADINGS] = lf_whole(plan->buffers->gradings);
    *args = lf_list_window(patches, plan->list, window, dispatch);
    return list_rate_source(patches, plan, window->sources, dispatch, &args->rate_bias);
}
