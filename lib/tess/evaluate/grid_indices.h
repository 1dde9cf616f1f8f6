/* The indices and draw commands of grids and sample lists, which depend only on their size. */
#ifndef LF_GRID_INDICES_H
#define LF_GRID_INDICES_H

#include "tess/evaluate/passes.h"

uint64_t lf_primitives_per_patch(const lf_contents *contents);

/* Writes them, unless the mesh kept the same from before. */
loft_status lf_write_grid_indices(const loft_patches *patches, loft_mesh *mesh,
                                  const lf_contents *contents, const lf_contents *kept);

#endif
