/* Evaluation at parameters that the host chooses: a grid, a list of samples, or another mesh's.
 * No call waits or reads back, and each issues the barriers that the mesh's users need. */
#ifndef LOFT_GRID_H
#define LOFT_GRID_H

#include <loft/mesh.h>
#include <loft/patches.h>

typedef struct loft_grid_desc {
    /* For each patch or NURBS span, up to LOFT_MAX_SEGMENTS. 0 means 16 in u, and as u in v. */
    uint32_t segments[2];
    /* If the mesh holds this grid of this set, evaluate only the patches updated since. */
    LOFT_BOOL changed_only;
    uint64_t reserved[4];
} loft_grid_desc;

/* Evaluates the same grid on every patch. `desc` may be NULL.
 * Vertex (i, j) of patch p is number (p * (segments[1] + 1) + j) * (segments[0] + 1) + i.
 * Corners equal the corner control points. Patches that share an edge's control points and its
 * segments share the bits of its vertices.
 * Errors: ARGUMENT for a set of faces, an attribute that the set lacks, a bad layout, or too
 *   small a buffer of the host's. LIMIT for the segments or the mesh's size. MEMORY. SHADER if
 *   the driver refuses a kernel.
 * Owns: the mesh's earlier contents are replaced, and its buffers may get new names.
 * Thread: GL. */
LOFT_API loft_status loft_evaluate_grid(loft_patches *patches, const loft_grid_desc *desc,
                                        loft_mesh *mesh);

typedef struct loft_sample {
    uint32_t surface;
    float u, v; /* outside the surface's domain, they extrapolate */
} loft_sample;

/* For parameters that floats cannot hold, as with knots near a million. 48 bits of each count. */
typedef struct loft_precise_sample {
    uint32_t surface, unused;
    double u, v;
} loft_precise_sample;

/* Give the samples in one of the four ways. */
typedef struct loft_samples_desc {
    uint32_t count;
    const loft_sample *samples; /* in memory, where they are checked */
    uint32_t buffer;            /* or in a GL buffer, where too high a number means the last */
    size_t buffer_offset;       /* in bytes, a multiple of 4 */
    const loft_precise_sample *precise_samples; /* as `samples` */
    uint32_t precise_buffer;                    /* as `buffer`, with the same `buffer_offset` */
    uint64_t reserved[2];
} loft_samples_desc;

/* Writes one vertex for each sample, in order. The mesh's primitive joins consecutive vertices.
 * On a trimmed face, a sample has the parameters of the face's surface, and the face's normal. The
 * trims are not tested, but a sample must be in or near the rectangle of (u, v) that they span.
 * Errors: as loft_evaluate_grid() but for faces, and ARGUMENT names a bad sample in memory.
 * Owns: samples in memory are copied. The mesh's earlier contents are replaced, and its buffers
 *   may get new names.
 * Thread: GL. */
LOFT_API loft_status loft_evaluate_samples(loft_patches *patches, const loft_samples_desc *desc,
                                           loft_mesh *mesh);

/* Evaluates a set at the vertices of `source`, for motion vectors and morphs. That is an adaptive
 * mesh or a grid with LOFT_KEEP_PLACES, from a set of as many patches or spans. `mesh` gets one
 * vertex for each, in order, and no primitives. If it is `source` itself, it keeps its primitives.
 * Shared edges still share their bits, and the same pose gives the same positions.
 * Errors: as loft_evaluate_grid(), and ARGUMENT for a source that has no places or does not suit.
 * Owns: the mesh's earlier vertices are replaced, and its buffers may get new names.
 * Thread: GL. */
LOFT_API loft_status loft_evaluate_pose(loft_patches *patches, const loft_mesh *source,
                                        loft_mesh *mesh);

#endif
