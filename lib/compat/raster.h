/* GL's state that decides how a GLU shape is sampled. */
#ifndef LF_RASTER_H
#define LF_RASTER_H

#include "gpu/device.h"

typedef struct lf_transforms {
    float model_view[16], projection[16];
    int32_t viewport[4];
} lf_transforms;

/* A core context has no matrices, so there they are the identity. */
lf_transforms lf_get_transforms(lf_gl_kind kind);

#endif
