/* How many primitives an adaptive mesh makes room for, when it may not wait for its plan. */
#ifndef LF_CAPACITY_H
#define LF_CAPACITY_H

#include "tess/plan/plan.h"

/* Sets the plan's capacity. With LOFT_FIT, it also sets the estimate that this was made from. */
loft_status lf_choose_capacity(const loft_patches *patches, loft_mesh *mesh, lf_plan_desc *plan,
                               double *estimate);

#endif
