/* Prepared faces: the coarse cells that the GPU refines, in the form that it reads. */
#ifndef LF_PREPARED_H
#define LF_PREPARED_H

#include "base/arena.h"
#include "trim/body.h"

typedef struct lf_prepared_body {
    lf_body body;
    lf_record_entry **records; /* for each cluster */
} lf_prepared_body;

typedef struct lf_prepared_faces {
    uint32_t faces;
    lf_vec origin;
    uint32_t body_count;
    lf_prepared_body *bodies; /* in the order of their faces */
} lf_prepared_faces;

#endif
