/* Old programs send the same small patches in every frame, each as a draw of its own. Evaluating
 * one takes uploads, a dispatch and a barrier, which cost far more than drawing it. So an evaluator
 * keeps the meshes of draws that are likely to come again, and knows them by all their inputs. */
#ifndef LF_REPEATS_H
#define LF_REPEATS_H

#include "tess/evaluate/jobs.h"

typedef struct lf_repeats lf_repeats;

/* Gives a kept mesh that holds these jobs, evaluated now or earlier; or NULL if they are not worth
 * keeping, or there is no room. `*repeats` starts as NULL. */
loft_status lf_find_repeat(loft_context *context, lf_repeats **repeats, lf_jobs *jobs,
                           loft_mesh **mesh);

void lf_repeats_destroy(loft_context *context, lf_repeats *repeats);

#endif
