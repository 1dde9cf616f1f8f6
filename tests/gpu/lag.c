#include "gpu/lag.h"

#include "gpu/spy.h"

enum { NAMES = 1 << 16 };

/* For each buffer, the frame in which that work finishes. */
static int used_until[NAMES], written_until[NAMES];

typedef struct fence_model {
    int until;
    int flushes; /* when it was made */
} fence_model;

void lag_note_use(GLuint buffer, bool writes)
{
    used_until[buffer % NAMES] = spy.frame + spy.lag;
    if (writes)
        written_until[buffer % NAMES] = spy.frame + spy.lag;
}

void lag_forget(GLuint buffer)
{
    used_until[buffer % NAMES] = written_until[buffer % NAMES] = 0;
}

bool lag_is_in_use(GLuint buffer)
{
    return used_until[buffer % NAMES] > spy.frame;
}

bool lag_is_being_written(GLuint buffer)
{
    return written_until[buffer % NAMES] > spy.frame;
}

GLsync GLAPIENTRY lag_fence(GLenum condition, GLbitfield flags)
{
    (void)condition, (void)flags;
    fence_model *fence = malloc(sizeof *fence);
    TRUE(fence);
    *fence = (fence_model){spy.frame + spy.lag, spy.flushes};
    spy.live_objects++;
    return (GLsync)fence;
}

void GLAPIENTRY lag_fence_status(GLsync fence, GLenum name, GLsizei size, GLsizei *length,
                                 GLint *value)
{
    TRUE(name == GL_SYNC_STATUS && size == 1);
    const fence_model *model = (const fence_model *)fence;
    bool passed = spy.frame >= model->until && spy.flushes > model->flushes;
    *value = passed ? GL_SIGNALED : GL_UNSIGNALED;
    if (length)
        *length = 1;
}

void GLAPIENTRY lag_delete_fence(GLsync fence)
{
    spy.live_objects--;
    free(fence);
}
