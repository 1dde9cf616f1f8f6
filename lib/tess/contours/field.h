/* Turns a request for contours into the function whose levels they are. */
#ifndef LF_FIELD_H
#define LF_FIELD_H

#include "tess/mesh/mesh.h"

#include <loft/contours.h>

/* Checks the request. The field counts from the origin of what the source draws. */
loft_status lf_read_field(loft_error *error, const loft_contour_desc *desc,
                          const lf_contents *source, lf_field_args *field);

#endif
