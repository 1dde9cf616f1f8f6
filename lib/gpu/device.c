#include "gpu/device.h"

#include "base/maths.h"
#include "gpu/fixed_pipeline.h"
#include "gpu/views.h"
#include "platform/libraries.h"

#include <stdio.h>
#include <stdlib.h>

lf_gl_kind lf_current_gl(void)
{
    const char *version = (const char *)glGetString(GL_VERSION);
    if (!version)
        return LF_NO_GL;
    char *end; /* OpenGL ES puts words first, and so reads as 0 */
    long major = strtol(version, &end, 10), minor = *end == '.' ? strtol(end + 1, NULL, 10) : 0;
    if (major < 4 || (major == 4 && minor < 3))
        return LF_OLD_GL;
    GLint profile = 0, flags = 0;
    glGetIntegerv(GL_CONTEXT_PROFILE_MASK, &profile);
    glGetIntegerv(GL_CONTEXT_FLAGS, &flags);
    bool is_core =
        (profile & GL_CONTEXT_CORE_PROFILE_BIT) || (flags & GL_CONTEXT_FLAG_FORWARD_COMPATIBLE_BIT);
    return is_core ? LF_CORE_GL : LF_COMPATIBILITY_GL;
}

const void *lf_gl_context_handle(void)
{
    const void *handle = lf_ask_window_system(false);
    return handle || !glGetString(GL_VERSION) ? handle : lf_ask_window_system(true);
}

static loft_status check_version(lf_gl_kind kind, loft_error *error)
{
    if (kind == LF_NO_GL)
        return LF_FAIL(error, LOFT_ERROR_CONTEXT,
                       "no OpenGL context is current on this thread; Loft needs OpenGL 4.3");
    if (kind == LF_OLD_GL)
        return LF_FAIL(error, LOFT_ERROR_CONTEXT, "Loft needs OpenGL 4.3, but the context is %s",
                       (const char *)glGetString(GL_VERSION));
    return LOFT_OK;
}

/* GL would record half of Loft's calls in the list, and run the other half. */
static loft_status check_no_list(const lf_device *device)
{
    if (device->core_profile || !lf_is_compiling_list())
        return LOFT_OK;
    return LF_FAIL(&device->heap->error, LOFT_ERROR_CONTEXT,
                   "a display list is being compiled; make this call before glNewList or after "
                   "glEndList");
}

static void read_limits(lf_device *device, const loft_context_desc *desc)
{
    GLint64 block = 0;
    GLint alignment = 0, groups = 0;
    glGetInteger64v(GL_MAX_SHADER_STORAGE_BLOCK_SIZE, &block);
    glGetIntegerv(GL_SHADER_STORAGE_BUFFER_OFFSET_ALIGNMENT, &alignment);
    glGetIntegeri_v(GL_MAX_COMPUTE_WORK_GROUP_COUNT, 0, &groups);

    /* The caps also bound the work of kernels that state no cost: see cost.h. */
    device->max_block = (size_t)LF_MIN(block, (GLint64)1 << 27);
    device->max_groups = (uint32_t)LF_MIN(groups, 65535);
    device->alignment = (size_t)LF_MAX(alignment, 16);
    if (desc->max_block_bytes)
        device->max_block = LF_MIN(device->max_block, desc->max_block_bytes / 16 * 16);
    if (desc->max_groups)
        device->max_groups = LF_MIN(device->max_groups, desc->max_groups);
}

static const char *gl_string(GLenum name)
{
    const char *text = (const char *)glGetString(name);
    return text ? text : "unknown";
}

loft_status lf_device_open(lf_device *device, lf_heap *heap, const loft_context_desc *desc)
{
    lf_gl_kind kind = lf_current_gl();
    LF_TRY(check_version(kind, &heap->error));
    *device = (lf_device){.heap = heap, .log = desc->log, .log_user = desc->log_user};
    device->state.keeping = desc->flags & LOFT_NO_QUERIES ? LF_KEEP_NOTHING
                            : desc->skip_state_restore    ? LF_KEEP_PROGRAM
                                                          : LF_KEEP_ALL;
    read_limits(device, desc);
    device->core_profile = kind == LF_CORE_GL;
    LF_TRY(check_no_list(device));

    snprintf(device->name, sizeof device->name, "%s", gl_string(GL_RENDERER));
    device->quirks = lf_find_quirks(device->name, gl_string(GL_VENDOR), gl_string(GL_VERSION));
    device->software = strstr(device->name, "llvmpipe") || strstr(device->name, "softpipe") ||
                       strstr(device->name, "SwiftShader") || strstr(device->name, "Basic Render");
    device->coalesced = !device->software || desc->kernel.walk == LOFT_WALK_COLUMNS;
    device->group_size = desc->kernel.group_size ? desc->kernel.group_size
                         : device->software      ? 32
                                                 : 64;

    snprintf(device->label, sizeof device->label, "Loft %p", (void *)device);
    glGenVertexArrays(1, &device->marker);
    lf_bind_vertex_array(&device->state, device->marker);
    glObjectLabel(GL_VERTEX_ARRAY, device->marker, -1, device->label);
    lf_restore_state(&device->state);
    /* libepoxy finds a function at its first call, and aborts if no context is current then. So the
     * functions that detect a missing context get their first call here. */
    return lf_device_check(device);
}

void lf_device_close(lf_device *device)
{
    if (device->reachable) {
        lf_drop_all_views(device);
        glDeleteVertexArrays(1, &device->marker);
    }
}

loft_status lf_device_check(lf_device *device)
{
    /* A lost context, like no context, answers no query. */
    char label[sizeof device->label] = "";
    const bool can_ask = !LF_LOADER_FORGETS || lf_current_gl() > LF_OLD_GL;
    if (can_ask && glIsVertexArray(device->marker))
        glGetObjectLabel(GL_VERTEX_ARRAY, device->marker, sizeof label, NULL, label);
    device->reachable = strcmp(label, device->label) == 0;
    if (!device->reachable)
        return LF_FAIL(&device->heap->error, LOFT_ERROR_CONTEXT,
                       "the OpenGL context that this Loft context was created on is not current on "
                       "this thread, or was lost");
    return LOFT_OK;
}

loft_status lf_begin_call(lf_device *device)
{
    if (device->state.keeping != LF_KEEP_NOTHING) {
        LF_TRY(lf_device_check(device));
        return check_no_list(device);
    }
    device->reachable = true;
    return LOFT_OK;
}

void lf_log(const lf_device *device, loft_log_level level, const char *message)
{
    if (device->log)
        device->log(device->log_user, level, message);
}
