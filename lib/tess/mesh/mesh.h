/* A mesh: its buffers, and what the latest evaluation left in them. */
#ifndef LF_MESH_H
#define LF_MESH_H

#include "gpu/draw.h"
#include "gpu/fixed_pipeline.h"
#include "tess/context.h"
#include "tess/kernel.h"
#include "tess/mesh/reports.h"

#include <loft/mesh.h>

enum {
    LF_ATTRIBUTES = LOFT_CURVATURE + 1,
    LF_OF_INSTANCES = LOFT_BIT(LOFT_INSTANCE) | LOFT_BIT(LOFT_INSTANCE_MATRIX), /* in no vertex */
    LF_OF_BENDING =
        LOFT_BIT(LOFT_TANGENT) | LOFT_BIT(LOFT_SECOND_DERIVATIVES) | LOFT_BIT(LOFT_CURVATURE)
};

typedef struct lf_layout {
    uint32_t attributes, stride;
    uint32_t offsets[LF_ATTRIBUTES], sizes[LF_ATTRIBUTES]; /* in bytes */
    uint32_t constant; /* attributes stored once, after the vertices, with offsets from there */
} lf_layout;

typedef enum lf_source {
    LF_EMPTY,
    LF_GRID,
    LF_SAMPLES,
    LF_ADAPTIVE,
    LF_JOBS,
    LF_POSE,
    LF_CONTOURS
} lf_source;

typedef struct lf_contents {
    lf_source source;
    lf_layout layout;
    uint32_t size; /* indices of one primitive */
    uint32_t vertices, indices, surfaces;
    uint32_t segments[2];
    uint32_t parts, instances; /* 0 unless it has instances */
    double estimate;           /* with LOFT_FIT, of its primitives; otherwise 0 */
    uint32_t nodes;            /* its first vertices, if it is of faces */
    uint32_t placed_patches;   /* if it has places: how many patches their set has */
    bool has_totals;           /* only the GPU knows its size: an lf_totals follows its commands */
    uint64_t set, revision, version;
    lf_vec origin;
    lf_vec drawn_origin; /* that, or with instances the one from which their matrices count */
    double reach;        /* no coordinate of a position is larger, if that is known; or 0 */
} lf_contents;

/* Consecutive indices of one kind of primitive. Only evaluator lists have more than one kind. */
typedef struct lf_index_range {
    GLenum mode;
    uint32_t first, count;
    uint32_t first_vertex; /* if the indices just count up from there; otherwise LF_NONE */
} lf_index_range;

struct loft_mesh {
    loft_context *context;
    loft_mesh_desc desc;
    uint32_t offsets[LF_ATTRIBUTES]; /* desc.offsets points here */
    loft_destination destination;    /* zeros for none */
    int32_t locations[LF_ATTRIBUTES];

    lf_contents contents;
    LF_ARRAY(lf_index_range) ranges;
    lf_current_values constants; /* of the attributes that the layout stores once */

    lf_buffer own_vertices, vertices; /* the second is the first, or the host's */
    lf_buffer own_indices, indices;   /* likewise */
    lf_buffer commands;
    lf_buffer places, vertex_keys;              /* for LOFT_KEEP_PLACES and LOFT_SHARED_NORMALS */
    lf_buffer part_commands, visible_instances; /* of a mesh of instances */
    lf_buffer runs;                             /* of contours: see shared/records.h */
    lf_buffer samples;                          /* those that the host gave in memory */
    lf_vertex_array array;
    bool array_stale;
    lf_reports reports;
    void *copy;
};

/* The mesh's primitive as a number of indices. */
static inline uint32_t lf_primitive_size(const loft_mesh *mesh, uint32_t by_default)
{
    return mesh->desc.primitive ? (uint32_t)mesh->desc.primitive : by_default;
}

/* Checks the counts against the limits, and sets them. */
loft_status lf_count_contents(loft_mesh *mesh, lf_contents *contents, uint64_t vertices,
                              uint64_t indices);

/* Makes room for `contents`. If this fails the mesh is as
 * it was. Otherwise it is empty until lf_mesh_finish(), and `kept` is what it still holds. */
loft_status lf_mesh_begin(loft_mesh *mesh, const lf_contents *contents, lf_contents *kept);
void lf_mesh_finish(loft_mesh *mesh, const lf_contents *contents);
/* Lets loft_mesh_poll() know of the evaluation that has just finished. */
void lf_mesh_report(loft_mesh *mesh);

/* Where the lf_totals are among the commands, in bytes. */
size_t lf_totals_offset(const lf_contents *contents);
/* A field of those, for a dispatch. It has no buffer if the contents have no totals. */
lf_count lf_count_of(const loft_mesh *mesh, const lf_contents *contents, size_t field);

/* Checks that the host's buffers of vertices and indices are still there, and gives them. The
 * mesh's own stand in for those that the host has not given. */
loft_status lf_find_buffers(const loft_mesh *mesh, const lf_contents *contents, lf_buffer *vertices,
                            lf_buffer *indices);

/* How many vertices fit a slice. */
uint32_t lf_vertex_slice(const loft_mesh *mesh, const lf_layout *layout);
/* Lists some vertices in a dispatch. `offset` shifts all stores, in bytes. */
lf_output_args lf_list_vertices(lf_dispatch *dispatch, const loft_mesh *mesh,
                                const lf_layout *layout, uint32_t first, uint32_t count,
                                uint32_t offset);
/* Lists some indices, counted in primitives of `size` indices each. */
lf_output_args lf_list_indices(lf_dispatch *dispatch, const loft_mesh *mesh, uint32_t size,
                               uint32_t first, uint32_t count);

/* The forms of the public calls for use inside another. */
loft_status lf_mesh_create(loft_context *context, const loft_mesh_desc *desc, loft_mesh **result);
loft_status lf_mesh_draw(loft_mesh *mesh);
void lf_mesh_destroy(loft_mesh *mesh);

#endif
