/* The base of trimmed faces: the coarse cells that the GPU refines, in the form that it reads. */
#ifndef LF_PREPARE_H
#define LF_PREPARE_H

#include "shared/records.h"
#include "spline/spline.h"

#include <loft/faces.h>

/* A spline for the GPU, whose points there are relative to `origin`. */
typedef struct lf_placed_spline {
    lf_spline spline;
    lf_vec origin;
} lf_placed_spline;

typedef struct lf_prepared_faces {
    lf_vec origin;
    lf_box box;
    LF_ARRAY(lf_placed_spline) splines;
    LF_ARRAY(lf_cell_record) cells;
    LF_ARRAY(lf_face_measure) measures;
    LF_ARRAY(lf_side_record) sides;
    LF_ARRAY(lf_node_record) nodes;
    LF_ARRAY(uint32_t) rates; /* each is the same as the one that it names, which is no later */
    uint32_t *cell_start, *side_start; /* for each face, and their end */
    const char **errors;               /* for each face: why it was left out, or NULL */
} lf_prepared_faces;

/* Everything in `base` belongs to the arena. It fails only for want of memory. */
loft_status lf_prepare_faces(lf_arena *arena, const loft_faces_desc *desc, lf_prepared_faces *base);

#endif
