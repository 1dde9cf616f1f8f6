/* A face's triangulation. */
#ifndef LF_TRIANGULATE_H
#define LF_TRIANGULATE_H

#include "trim/face.h"

/* False if it had to cut some edges, and so must run again. */
bool lf_triangulate_face(lf_face *face);
/* Whether the face is triangulated, and no edge of it has been cut since. */
bool lf_face_is_current(const lf_face *face);

/* The piece on a half-edge, or NULL. */
lf_piece *lf_piece_on(const lf_face *face, uint32_t edge);

/* How many sides of a triangle are curved. Its cells fan out to them from `apex`: the opposite
 * vertex if there is one such side, and the middle if there are more. */
int lf_curved_sides(const lf_face *face, uint32_t triangle, lf_vec *apex);

bool lf_is_on_crease(const lf_face *face, int direction, lf_vec uv);

#endif
