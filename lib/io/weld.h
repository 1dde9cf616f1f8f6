/* A part of a mesh as files want it: each position once, and no triangle without area. */
#ifndef LF_WELD_H
#define LF_WELD_H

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
    loft_set set;
    const loft_instance *instance;
    uint32_t size; /* 2 for lines, 3 for triangles */
    LF_ARRAY(lf_vec) positions;
    LF_ARRAY(lf_welded_vertex) vertices;
    LF_ARRAY(lf_primitive) primitives;
    uint64_t rounded_away;
} lf_welded;

typedef struct lf_weld_desc {
    const loft_mesh_info *info;
    const loft_mesh_data *data;
    uint32_t first, count; /* surfaces */
    const double *matrix;  /* applied to the mesh's own positions, or NULL */
    bool to_floats;
} lf_weld_desc;

void lf_weld(lf_arena *arena, const lf_weld_desc *desc, lf_welded *welded);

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

/* topology.c */

/* Removes triangles whose corners are in a line, without opening the mesh. */
void lf_remove_flat_triangles(lf_arena *arena, lf_welded *welded);

/* Whether each edge is matched by its opposite. */
bool lf_is_closed(lf_arena *arena, const lf_welded *welded);

#endif
