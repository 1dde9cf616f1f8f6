/* Instances: many placements of the parts of one set. loft_evaluate_adaptive() culls them on the
 * GPU and meshes each part once, as its most demanding instances need, or with LOFT_LEVELS a few
 * times. loft_mesh_draw() then draws all that are visible. docs/assemblies.md shows how. */
#ifndef LOFT_INSTANCES_H
#define LOFT_INSTANCES_H

#include <loft/patches.h>

#define LOFT_MAX_INSTANCES 33554432

typedef struct loft_instances loft_instances;

/* A part is some consecutive surfaces. Two placements have the same ones, or none in common.
 * In a set whose parts have changed, they must be faces that were added together. */
typedef struct loft_placement {
    uint32_t first, count;
    /* Column-major, from the set's coordinates to the world's. It may mirror. A singular one, such
     * as all zeros, hides the instance. */
    double matrix[16];
} loft_placement;

typedef struct loft_instances_desc {
    uint32_t count;
    const loft_placement *placements;
    /* A point that is subtracted from the world's coordinates before they become floats; or NULL.
     * Views and LOFT_INSTANCE_MATRIX count from there. */
    const double *origin;
    /* A GL buffer with 16 floats for each instance, which each evaluation reads in place of the
     * placements' matrices. They start from the mesh's positions, and are used as they are. */
    uint32_t buffer;
    size_t buffer_offset; /* in bytes, a multiple of 16 */
    uint64_t reserved[4];
} loft_instances_desc;

/* Creates instances of a set. They count from 0, in the order given.
 * Errors: ARGUMENT names a bad placement. LIMIT past LOFT_MAX_INSTANCES. MEMORY.
 * Owns: the placements are copied. The caller destroys the instances, which serve only this set
 *   but may outlive it. A `buffer` must last as long as they are used.
 * Thread: GL. */
LOFT_API loft_status loft_instances_create(loft_patches *patches, const loft_instances_desc *desc,
                                           loft_instances **instances);

/* Replaces the matrices of some instances, from the next evaluation on. `matrices` has 16 numbers
 * for each, as in loft_placement.
 * Errors: ARGUMENT for a bad range or matrix, or if the matrices are in the host's buffer.
 * Owns: the matrices are copied.
 * Thread: GL. */
LOFT_API loft_status loft_instances_move(loft_instances *instances, uint32_t first, uint32_t count,
                                         const double *matrices);

/* Adds, replaces or removes instances: those from `first` on get these placements. A placement with
 * a `count` of 0 removes its instance, whose number can be placed again later. Numbers past the
 * last add instances. All the others keep their numbers, and nothing waits for the GPU. Errors: as
 * loft_instances_create(), and ARGUMENT if the set was destroyed. Owns: the placements are copied.
 * Thread: GL. */
LOFT_API loft_status loft_instances_place(loft_instances *instances, uint32_t first, uint32_t count,
                                          const loft_placement *placements);

/* Frees instances. A mesh that was evaluated with them still draws.
 * Errors: none.
 * Owns: the handle is invalid afterwards.
 * Thread: GL. */
LOFT_API void loft_instances_destroy(loft_instances *instances);

#endif
