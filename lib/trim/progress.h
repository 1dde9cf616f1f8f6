/* Where a face stands in its preparation, and what a stage can make of it. */
#ifndef LF_PROGRESS_H
#define LF_PROGRESS_H

/* stages.h describes each. */
typedef enum lf_stage {
    LF_READ_LOOPS,
    LF_CLOSE_BOUNDARY,
    LF_LAY_LATTICE,
    LF_CUT_AT_LATTICE,
    LF_CUT_AT_TURNS,
    LF_TRIANGULATE,
    LF_FORM_CELLS,
    LF_REFINE,
    LF_ZIP,
    LF_JOIN_LOOSE_PIECES,
    LF_CLAIM_EDGES,
    LF_WRITE_RECORDS,
    LF_STAGE_COUNT,

    /* In place of a next stage. */
    LF_PREPARED = LF_STAGE_COUNT,
    LF_LEFT_OUT
} lf_stage;

/* A face that one method gives up on starts again with the next. */
typedef enum lf_method {
    LF_CAREFUL,
    LF_PLAIN,    /* pieces count as straight, and those that cross are not untangled */
    LF_UNOPENED, /* the same, and a closed surface is not cut open */
    LF_FLAT      /* no cells: fillers span its loops. It is only for a face that has neighbours. */
} lf_method;

/* With the last two, the reason is in the error of the face's heap. */
typedef enum lf_outcome {
    LF_DONE,
    LF_WAIT,        /* the stage cannot work in a draft; it must run again, alone */
    LF_NEXT_METHOD, /* the method gives up */
    LF_LEAVE_OUT    /* no method could mesh the face */
} lf_outcome;

/* Returns from the calling function unless `call` gives LF_DONE. */
#define LF_STEP(call)                                                                              \
    do {                                                                                           \
        lf_outcome stepped_ = (call);                                                              \
        if (stepped_ != LF_DONE)                                                                   \
            return stepped_;                                                                       \
    } while (0)

/* The same for a call that gives a loft_status. Its failure leaves the face out. */
#define LF_STEP_OR_LEAVE_OUT(call) LF_STEP((call) == LOFT_OK ? LF_DONE : LF_LEAVE_OUT)

#endif
