/* The GL context: its limits, and whether it is still the current one. */
#ifndef LF_DEVICE_H
#define LF_DEVICE_H

#include "base/heap.h"
#include "gpu/quirks.h"
#include "gpu/state.h"
#include "shared/constants.h"

#include <loft/context.h>

typedef struct lf_buffer {
    GLuint name;
    bool is_hosts;
    size_t size;
} lf_buffer;

/* What a buffer is to a kernel: LF_BUFFER_POINTS and so on. */
#define LF_BUFFER_ENUM(name) LF_BUFFER_##name,
typedef enum lf_buffer_name { LF_BUFFERS(LF_BUFFER_ENUM) LF_BUFFER_NAMES } lf_buffer_name;

/* See views.h. */
typedef struct lf_view {
    GLuint texture;
    lf_slice of;
} lf_view;

/* Why kernels are run. In the last case they are only started compiling, and do not run. */
typedef enum lf_purpose { LF_TO_EVALUATE, LF_TO_COMPILE, LF_TO_START_COMPILING } lf_purpose;

typedef struct lf_device {
    lf_heap *heap;
    void (*log)(void *user, loft_log_level level, const char *message);
    void *log_user;

    char name[128];
    bool core_profile;
    bool software; /* it runs on the CPU */
    /* It gets the kernels and limits that are meant for GPUs: neighbouring invocations write
     * neighbouring addresses. Otherwise each writes a run of its own, which is faster on a CPU. */
    bool coalesced;
    uint32_t quirks; /* LF_QUIRK_ bits */
    size_t max_block, alignment;
    uint32_t max_groups, group_size;

    GLuint marker; /* a labelled vertex array, which no other GL context has */
    char label[40];
    bool reachable; /* the context was current and alive at the start of this call */

    lf_state state;
    lf_view views[LF_BUFFER_NAMES];
    lf_buffer staging; /* for lf_update() */
    lf_buffer reading; /* for lf_download() */
    lf_buffer scrap;   /* for lf_mark_in_use() */
    lf_buffer groups;  /* the size of a dispatch whose tasks the GPU has counted */
    LF_ARRAY(struct lf_program) programs;
    lf_purpose purpose;
    uint64_t dispatches, draws;
    uint64_t unflushed_cost; /* see cost.h */
} lf_device;

/* What the thread's current GL context is to Loft. An old one is below OpenGL 4.3, or OpenGL ES. */
typedef enum lf_gl_kind { LF_NO_GL, LF_OLD_GL, LF_COMPATIBILITY_GL, LF_CORE_GL } lf_gl_kind;
lf_gl_kind lf_current_gl(void);
/* The window system's handle for it, or NULL. */
const void *lf_gl_context_handle(void);

loft_status lf_device_open(lf_device *device, lf_heap *heap, const loft_context_desc *desc);
void lf_device_close(lf_device *device);

/* Checks that the device's GL context is current and not lost, and sets `reachable`. */
loft_status lf_device_check(lf_device *device);

/* Starts a public call. It makes that check, unless the host has asked for no queries. */
loft_status lf_begin_call(lf_device *device);

void lf_log(const lf_device *device, loft_log_level level, const char *message);

#endif
