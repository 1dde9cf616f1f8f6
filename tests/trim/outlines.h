/* Loops for tests, and the checks that every face must pass. */
#ifndef OUTLINES_H
#define OUTLINES_H

#include "support.h"

#ifdef __cplusplus
extern "C" {
#endif

loft_trim line_trim(double u0, double v0, double u1, double v1, const loft_edge *edge);
loft_trim circle_trim(double u, double v, double radius, bool clockwise);
loft_loop loop_of(const loft_trim *trims, uint32_t count);
/* One closed polyline through `count` pairs (u, v). */
loft_loop polygon(const double *uv, uint32_t count);
/* `count` points (u, v, 0) in order round a middle, each between `least` and `most` from it. */
double *random_star(uint64_t *seed, double u, double v, uint32_t count, double least, double most);

/* No face is left out or empty, the mesh is within `tolerance` + `slack` of its surfaces and edges,
 * its normals are the surfaces' own, and no triangle is folded, there or at coarser tolerances. */
soup expect_sound(const loft_face *faces, uint32_t count, double tolerance, double slack);

#ifdef __cplusplus
}
#endif

#endif
