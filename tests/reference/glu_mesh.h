/* GLU's NURBS tessellator as a peer. */
#ifndef GLU_MESH_H
#define GLU_MESH_H

#include "judge.h"

typedef struct glu_mesher glu_mesher;

/* Converts the surfaces to GLU's floats once. They must outlive the mesher. */
glu_mesher *glu_mesher_new(const loft_nurbs *surfaces, size_t count);
void glu_mesher_free(glu_mesher *m);

/* By an error in model units, or if that is 0 by steps for each unit of the parameters. */
void glu_mesher_set(glu_mesher *m, double tolerance, double steps);

/* Collects positions and normals, and gives the number of triangles. */
size_t glu_mesher_run(glu_mesher *m);
/* The same triangles, with their parameters too. */
soup glu_mesher_soup(glu_mesher *m);

/* Sets and gives the loosest tolerance whose measured error is at most `error`. */
double glu_mesher_match(glu_mesher *m, double error, size_t samples);

#endif
