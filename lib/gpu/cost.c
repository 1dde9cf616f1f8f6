#include "gpu/cost.h"

#include "base/maths.h"

uint32_t lf_affordable(const lf_device *device, uint32_t cost)
{
    if (!device->coalesced || !cost)
        return UINT32_MAX;
    return (uint32_t)LF_MAX(LF_COST_BUDGET / cost, 1);
}

void lf_spend(lf_device *device, uint64_t cost)
{
    if (!device->coalesced)
        return;
    if (device->unflushed_cost + cost > LF_COST_BUDGET) {
        glFlush();
        device->unflushed_cost = 0;
    }
    device->unflushed_cost += cost;
}
