/* Faces that a host has prepared ahead, with no GL context. */
#ifndef LF_PREPARED_FACES_H
#define LF_PREPARED_FACES_H

#include "trim/prepared.h"

struct loft_prepared {
    lf_heap heap;
    lf_arena arena;
    lf_prepared_faces faces;
};

/* Checks the descriptor, but none of its faces. */
loft_status lf_check_faces(const loft_faces_desc *desc, loft_error *error);

#endif
