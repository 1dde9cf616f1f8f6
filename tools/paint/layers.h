/* Draws one kind of thing of all the exhibits, with the program that is in use. */
#ifndef LAYERS_H
#define LAYERS_H

#include "paint/painter.h"

/* The locations of the uniforms, and the styles of looks.glsl. */
enum { MODEL_VIEW, PROJECTION, STYLE, COLOR, SELECTED, TAG, NORMAL_LENGTH, PIECE, UNSHOWN, BAND };
enum { FLAT, LIT, ZEBRA, SELECTED_EDGE, OWN_COLOR };

/* The edges of faces have numbers, and the borders of untrimmed surfaces have none. Wires are
 * curves and points. */
typedef enum layer { SURFACES, EDGES, BORDERS, WIRES } layer;

/* Uses a program, and sets the viewport and the projection. */
void begin_layers(const painter *p, GLuint program);
/* `color` is for what has none of its own. */
void draw_layer(const painter *p, layer which, int style, const vec4 color);
/* The surfaces, as the painter's modes ask. */
void draw_surfaces(const painter *p);

/* To the camera, from a set's mesh or from the world of its instances. */
void model_view(const painter *p, const exhibit *e, int set, mat4 result);

/* What the picture for picking holds of a mesh. It is never 0. */
static inline uint32_t tag_of(int exhibit_and_set, bool edges)
{
    return 2 * (uint32_t)(exhibit_and_set + 1) + edges;
}

/* films.c. Draws the transparent surfaces over all else. */
void draw_films(painter *p);

#endif
