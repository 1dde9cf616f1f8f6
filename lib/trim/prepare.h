/* Prepares trimmed faces for the GPU. It needs no GL. */
#ifndef LF_PREPARE_H
#define LF_PREPARE_H

#include "trim/stages.h"

typedef struct lf_preparation lf_preparation;

/* Lets tests and debugging tools look at each face round each stage. Either function may be NULL.
 * `after` is also called when the stage has failed, with the face's `error` set. */
typedef struct lf_observer {
    void (*before)(void *user, const lf_preparation *p, const lf_face *face, lf_stage stage);
    void (*after)(void *user, const lf_preparation *p, const lf_face *face, lf_stage stage);
    void *user;
} lf_observer;

struct lf_preparation {
    lf_arena *arena;
    const loft_faces_desc *desc;
    lf_observer observer;
    lf_topology topology;
    lf_face *faces;
    lf_prepared_faces *prepared;
};

/* All that `prepared` points to belongs to the arena. `observer` may be NULL.
 * A face that fails is left out; the call fails only for want of memory. */
loft_status lf_prepare_faces(lf_arena *arena, const loft_faces_desc *desc,
                             const lf_observer *observer, lf_prepared_faces *prepared);

/* The parts of that call, for replaying one face. Use them inside lf_arena_try(), with `arena`,
 * `desc` and `prepared` set, and free each face's scratch afterwards. */
void lf_begin_preparation(lf_preparation *p);
void lf_run_stage(lf_preparation *p, lf_face *face, lf_stage stage);

#endif
