/* The true distance between one Bezier patch or curve and a mesh of it, both ways, in double.
 *
 * Each distance is to a point that was really found, so it may be too large, but not too small.
 * Searching is slow, so it stops as soon as a point is within `enough`. */
#ifndef HAUSDORFF_H
#define HAUSDORFF_H

#include "judge.h"

/* Some consecutive triangles of a soup with no origin, and the patch that they stand for. */
typedef struct meshed_patch {
    const loft_nurbs *patch;
    const triangle *triangles;
    size_t count;
} meshed_patch;

/* The point of a Bezier net, and its derivatives. It is quicker than nurbs_jet(). */
jet bezier_jet(const loft_nurbs *patch, double u, double v);

/* From a point to the patch, searching only from (u, v). */
double distance_near(const loft_nurbs *patch, vec point, double u, double v);
/* From (u, v) first, and if that is not enough, from all over the patch. */
double distance_to_patch(const loft_nurbs *patch, vec point, double u, double v, double enough);

/* Each tries `probes` seeded points. The surface's are on its borders too. */
double mesh_to_surface(meshed_patch m, double enough, int probes, uint64_t *seed);
double surface_to_mesh(meshed_patch m, double enough, int probes, uint64_t *seed);

/* The triangles of the m x n grid that has the fewest, of those within a tolerance of the patch.
 * Either diagonal may be used. */
size_t best_uniform_grid(const loft_nurbs *patch, double tolerance);

#endif
