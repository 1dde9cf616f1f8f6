/* The volume that faces enclose, measured on their cells. */
#ifndef LF_VOLUME_H
#define LF_VOLUME_H

#include "trim/face.h"

typedef struct lf_volume {
    double value;
    double doubt; /* how far the quadrature may have put it off */
} lf_volume;

/* Of the cone from a point to a face, positive where the face's outside looks away from the point.
 * The cones of a closed shell add up to what it encloses. A rough one takes a point in each cell.
 */
lf_volume lf_cone_volume(const lf_face *face, lf_vec apex, bool is_rough);

#endif
