/* Finds where the host's faces fall apart into bodies, which body.h defines. */
#ifndef LF_FIND_BODIES_H
#define LF_FIND_BODIES_H

#include "base/arena.h"

#include <loft/faces.h>

typedef struct lf_body_span {
    uint32_t first, count; /* faces */
    double work;           /* a guess at the time that it takes, in that of a flat quadrilateral */
} lf_body_span;

typedef LF_ARRAY(lf_body_span) lf_body_spans;

/* The result is in order, and from memory of `arena`. `scratch` may be freed afterwards. */
lf_body_spans lf_find_bodies(lf_arena *arena, lf_arena *scratch, const loft_faces_desc *desc);

#endif
