#include "gpu/fence.h"

void lf_fence_set(GLsync *fence)
{
    *fence = glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
}

bool lf_fence_passed(GLsync *fence, bool *flushed)
{
    if (!*fence) { /* GL had no memory for it; a later one will do */
        lf_fence_set(fence);
        *flushed = false;
    }
    GLint status = GL_UNSIGNALED;
    if (*fence)
        glGetSynciv(*fence, GL_SYNC_STATUS, 1, NULL, &status);
    if (status != GL_SIGNALED && !*flushed) {
        glFlush();
        *flushed = true;
    }
    return status == GL_SIGNALED;
}

void lf_fence_delete(const lf_device *device, GLsync *fence)
{
    if (*fence && device->reachable)
        glDeleteSync(*fence);
    *fence = NULL;
}
