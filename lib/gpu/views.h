/* Texture views of the storage slots, through which kernels read their tables under
 * LF_QUIRK_FETCH_TABLES. Other drivers' kernels have no samplers, so they get no views. */
#ifndef LF_VIEWS_H
#define LF_VIEWS_H

#include "gpu/device.h"

/* The slots that a program reads as textures, a bit for each. */
uint32_t lf_viewed_slots(GLuint program);

/* Binds to each of those texture units a view of what the slot of the same number holds. */
void lf_bind_views(lf_device *device, uint32_t slots);

/* Deletes the views of a buffer, which would keep it alive. */
void lf_drop_views(lf_device *device, GLuint buffer);

#endif
