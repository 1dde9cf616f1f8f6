/* Makes a welded part from a mesh that was read back. */
#ifndef LF_WELD_H
#define LF_WELD_H

#include "io/write/welded.h"

typedef struct lf_weld_desc {
    const loft_mesh_info *info;
    const loft_mesh_data *data;
    uint32_t first, count; /* surfaces */
    const double *matrix;  /* applied to the mesh's own positions, or NULL */
    bool to_floats;
} lf_weld_desc;

/* Joins equal positions, and leaves out each primitive that has one of them twice. */
void lf_weld(lf_arena *arena, const lf_weld_desc *desc, lf_welded *welded);

#endif
