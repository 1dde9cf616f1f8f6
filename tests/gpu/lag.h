/* A model of a GPU that runs some frames behind the CPU. The spy feeds it.
 *
 * Work that is issued in a frame finishes `spy.lag` frames later. Until then its fences have not
 * passed, and touching its buffers from the CPU counts as a wait. */
#ifndef LAG_H
#define LAG_H

#include "support.h"

/* Queued work reads or writes a buffer. */
void lag_note_use(GLuint buffer, bool writes);
/* The buffer is new, or has new storage. */
void lag_forget(GLuint buffer);

bool lag_is_in_use(GLuint buffer);
bool lag_is_being_written(GLuint buffer);

/* These stand in for GL's. */
GLsync GLAPIENTRY lag_fence(GLenum condition, GLbitfield flags);
void GLAPIENTRY lag_fence_status(GLsync fence, GLenum name, GLsizei size, GLsizei *length,
                                 GLint *value);
void GLAPIENTRY lag_delete_fence(GLsync fence);

#endif
