/* The state of a GL-shaped evaluator. */
#ifndef LF_EVAL_H
#define LF_EVAL_H

#include "eval/repeats.h"

#include <loft/eval.h>

/* Maps of one dimension, in the order of GL's enums. */
enum {
    LF_COLOR_4,
    LF_INDEX_1,
    LF_NORMAL_3,
    LF_TEXTURE_1,
    LF_TEXTURE_4 = LF_TEXTURE_1 + 3,
    LF_VERTEX_3,
    LF_VERTEX_4,
    LF_TARGETS_EACH,
    LF_AUTO_NORMAL_BIT = 2 * LF_TARGETS_EACH /* in `enabled`, after the maps */
};

enum { LF_STACK_DEPTH = 16, LF_MOST_VERTICES = 1 << 25 };

typedef struct lf_map {
    uint32_t components, order[2];
    double domain[2][2];
    LF_ARRAY(double) points; /* as GetMap gives them, v varying fastest; empty at first */
    uint64_t batch;          /* in which they were last copied to the jobs, */
    uint32_t first_point;    /* and where */
} lf_map;

typedef struct lf_grid_axis {
    int32_t segments;
    double ends[2];
} lf_grid_axis;

/* What push_attrib can save. */
typedef struct lf_attributes {
    uint32_t enabled;
    lf_grid_axis grid1, grid2[2];
    lf_float4 current[LF_CHANNELS];
    uint32_t mask; /* on the stack: which of these were saved */
} lf_attributes;

/* Where a channel's latest job and constant value are, so that the next vertex can share them. */
typedef struct lf_trail {
    size_t job;        /* 1 + its index, or 0 */
    uint32_t constant; /* 1 + its index among the points, or 0 */
} lf_trail;

/* Someone else may keep the evaluator's state for a time. This says whose copy is current. */
typedef enum lf_holder {
    LF_UNTOUCHED, /* the evaluator's, and it is still the initial state */
    LF_EVALUATOR,
    LF_KEEPER,
    LF_BORROWED /* the keeper's, of which the evaluator has copied what one draw needs */
} lf_holder;

/* What the evaluator asks of that keeper. */
typedef struct lf_state_keeper {
    void (*fetch)(loft_eval *eval);      /* copies the whole state into the evaluator */
    void (*after_list)(loft_eval *eval); /* it may take the state again */
    void (*forget)(loft_eval *eval);     /* the evaluator is being destroyed */
} lf_state_keeper;

struct loft_eval {
    lf_holder holder;
    const lf_state_keeper *keeper; /* NULL until it has had one */
    lf_attachment *attachments;
    loft_context *context;
    uint32_t error;

    /* See current.h. */
    const void *gl_context; /* its handle; NULL if that is not known, or has gone to another */
    loft_eval *next_known;
    bool is_stand_in;

    lf_map maps[2][LF_TARGETS_EACH];
    lf_attributes state, stack[LF_STACK_DEPTH];
    uint32_t depth;

    bool inside; /* between begin and end */
    uint32_t primitive, primitive_start;

    bool listing;
    loft_status failure; /* something could not be recorded, for this reason: */
    loft_error failure_detail;
    uint64_t batch;
    lf_jobs jobs;
    lf_trail trails[LF_CHANNELS];
    lf_buffer current_buffer; /* the current values, for draws that are not of jobs */
    loft_mesh *mesh;          /* for drawing at once; it also keeps the locations */
    lf_repeats *repeats;
};

/* Raises a GL error, and gives false. */
bool lf_eval_error(loft_eval *eval, uint32_t error, const char *format, ...) LF_PRINTF(3, 4);

/* Before the evaluator uses its state. */
void lf_take_state(loft_eval *eval);

/* False for a NULL evaluator, and with an error between begin and end. */
bool lf_eval_outside(loft_eval *eval, const char *call);

/* The bit of a map or of AUTO_NORMAL in `enabled`, or -1. */
int lf_eval_capability(uint32_t name);

/* How many values a glGet name has, or 0 if it is not the evaluator's. */
size_t lf_eval_value_count(const loft_eval *eval, uint32_t name);

/* The map that a target names, or NULL with an error. */
lf_map *lf_eval_find_map(loft_eval *eval, uint32_t target, const char *call);

/* The map's points, or its initial point. */
const double *lf_map_points(const loft_eval *eval, const lf_map *map);

#endif
