/* A GLU curve or surface that is ready on the GPU, and the meshes that have been made of it. */
#ifndef LF_GLU_SHAPE_H
#define LF_GLU_SHAPE_H

#include "glu/net.h"
#include "tess/sets/set.h"

/* A shape that is drawn at several distances in one frame keeps a mesh for each. */
enum { LF_MESHES_A_SHAPE = 4 };

/* How finely to mesh. */
typedef struct lf_sampling {
    uint32_t segments[2]; /* untrimmed: on each span */
    float steps[2];       /* trimmed: for each unit of the parameters */
    float tolerance;      /* trimmed */
    uint32_t display;     /* GLU's mode */
} lf_sampling;

typedef struct lf_glu_mesh {
    lf_sampling sampling;
    loft_mesh *mesh;       /* or NULL */
    lf_buffer values;      /* for each vertex, four floats of each map that the shape has */
    GLenum mode;           /* of a surface's indices, */
    uint32_t count;        /* and how many there are */
    lf_buffer own_indices; /* if they are not those of `mesh` */
    lf_vertex_array array;
    uint64_t last_use;
} lf_glu_mesh;

static inline lf_buffer lf_glu_indices(const lf_glu_mesh *m)
{
    return m->own_indices.name ? m->own_indices : m->mesh->indices;
}

/* A set has three numbers a point, so a map of four takes a second set, for its last three. */
typedef struct lf_glu_map {
    uint32_t size;   /* 0 if there is none */
    uint32_t offset; /* in bytes, among a vertex's values */
    loft_patches *sets[2];
} lf_glu_map;

typedef struct lf_shape {
    lf_arena arena;
    uint32_t error;    /* GLU's code for why it cannot be drawn, or 0 */
    loft_patches *set; /* NULL if there is nothing to draw */
    bool is_curve, is_trimmed;
    lf_spline spans; /* of the vertex map */
    lf_glu_map maps[LF_CHANNELS];
    uint32_t value_stride;
    double map_steps[2]; /* that the maps need of a trimmed mesh */
    lf_glu_mesh meshes[LF_MESHES_A_SHAPE];

    /* The cache's. */
    lf_glu_inputs inputs;
    size_t bytes;
    uint64_t last_use;
} lf_shape;

/* shape.c. Builds from the shape's inputs. A fault of theirs sets its `error`, and is no failure.
 */
loft_status lf_build_shape(loft_context *context, lf_shape *shape);
void lf_empty_shape(lf_shape *shape);

/* cache.c. The first gives NULL for a shape that it has not kept. The second builds one and keeps
 * it. A shape is valid until the next is added. */
lf_shape *lf_find_shape(loft_eval *eval, lf_glu_inputs inputs);
loft_status lf_add_shape(loft_eval *eval, lf_glu_inputs inputs, lf_shape **shape);
/* Counts against the shape what the heap has gained. */
void lf_shape_grew(loft_eval *eval, lf_shape *shape, size_t heap_before);

/* sampling.c */
lf_sampling lf_choose_sampling(const loft_glu *glu, const lf_shape *shape, const lf_glu_view *view);

/* indices.c: sets the mode, the count and any indices of its own, once the mesh is evaluated. */
loft_status lf_index_glu_mesh(const lf_shape *shape, lf_glu_mesh *mesh);

/* meshes.c. For a trimmed shape, a new sampling waits for the GPU's plan. */
loft_status lf_find_glu_mesh(lf_shape *shape, lf_sampling sampling, lf_glu_mesh **mesh);
void lf_empty_glu_mesh(lf_glu_mesh *mesh);
/* With the evaluator's enables, current values and locations. */
loft_status lf_draw_glu_mesh(loft_eval *eval, const lf_shape *shape, lf_glu_mesh *mesh);

#endif
