/* Faces that have no area. They get no cells, and zipping makes their neighbours meet. */
#ifndef LF_NO_AREA_H
#define LF_NO_AREA_H

#include "trim/face.h"

/* Whether the surface is a curve or a point, within the face's bounds. */
bool lf_surface_has_no_area(const lf_face *face);

/* Whether every piece lies on others in (u, v), so that the loops enclose nothing. */
bool lf_loops_have_no_area(lf_face *face);

#endif
