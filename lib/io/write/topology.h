/* Questions and repairs that need to know which triangles meet. */
#ifndef LF_IO_TOPOLOGY_H
#define LF_IO_TOPOLOGY_H

#include "io/write/welded.h"

/* Removes triangles whose corners are in a line. It keeps any that a closed mesh cannot spare. */
void lf_remove_flat_triangles(lf_arena *arena, lf_welded *welded);

/* Calls `visit` for each edge that no opposite matches, with the surface that has it. */
void lf_find_open_edges(lf_arena *arena, const lf_welded *welded,
                        void (*visit)(void *user, uint32_t surface), void *user);

#endif
