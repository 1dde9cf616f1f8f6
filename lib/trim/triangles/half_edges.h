/* What lies along the half-edges of a face's triangles: pieces, creases and the ways to poles. */
#ifndef LF_HALF_EDGES_H
#define LF_HALF_EDGES_H

#include "trim/face.h"

/* The vertex that a half-edge starts at, and the one that it ends at. */
static inline const lf_vertex *lf_start_of(const lf_face *face, uint32_t half)
{
    return &face->base.vertices.at[lf_cdt_from(&face->base.cdt, half)];
}

static inline const lf_vertex *lf_end_of(const lf_face *face, uint32_t half)
{
    return lf_start_of(face, lf_next(half));
}

/* The piece on a half-edge, or NULL. */
lf_piece *lf_piece_on(const lf_face *face, uint32_t half);

/* Whether rays from a point reach the whole of the piece on a half-edge from its left, in order. */
bool lf_sees(const lf_face *face, lf_vec from, uint32_t half);

/* How many sides of a triangle are curved. Its cells fan out to them from `apex`: the opposite
 * vertex if there is one such side, and the middle if there are more. */
int lf_curved_sides(const lf_face *face, uint32_t triangle, lf_vec *apex);

/* Whether that apex sees all of them. */
bool lf_fans_are_safe(const lf_face *face, uint32_t triangle);

bool lf_same_pole(const lf_face *face, const lf_vertex *a, const lf_vertex *b);
/* A triangle with two vertices on one pole has no area. */
bool lf_lies_along_pole(const lf_face *face, uint32_t triangle);

/* A pole is a row of vertices in (u, v), but one point in space. So however many half-edges join a
 * vertex to it, they stand for one way there: the piece between them, or else the meridian. */
typedef struct lf_way_to_pole {
    lf_piece *piece; /* NULL for the meridian */
    lf_vec end;      /* the parameters where it arrives */
} lf_way_to_pole;

lf_way_to_pole lf_find_way_to_pole(const lf_face *face, uint32_t vertex, const lf_vertex *pole);

/* Whether a point is exactly on a crease of constant `direction`. */
bool lf_is_on_crease(const lf_face *face, int direction, lf_vec uv);

#endif
