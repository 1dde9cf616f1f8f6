/* Completes a face whose trims have only their edges, or whose loops' directions matter. The later
 * stages see an ordinary face, with the same loops and trims in the same order. */
#ifndef LF_COMPLETE_H
#define LF_COMPLETE_H

#include "spline/shapes.h"

/* `edges` has each trim's edge as lf_read_edge() gave it, or NULL. The result is `face` itself if
 * there is nothing to do. What is wrong with it goes to the error of the arena's heap. */
loft_status lf_complete_face(lf_arena *arena, const loft_face *face, lf_path *const *edges,
                             const loft_face **complete);

#endif
