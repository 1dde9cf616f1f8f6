/* What a vertex array holds, for shaders and for the fixed pipeline alike. */
#ifndef LF_VERTEX_ARRAY_H
#define LF_VERTEX_ARRAY_H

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

#endif
