/* A part of a mesh as files want it: each position once, and no triangle without area. */
#ifndef LF_WELDED_H
#define LF_WELDED_H

#include "base/arena.h"
#include "base/maths.h"

#include <loft/io.h>

/* Vertex p is the first at position p. Those after the positions' own are further normals, at
 * creases. */
typedef struct lf_welded_vertex {
    uint32_t position;
    float normal[3];
} lf_welded_vertex;

typedef struct lf_primitive {
    uint32_t vertices[3], surface;
} lf_primitive;

typedef struct lf_welded {
    uint32_t size; /* 1 for points, 2 for lines, 3 for triangles */
    LF_ARRAY(lf_vec) positions;
    LF_ARRAY(lf_welded_vertex) vertices;
    LF_ARRAY(lf_primitive) primitives;
    uint64_t rounded_away;
} lf_welded;

static inline lf_vec lf_corner_of(const lf_welded *w, const lf_primitive *primitive, int k)
{
    return w->positions.at[w->vertices.at[primitive->vertices[k]].position];
}

/* Along the triangle's normal, and twice as long as its area. */
static inline lf_vec lf_area_vector(const lf_welded *w, const lf_primitive *triangle)
{
    lf_vec a = lf_corner_of(w, triangle, 0);
    return lf_cross(lf_sub(lf_corner_of(w, triangle, 1), a),
                    lf_sub(lf_corner_of(w, triangle, 2), a));
}

#endif
