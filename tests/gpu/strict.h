/* Makes the driver as unforgiving as a GPU may be. llvmpipe zeroes new buffers, keeps invalidated
 * ones, binds at any multiple of 16 bytes, and ignores an index past the end of a binding.
 *
 * Between strict_start() and strict_stop():
 * - each buffer that Loft makes or invalidates is filled with rubbish;
 * - storage bindings must start at a multiple of 256 bytes, and GL says so;
 * - each kernel checks every index into a storage block.
 *
 * It works by replacing libepoxy's pointers. LOFT_TEST_STRICT=1 runs all the tests that way. */
#ifndef STRICT_H
#define STRICT_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct strict_state {
    char fault[200];  /* the first; a test that leaves one fails */
    size_t cut_bytes; /* makes every storage binding that much shorter */
} strict_state;

extern strict_state strict;

/* They may nest. Kernels that were compiled before are not checked. */
void strict_start(void);
void strict_stop(void);

/* What another hook must call in the driver's place, so that it does not bypass these. */
void (*driver_function(const char *name))(void);

#ifdef __cplusplus
}
#endif

#endif
