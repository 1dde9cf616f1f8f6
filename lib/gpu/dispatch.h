/* Running a kernel. One value says all that it reads and writes; nothing carries over from an
 * earlier dispatch. */
#ifndef LF_DISPATCH_H
#define LF_DISPATCH_H

#include "gpu/program.h"
#include "shared/arguments.h"

/* A kernel's struct from shared/arguments.h. */
typedef struct lf_args {
    void *words;
    size_t bytes;
} lf_args;

#define LF_ARGS(args) ((lf_args){&(args), sizeof(args)})

/* A number of things that only the GPU knows: a word of a buffer that fits a storage block. */
typedef struct lf_count {
    lf_buffer buffer; /* or none */
    uint32_t word;
    uint32_t before; /* how many of them come before a dispatch's first task */
} lf_count;

typedef struct lf_dispatch {
    lf_variant variant;
    lf_args args;
    /* By lf_buffer_name. It must list each buffer that the variant declares. A slice of no buffer
     * counts as not listed. */
    lf_slice buffers[LF_BUFFER_NAMES];

    /* Its size is a number of tasks, unless the GPU has written one: three words at the start of
     * `groups`. The caller bounds the cost of those groups, and spends it. */
    uint32_t tasks;
    lf_slice groups;
    /* With this, only the work groups run whose first task is counted. */
    lf_count count;
} lf_dispatch;

/* Runs the tasks in as many of GL's dispatches as the device needs, and fills in the `range` of the
 * arguments for each. With `groups`, it leaves the arguments as they are. */
loft_status lf_run_kernel(lf_device *device, const lf_dispatch *dispatch);

/* Makes what kernels wrote, the host's too, visible to the kernels that follow. */
void lf_barrier_for_kernels(void);
/* Makes it visible to every use that Loft or a host has for a mesh. */
void lf_barrier_for_all(void);

#endif
