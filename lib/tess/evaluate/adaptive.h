/* Adaptive evaluation: plan, size the mesh, then write its vertices and indices. */
#ifndef LF_ADAPTIVE_H
#define LF_ADAPTIVE_H

#include <loft/adaptive.h>

/* As loft_evaluate_adaptive() on a set of faces. Unless `steps` are zeros, the mesh also has at
 * least that many segments for each unit of u and of v. */
loft_status lf_evaluate_in_steps(loft_patches *faces, const loft_adaptive_desc *desc,
                                 const float steps[2], loft_mesh *mesh);

#endif
