/* Intercepts GL's entry points, by replacing libepoxy's pointers to them.
 *
 * It counts waits and objects, can make allocations fail, and surrounds each buffer with the
 * checks that a driver need not make: barriers between a shader's write and the next use, and guard
 * words after the end. */
#ifndef SPY_H
#define SPY_H

#include "support.h"

/* Text to put into each kernel's source, after the first match. */
typedef struct spy_edit {
    const char *after, *insert;
} spy_edit;

typedef struct spy_state {
    int waits, allocations, compiles, live_objects, flushes;
    uint64_t groups; /* of direct dispatches */
    int lag,
        frame; /* see lag.h; the test advances the frame. With no lag, any readback is a wait */
    const spy_edit *edits; /* ends with NULLs */
    bool runs_nothing;     /* kernels are neither compiled nor run */
    int fail_allocation;   /* counts down; at 1, the allocation fails */
    GLbitfield ignored_barriers;
    char fault[200];     /* the first missing barrier or broken guard */
    const char *dump_to; /* a folder for the source of each kernel */
    bool fetches;        /* some kernel reads through a texture */
} spy_state;

extern spy_state spy;

void spy_start(void);
void spy_stop(void);

#endif
