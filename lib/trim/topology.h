/* What faces share: model vertices, and edges that are cut at model vertices.
 *
 * All the faces on an edge use the same cuts, which is what keeps the mesh closed. A face that
 * needs another cut makes it here, and the other faces are then triangulated again.
 *
 * Faces that are worked on at the same time have no edge in common. Each writes its new vertices
 * and merges to a draft, which reads through to the model's topology. The drafts are then committed
 * in the order of the faces, so the result does not depend on the threads. */
#ifndef LF_TOPOLOGY_H
#define LF_TOPOLOGY_H

#include "base/disjoint_sets.h"
#include "base/hash_table.h"
#include "shared/records.h"
#include "spline/shapes.h"

#include <loft/inspect.h>

/* A point in space that is the same, bit for bit, in every face that has it. */
typedef struct lf_model_vertex {
    lf_vec at;
    bool given;             /* by the host, so merging keeps it */
    struct lf_edge *bridge; /* across a gap in a loop, between here and a later vertex; or NULL */
} lf_model_vertex;

/* The most that a side's curve bends and turns, by the fraction of the side. */
typedef struct lf_side_measure {
    float bend, turn;
} lf_side_measure;

/* The course of a piece: the curve from a cut of an edge to the next, or the other way. */
typedef struct lf_course {
    struct lf_edge *edge;
    struct lf_cut *cut;
    bool backwards;
} lf_course;

typedef struct lf_cut {
    double t; /* a fraction of the edge */
    uint32_t model_vertex;

    /* Of the piece that starts here. They are set once no face will cut an edge again. */
    uint32_t rate_slot; /* LF_NONE until then */
    lf_course joined; /* the course that this piece takes in place of its own, if it has an edge */
    uint32_t users;   /* the pieces of faces that take this course */
    uint32_t first_user; /* twice the face of the first, plus 1 if that runs against the course */
} lf_cut;

typedef struct lf_edge {
    lf_path *path; /* NULL if it has no curve of its own, and its one face evaluates the surface */
    double tolerance;      /* as in loft_edge */
    uint32_t number;       /* as LOFT_EDGE gives it, or LF_NONE */
    loft_edge_kind kind;   /* once no face will change again */
    bool drafted;          /* some cuts have vertices of a draft */
    bool collapsed;        /* it is one point: a pole */
    bool seam;             /* made to cut a closed face open, so not drawn */
    bool cut_at_turns;     /* some face has done that already */
    uint32_t wave;         /* the latest in which a face had it */
    LF_ARRAY(lf_cut) cuts; /* ascending, from t = 0 to t = 1 */
} lf_edge;

/* What a loft_edge or a vertex of the host's became. They are told apart by their address. */
typedef struct lf_host_object {
    const void *address;
    lf_edge *edge;
    uint32_t model_vertex;
} lf_host_object;

typedef struct lf_merge {
    uint32_t a, b;
} lf_merge;

typedef struct lf_topology {
    lf_arena *arena;
    LF_ARRAY(lf_model_vertex) vertices;
    lf_disjoint_sets merged; /* of those vertices */
    LF_ARRAY(lf_host_object) host_objects;
    lf_hash_table by_address; /* of those */
    double model_size;
    lf_vec origin;                     /* of the prepared faces */
    uint32_t rate_slots, edge_splines; /* that faces have claimed for edges so far */

    /* A draft has these, and `vertices` holds only its own. */
    const struct lf_topology *model;
    LF_ARRAY(lf_merge) merges;
    LF_ARRAY(lf_edge *) drafted_edges;
} lf_topology;

static inline bool lf_is_draft(const lf_topology *topology)
{
    return topology->model != NULL;
}

/* Empties a draft into the model's topology. Gives the number that its first vertex gets. */
uint32_t lf_commit_draft(lf_topology *model, lf_topology *draft);
/* What a vertex, or LF_NONE, is called after that. */
uint32_t lf_committed_vertex(uint32_t model_vertex, uint32_t first);

/* Refuses a point that is out of range for a model vertex. */
loft_status lf_check_boundary_point(loft_error *error, lf_vec at);
uint32_t lf_new_model_vertex(lf_topology *topology, lf_vec at);
void lf_merge_model_vertices(lf_topology *topology, uint32_t a, uint32_t b);
/* The vertex that stands for it, after any merging. */
uint32_t lf_merged_vertex(lf_topology *topology, uint32_t model_vertex);
/* Whether the host gave it. */
bool lf_is_given(const lf_topology *topology, uint32_t model_vertex);
/* Where it is, after any merging. */
lf_vec lf_model_vertex_at(lf_topology *topology, uint32_t model_vertex);

/* `path` is copied, and may be NULL. `start` and `end` are model vertices. */
lf_edge *lf_new_edge(lf_topology *topology, const lf_path *path, uint32_t start, uint32_t end);
/* Checks the host's edge, and gives its curve. */
loft_status lf_read_edge(lf_arena *arena, const loft_edge *desc, lf_path *path);
/* What the host's edge became, or NULL if it has not been added. */
lf_edge *lf_find_host_edge(const lf_topology *topology, const loft_edge *desc);
/* Adds it to the model's topology, unless it is there. `path` is what lf_read_edge() gave. */
loft_status lf_add_host_edge(lf_topology *model, const loft_edge *desc, lf_path *path,
                             loft_error *error);

/* The index of the last cut at or before t. */
size_t lf_cut_before(const lf_edge *edge, double t);
/* A cut within `reach` of t, or NULL. */
const lf_cut *lf_cut_near(const lf_edge *edge, double t, double reach);
void lf_add_cut(lf_topology *topology, lf_edge *edge, double t, uint32_t model_vertex);

/* The course of the piece that starts at t, after any joining. */
lf_course lf_course_at(lf_edge *edge, double t);

#endif
