/* A close box round a face, for hosts and for culling. */
#ifndef LF_FACE_BOX_H
#define LF_FACE_BOX_H

#include "trim/face.h"

/* The face must have its records. The box is empty if it has no cells. */
lf_box lf_box_of_face(const lf_face *face);

#endif
