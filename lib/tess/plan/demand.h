/* The pass that turns a request into the rates that each cell and each edge needs. */
#ifndef LF_DEMAND_H
#define LF_DEMAND_H

#include "tess/plan/plan_desc.h"

/* The set's measures must be up to date. It culls the instances and grades cells on the way. */
loft_status lf_demand(const loft_patches *patches, const lf_plan_desc *plan);

#endif
