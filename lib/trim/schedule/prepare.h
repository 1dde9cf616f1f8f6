/* Prepares trimmed faces for the GPU. It needs no GL. */
#ifndef LF_PREPARE_H
#define LF_PREPARE_H

#include "trim/schedule/preparation.h"

typedef struct lf_prepare_options {
    /* If false, all is done on the caller's thread, and within the budget of the arena's heap. */
    bool parallel;
    loft_tasks tasks;
    loft_progress progress;
    lf_observer observer; /* only if not `parallel` */
} lf_prepare_options;

/* All that `prepared` points to belongs to the arena.
 * A face that fails is left out; the call fails only for want of memory, or if it is cancelled. */
loft_status lf_prepare_faces(lf_arena *arena, const loft_faces_desc *desc,
                             const lf_prepare_options *options, lf_prepared_faces *prepared);

#endif
