/* Draws scenes, for the viewer and for loft render. */
#ifndef PAINTER_H
#define PAINTER_H

#include "paint/camera.h"
#include "paint/exhibit.h"
#include "paint/overlay.h"

#define NOTHING UINT32_MAX

typedef struct pick {
    exhibit *exhibit; /* NULL for nothing */
    int set;
    uint32_t piece;
    uint32_t surface, edge; /* one of them is NOTHING */
    /* The rest holds for a cap too, which has no exhibit. */
    bool has_point, is_vertex;
    double point[3]; /* in the model, as it is drawn */
} pick;

/* For the caps of a section: see caps.c. */
typedef struct caps {
    GLuint from_lines, from_triangles, draw; /* programs */
    GLuint framebuffer, sums;
    int size[2]; /* of that texture */
} caps;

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
    bool has_section, has_contours; /* the second says that they are those of the meshes */
    plane section;                  /* what is on the side of its normal is cut away */
    double explosion;               /* as in an exhibit */
    GLuint program, normals_program, line_array, empty_array, line_buffer, pick_target;
    films films;
    caps caps;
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

/* contours.c. Finds the section and the silhouettes, if they are shown. Call it after meshing, and
 * when the plane has moved. It waits only if `grow`. */
bool painter_trace(painter *p, bool grow);
/* Cuts by a plane, and takes away the side that the camera is on. */
void painter_cut(painter *p, plane by);
void painter_explode(painter *p, double explosion);

void painter_draw(painter *p);
/* legend.c. The scale of the colours, if a mode has one, with its lower left corner at a point. */
enum { LEGEND_WIDTH_IN_LINES = 9 };
void painter_draw_legend(const painter *p, overlay *o, float left, float bottom, float line);
/* picture.c. Draws off screen, and writes a PNG file, or with NULL the standard output. */
bool painter_save(painter *p, const char *path);
/* Only to tell what the model covers. Transparent surfaces count too. */
void painter_draw_depths(painter *p);
/* Finds the edge near a pixel, if edges are shown, or else the surface or cap at it. With `snaps`,
 * an end of an edge that is near comes before those. */
pick painter_pick(painter *p, int x, int y, bool snaps);

/* From a point or a step of a model to the camera's space, and a step back again. */
void painter_place(const painter *p, const double point[3], vec3 placed);
void painter_place_step(const painter *p, const double v[3], vec3 placed);
void painter_unplace_step(const painter *p, const vec3 step, double in_model[3]);
void painter_unplace(const painter *p, const vec3 placed, double in_model[3]);
/* As camera_project(), from a point of a model. */
void painter_project(const painter *p, const double point[3], vec3 pixel);
/* Round all the exhibits, as their files place them. */
box painter_bounds(const painter *p);

/* The kinds of edges that the modes leave out, as flags of a request; and whether any are drawn. */
uint64_t painter_edge_flags(const painter *p);
static inline bool painter_shows_edges(const painter *p)
{
    return p->show & (SHOW_EDGES | SHOW_SEAMS | SHOW_HIDDEN_LINE);
}

/* Lines or points of one colour, through a matrix to clip space. */
void painter_lines(const painter *p, GLenum mode, vec3 *points, size_t count, mat4 matrix,
                   vec4 color);

#endif
