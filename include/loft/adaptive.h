/* Adaptive meshes: the GPU chooses how finely to cut each edge and each patch, with no cracks. */
#ifndef LOFT_ADAPTIVE_H
#define LOFT_ADAPTIVE_H

#include <loft/instances.h>
#include <loft/mesh.h>
#include <loft/patches.h>

/* One way in which some surfaces will be drawn. A surface in several views gets the detail of the
 * nearest, and one in none is culled. */
typedef struct loft_view {
    float matrix[16];      /* column-major, from the mesh's positions to GL's clip space */
    uint32_t first, count; /* surfaces; a count of 0 means all from `first` on */
} loft_view;

/* Bounds the distance from each point of the mesh to the surface's point at the same (u, v), for a
 * host that textures by (u, v). It takes several times the triangles. Trimmed faces ignore it. */
#define LOFT_PARAMETRIC 1U
/* Sizes the mesh from the set and the request, and from then on by its own reports, up and down and
 * without waiting. `capacity` is then the most, or 0 for 8,388,608. An estimate can be too low, so
 * evaluate again if a report says `coarsened`. */
#define LOFT_FIT 2U
/* With instances: meshes each part at up to 6 levels of detail, and draws each instance with the
 * one that it needs. The commands of single surfaces draw the finest. In loft_mesh_info, each level
 * of a part counts as a part: first come all the finest, then all the next, and so on. */
#define LOFT_LEVELS 4U
/* Gives what is outside the views its fewest triangles rather than none. A solid then stays closed,
 * and so do its sections. Instances that are wholly outside are still culled. */
#define LOFT_KEEP_CLOSED 8U

/* The view is drawn with GL_DEPTH_CLAMP, so neither its near nor its far plane culls. What is
 * nearer than the near plane gets the detail that it would have there. */
#define LOFT_DEPTH_CLAMP 1U

/* More about one view, such as that of a shadow map. */
typedef struct loft_view_extension {
    size_t size;       /* sizeof(loft_view_extension) */
    uint64_t flags;    /* 0 or LOFT_DEPTH_CLAMP */
    float viewport[2]; /* in place of the request's, unless they are 0 */
    float pixels;      /* likewise */
    uint32_t unused;
} loft_view_extension;

/* More of a request, for a host that displaces the vertices or draws shadows. */
typedef struct loft_adaptive_extension {
    size_t size; /* sizeof(loft_adaptive_extension) */
    /* How far the host's shader may move a vertex, in the set's units. Culling allows for that, and
     * so does the choice of detail. */
    double margin;
    /* No edge of the mesh is longer, in the set's units and in pixels; 0 for any length. In a view
     * that has its own error, the second grows in proportion. */
    double longest_edge, longest_pixels;
    const loft_view_extension *views; /* one for each view, or NULL */
} loft_adaptive_extension;

/* Give one of `tolerance`, `pixels` and the edge rates. With none, the tolerance is a thousandth
 * of the diagonal of the set's box. */
typedef struct loft_adaptive_desc {
    /* Bounds the distance between mesh and surface, in model units. The bound rests on samples of
     * each patch or face, unless a request for patches has LOFT_PARAMETRIC: see docs/tolerance.md.
     */
    double tolerance;
    /* In radians: how far a segment should turn at most; 0 for any. It does not cut a segment that
     * is shorter than both a tenth of the allowed error and 1e-4 of the set's diagonal. */
    double angle;

    float pixels; /* bounds the error on screen; what is outside the frustum is culled */
    float viewport[2];
    uint32_t view_count;
    const loft_view *views;

    /* Segments on the edges v = 0, u = 1, v = 1 and u = 0 of each patch or span; a curve uses the
     * first of its four. A shared edge takes the higher rate. In memory, or in a GL buffer.
     * Any views then only cull, and need no viewport. */
    const uint32_t *edge_rates;
    uint32_t edge_rate_buffer;

    /* Room for this many triangles or lines. A result that would not fit is coarsened.
     * 0 means 262,144 or 32 a patch, whichever is more, up to 2^26; the least is 4 a patch. */
    uint32_t capacity;
    /* For export: wait for the plan and grow the mesh to fit it, or refuse, naming the size.
     * A nonzero `capacity` is then the most to grow to. */
    LOFT_BOOL grow;
    uint64_t flags; /* those above, and LOFT_WITHOUT() of inspect.h */
    /* Or NULL. The tolerance is then in the world's units. For pixels there is one view, whose
     * matrix starts from the world and whose range is not used. */
    loft_instances *instances;
    /* With instances and `pixels`: one whose box is fewer pixels across than this is not drawn. */
    double least_size;
    LOFT_UNNAMED union {
        uint64_t reserved[1];
        const loft_adaptive_extension *extension; /* or NULL */
    };
} loft_adaptive_desc;

/* Plans and evaluates a mesh, without waiting unless it must `grow`. A mesh of LOFT_LINES gets
 * the curves, the borders of the patches, or the edges of the model. The same input gives the
 * same bytes. `desc` may be NULL.
 * Errors: ARGUMENT for a bad request or view, too small a capacity, or a mesh that does not suit
 *   the set. LIMIT if the table of its edges passes a storage block, or with `grow` if the mesh
 *   cannot be made. MEMORY. SHADER if the driver refuses a kernel.
 * Owns: views and rates in memory are copied. The mesh's earlier contents are replaced, and its
 *   buffers may get new names.
 * Thread: GL. */
LOFT_API loft_status loft_evaluate_adaptive(loft_patches *patches, const loft_adaptive_desc *desc,
                                            loft_mesh *mesh);

typedef struct loft_mesh_report {
    LOFT_BOOL ready;     /* there is a report; if not, all else but `evaluations` is zero */
    LOFT_BOOL coarsened; /* capacity or LOFT_MAX_SEGMENTS kept the mesh from meeting the request */
    uint32_t vertices, primitives;
    uint64_t wanted_capacity;  /* the capacity that would have avoided coarsening */
    uint64_t evaluation;       /* which of the mesh's this is about, counting from 1 */
    uint64_t evaluations;      /* how many the mesh has had; the latest has this number */
    uint64_t drawn_primitives; /* `primitives`, with each part counted for its visible instances */
    uint64_t reserved[1];
} loft_mesh_report;

/* Tells how the newest evaluation that the GPU has finished came out. It never waits.
 * That is often not the latest, since a GPU runs behind. Such an earlier report is given once; that
 * of the latest evaluation is given on every call.
 * Errors: ARGUMENT if `report` is NULL.
 * Owns: nothing.
 * Thread: GL. */
LOFT_API loft_status loft_mesh_poll(loft_mesh *mesh, loft_mesh_report *report);

#endif
