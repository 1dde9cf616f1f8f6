/* Prepared faces: the coarse cells that the GPU refines, in the form that it reads. */
#ifndef LF_PREPARED_H
#define LF_PREPARED_H

#include "base/disjoint_sets.h"
#include "shared/records.h"
#include "spline/spline.h"

/* A spline for the GPU. Its points are stored relative to `origin` + `centre`, and the kernel adds
 * `centre` to what it evaluates. */
typedef struct lf_placed_spline {
    lf_spline spline;
    lf_vec origin, centre;
} lf_placed_spline;

typedef struct lf_prepared_faces {
    lf_vec origin;
    lf_box box;
    LF_ARRAY(lf_placed_spline) splines;
    LF_ARRAY(lf_cell_record) cells;
    LF_ARRAY(lf_face_measure) measures; /* one for each cell */
    LF_ARRAY(lf_side_record) sides;
    LF_ARRAY(lf_node_record) nodes;
    lf_disjoint_sets rate_slots; /* the slots of one set must have one rate */

    /* For each face, and then for their end. `side_start` follows `cell_start` in memory. */
    uint32_t *cell_start, *side_start;
    const char **errors; /* for each face: why it was left out, or NULL */
    const char **notes;  /* for each face: what was unusual about it, or NULL */
} lf_prepared_faces;

#endif
