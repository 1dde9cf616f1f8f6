/* Draws scenes, for the viewer and for loft render. */
#ifndef PAINTER_H
#define PAINTER_H

#include "paint/camera.h"
#include "paint/exhibit.h"

#define NOTHING UINT32_MAX

typedef struct pick {
    exhibit *exhibit; /* NULL for nothing */
    int set;
    uint32_t piece;
    uint32_t surface, edge; /* one of them is NOTHING */
} pick;

/* For transparency: see films.c. */
typedef struct films {
    GLuint gather, blend; /* programs */
    GLuint heads, list;   /* buffers */
    uint32_t room;        /* of the list */
} films;

typedef struct painter {
    loft_context *loft;
    exhibit *exhibits;
    int count;
    exhibit *expected;       /* room for the next list, or NULL */
    exhibit failed;          /* one that could not be opened, and whose model may still be read */
    double centre[3], scale; /* from the models' space to the camera's */
    bool y_up;

    camera camera;
    unsigned show;
    pick selected;
    GLuint program, normals_program, line_array, empty_array, line_buffer, pick_target;
    films films;
} painter;

/* These print their own errors. Close the painter either way. */
bool painter_open(painter *p, loft_context *loft, const options *o);
/* Starts a new list of at most `count` models. It replaces the old one when the first is added. */
bool painter_expect(painter *p, int count);
/* Takes over a model, or more faces of the latest. The view stays as it is; fit it afterwards. */
bool painter_add(painter *p, const options *o, loaded *file);
void painter_close(painter *p);

/* Frames all that is shown. */
void painter_fit(painter *p);

/* Meshes for the camera, to an error in pixels. It waits only if `grow`. */
bool painter_tessellate(painter *p, float pixels, bool grow);
/* Meshes by the options' grid or tolerance. */
bool painter_evaluate(painter *p, const options *o);

void painter_draw(painter *p);
/* Only to tell what the model covers. Transparent surfaces count too. */
void painter_draw_depths(painter *p);
/* Finds the edge near a pixel, if edges are shown, or else the surface at it. */
pick painter_pick(painter *p, int x, int y);

/* From a point or a step of a model to the camera's space, and a step back again. */
void painter_place(const painter *p, const double point[3], vec3 placed);
void painter_place_step(const painter *p, const double v[3], vec3 placed);
void painter_unplace_step(const painter *p, const vec3 step, double in_model[3]);

/* Lines or points of one colour, through a matrix to clip space. */
void painter_lines(const painter *p, GLenum mode, vec3 *points, size_t count, mat4 matrix,
                   vec4 color);

#endif
