/* What a model has that needs no evaluating: its points, or the faces that are only triangles. The
 * vertices are at the locations of a Loft mesh's. */
#ifndef PLAIN_MESH_H
#define PLAIN_MESH_H

#include "scene.h"

typedef struct plain_mesh {
    GLuint array, buffers[2]; /* all 0 if there is nothing */
    double origin[3];
    size_t *first_index; /* of each face, and then the count; NULL for points */
    box *boxes;          /* of each face */
} plain_mesh;

/* Each gives false for want of memory. Close the mesh either way. */
bool open_triangles(plain_mesh *mesh, const loft_model *model);
bool open_points(plain_mesh *mesh, const loft_model *model);
void close_plain_mesh(plain_mesh *mesh);

#endif
