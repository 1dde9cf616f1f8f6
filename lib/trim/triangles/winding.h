/* Finds which triangles belong to a face, and how.
 *
 * A triangle's winding number is 0 outside the face and 1 inside. Where loops cross, they enclose
 * lobes with other numbers: -1 where they run the wrong way round, and 2 where they curl inwards.
 * A face that shares edges must follow those numbers, or it would run along an edge the same way
 * as its neighbour. So a lobe is meshed as many times as its number says, and turned over if that
 * is negative. A lobe within its edges' tolerance is removed instead. */
#ifndef LF_WINDING_H
#define LF_WINDING_H

#include "trim/face.h"

/* Gives the number of each triangle, and sets `face_on_left` in the pieces. The pieces round a
 * lobe that is removed lose their half-edges. Gives NULL if the loops do not close. */
int *lf_find_winding(lf_face *face);

#endif
