/* Vertex arrays and draws. */
#ifndef LF_DRAW_H
#define LF_DRAW_H

#include "gpu/vertex_array.h"

/* Gives the host its program back, and finds whom to feed. With `like_gl`, a shader in a
 * compatibility context also gets gl_Vertex and its kin. */
loft_status lf_choose_feeding(lf_device *device, bool like_gl, uint32_t *feeding);

void lf_vertex_array_set(lf_device *device, lf_vertex_array *array, uint32_t feeding,
                         lf_buffer indices, const lf_input *inputs, size_t count);
void lf_vertex_array_delete(lf_device *device, lf_vertex_array *array);

void lf_begin_draw(lf_device *device, lf_vertex_array array);

/* GL's mode for separate primitives. A `size` is the indices of one: 1, 2 or 3. */
GLenum lf_mode_of(uint32_t size);
void lf_draw_indices(lf_device *device, GLenum mode, uint32_t first, uint32_t count);
void lf_draw_vertices(lf_device *device, GLenum mode, uint32_t first, uint32_t count);
void lf_draw_commands(lf_device *device, uint32_t size, lf_buffer commands, uint32_t first,
                      uint32_t count);

/* The same with the front face the other way round. */
void lf_draw_mirrored(lf_device *device, uint32_t size, lf_buffer commands, uint32_t first,
                      uint32_t count);

#endif
