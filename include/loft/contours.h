/* Contours: the lines on a mesh where a function has a given value. Sections, silhouettes and draft
 * lines are all found that way, on the GPU and without waiting. docs/contours.md shows how. */
#ifndef LOFT_CONTOURS_H
#define LOFT_CONTOURS_H

#include <loft/adaptive.h>

#define LOFT_MAX_PLANES 16384

typedef enum loft_contour_kind {
    /* Where a plane cuts. Seen from the side that its normal points to, the inside of a solid is on
     * the left of each line. A point in the plane counts as being on that side, so a plane that
     * lies in a face gives the section just behind it. */
    LOFT_SECTION,
    /* Where the surface turns away from an eye. Seen from outside, what faces it is on the left. */
    LOFT_SILHOUETTE,
    /* Where the surface leans towards a direction by an angle. What leans more is on the left. */
    LOFT_DRAFT
} loft_contour_kind;

/* Points and planes are in the set's own coordinates, or with instances in the world's. No origin
 * is subtracted from them. */
typedef struct loft_contour_desc {
    loft_contour_kind kind;
    /* A section has this many parallel planes, where 0 means 1. Each is `spacing` further along the
     * normal than the one before. */
    uint32_t planes;
    double spacing;
    double plane[4]; /* A, B, C and D of the first, which is Ax + By + Cz = D */

    /* For a silhouette: the eye as (x, y, z, 1), or with no perspective the direction to it as
     * (x, y, z, 0). For draft lines: the direction in which the mould is pulled, in that form. */
    double eye[4];
    double angle; /* of draft, in radians; 0 is where the surface runs along the direction */

    /* Room for this many lines. Those that find none are left out, and the report then says
     * `coarsened`. With 0, the mesh starts with 65,536 and grows by its own reports. */
    uint32_t capacity;
    /* For export: wait, and grow the mesh to fit. A nonzero `capacity` is then the most. */
    LOFT_BOOL grow;
    uint64_t reserved[4];
} loft_contour_desc;

/* Finds contours on the triangles that `source` would draw, and writes them to `lines`.
 *
 * Each line has two vertices of its own, and the lines come in no fixed order. Where they meet,
 * their ends have the same bits. So the section of a closed solid is closed, if no view has culled
 * some of it: see LOFT_KEEP_CLOSED.
 *
 * `lines` may ask for LOFT_POSITION, LOFT_NORMAL, LOFT_UV and LOFT_SURFACE if the source has them,
 * and for LOFT_INDEX, which is the number of the plane. By default it gets the position, and the
 * surface if there is one. If the source has instances, the lines are in the world, and each vertex
 * also has LOFT_INSTANCE after its other attributes.
 * Errors: ARGUMENT for a bad plane, eye or angle; for a source that has no triangles with
 *   positions, or with normals unless it is for a section; or if `lines` does not suit it. LIMIT
 *   past LOFT_MAX_PLANES, if a buffer of either mesh passes a storage block, or with `grow` if the
 *   lines pass the capacity. MEMORY. SHADER if the driver refuses a kernel.
 * Owns: the earlier contents of `lines` are replaced, and its buffers may get new names.
 * Thread: GL. */
LOFT_API loft_status loft_evaluate_contours(loft_mesh *source, const loft_contour_desc *desc,
                                            loft_mesh *lines);

#endif
