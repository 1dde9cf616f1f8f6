/* The context, and the frame round every public call. */
#ifndef LF_CONTEXT_H
#define LF_CONTEXT_H

#include "base/attachments.h"
#include "base/maths.h"
#include "gpu/dispatch.h"

struct loft_context {
    lf_heap heap;
    lf_device device;
    loft_kernel kernel;
    size_t users; /* the host's handle and each live object */
    uint64_t last_id;
    loft_error last_error;
    lf_attachment *attachments;
};

/* Runs `work` as a public call: on the right GL context, with the host's state restored after. */
#define LF_CALL(context, work)                                                                     \
    lf_leave(context, lf_begin_call(&(context)->device) == LOFT_OK ? (work) : LOFT_ERROR_CONTEXT)

/* Reports a failure whose detail is in the heap's error, and passes the status on. */
loft_status lf_report(loft_context *context, loft_status status);
/* The same, after it has restored the host's state. */
loft_status lf_leave(loft_context *context, loft_status status);

/* For the evaluator, whose map calls depend on it. */
static inline uint32_t lf_host_texture_unit(const loft_context *context)
{
    return lf_active_texture(&context->device.state);
}

/* A zeroed object that keeps the context alive, or NULL. */
void *lf_object_new(loft_context *context, size_t size);
void lf_object_free(loft_context *context, void *object);

/* Starts a public destroy call. If the GL context is gone, only CPU memory can be freed. */
void lf_begin_destroy(loft_context *context);

#endif
