#include "tess/context.h"

uint32_t loft_version(void)
{
    return LOFT_VERSION_NUMBER;
}

static loft_status check_desc(const loft_context_desc *desc, loft_error *error)
{
    LF_TRY(LF_CHECK_RESERVED(error, desc));
    const loft_kernel *kernel = &desc->kernel;
    if (!desc->allocator.allocate != !desc->allocator.release)
        return LF_REFUSE(error, "the allocator needs both allocate and release, or neither");
    LF_TRY(lf_check_flags(error, desc->flags, LOFT_NO_QUERIES));
    if (desc->max_block_bytes && desc->max_block_bytes < 65536)
        return LF_REFUSE(error, "max_block_bytes is %zu; it must be at least 65536",
                         desc->max_block_bytes);
    if ((unsigned)kernel->walk > LOFT_WALK_COLUMNS)
        return LF_REFUSE(error, "kernel.walk is %d, which is no loft_walk", (int)kernel->walk);
    if (kernel->lines > 64 || kernel->run > 64 || kernel->group_size > 1024)
        return LF_REFUSE(error,
                         "the kernel has %u lines, a run of %u and groups of %u; "
                         "the limits are 64, 64 and 1024",
                         kernel->lines, kernel->run, kernel->group_size);
    return LOFT_OK;
}

static loft_status create(const loft_context_desc *desc, lf_heap *heap, loft_context **result)
{
    if (!result)
        return LF_REFUSE(&heap->error, "the pointer for the new context is NULL");
    *result = NULL;
    LF_TRY(check_desc(desc, &heap->error));
    loft_context *context = lf_alloc(heap, 1, sizeof *context);
    if (!context)
        return LOFT_ERROR_MEMORY;
    *context = (loft_context){.heap = *heap, .kernel = desc->kernel, .users = 1};
    loft_status status = lf_device_open(&context->device, &context->heap, desc);
    if (status == LOFT_OK)
        status = lf_reserve_staging(&context->device);
    lf_restore_state(&context->device.state);
    if (status != LOFT_OK) {
        lf_device_close(&context->device);
        heap->error = context->heap.error;
        lf_free(heap, context);
        return status;
    }
    *result = context;
    return LOFT_OK;
}

loft_status loft_context_create(const loft_context_desc *desc, loft_context **context,
                                loft_error *error)
{
    const loft_context_desc defaults = {0};
    desc = desc ? desc : &defaults;
    lf_heap heap = {.allocator = desc->allocator, .budget = desc->memory_budget};
    loft_status status = create(desc, &heap, context);
    if (error)
        *error = heap.error;
    if (status != LOFT_OK && desc->log)
        desc->log(desc->log_user, LOFT_LOG_ERROR, heap.error.message);
    return status;
}

void loft_context_destroy(loft_context *context)
{
    if (!context)
        return;
    lf_begin_destroy(context);
    lf_object_free(context, NULL);
}

const char *loft_context_error(const loft_context *context)
{
    return context ? context->last_error.message : "the context is NULL";
}

void loft_context_get_info(const loft_context *context, loft_context_info *info)
{
    if (!context || !info)
        return;
    const lf_device *device = &context->device;
    *info = (loft_context_info){
        .device = device->name,
        .software = device->software,
        .max_block_bytes = device->max_block,
        .memory_bytes = context->heap.used,
        .peak_memory_bytes = context->heap.peak,
        .programs = device->programs.count,
        .dispatches = device->dispatches,
        .draws = device->draws,
    };
}

loft_status lf_report(loft_context *context, loft_status status)
{
    if (status != LOFT_OK) {
        context->last_error = context->heap.error;
        lf_log(&context->device, LOFT_LOG_ERROR, context->last_error.message);
    }
    return status;
}

loft_status lf_leave(loft_context *context, loft_status status)
{
    lf_restore_state(&context->device.state);
    return lf_report(context, status);
}

void *lf_object_new(loft_context *context, size_t size)
{
    void *object = lf_alloc(&context->heap, 1, size);
    context->users += object != NULL;
    return object;
}

void lf_object_free(loft_context *context, void *object)
{
    lf_free(&context->heap, object);
    if (--context->users)
        return;
    lf_detach_all(&context->heap, &context->attachments, context);
    lf_delete_programs(&context->device);
    lf_release(&context->device, &context->device.staging);
    lf_release(&context->device, &context->device.scrap);
    lf_release(&context->device, &context->device.reading);
    lf_release(&context->device, &context->device.groups);
    lf_device_close(&context->device);
    lf_free(&context->heap, context);
}

void lf_begin_destroy(loft_context *context)
{
    if (lf_device_check(&context->device) != LOFT_OK)
        lf_log(
            &context->device, LOFT_LOG_WARNING,
            "destroying an object without its GL context; its GL objects stay with that context");
}
