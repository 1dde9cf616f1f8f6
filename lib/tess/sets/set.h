/* A set: what Bezier patches, NURBS and trimmed faces have in common.
 *
 * Each kind of set has a struct that starts with a loft_patches and goes on with its own data, and
 * an lf_set_kind with the steps that only it knows how to take. */
#ifndef LF_SET_H
#define LF_SET_H

#include "tess/sets/nets.h"
#include "trim/prepared.h"

enum { LF_MAPS = LOFT_MAP_INDEX + 1, LF_EDITS_KEPT = 256 };

typedef struct lf_edit {
    uint32_t first, count;
} lf_edit;

/* All that a set gives the planner: see docs/architecture.md. */
typedef struct lf_cells {
    uint32_t count, rate_slots;
    lf_size_terms size;
    uint32_t vertex_group_tasks; /* that a work group of its write_cells() takes */
    lf_buffer measures;          /* how each cell bends */
    lf_buffer surveys;           /* what samples of each show; or none */
    lf_buffer surface_starts;    /* each surface's first cell, and their end */

    /* Cells may share their sides and corners, which then have records. Otherwise these are zero.
     */
    uint32_t sides, nodes;
    lf_buffer records;
} lf_cells;

/* Where write_cells() writes. */
typedef struct lf_cell_output {
    lf_output_args vertices;
    lf_cell_counts counts;
    uint32_t fresh_nodes; /* that the mesh does not hold yet */
} lf_cell_output;

enum { LF_MOST_NEEDS = LF_MOST_WANTED - 5 }; /* the planner adds buffers of its own */

/* A step that writes vertices is given a dispatch that lists the output, and whose variant has the
 * mesh's layout. It adds its kernel, arguments and buffers, and runs it. `nets` are the set's
 * positions, or one of its maps. */
typedef struct lf_set_kind {
    const char *contents; /* for messages */
    size_t size;          /* of its struct */
    bool has_edges;       /* lines can have LOFT_EDGE */
    bool takes_edge_rates;
    void (*release)(loft_patches *set); /* frees its own data */

    /* NULL if the kind has no maps. A map that was not set has no components. */
    const lf_nets *(*map)(const loft_patches *set, int map);
    /* Lists what set.glsl reads of some patches. NULL if the kind has no grids. */
    lf_set_args (*list_patches)(const loft_patches *set, const lf_nets *nets, lf_dispatch *dispatch,
                                uint32_t first, uint32_t count);
    loft_status (*write_samples)(const loft_patches *set, const lf_nets *nets, lf_dispatch dispatch,
                                 lf_samples_args args);

    /* Lists each buffer that the adaptive passes must see whole, and gives how many there are. One
     * that is made already wants 0 bytes. `surveyed` says whether the request allows surveys. */
    size_t (*list_needs)(loft_patches *set, bool surveyed, lf_wanted needs[LF_MOST_NEEDS]);
    /* Brings the buffers of `cells` up to date. NULL if they always are. */
    loft_status (*measure)(loft_patches *set, bool surveyed);
    /* Lists what cell_surface.glsl reads. */
    lf_set_args (*list_cell_surfaces)(const loft_patches *set, lf_dispatch *dispatch);
    loft_status (*write_cells)(const loft_patches *set, const lf_nets *nets, lf_dispatch dispatch,
                               lf_cell_output output);
} lf_set_kind;

struct loft_patches {
    loft_context *context;
    const lf_set_kind *kind;
    uint64_t id;
    lf_arena arena; /* owns its arrays, and those of its kind */
    lf_attachment *attachments;

    uint32_t surfaces;
    uint32_t
        *surface_start; /* each surface's first cell, and their end; NULL if each is one cell */
    lf_vec origin;
    lf_box box;
    bool box_is_unknown; /* its points came from a GL buffer */

    lf_nets nets;
    lf_buffer splines; /* the knots of its surfaces; or none */
    lf_cells cells;

    uint64_t version;             /* the number of edits so far */
    lf_edit edits[LF_EDITS_KEPT]; /* edit n is at n % LF_EDITS_KEPT */
};

typedef loft_status lf_set_builder(loft_patches *patches, const void *desc);

/* The public constructors: `build` fills an empty set, which is destroyed if it fails. */
loft_status lf_patches_create(loft_context *context, const lf_set_kind *kind, lf_set_builder *build,
                              const void *desc, loft_patches **patches);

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

/* The variant of a kernel that reads a set's cells. */
static inline lf_variant lf_cell_variant(const lf_cells *cells, lf_shader shader)
{
    return (lf_variant){.shader = shader, .constants = {[LF_FACES] = cells->records.name != 0}};
}

#endif
