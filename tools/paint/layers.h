/* Draws one kind of thing of all the exhibits, with the program that is in use. */
#ifndef LAYERS_H
#define LAYERS_H

#include "paint/painter.h"

/* The locations of the uniforms, and the styles of looks.glsl. */
enum {
    MODEL_VIEW,
    PROJECTION,
    STYLE,
    COLOR,
    SELECTED,
    TAG,
    NORMAL_LENGTH,
    PIECE,
    UNSHOWN,
    BAND,
    CUT,
    FLAT_RADIUS,
    PIVOT,
    ADDS_FRONTS,
    CAP_NORMAL
};
enum { FLAT, LIT, ZEBRA, SELECTED_EDGE, OWN_COLOR, CURVATURE };
enum { CURVATURE_LOCATION = 2 }; /* of that attribute */

#define PLAIN_COLOR ((vec4){0.56F, 0.68F, 0.82F, 1}) /* of a surface that has none */

/* The edges of faces have numbers, and the borders of untrimmed surfaces have none. Wires are
 * curves and points. */
typedef enum layer { SURFACES, EDGES, BORDERS, WIRES } layer;

/* Uses a program, and sets the viewport and the projection. */
void begin_layers(const painter *p, GLuint program);
/* `color` is for what has none of its own. */
void draw_layer(const painter *p, layer which, int style, const vec4 color);
/* The surfaces, as the painter's modes ask. */
void draw_surfaces(const painter *p);

/* drawing.c. Vertices that have only positions. */
void draw_positions(const painter *p, GLenum mode, vec3 *points, size_t count);
/* The faces that an exhibit has only as triangles. The uniforms must be those for its faces. */
void draw_plain_triangles(const exhibit *e);

/* The section's plane as the camera sees it. */
void plane_in_view(const painter *p, vec4 result);
/* Has what is drawn next cut by the section, if there is one, or no longer. */
void set_cutting(const painter *p, bool cuts);
/* A larger radius of curvature counts as flat. It is a power of ten. */
double flat_radius(const painter *p);

/* To the camera, from a set's mesh or from the world of its instances. */
void model_view(const painter *p, const exhibit *e, int set, mat4 result);

/* What the picture for picking holds of a mesh. It is never 0. */
static inline uint32_t tag_of(int exhibit_and_set, bool edges)
{
    return 2 * (uint32_t)(exhibit_and_set + 1) + edges;
}

enum { CAP_TAG = 1 };

/* contours.c. Draws one kind of them. The second takes one mesh, with the uniforms for its set. */
void draw_contours(const painter *p, int kind, const vec4 color);
void draw_contours_of(const painter *p, const exhibit *e, int set, int kind);

/* caps.c. The first finds the caps for the picture, and the second draws those that it last found.
 * Each leaves another program in use. */
void find_caps(painter *p);
void draw_caps(const painter *p);

/* films.c. Draws the transparent surfaces over all else. */
void draw_films(painter *p);

#endif
