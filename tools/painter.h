/* Draws scenes, for the viewer and for loft render. */
#ifndef PAINTER_H
#define PAINTER_H

#include "camera.h"
#include "headless.h"
#include "scene.h"

typedef struct exhibit {
    scene scene;
    loft_mesh *edges[LOFT_SET_COUNT];
    uint32_t primitives[LOFT_SET_COUNT]; /* in the newest report of each mesh */
    GLuint colors[LOFT_SET_COUNT];
    double *net; /* the control points of the untrimmed surfaces, one after another, as edited */
    size_t net_points;
} exhibit;

typedef struct pick {
    exhibit *exhibit; /* NULL for nothing */
    int set;
    uint32_t instance, surface;
} pick;

typedef struct painter {
    loft_context *loft;
    exhibit *exhibits;
    int count;
    double centre[3], scale; /* from the models' space to the camera's */
    vec3 half;
    bool y_up;

    camera camera;
    unsigned show;
    pick selected;
    uint32_t capacity;
    GLuint program, normals_program, line_array, line_buffer;
} painter;

/* These print their own errors. Close the painter either way. */
bool painter_open(painter *p, loft_context *loft, const options *o);
/* Replaces the models, unless a file fails. With no paths, takes the built-in one. */
bool painter_load(painter *p, const options *o, char *const *paths, int count);
void painter_close(painter *p);

/* Meshes for the camera, to an error in pixels. It waits only if `grow`. */
bool painter_tessellate(painter *p, float pixels, bool grow);
/* Meshes by the options' grid or tolerance. */
bool painter_evaluate(painter *p, const options *o);

void painter_draw(painter *p);
/* Draws surface numbers into the bound framebuffer, which has one sample, and reads one pixel. */
pick painter_pick(painter *p, int x, int y);

/* From a point of a model to the camera's space, and a step back again. */
void painter_place(const painter *p, const double point[3], vec3 placed);
void painter_unplace_step(const painter *p, const vec3 step, double in_model[3]);

/* Lines or points of one colour, through a matrix to clip space. */
void painter_lines(const painter *p, GLenum mode, vec3 *points, size_t count, mat4 matrix,
                   vec4 color);

#endif
