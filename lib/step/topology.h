/* STEP's bodies as Loft's faces, whose trims have only their edges. */
#ifndef LF_STEP_TOPOLOGY_H
#define LF_STEP_TOPOLOGY_H

#include "mend/mend.h"
#include "step/styles.h"

/* A curve or a point that belongs to no face. */
typedef struct lf_wire {
    loft_nurbs curve; /* a point is the only one of its `points` */
    const char *name;
    lf_look look;
} lf_wire;

typedef LF_ARRAY(lf_wire) lf_wires; /* in the job's scratch */

/* The colours that the shells of a part pass down to their faces. */
typedef struct lf_body_colors {
    lf_color common;
    bool has_any, are_mixed;
} lf_body_colors;

/* Faces that may share edges and vertices, while they are added to the model. */
typedef struct lf_step_body {
    lf_reading *r;
    lf_geometry g;
    lf_facets facets;
    size_t first_face;
    bool has_loose_vertex; /* some curve ends well away from its vertex */
    lf_wires *wires;       /* of its part, as are the colours */
    lf_body_colors *colors;
} lf_step_body;

/* ---- bodies.c ---- */

lf_step_body lf_begin_body(lf_reading *r, lf_units units, lf_wires *wires, lf_body_colors *colors);
void lf_end_body(lf_step_body *b);
/* Adds an item of a representation. One that has no shape adds nothing. What cannot be read is
 * named in the model's `missing`, or in a face's `problem`. */
void lf_add_item(lf_step_body *b, lf_field item, lf_look inherited);

/* Whether an entity is one that some product must reach, or else be lost. */
bool lf_is_body(const lf_entities *all, const lf_entity *e);
bool lf_is_tessellated(const lf_entities *all, const lf_entity *e);

/* ---- faces.c ---- */

void lf_push_face(lf_step_body *b, loft_face face, lf_color color, const char *problem);
/* A face that is left out, with the latest error as its problem. */
void lf_push_lost_face(lf_step_body *b, lf_color color);
/* Adds a face of a shell, or a surface that is bounded by itself. If that fails, a face that is
 * left out takes its place. */
void lf_add_face(lf_step_body *b, lf_field face, bool is_turned, lf_color inherited);

/* ---- edges.c ---- */

/* An edge, oriented or not, as a trim. */
loft_trim lf_read_trim(lf_step_body *b, lf_field edge);
/* For the trims of a loop, as lf_read_trim() has just given them. Where one meets its neighbours
 * only when it is turned round, its edge may have the vertices in the wrong order. That makes an
 * arc go the long way round, and such an arc is mended. */
void lf_mend_swapped_vertices(lf_step_body *b, const loft_trim *trims, uint32_t count);
/* An edge of a curve alone, with no vertices. */
loft_trim lf_trim_of_curve(lf_step_body *b, loft_curve curve);
/* Raises the tolerances of a face's edges to their distances from its surface. */
void lf_measure_edges(lf_step_body *b, const lf_entity *e, const loft_face *face);

/* ---- tessellated.c and wires.c ---- */

void lf_add_triangles(lf_step_body *b, const lf_entity *e, lf_color color);
/* It takes a curve, an edge, a point or a vertex. */
void lf_add_wire(lf_step_body *b, lf_field item, const char *name, lf_look look);

#endif
