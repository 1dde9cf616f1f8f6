/* A patch set. Bezier patches, NURBS and trimmed faces all end as one. */
#ifndef LF_PATCHES_H
#define LF_PATCHES_H

#include "spline/nurbs.h"
#include "tess/sets/nets.h"
#include "trim/prepared.h"

enum { LF_MAPS = LOFT_MAP_INDEX + 1, LF_EDITS_KEPT = 256 };

typedef enum lf_set_kind { LF_SET_BEZIER, LF_SET_NURBS, LF_SET_FACES } lf_set_kind;

typedef struct lf_edit {
    uint32_t first, count;
} lf_edit;

/* What adaptive evaluation works on: see docs/architecture.md. */
typedef struct lf_cells {
    uint32_t count, rate_slots;
    uint32_t sides, nodes; /* of faces */
    lf_buffer measures;    /* how each cell bends */
    lf_buffer records;     /* faces: the cells, sides and nodes */
    lf_buffer edge_keys;   /* patches: a hash table that finds the edges that they share */
    uint64_t measured;     /* 1 + the version that the measures of patches are for */
    lf_buffer surveys;     /* patches: what samples of each show */
    uint64_t surveyed;     /* 1 + the version that those are for, or 0 */
    lf_buffer demands, plan, sums, host_rates; /* rewritten by each evaluation */
} lf_cells;

struct loft_patches {
    loft_context *context;
    lf_set_kind kind;
    uint64_t id;
    lf_arena arena; /* owns the arrays below */

    uint32_t surfaces;
    uint32_t *surface_start; /* each surface's first patch or cell, and their end; NULL if Bezier */
    lf_vec origin;
    lf_box box;

    lf_nets nets, maps[LF_MAPS];
    lf_buffer frames, splines, surface_starts, face_surfaces;
    lf_cells cells;

    lf_nurbs *nurbs; /* kept for moving points */
    double noise;
    const char **face_errors, **face_notes;
    loft_edge_source *edges;
    uint32_t edge_count;
    lf_size_terms size_terms; /* of faces */
    float steps[2]; /* of faces, for GLU: the least segments for each unit of u and v; or zeros */

    uint64_t version;             /* the number of edits so far */
    lf_edit edits[LF_EDITS_KEPT]; /* edit n is at n % LF_EDITS_KEPT */
};

typedef loft_status lf_set_builder(loft_patches *patches, const void *desc);

/* The public constructors: `build` fills an empty set, which is destroyed if it fails. */
loft_status lf_patches_create(loft_context *context, lf_set_builder *build, const void *desc,
                              loft_patches **patches);

/* Takes the host's origin, or else `automatic`. */
loft_status lf_patches_set_origin(loft_patches *patches, const double *origin, lf_vec automatic);

void lf_patches_note_edit(loft_patches *patches, uint32_t first, uint32_t count);

#define LF_NO_VERSION UINT64_MAX /* everything has changed since */

/* Lists the ranges of patches that were edited since a version, and gives how many there are. They
 * may overlap. If the edits are forgotten, or add up to the whole set, that is the one range. */
uint32_t lf_edits_since(const loft_patches *patches, uint64_t version,
                        lf_edit edits[LF_EDITS_KEPT]);

static inline uint32_t lf_surface_start(const loft_patches *patches, uint32_t surface)
{
    return patches->surface_start ? patches->surface_start[surface] : surface;
}

/* Lists what set.glsl reads, for some patches' positions or one of their maps. */
lf_set_args lf_list_patches(const loft_patches *patches, lf_dispatch *dispatch, const lf_nets *nets,
                            uint32_t first, uint32_t count);

#endif
