/* Fences, which tell without waiting whether the GPU has done the work before them. */
#ifndef LF_FENCE_H
#define LF_FENCE_H

#include "gpu/device.h"

void lf_fence_set(GLsync *fence);
/* A fence never passes until it has been sent to the GPU. This sends it, unless `flushed` is set.
 */
bool lf_fence_passed(GLsync *fence, bool *flushed);
void lf_fence_delete(const lf_device *device, GLsync *fence);

#endif
