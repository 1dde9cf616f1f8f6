/* A face's triangulation. */
#ifndef LF_TRIANGULATE_H
#define LF_TRIANGULATE_H

#include "trim/face.h"

/* False if it had to cut some edges, and so must run again. */
bool lf_triangulate_face(lf_face *face);
/* Whether the face is triangulated, and no edge of it has been cut since. */
bool lf_face_is_current(const lf_face *face);

#endif
