/* Trimmed faces, as CAD kernels hold them. They are prepared once, on the CPU, into a set that
 * loft_evaluate_adaptive() turns into a closed mesh at any tolerance. */
#ifndef LOFT_FACES_H
#define LOFT_FACES_H

#include <loft/nurbs.h>

#define LOFT_MAX_TRIMS 1000000 /* in one face */

typedef enum loft_curve_kind {
    LOFT_CURVE_NURBS,  /* polylines too */
    LOFT_CURVE_LINE,   /* origin + t x */
    LOFT_CURVE_ELLIPSE /* origin + x cos t + y sin t; circles too */
} loft_curve_kind;

/* A curve in space or, as (u, v, 0), in a surface's parameters. */
typedef struct loft_curve {
    loft_curve_kind kind;
    const loft_nurbs *nurbs;
    double origin[3], x[3], y[3];
    /* The part to use; it runs backwards if range[0] > range[1].
     * {0, 0} means a NURBS's domain, a line's [0, 1] or a whole ellipse. */
    double range[2];
    uint64_t reserved[2];
} loft_curve;

/* With r(u) = x cos u + y sin u, and x, y, z at right angles and of unit length: */
typedef enum loft_surface_kind {
    LOFT_SURFACE_NURBS,
    LOFT_SURFACE_PLANE,      /* origin + u x + v y */
    LOFT_SURFACE_CYLINDER,   /* origin + radius r(u) + v z */
    LOFT_SURFACE_CONE,       /* origin + (radius + v sin angle) r(u) + (v cos angle) z */
    LOFT_SURFACE_SPHERE,     /* origin + (radius cos v) r(u) + (radius sin v) z */
    LOFT_SURFACE_TORUS,      /* origin + (radius + minor cos v) r(u) + (minor sin v) z */
    LOFT_SURFACE_REVOLUTION, /* profile(v), turned by u about the axis z through the origin */
    LOFT_SURFACE_EXTRUSION   /* profile(u) + v z */
} loft_surface_kind;

typedef struct loft_surface {
    loft_surface_kind kind;
    const loft_nurbs *nurbs;
    const loft_curve *profile;
    double origin[3], x[3], y[3], z[3]; /* all zero for the world's axes */
    double radius, minor, angle;
    uint64_t reserved[2];
} loft_surface;

/* An edge of the model. All faces that name it take their vertices on it from this one curve. */
typedef struct loft_edge {
    loft_curve curve;
    const double *ends[2]; /* (x, y, z) of the vertex at each end of the range, or NULL */
    /* How far the curve may be from its faces, or 0. Where loops cross by less, Loft may move the
     * edge that far to remove the lobe. */
    double tolerance;
    uint64_t reserved[1];
} loft_edge;

/* For a trim with only its edge: the loop runs against the edge's range. Where only one way meets
 * the trim's neighbours, Loft takes that one. */
#define LOFT_BACKWARDS 1U

typedef struct loft_trim {
    /* In the surface's parameters. Leave it zero to have Loft project the edge onto the surface. */
    loft_curve curve;
    /* The edge that it follows, in either direction and at any pace, or NULL. Edges are told apart
     * by their address, and so are the vertices that their `ends` point to. */
    const loft_edge *edge;
    uint64_t flags; /* 0 or LOFT_BACKWARDS */
    uint64_t reserved[1];
} loft_trim;

/* Trims that run head to tail, either way round. Small gaps are closed, and so are gaps along a
 * pole and jumps across the seam of a closed surface. */
typedef struct loft_loop {
    uint32_t count;
    const loft_trim *trims;
} loft_loop;

/* Seen from its outside, the face lies to the left of each loop, as in STEP. That decides wherever
 * a closed surface leaves a choice: a loop that runs clockwise on a ball is a hole in it. */
#define LOFT_DIRECTED_LOOPS 1U
/* The face's shell is the outside of a solid, or a void in one. If that shell is closed and faces
 * the wrong way, as some writers leave it, Loft turns it inside out. */
#define LOFT_OUTER_SHELL 2U
#define LOFT_VOID_SHELL 4U
/* The face only keeps a number, for something that the host draws itself. It gets no triangles,
 * and no error. */
#define LOFT_NO_GEOMETRY 8U

