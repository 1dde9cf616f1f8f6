/* What faces share: corners, and edges that are cut into pieces at corners.
 *
 * All the faces on an edge use the same cuts, which is what keeps the mesh closed. A face that
 * needs another cut makes it here, and the other faces are then triangulated again. */
#ifndef LF_TOPOLOGY_H
#define LF_TOPOLOGY_H

#include "spline/jet.h"
#include "spline/shapes.h"
#include "trim/cdt.h"

/* No piece of an edge, and no cell, turns by much more than this. */
#define LF_MAX_TURN (LF_PI / 4 + 0.02)

/* Floats on the GPU tell no finer fractions of an edge apart. */
#define LF_SAME_CUT 5e-7

typedef struct lf_model_vertex {
    lf_vec at;
    uint32_t same_as; /* itself, unless it was merged into another */
    bool given;       /* a vertex of the host's, which merging keeps */
} lf_model_vertex;

/* A cut also holds what is known of the piece that starts at it. */
typedef struct lf_cut {
    double t; /* a fraction of the edge's range */
    uint32_t corner;
    uint32_t slot; /* 1 + the number of its rate on the GPU, or 0 */
    float bend, turn;
} lf_cut;

typedef struct lf_edge {
    lf_path *path;  /* NULL if its one face evaluates it on the surface */
    bool collapsed; /* it is one point: a pole */
    bool seam;      /* made to cut a closed face open, so not drawn */
    bool divided;
    LF_ARRAY(lf_cut) cuts;
} lf_edge;

typedef struct lf_address {
    const void *key;
    lf_edge *edge;
    uint32_t corner;
} lf_address;

typedef struct lf_topology {
    lf_arena *arena;
    LF_ARRAY(lf_model_vertex) corners;
    LF_ARRAY(lf_address) addresses; /* a hash table */
    double size;
} lf_topology;

uint32_t lf_new_model_vertex(lf_topology *model, lf_vec at);
uint32_t lf_find_model_vertex(lf_topology *model, uint32_t corner);
void lf_merge_model_vertices(lf_topology *model, uint32_t a, uint32_t b);

static inline lf_vec lf_model_vertex_at(lf_topology *model, uint32_t corner)
{
    return model->corners.at[lf_find_model_vertex(model, corner)].at;
}

lf_edge *lf_new_edge(lf_topology *model, const lf_path *path, uint32_t start, uint32_t end);
/* The host's edge, made on first sight. */
lf_edge *lf_host_edge(lf_topology *model, const loft_edge *desc);

/* The index of the last cut at or before t. */
size_t lf_cut_before(const lf_edge *edge, double t);
/* The index of a cut within `reach` of t, or SIZE_MAX. */
size_t lf_cut_near(const lf_edge *edge, double t, double reach);
size_t lf_add_cut(lf_topology *model, lf_edge *edge, double t, uint32_t corner);

static inline double lf_path_parameter(const lf_path *path, double t)
{
    return path->from + t * (path->to - path->from);
}

/* At a fraction of the path, with derivatives by that fraction. */
lf_jet lf_path_jet(const lf_path *path, double t, int derivatives);

/* How many of the path's spans the fractions from t0 to t1 touch. */
uint32_t lf_path_spans(const lf_path *path, double t0, double t1);

double lf_angle_between(lf_vec a, lf_vec b);

#endif
