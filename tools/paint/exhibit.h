/* A scene with what the painter needs of it: edges, colours, and which of its pieces are shown.
 * A piece is an instance. Those of a model without instances are its three sets. */
#ifndef EXHIBIT_H
#define EXHIBIT_H

#include "scene.h"

typedef struct exhibit {
    scene scene;
    double centre[3]; /* its instances count from here */
    loft_mesh *edges[LOFT_SET_COUNT];
    /* How many are drawn, by the newest report of each mesh and of its edges. */
    uint64_t primitives[LOFT_SET_COUNT], lines[LOFT_SET_COUNT];
    GLuint colors[LOFT_SET_COUNT], instance_colors;
    bool *hidden, *marked; /* for each piece; call exhibit_update() after changing them */
    double *net; /* the control points of the untrimmed surfaces, one after another, as edited */
    size_t net_points;
} exhibit;

/* Gives false with the scene's error set. Close the exhibit either way. */
bool exhibit_open(exhibit *e, loft_context *loft, loaded *file);
/* Takes more of its faces, and shows the instances of those. */
bool exhibit_add_faces(exhibit *e, loaded *more);
void exhibit_close(exhibit *e);
void exhibit_update(exhibit *e);

static inline bool has_instances(const exhibit *e, int set)
{
    return set == LOFT_SET_FACES && e->scene.instances;
}

static inline uint32_t piece_count(const exhibit *e)
{
    return e->scene.model->instance_count + LOFT_SET_COUNT;
}

/* The piece of a set that has no instances. */
static inline uint32_t piece_of_set(const exhibit *e, int set)
{
    return e->scene.model->instance_count + (uint32_t)set;
}

/* Round the pieces that are shown. */
box exhibit_visible_box(const exhibit *e);

#endif
