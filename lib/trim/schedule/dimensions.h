/* The shapes and dimensions of faces and edges, as inspect.h gives them. */
#ifndef LF_DIMENSIONS_H
#define LF_DIMENSIONS_H

#include "trim/schedule/preparation.h"

lf_face_shape lf_describe_face(const lf_face *face);
/* Of all the body's edges, by their numbers. The list is from memory of `arena`. */
lf_edge_facts *lf_describe_edges(const lf_preparation *p, lf_arena *arena);

#endif
