/* How a face's surface curves, from samples on a grid of stations. */
#ifndef LF_CURVATURE_H
#define LF_CURVATURE_H

#include "trim/face.h"

/* For each step from one station to the next in a direction, the most that is found anywhere across
 * the face: the radians that the normal turns, and the curvature along that direction. A step of no
 * width is a knot, and its turn is the jump there. */
typedef struct lf_profile {
    double *turn, *curvature;
} lf_profile;

/* Sets the face's stations, curvatures and speed. The profiles are in its scratch memory. */
lf_outcome lf_sample_curvature(lf_face *face, lf_profile profiles[2]);

/* The most within a box in (u, v). On a plane it is zero. */
lf_curvature lf_curvature_within(const lf_face *face, lf_box box);

/* The mixed second derivative along two steps in (u, v), whose parts are not negative. */
static inline double lf_curvature_along(lf_curvature c, lf_vec a, lf_vec b)
{
    return c.uu * a.x * b.x + c.uv * (a.x * b.y + a.y * b.x) + c.vv * a.y * b.y;
}

#endif