/* The part of a surface that an odd number of loops enclose, in whatever order they come. Where
 * that leaves a choice (loops that wrap round a sphere or torus), the face lies on their left in
 * (u, v), unless the loops are directed. */
typedef struct loft_face {
    loft_surface surface;
    LOFT_BOOL reversed; /* the outside is against du x dv */
    /* The surface's own border is the outer loop. That is implied when there are no loops. */
    LOFT_BOOL whole;
    uint32_t loop_count;
    const loft_loop *loops;
    uint64_t flags; /* LOFT_DIRECTED_LOOPS, one of the two for shells, or LOFT_NO_GEOMETRY */
    uint64_t reserved[1];
} loft_face;

typedef struct loft_faces_desc {
    uint32_t count;
    const loft_face *faces;
    const double *origin; /* as in loft_patches_desc */
    uint64_t reserved[4];
} loft_faces_desc;

/* Prepares faces on the CPU, and creates a set of them. A face that cannot be meshed does not
 * fail the call: it is logged as a warning, gets no triangles, and has a reason in
 * loft_patches_face_error(). It is loft_prepare_faces() and loft_patches_create_prepared() in one,
 * and uses all cores unless the context has an allocator or a memory budget.
 * Errors: ARGUMENT for a bad descriptor. LIMIT for a size in docs/limits.md. MEMORY.
 * Owns: nothing of the faces is kept. The caller destroys the set.
 * Thread: GL. */
LOFT_API loft_status loft_patches_create_faces(loft_context *context, const loft_faces_desc *desc,
                                               loft_patches **patches);

/* Faces that are ready to upload. They belong to no context. */
typedef struct loft_prepared loft_prepared;

typedef struct loft_prepare_desc {
    loft_tasks tasks;
    loft_progress progress;
    loft_allocator allocator; /* it is called from every thread that works */
    uint64_t reserved[4];
} loft_prepare_desc;

/* Does the long part of loft_patches_create_faces(), with no GL. The result has the same bytes for
 * any number of threads. `desc` and `error` may be NULL.
 * Errors: ARGUMENT for a bad descriptor. LIMIT. MEMORY. CANCELLED.
 * Owns: nothing of the faces is kept. The caller destroys the result.
 * Thread: any, and several at once. */
LOFT_API loft_status loft_prepare_faces(const loft_faces_desc *faces, const loft_prepare_desc *desc,
                                        loft_prepared **prepared, loft_error *error);

/* Uploads prepared faces as a set. It may be done any number of times, on any contexts.
 * Errors: ARGUMENT for NULL. LIMIT for a size in docs/limits.md. MEMORY.
 * Owns: the set does not refer to `prepared`. The caller destroys the set.
 * Thread: GL. Several threads may upload the same faces at once. */
LOFT_API loft_status loft_patches_create_prepared(loft_context *context,
                                                  const loft_prepared *prepared,
                                                  loft_patches **patches);

/* Frees prepared faces. Sets that were made from them stay valid.
 * Errors: none.
 * Owns: the handle is invalid afterwards.
 * Thread: any. */
LOFT_API void loft_prepared_destroy(loft_prepared *prepared);

/* The first trim that follows an edge: faces[face].loops[loop].trims[trim]. */
typedef struct loft_edge_source {
    uint32_t face, loop, trim;
} loft_edge_source;

/* Tells which edge has a number that LOFT_EDGE gave. Edges count from 0, in the order of their
 * first trims. A trim without an edge counts as having one of its own.
 * Errors: false if there is no such edge, as for LOFT_NO_EDGE.
 * Owns: nothing.
 * Thread: any. */
LOFT_API LOFT_BOOL loft_patches_find_edge(const loft_patches *patches, uint32_t edge,
                                          loft_edge_source *source);

/* Why a face was left out or is gone. NULL if it is there, or if the number is past the set's.
 * Errors: none.
 * Owns: the text lives as long as the set has the face.
 * Thread: any. */
LOFT_API const char *loft_patches_face_error(const loft_patches *patches, uint32_t face);

/* What was unusual about a face that was not left out: it has no area, a plainer method meshed it,
 * or it was turned over to agree with its neighbours. NULL if nothing, or if there is no such face.
 * Errors: none.
 * Owns: the text lives as long as the set has the face.
 * Thread: any. */
LOFT_API const char *loft_patches_face_note(const loft_patches *patches, uint32_t face);

#endif
