/* Frames of old programs. old_work.c is built twice: on the driver and libGLU, and with Loft's
 * headers. */
#ifndef OLD_WORK_H
#define OLD_WORK_H

typedef enum old_work_kind {
    GEN_LISTS,
    PLAIN_QUADS,
    PLAIN_LISTS,
    NURBS_CURVES,
    COORD_CURVES,
    MESH_PATCHES,
    NURBS_SURFACE,
    TRIMMED_SURFACE
} old_work_kind;

typedef struct old_work {
    old_work_kind kind;
    int count;    /* of lists, quads, curves or surfaces */
    int segments; /* of each, where it evaluates; 0 for GLU's default sampling */
    int frame;    /* the control points move with it */
    void *renderer;
    unsigned first_list;
} old_work;

typedef struct old_build {
    void (*start)(old_work *w), (*draw)(old_work *w), (*end)(old_work *w);
} old_build;

extern const old_build old_work_on_driver, old_work_on_loft;

#endif
