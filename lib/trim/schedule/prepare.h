/* Prepares trimmed faces for the GPU. It needs no GL. */
#ifndef LF_PREPARE_H
#define LF_PREPARE_H

#include "base/pool.h"
#include "trim/prepared.h"
#include "trim/stages.h"

typedef struct lf_preparation lf_preparation;

/* Lets tests and debugging tools look at each face round each stage. Either function may be NULL.
 * `after` is called whatever came of the stage, unless it must wait; the face has been moved on by
 * then. They may end the preparation as a failed allocation does, by lf_raise(). */
typedef struct lf_observer {
    void (*before)(void *user, const lf_preparation *p, const lf_face *face, lf_stage stage);
    void (*after)(void *user, const lf_preparation *p, const lf_face *face, lf_stage stage);
    void *user;
} lf_observer;

typedef struct lf_prepare_options {
    /* If false, all is done on the caller's thread, and within the budget of the arena's heap. */
    bool parallel;
    loft_tasks tasks;
    loft_progress progress;
    lf_observer observer; /* only if not `parallel` */
} lf_prepare_options;

/* What a face needs to be worked on beside others. */
typedef struct lf_workspace {
    lf_heap heap; /* unless all the faces use the caller's */
    lf_arena arena;
    lf_topology draft;
    loft_status status; /* of its latest work: a failure is one to allocate */
    lf_outcome outcome; /* otherwise LF_DONE, or LF_WAIT */
} lf_workspace;

struct lf_preparation {
    lf_arena *arena; /* for what no one face owns */
    const loft_faces_desc *desc;
    lf_prepare_options options;
    lf_topology topology;
    lf_face *faces;

    lf_workspace *workspaces; /* one for each face */
    lf_pool *pool;
    uint32_t waves;
    uint32_t *queue; /* room for the number of each face */
    uint32_t queued; /* faces for which the latest work was due */
    double done;     /* the share that the host has been told of */
};

/* All that `prepared` points to belongs to the arena.
 * A face that fails is left out; the call fails only for want of memory, or if it is cancelled. */
loft_status lf_prepare_faces(lf_arena *arena, const loft_faces_desc *desc,
                             const lf_prepare_options *options, lf_prepared_faces *prepared);

/* run_stage.c: the parts of that call that replay one face. Use them inside lf_arena_try(), with
 * `arena` and `desc` set, and free each face's scratch afterwards. */
void lf_begin_preparation(lf_preparation *p);
/* Runs `face->stage`, and sets the next. */
lf_outcome lf_run_stage(lf_preparation *p, lf_face *face);

#endif
