/* Writes STEP files, entity by entity, with one on each line. Each call gives its entity's id. It
 * ends the program for want of memory. */
#ifndef STEP_TEXT_H
#define STEP_TEXT_H

#include "base/error.h"
#include "reference.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct step_text {
    char *at; /* with a terminator. The caller frees it. */
    size_t size, room;
    int last;    /* id */
    int context; /* of representations: millimetres and radians at first */
    int world;   /* a placement at the origin */
    char *list;  /* the latest of step_ids() */
} step_text;

step_text step_begin(void);
void step_end(step_text *s);
int step_put(step_text *s, const char *format, ...) LF_PRINTF(2, 3);
/* "(#1,#2)", until the next call. */
const char *step_ids(step_text *s, const int *ids, size_t count);

/* ---- Geometry and topology ---- */

typedef struct frame {
    vec origin, z, x;
} frame;

frame frame_at(double x, double y, double z);
vec frame_point(frame f, double x, double y, double z);

int step_point(step_text *s, vec at);
int step_direction(step_text *s, vec along);
int step_frame(step_text *s, frame f);
int step_plane(step_text *s, frame f);
int step_line(step_text *s, vec from, vec to);
int step_circle(step_text *s, frame f, double radius);

typedef struct step_vertex {
    int id;
    vec at;
} step_vertex;

step_vertex step_corner(step_text *s, vec at);
int step_edge(step_text *s, step_vertex from, step_vertex to, int curve);
int step_straight_edge(step_text *s, step_vertex from, step_vertex to);
/* A whole circle, counter-clockwise about z from x. */
int step_ring(step_text *s, frame f, double radius);
/* A negative id runs against that edge. */
int step_bound(step_text *s, const int *edges, size_t count);
int step_face(step_text *s, int surface, bool same_sense, const int *bounds, size_t count);
int step_shell(step_text *s, const int *faces, size_t count);
int step_solid(step_text *s, const char *name, const int *faces, size_t count);

/* ---- step_solids.c ---- */

/* A box with a corner at `low`, and `columns` x `rows` bores along z through it. */
typedef struct step_plate {
    vec low, size;
    int columns, rows;
    double radius;
} step_plate;

int step_plate_shell(step_text *s, step_plate plate);
int step_box(step_text *s, const char *name, vec low, double side);
int step_ball(step_text *s, const char *name, vec centre, double radius);
/* A solid of revolution about z, from `count` corners (radius, z) of its outline,
 * counter-clockwise. An outline that starts and ends on the axis is open there. */
int step_turned(step_text *s, const char *name, const double outline[][2], size_t count);

/* ---- step_products.c ---- */

typedef struct step_product {
    int definition, representation;
} step_product;

step_product step_part(step_text *s, const char *name, const int *items, size_t count);
/* A product whose shape is in another file. */
step_product step_external_part(step_text *s, const char *name, const char *file);

typedef struct step_occurrence {
    int id, shape, relationship;
} step_occurrence;

step_occurrence step_place(step_text *s, step_product parent, step_product child, const char *name,
                           frame where);

/* A surface's style, from 0xRRGGBB and a transparency. */
int step_style(step_text *s, unsigned rgb, double transparency);
/* Each gives the styled item. */
int step_paint(step_text *s, int item, int style);
int step_paint_occurrence(step_text *s, step_occurrence occurrence, int item, int style);

#ifdef __cplusplus
}
#endif

#endif
