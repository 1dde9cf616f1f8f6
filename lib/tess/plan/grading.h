/* Grading gives a cell that a view is close to, or that has uneven weights, an uneven grid, which
 * is fine only where the view needs it. demand.comp queues such cells, and grade.comp makes their
 * demands. */
#ifndef LF_GRADING_H
#define LF_GRADING_H

#include "tess/plan/plan_desc.h"

/* The size of a set's buffer of gradings. */
uint64_t lf_grading_bytes(const loft_patches *patches, const lf_plan_desc *plan);

/* Empties the queue, and gives what demand.comp needs to fill it. */
lf_queue_args lf_start_queue(const loft_patches *patches, const lf_plan_desc *plan);

/* Grades the cells that demand.comp has queued. */
loft_status lf_grade(const loft_patches *patches, const lf_plan_desc *plan,
                     const lf_demand_args *demanded);

#endif
