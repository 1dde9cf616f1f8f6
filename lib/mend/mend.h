/* Repairs of topology that the readers of CAD files share. They change faces, edges and vertices
 * that a reader has made, and has not yet given to anyone.
 *
 * `arena` is for what the model keeps, and `scratch` for the rest. Errors are raised. */
#ifndef LF_MEND_H
#define LF_MEND_H

#include "base/hash_table.h"
#include "mend/limits.h"
#include "spline/shapes.h"

#include <loft/io.h>

typedef struct lf_mender {
    lf_arena *arena, *scratch;
} lf_mender;

typedef struct lf_face_span {
    loft_face *at;
    size_t count;
} lf_face_span;

/* Whether the loop runs against the trim's edge. A reader's pcurves have their edges' direction. */
static inline bool lf_runs_backwards(const loft_trim *trim)
{
    return lf_has_only_edge(trim) ? trim->flags & LOFT_BACKWARDS
                                  : trim->curve.range[0] > trim->curve.range[1];
}

/* The vertex at which the loop enters (0) or leaves (1) a trim; or NULL. */
static inline const double *lf_trim_vertex(const loft_trim *trim, int end)
{
    return trim->edge ? trim->edge->ends[end != lf_runs_backwards(trim)] : NULL;
}

/* The (u, v) there; 0 if the trim has only its edge. */
lf_vec lf_trim_uv(lf_arena *scratch, const loft_trim *trim, int end);

/* ---- edge_list.c ---- */

typedef struct lf_listed_edge {
    loft_edge *edge;
    uint32_t uses;
} lf_listed_edge;

/* The edges of some faces, in the order of their first trims. Those that are one point are left
 * out. */
typedef struct lf_edge_list {
    LF_ARRAY(lf_listed_edge) edges;
    lf_hash_table by_address;
} lf_edge_list;

lf_edge_list lf_list_edges(lf_arena *scratch, lf_face_span faces);
/* NULL if it is not listed. */
lf_listed_edge *lf_find_listed(const lf_edge_list *list, const loft_edge *edge);
/* How many have an odd number of uses. With none, the faces are closed. */
size_t lf_count_free_edges(const lf_edge_list *list);

/* ---- The repairs ---- */

/* chain.c. A wire's trims may be in any order, and may make several loops. Puts them in order, and
 * gives the count of each loop in `counts`, which has room for one a trim. Returns how many there
 * are. */
size_t lf_chain_trims(lf_arena *scratch, loft_trim *trims, size_t count, uint32_t *counts);

/* loose_vertices.c. A loose fillet leaves edges that end well apart, with one vertex halfway
 * between them. That is off all of its faces, and triangles would fold there. Such a vertex is
 * split in two, at the places where its edges end, and a new straight edge joins the halves. */
void lf_split_loose_vertices(const lf_mender *m, lf_face_span faces);

/* twins.c. Makes one edge of free edges that lie on each other, for faces whose trims have only
 * edges. */
void lf_join_twin_edges(const lf_mender *m, lf_face_span faces);

/* ---- facets.c: polygons, whose edges and vertices are told apart by position ---- */

typedef struct lf_facets {
    lf_mender m;
    LF_ARRAY(const double *) vertices;
    LF_ARRAY(loft_edge *) edges;
    lf_hash_table by_position, by_ends;
} lf_facets;

/* A loop through the corners. It has no trims if under three of them differ. */
loft_loop lf_polygon_loop(lf_facets *facets, const lf_vec *corners, size_t count);
/* The plane of a polygon, with the normal about which it runs counter-clockwise. */
loft_surface lf_polygon_plane(const loft_loop *loop);
/* One of some triangles as a plane face. Gives false if it has a repeated corner. */
bool lf_make_facet(lf_facets *facets, const loft_triangles *triangles, size_t number,
                   loft_face *face);

#endif
