/* Vertex arrays and draws. */
#ifndef LF_DRAW_H
#define LF_DRAW_H

#include "gpu/buffer.h"

typedef enum lf_format { LF_FLOATS, LF_UINT, LF_PACKED_NORMAL } lf_format;

typedef struct lf_input {
    uint32_t location, components;
    lf_format format;
    size_t offset;          /* of the first vertex's value in the buffer */
    uint32_t stride;        /* 0: all vertices read the same value */
    lf_buffer per_instance; /* if it has a name, the values are there, one for each instance */
} lf_input;

typedef struct lf_vertex_array {
    GLuint name;
    uint32_t enabled, per_instance; /* a bit for each location */
} lf_vertex_array;

void lf_vertex_array_set(lf_device *device, lf_vertex_array *array, lf_buffer vertices,
                         lf_buffer indices, const lf_input *inputs, size_t count);
void lf_vertex_array_delete(lf_device *device, lf_vertex_array *array);

/* Gives the host's program back, and refuses a draw if there is none. */
loft_status lf_begin_draw(lf_device *device, lf_vertex_array array);

/* `size` is the indices of one primitive: 1, 2 or 3. */
void lf_draw_indices(lf_device *device, uint32_t size, uint32_t first, uint32_t count);
void lf_draw_vertices(lf_device *device, uint32_t size, uint32_t count);
void lf_draw_commands(lf_device *device, uint32_t size, lf_buffer commands, uint32_t first,
                      uint32_t count);

/* The same with the front face the other way round. */
void lf_draw_mirrored(lf_device *device, uint32_t size, lf_buffer commands, uint32_t first,
                      uint32_t count);

#endif
