/* Makes a welded part from a mesh that was read back, and from the model's own triangles. */
#ifndef LF_WELD_H
#define LF_WELD_H

#include "base/matrix.h"
#include "io/write/welded.h"

/* One set's mesh, the edges of the faces, or the model's points. */
typedef struct lf_source {
    const char *name; /* for people */
    uint32_t size;    /* as in lf_welded */
    uint32_t surfaces;
    const loft_label *labels; /* of those, or NULL */
    const bool *in_solid;     /* likewise */
    lf_vec origin;            /* from which its positions count */

    const loft_mesh_info *info; /* NULL for points */
    const loft_mesh_data *data;
    const loft_triangles *const *triangles; /* as in loft_details */
    const loft_point *points;               /* each is a surface */

    struct lf_weld_memo *memos; /* for each vertex of `data`; all zero between two welds */
} lf_source;

typedef struct lf_weld_desc {
    const lf_source *source;
    uint32_t first, count;   /* surfaces */
    const lf_matrix *matrix; /* applied to the source's own positions, or NULL */
    bool to_floats;
} lf_weld_desc;

void lf_open_source(lf_arena *arena, lf_source *source);

/* Joins equal positions, and leaves out each primitive that has one of them twice. It takes the
 * time and memory of these surfaces alone. */
lf_welded lf_weld(lf_arena *arena, const lf_weld_desc *desc);

#endif
