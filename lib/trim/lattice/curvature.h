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

/* The largest size of the mixed second derivative along two steps in (u, v). */
static inline double lf_curvature_between(const lf_curvature *c, lf_vec a, lf_vec b)
{
    const double factors[3] = {a.x * b.x, a.x * b.y + a.y * b.x, a.y * b.y};
    double middle = 0, spread = 0;
    for (int k = 0; k < 3; k++) {
        middle += factors[k] * (double)(c->high[k] + c->low[k]);
        spread += fabs(factors[k]) * (double)(c->high[k] - c->low[k]);
    }
    return (fabs(middle) + spread) / 2;
}

/* The same along one step, for any step whose parts are no larger than those of `reach`. */
static inline double lf_curvature_along(const lf_curvature *c, lf_vec reach)
{
    const double factors[3] = {reach.x * reach.x, 2 * fabs(reach.x * reach.y), reach.y * reach.y};
    double most = 0;
    for (int k = 0; k < 3; k++)
        most += factors[k] * lf_max(c->high[k], -c->low[k]);
    return most;
}

#endif
