/* Writes the vertices, indices and draw commands that a plan has made room for. */
#ifndef LF_FILL_H
#define LF_FILL_H

#include "tess/plan/plan_desc.h"

/* The nodes that a mesh has from an earlier evaluation of the same set; zero for none. */
typedef struct lf_held_nodes {
    uint64_t revision;
    uint32_t count;
} lf_held_nodes;

/* Call it after lf_mesh_begin(). It leaves the part commands zeroed. */
loft_status lf_fill_from_plan(const loft_patches *patches, const lf_plan_desc *plan,
                              loft_mesh *mesh, const lf_contents *contents, lf_held_nodes held);

#endif
