/* Measures of a triangle mesh: its size, whether it is closed, and how far it is from the truth. */
#ifndef JUDGE_H
#define JUDGE_H

#include "reference.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct corner {
    float position[3], normal[3], uv[2];
} corner;

typedef struct triangle {
    corner at[3];
    uint32_t surface;
} triangle;

typedef struct soup {
    triangle *triangles;
    size_t count, capacity;
    vec origin;
} soup;

void soup_add(soup *s, const triangle *t);
/* Reads a mesh back. Lines become triangles whose last two corners are the same. */
soup soup_of(loft_mesh *mesh);
void soup_free(soup *s);

double soup_area(const soup *s);
double soup_volume(const soup *s);
/* Edges without an opposite that has the same bits. */
size_t soup_open_edges(const soup *s);
/* The area of triangles that face away from the sum of their corners' normals. One that is no wider
 * than the last bit of its position faces neither way. */
double soup_folded_area(const soup *s);
/* A triangle's least height if it faces that way, and otherwise 0. */
double fold_width(const triangle *t);

/* The largest distance of a triangle from its surface, at its middle and the middles of its sides.
 */
double triangle_error(const triangle *t, vec origin, shape_function *function, const void *shape);
/* The same over about `samples` triangles. Surface k is at shapes + k * size bytes. */
double soup_error(const soup *s, shape_function *function, const void *shapes, size_t size,
                  size_t samples);

/* From a point to the nearest side of any triangle of [first, end). */
double distance_to_sides(const soup *s, size_t first, size_t end, vec point);

#ifdef __cplusplus
}
#endif

#endif
