/* Texture views of buffers, through which kernels read their tables under
 * LF_QUIRK_FETCH_TABLES. Other drivers' kernels have no samplers, so they get no views. */
#ifndef LF_VIEWS_H
#define LF_VIEWS_H

#include "gpu/device.h"

/* The slots that a program reads as textures, a bit for each. */
uint32_t lf_viewed_slots(GLuint program);

/* Binds a view of a slice to a texture unit. Each name keeps its view, for the next dispatch. */
void lf_bind_view(lf_device *device, GLuint unit, lf_buffer_name name, lf_slice slice);

/* Deletes the views of a buffer, which would keep it alive. */
void lf_drop_views(lf_device *device, GLuint buffer);
void lf_drop_all_views(lf_device *device);

/* What to allocate for a buffer of Loft's, so that its views need no new kernels. */
size_t lf_size_for_views(size_t size);

#endif
