/* Parts of a set: changing them, and asking where they are. A part is some consecutive surfaces.
 * docs/assemblies.md shows how. */
#ifndef LOFT_PARTS_H
#define LOFT_PARTS_H

#include <loft/faces.h>
#include <loft/instances.h>

/* The numbers that a set has given to some prepared faces, and to their edges, both in order. */
typedef struct loft_part {
    uint32_t first, count;
    uint32_t first_edge, edge_count;
    uint64_t reserved[4];
} loft_part;

/* Adds prepared faces to a set of faces. They may get the numbers of faces that were removed. All
 * other faces and edges keep theirs. They share no edge with the rest, and may have any origin. The
 * cost follows the size of the part, and nothing waits for the GPU. `part` may be NULL.
 * Errors: ARGUMENT for NULL, or another kind of set. LIMIT as for loft_patches_create_prepared().
 *   MEMORY.
 * Owns: the set does not refer to `prepared`. Meshes stay as they are until they are evaluated.
 * Thread: GL. */
LOFT_API loft_status loft_patches_add_part(loft_patches *patches, const loft_prepared *prepared,
                                           loft_part *part);

/* Removes `count` faces from `first` on, whether the set was created with them or they were added.
 * Their numbers stay unused until a part is added. Their instances remain, and draw nothing.
 * Errors: ARGUMENT if the set lacks one of them, if they share an edge or a vertex with a face that
 *   stays, or if an instance has both some of them and others. MEMORY.
 * Owns: the texts of their errors and notes are invalid afterwards.
 * Thread: GL. */
LOFT_API loft_status loft_patches_remove_part(loft_patches *patches, uint32_t first,
                                              uint32_t count);

/* Removes a part and adds another, or on failure does neither. The new one starts at `first` too,
 * if there is room. Instances that had just the old faces get the new ones.
 * Errors: as those two calls.
 * Owns: as those two calls.
 * Thread: GL. */
LOFT_API loft_status loft_patches_replace_part(loft_patches *patches, uint32_t first,
                                               uint32_t count, const loft_prepared *prepared,
                                               loft_part *part);

/* Of nothing, `low` is above `high`. */
typedef struct loft_box {
    double low[3], high[3];
} loft_box;

/* Gives a box round some surfaces of any kind of set, as they are now. It meshes nothing, so the
 * box may be a little too large: for patches and NURBS it is that of the control points. Errors:
 * ARGUMENT for a range past the set's surfaces, or if their points came from a GL buffer. Owns:
 * nothing. Thread: any. */
LOFT_API loft_status loft_patches_get_box(const loft_patches *patches, uint32_t first,
                                          uint32_t count, loft_box *box);

/* Gives a box round the placed boxes of some instances, in the world's coordinates: of one, or with
 * all of them of the assembly. Hidden instances do not count.
 * Errors: as loft_patches_get_box(), and ARGUMENT if the matrices are in the host's buffer, or the
 *   set was destroyed.
 * Owns: nothing.
 * Thread: any. */
LOFT_API loft_status loft_instances_get_box(loft_instances *instances, uint32_t first,
                                            uint32_t count, loft_box *box);

#endif
