/* Prepared faces: the coarse cells that the GPU refines, in the form that it reads. */
#ifndef LF_PREPARED_H
#define LF_PREPARED_H

#include "spline/span_table.h"

#include <loft/faces.h>

/* Sums over the cells, from which the size of a mesh is estimated. At a tolerance t and an angle
 * a it has about least + by_root / sqrt(t) + by_tolerance / t + by_angle / a + by_square / a^2
 * triangles. */
typedef struct lf_size_terms {
    double least, by_root, by_tolerance, by_angle, by_square;
} lf_size_terms;

typedef struct lf_prepared_faces {
    uint32_t faces;
    lf_vec origin;
    lf_box box;
    lf_size_terms size;

    uint32_t cell_count, side_count, node_count, rate_slots;
    lf_cell_record *cells; /* these three follow each other in memory */
    lf_side_record *sides;
    lf_node_record *nodes;
    lf_face_measure *measures; /* one for each cell */
    lf_face_surface *surfaces; /* one for each face */

    lf_span_table table; /* of the splines */
    float (*points)[4];
    uint32_t most_points; /* in one span */

    /* For each face, and then for their end: its first item of the plan among the cells, and among
     * the sides. `side_start` follows `cell_start` in memory. */
    uint32_t *cell_start, *side_start;
    const char **errors; /* for each face: why it was left out, or NULL */
    const char **notes;  /* for each face: what was unusual about it, or NULL */
    LF_ARRAY(loft_edge_source) edges;
} lf_prepared_faces;

#endif
