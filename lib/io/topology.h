/* Questions and repairs that need to know which triangles meet. */
#ifndef LF_IO_TOPOLOGY_H
#define LF_IO_TOPOLOGY_H

#include "io/welded.h"

/* Removes triangles whose corners are in a line, without opening the mesh. */
void lf_remove_flat_triangles(lf_arena *arena, lf_welded *welded);

/* Whether each edge is matched by its opposite. */
bool lf_is_closed(lf_arena *arena, const lf_welded *welded);

#endif
