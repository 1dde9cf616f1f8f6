/* Keeps the work of one submission far below a driver's watchdog, which resets a GPU that is busy
 * with it for about 2 s. docs/gpus.md states the model.
 *
 * Cost is counted in steps. A step blends one control point into a sum and its derivative. */
#ifndef LF_COST_H
#define LF_COST_H

#include "gpu/device.h"

/* At 40 operations a step, this takes 0.1 s on a slow integrated GPU of 100 GFLOPS. */
#define LF_COST_BUDGET ((uint64_t)1 << 28)

/* The most that a vertex can cost, on a net of `points` control points. */
static inline uint32_t lf_vertex_cost(uint32_t points)
{
    const uint32_t sums = 6; /* a pcurve, an edge, the surface and three tries at a limit normal */
    const uint32_t fixed = 16; /* finding its task, and storing it */
    return sums * points + fixed;
}

/* How many things of that cost one dispatch may take. A CPU has no watchdog, and so no limit. */
uint32_t lf_affordable(const lf_device *device, uint32_t cost);

/* Call it before a dispatch. If that would take the submission past the budget, it starts another.
 */
void lf_spend(lf_device *device, uint64_t cost);

#endif
