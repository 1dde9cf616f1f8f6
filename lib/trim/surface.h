/* A face's surface: its bounds, its points, and its poles. */
#ifndef LF_SURFACE_H
#define LF_SURFACE_H

#include "trim/face.h"

/* Sets the bounds and the size, and makes a spline that covers them. */
lf_outcome lf_set_bounds(lf_face *face, lf_box box);

/* Parameters beyond the spline wrap round where the surface is closed. */
lf_jet lf_face_jet(const lf_face *face, lf_vec uv, int derivatives);

static inline lf_vec lf_face_point(const lf_face *face, lf_vec uv)
{
    return lf_face_jet(face, uv, 0).point;
}

/* Whether the surface stays at one point while its parameters go from a to b. */
bool lf_is_pole(const lf_face *face, lf_vec a, lf_vec b);

#endif
