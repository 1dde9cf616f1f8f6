/* A set: what Bezier patches, NURBS and trimmed faces have in common.
 *
 * Each kind of set has a struct that starts with a loft_patches and goes on with its own data, and
 * an lf_set_kind with the steps that only it knows how to take. */
#ifndef LF_SET_H
#define LF_SET_H

#include "base/arena.h"
#include "tess/sets/nets.h"
#include "trim/body.h"

enum { LF_MAPS = LOFT_MAP_INDEX + 1, LF_EDITS_KEPT = 256 };

typedef struct lf_edit {
    uint32_t first, count;
} lf_edit;

/* Some consecutive sources of cells: patches, or entries of the records of faces. */
typedef struct lf_sources {
    uint32_t first, end;
} lf_sources;

/* See lib/tess/plan/ranges.h. */
typedef struct lf_range {
    lf_cell_range record;
    lf_sources sources; /* all that a kernel needs to have bound for it */
} lf_range;

typedef LF_ARRAY(lf_range) lf_ranges;

/* All that a set gives the planner: see docs/architecture.md. */
typedef struct lf_cells {
    uint32_t count, rate_slots;
    lf_size_terms size;
    uint32_t vertex_group_tasks; /* that a work group of its write_cells() takes */

    /* Patches have these. */
    lf_buffer measures;       /* how each cell bends */
    lf_buffer surveys;        /* what samples of each show; or none */
    lf_buffer surface_starts; /* each surface's first cell, and their end */

    /* Cells that share their sides and corners have these instead. */
    lf_buffer records;
    uint32_t nodes;
    bool has_gaps; /* some numbers of surfaces or of nodes are not in use */
} lf_cells;

/* Where write_cells() writes, and from which cells. */
typedef struct lf_cell_output {
    lf_output_args vertices;
    lf_cell_counts counts;
    lf_sources sources;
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

    /* Refuses surfaces that cannot be one part. NULL if any can. */
    loft_status (*check_part)(const loft_patches *set, uint32_t first, uint32_t count);
    /* Widens a box by those of some surfaces. False if only the GPU knows them. */
    bool (*find_box)(const loft_patches *set, uint32_t first, uint32_t count, lf_box *box);

    /* These three are NULL if the kind has no maps. A map that was not set has no components. */
    lf_nets *(*map)(const loft_patches *set, int map);
    /* `nets` has the fields that lf_nets_allocate() needs. */
    loft_status (*fill_map)(loft_patches *set, lf_nets *nets, const loft_map_desc *desc);
    loft_status (*update)(loft_patches *set, uint32_t first, uint32_t count,
                          const loft_points *points);
    /* Lists what set.glsl reads of some patches. NULL if the kind has no grids. */
    lf_set_args (*list_patches)(const loft_patches *set, const lf_nets *nets, lf_dispatch *dispatch,
                                uint32_t first, uint32_t count);
    /* Checks and makes the tables that write_samples() needs. NULL if it needs none. */
    loft_status (*prepare_samples)(loft_patches *set);
    loft_status (*write_samples)(const loft_patches *set, const lf_nets *nets, lf_dispatch dispatch,
                                 lf_samples_args args);

    /* Brings the numbers in `cells` up to date. NULL if they always are. */
    loft_status (*update_cells)(loft_patches *set);
    /* Appends the ranges of some surfaces, in their order. False for want of memory. */
    bool (*list_ranges)(const loft_patches *set, uint32_t first, uint32_t end, lf_ranges *ranges);
    /* Where the sources end that fit a storage block, from this one on. */
    uint32_t (*reach)(const loft_patches *set, uint32_t source);
    /* The next two are NULL unless the GPU measures the cells. The first lists the buffers that it
     * needs for that, and gives how many. `surveyed` says whether the request allows surveys. */
    size_t (*list_needs)(loft_patches *set, bool surveyed, lf_wanted needs[LF_MOST_NEEDS]);
    loft_status (*measure)(loft_patches *set, bool surveyed);
    /* Lists what cell_surface.glsl reads. */
    lf_set_args (*list_cell_surfaces)(const loft_patches *set, lf_sources sources,
                                      lf_dispatch *dispatch);
    loft_status (*write_cells)(const loft_patches *set, const lf_nets *nets, lf_dispatch dispatch,
                               lf_cell_output output);
    /* Writes the nodes that were added after the revision `held`. NULL if the kind has no nodes. */
    loft_status (*write_nodes)(const loft_patches *set, lf_dispatch dispatch, lf_cell_output output,
                               uint64_t held);
} lf_set_kind;

struct loft_patches {
    loft_context *context;
    const lf_set_kind *kind;
    uint64_t id;
    lf_arena arena; /* owns its arrays, and those of its kind */
    lf_attachment *attachments;
    struct loft_instances *instances; /* a list of all that are of this set */

    uint32_t surfaces;
    /* For NURBS: each one's first patch, and their end. Otherwise NULL. */
    uint32_t *surface_start;
    lf_vec origin;
    lf_box box;
    bool box_is_unknown; /* its points came from a GL buffer */

    lf_nets nets;
    lf_buffer splines; /* the knots of its surfaces; or none */
    lf_cells cells;

    uint64_t revision;            /* it rises when the cells change, or the room that they take */
    uint64_t version;             /* the number of edits to its points so far */
    lf_edit edits[LF_EDITS_KEPT]; /* edit n is at n % LF_EDITS_KEPT */
};

enum { LF_FIRST_REVISION = 1 };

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

/* A size to reserve for something that grows with the set. Once its parts have changed, it is
 * rounded up, so that few of the later changes need new buffers. */
static inline uint64_t lf_with_slack(const loft_patches *patches, uint64_t size)
{
    bool has_changed = patches->cells.records.name && patches->revision > LF_FIRST_REVISION;
    return has_changed ? lf_round_up_a_little(size) : size;
}

/* Each of these lists some sources in a dispatch, and gives the bias of that slice, in entries. The
 * first lists the records of faces, or the measures of patches. */
uint32_t lf_list_cells(const loft_patches *patches, lf_sources sources, lf_dispatch *dispatch);
uint32_t lf_list_surveys(const loft_patches *patches, lf_sources sources, lf_dispatch *dispatch);

/* The variant of a kernel that reads a set's cells. */
static inline lf_variant lf_cell_variant(const lf_cells *cells, lf_shader shader)
{
    return (lf_variant){.shader = shader, .constants = {[LF_FACES] = cells->records.name != 0}};
}

#endif
