/* Takes the faces of one body through the stages of stages.h. */
#ifndef LF_PREPARATION_H
#define LF_PREPARATION_H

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

/* What a face needs to be worked on beside others. */
typedef struct lf_workspace {
    lf_heap heap; /* unless all the faces use the caller's */
    lf_arena arena;
    lf_topology draft;
    loft_status status; /* of its latest work: a failure is one to allocate */
    lf_outcome outcome; /* otherwise LF_DONE, or LF_WAIT */
} lf_workspace;

struct lf_preparation {
    lf_arena *arena;             /* for what no one face owns */
    const loft_faces_desc *desc; /* the body's faces */
    uint32_t first_face;         /* of those, in the model */
    bool parallel;               /* each face then has a heap of its own */
    loft_progress progress;
    lf_observer observer;
    lf_topology topology;
    lf_face *faces;
    LF_ARRAY(loft_edge_source) edges;

    lf_workspace *workspaces; /* one for each face */
    lf_pool *pool;
    uint32_t waves;
    uint32_t *queue; /* room for the number of each face */
    uint32_t queued; /* faces for which the latest work was due */
    double done;     /* the share that `progress` has been told of */
};

/* What a body adds to the size of the model. */
typedef struct lf_model_extent {
    lf_box vertices;
    double largest_face;
} lf_model_extent;

#define LF_OPENING_SHARE 0.13 /* about, of the time that a body takes */
#define LF_CANCELLED_TEXT "preparing the faces was cancelled"

/* Use the first two inside lf_arena_try(), with the fields up to `observer` and the pool set. They
 * raise an error for want of memory, or if `progress` cancels. A face that fails is left out. */

/* Runs the stages that need not know the size of the model. */
lf_model_extent lf_open_body(lf_preparation *p);
/* Runs the rest, once the topology has the model's size and origin. The result is from memory of
 * `arena`, which must be on the heap of the preparation's. */
void lf_finish_body(lf_preparation *p, lf_arena *arena, lf_prepared_body *prepared);
/* Frees what the faces hold, however far they have come. */
void lf_close_body(lf_preparation *p);

/* run_stage.c: the parts of those calls that replay one face. Use them inside lf_arena_try(), with
 * `arena` and `desc` set, and free each face's scratch afterwards. */
void lf_begin_preparation(lf_preparation *p);
/* Runs `face->stage`, and sets the next. */
lf_outcome lf_run_stage(lf_preparation *p, lf_face *face);

#endif
