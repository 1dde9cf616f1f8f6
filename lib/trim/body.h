/* Prepared faces come in bodies, and a body's records in clusters.
 *
 * A body is the shortest run of consecutive faces that shares no edge and no vertex with any other
 * face: usually one solid. It is prepared alone, and a set can take it in or give it up alone. All
 * its numbers count from its own first face, edge, node and rate slot.
 *
 * A cluster is the records of a few consecutive faces, with a copy of each spline that they need.
 * It refers to no other memory, so a kernel needs only that cluster in its storage block. Its
 * layout is in shared/records.h. */
#ifndef LF_BODY_H
#define LF_BODY_H

#include "base/maths.h"
#include "shared/records.h"

#include <loft/inspect.h>

typedef struct lf_record_entry {
    uint32_t words[4];
} lf_record_entry;

typedef struct lf_cluster {
    uint32_t first_face, faces;
    uint32_t flags; /* LF_FIRST_IS_CUT and LF_LAST_IS_CUT */
    uint32_t cells, sides, nodes, entries;
    uint32_t first_cell, first_node, first_entry; /* what the body's earlier clusters have */
} lf_cluster;

/* The entries of a cluster at which its arrays start. The starts of its faces come first. */
static inline uint32_t lf_cells_at(const lf_cluster *c)
{
    return (c->faces + 1) * (uint32_t)LF_ENTRIES(lf_face_start);
}

static inline uint32_t lf_sides_at(const lf_cluster *c)
{
    return lf_cells_at(c) + c->cells * (uint32_t)LF_ENTRIES(lf_face_cell);
}

static inline uint32_t lf_nodes_at(const lf_cluster *c)
{
    return lf_sides_at(c) + c->sides * (uint32_t)LF_ENTRIES(lf_side_record);
}

static inline uint32_t lf_splines_at(const lf_cluster *c)
{
    return lf_nodes_at(c) + c->nodes * (uint32_t)LF_ENTRIES(lf_node_record);
}

/* Sums over the cells, from which the size of a mesh is estimated. At a tolerance t and an angle
 * a it has about least + by_root / sqrt(t) + by_tolerance / t + by_angle / a + by_square / a^2
 * triangles. */
typedef struct lf_size_terms {
    double least, by_root, by_tolerance, by_angle, by_square;
} lf_size_terms;

static inline void lf_add_size_terms(lf_size_terms *sum, lf_size_terms more)
{
    sum->least += more.least;
    sum->by_root += more.by_root;
    sum->by_tolerance += more.by_tolerance;
    sum->by_angle += more.by_angle;
    sum->by_square += more.by_square;
}

/* What the CPU keeps of an edge. Most is as in loft_edge_info. */
typedef struct lf_edge_facts {
    loft_edge_source source;
    uint8_t kind, curve;
    double length, radius;
    lf_vec ends[2], centre;
} lf_edge_facts;

/* As in loft_face_info. */
typedef struct lf_face_shape {
    uint32_t shell; /* LF_NONE if the face is left out */
    uint8_t kind;
    bool closed;
    lf_vec origin, axis;
    double radius, minor, angle;
} lf_face_shape;

/* What the CPU keeps of a face. */
typedef struct lf_face_facts {
    lf_box box;                      /* empty if it has no cells */
    lf_face_surface surface;         /* with an entry of the body's records */
    uint32_t cluster;                /* the first that has some of it */
    uint32_t first_cell, first_side; /* there */
    uint32_t error, note;            /* where each starts in the body's texts, or LF_NONE */
    lf_face_shape shape;
} lf_face_facts;

typedef struct lf_body {
    uint32_t faces, edges, clusters;
    uint32_t cells, nodes, rate_slots, entries;
    uint32_t spans, most_points; /* of its splines: the spans, and the points of the largest */
    size_t text_bytes;
    lf_box box; /* round the boxes of its cells */
    lf_size_terms size;

    lf_face_facts *facts;
    lf_cluster *cluster_list;
    lf_edge_facts *edge_list;
    char *texts;
} lf_body;

static inline const char *lf_body_text(const lf_body *body, uint32_t start)
{
    return start == LF_NONE ? NULL : body->texts + start;
}

#endif
