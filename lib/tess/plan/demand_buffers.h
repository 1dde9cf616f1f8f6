/* The buffers that demand.comp and grade.comp share. */
#ifndef LF_DEMAND_BUFFERS_H
#define LF_DEMAND_BUFFERS_H

#include "tess/plan/plan_desc.h"

/* The bytes of the demands and of the rates, in a plan of so many levels. */
uint64_t lf_demand_bytes(const lf_cells *cells, uint32_t levels, bool graded);
uint64_t lf_rate_bytes(const lf_cells *cells, uint32_t levels);

static inline size_t lf_host_rate_bytes(const lf_cells *cells)
{
    return cells->count * sizeof(uint32_t[4]);
}

/* Starts a dispatch of a kernel that includes request.glsl, on one window. */
loft_status lf_start_demanding(const loft_patches *patches, const lf_plan_desc *plan,
                               const lf_window *window, lf_dispatch *dispatch,
                               lf_window_args *args);

#endif
