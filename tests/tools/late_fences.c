/* Preloaded into the viewer, this makes its GPU seem to run behind: a fence passes only once three
 * more have been made. It replaces libepoxy's pointers. */
#include <epoxy/gl.h>
#include <stdlib.h>

enum { LAG = 3 };

static long fences_made;

static GLsync GLAPIENTRY make_fence(GLenum condition, GLbitfield flags)
{
    (void)condition, (void)flags;
    long *number = malloc(sizeof *number);
    if (number)
        *number = ++fences_made;
    return (GLsync)number;
}

static void GLAPIENTRY get_status(GLsync fence, GLenum name, GLsizei size, GLsizei *length,
                                  GLint *value)
{
    (void)name, (void)size;
    *value = fences_made >= *(const long *)fence + LAG ? GL_SIGNALED : GL_UNSIGNALED;
    if (length)
        *length = 1;
}

static void GLAPIENTRY delete_fence(GLsync fence)
{
    free(fence);
}

__attribute__((constructor)) static void replace_fences(void)
{
    epoxy_glFenceSync = make_fence;
    epoxy_glGetSynciv = get_status;
    epoxy_glDeleteSync = delete_fence;
}
