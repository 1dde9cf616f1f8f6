/* GL's state that decides how a GLU shape is sampled and drawn. */
#ifndef LF_RASTER_H
#define LF_RASTER_H

#include "gpu/device.h"

typedef struct lf_transforms {
    float model_view[16], projection[16];
    int32_t viewport[4];
} lf_transforms;

/* A core context has no matrices, so there they are the identity. */
lf_transforms lf_get_transforms(const lf_device *device);

typedef struct lf_polygon_modes {
    GLint front_and_back[2];
} lf_polygon_modes;

/* Between these two, polygons are drawn as their outlines. */
lf_polygon_modes lf_begin_outlines(void);
void lf_end_outlines(const lf_device *device, lf_polygon_modes before);

/* The same inside a display list, which cannot know the modes that it will find. */
void lf_begin_listed_outlines(void);
void lf_end_listed_outlines(void);

#endif
