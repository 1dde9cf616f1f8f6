/* Vertex arrays and draws. */
#ifndef LF_DRAW_H
#define LF_DRAW_H

#include "gpu/buffer.h"

typedef enum lf_format { LF_FLOATS, LF_UINT, LF_PACKED_NORMAL } lf_format;

/* What an input is to the fixed pipeline. */
typedef enum lf_role {
    LF_NO_ROLE,
    LF_AS_VERTEX,
    LF_AS_NORMAL,
    LF_AS_COLOR,
    LF_AS_TEXCOORD,
    LF_ROLES
} lf_role;

/* Whom a draw feeds: a shader's locations, the fixed pipeline's arrays, or both. */
enum { LF_FEED_LOCATIONS = 1, LF_FEED_FIXED = 2 };

typedef struct lf_input {
    int32_t location; /* or -1 */
    lf_role role;
    uint32_t components;
    lf_format format;
    lf_buffer buffer;
    size_t offset;   /* of the first vertex's value in the buffer */
    uint32_t stride; /* 0: all vertices read the same value */
    bool per_instance;
} lf_input;

typedef struct lf_vertex_array {
    GLuint name;
    uint32_t enabled, per_instance; /* a bit for each location */
    uint32_t roles;                 /* a bit for each that has an array */
    uint32_t feeding;
} lf_vertex_array;

static inline const void *lf_buffer_offset(size_t bytes)
{
    return (const void *)bytes; // NOLINT(performance-no-int-to-ptr): GL's convention
}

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
