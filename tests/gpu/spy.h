/* Intercepts GL's entry points, by replacing libepoxy's pointers to them.
 *
 * It counts waits and objects, can make allocations fail, and surrounds each buffer with the
 * checks that a driver need not make: barriers between a shader's write and the next use, and guard
 * words after the end. */
#ifndef SPY_H
#define SPY_H

#include "support.h"

typedef struct spy_state {
    int waits, allocations, compiles, live_objects;
    int fail_allocation; /* counts down; at 1, the allocation fails */
    GLbitfield ignored_barriers;
    char fault[200];     /* the first missing barrier or broken guard */
    const char *dump_to; /* a folder for the source of each kernel; they are then not compiled */
    bool fetches;        /* some kernel reads through a texture */
} spy_state;

extern spy_state spy;

void spy_start(void);
void spy_stop(void);

#endif
