/* What the faces and edges of a set are: for measuring, and for choosing how to draw them. All
 * points are in the set's own coordinates, with its origin added. */
#ifndef LOFT_INSPECT_H
#define LOFT_INSPECT_H

#include <loft/faces.h>

/* How the faces meet at an edge. If that differs along it, it is the last of these that occurs. */
typedef enum loft_edge_kind {
    LOFT_EDGE_SEAM,   /* a face meets itself smoothly, as round a cylinder; or the edge is a pole */
    LOFT_EDGE_SMOOTH, /* the normals of two faces are within one degree */
    LOFT_EDGE_SHARP,  /* they are not, or more than two faces meet */
    LOFT_EDGE_OPEN    /* there is a face on one side at most */
} loft_edge_kind;

/* A flag of loft_adaptive_desc: a mesh of the lines of faces leaves out this kind of edge. */
#define LOFT_WITHOUT(edge_kind) (256U << (edge_kind))

typedef struct loft_edge_info {
    loft_edge_kind kind;
    loft_curve_kind curve; /* a NURBS that is a line or a circle counts as that */
    double length;
    double ends[2][3];
    double radius, centre[3]; /* of a circle or an arc of one; otherwise 0 */
    uint64_t reserved[4];
} loft_edge_info;

/* Describes an edge, by the number that LOFT_EDGE gives.
 * Errors: false if there is no such edge, or `info` is NULL.
 * Owns: nothing.
 * Thread: any. */
LOFT_API LOFT_BOOL loft_patches_describe_edge(const loft_patches *patches, uint32_t edge,
                                              loft_edge_info *info);

typedef struct loft_face_info {
    loft_surface_kind kind; /* a NURBS that is flat counts as a plane */
    /* A shell is all the faces that are joined to this one by edges. It is named by the lowest of
     * them, and is closed if none of its edges is open. */
    uint32_t shell;
    LOFT_BOOL closed;
    /* As in loft_surface, whose z is the axis. A plane's is its outward normal. What a kind does
     * not have is 0. */
    double origin[3], axis[3];
    double radius, minor, angle;
    uint64_t reserved[4];
} loft_face_info;

/* Describes a face.
 * Errors: false if the set has no such face, if it was left out, or if `info` is NULL.
 * Owns: nothing.
 * Thread: any. */
LOFT_API LOFT_BOOL loft_patches_describe_face(const loft_patches *patches, uint32_t face,
                                              loft_face_info *info);

#endif
