/* What lies along the sides of a face's triangles: pieces, creases and the ways to poles. */
#ifndef LF_HALF_EDGES_H
#define LF_HALF_EDGES_H

#include "trim/face.h"

/* The vertex that a half-edge starts at. */
static inline const lf_vertex *lf_vertex_at(const lf_face *face, uint32_t edge)
{
    return &face->vertices.at[face->cdt.edges.at[edge].from];
}

/* The piece on a half-edge, or NULL. */
lf_piece *lf_piece_on(const lf_face *face, uint32_t edge);

/* Whether rays from a point reach the whole of the piece on a half-edge from its left, in order. */
bool lf_sees(const lf_face *face, lf_vec from, uint32_t edge);

/* How many sides of a triangle are curved. Its cells fan out to them from `apex`: the opposite
 * vertex if there is one such side, and the middle if there are more. */
int lf_curved_sides(const lf_face *face, uint32_t triangle, lf_vec *apex);

/* Whether the curved piece on one half-edge stays well clear of another, and is seen from all of
 * it. */
bool lf_faces_side(const lf_face *face, uint32_t curved, uint32_t opposite);

bool lf_same_pole(const lf_face *face, const lf_vertex *a, const lf_vertex *b);
/* A vertex reaches a pole by the piece that joins them, or else, giving NULL, by its meridian.
 * `end` gets the parameters where it arrives. */
lf_piece *lf_way_to_pole(const lf_face *face, uint32_t vertex, const lf_vertex *pole, lf_vec *end);
/* Moves the end of a half-edge that is on a pole to where its side arrives. */
void lf_side_ends(const lf_face *face, uint32_t edge, lf_vec ends[2]);

bool lf_is_on_crease(const lf_face *face, int direction, lf_vec uv);

#endif
