/* A constrained Delaunay triangulation.
 *
 * Vertices are whole numbers, so every test of orientation is exact, and only those decide whether
 * the triangulation is valid. The test for circles just improves shapes, in a stretched metric. */
#ifndef LF_CDT_H
#define LF_CDT_H

#include "base/arena.h"
#include "shared/records.h"

enum { LF_CDT_RANGE = 1 << 27 }; /* coordinates are within this of zero */
enum { LF_CDT_FRAME = 4 };       /* the first vertices are a square round all the others */

typedef struct lf_cdt_vertex {
    int32_t x, y;
    uint32_t edge; /* one that leaves it */
} lf_cdt_vertex;

/* Half-edges 3t to 3t + 2 go counter-clockwise round triangle t. */
typedef struct lf_cdt_edge {
    uint32_t from, twin;
    uint32_t tag; /* nonzero on both halves of a constraint */
} lf_cdt_edge;

typedef struct lf_cdt {
    lf_arena *arena;
    double stretch; /* lengths in y count this many times those in x */
    LF_ARRAY(lf_cdt_vertex) vertices;
    LF_ARRAY(lf_cdt_edge) edges;
    LF_ARRAY(uint32_t) stack, crossed;
    uint32_t latest, random;
    size_t steps; /* spent looking for edges, for a caller that bounds its work */
} lf_cdt;

static inline uint32_t lf_next(uint32_t edge)
{
    return edge % 3 == 2 ? edge - 2 : edge + 1;
}

static inline uint32_t lf_previous(uint32_t edge)
{
    return edge % 3 == 0 ? edge + 2 : edge - 1;
}

/* Twice the signed area of three vertices. */
int64_t lf_cdt_area(const lf_cdt *cdt, uint32_t a, uint32_t b, uint32_t c);

/* Makes room for `vertices`, which is only a hint. */
lf_cdt lf_cdt_new(lf_arena *arena, size_t vertices, double stretch);

/* The vertex at (x, y), new or not. Add them all before any constraint. */
uint32_t lf_cdt_add(lf_cdt *cdt, int32_t x, int32_t y);

typedef struct lf_cdt_result {
    uint32_t edge;    /* the half-edge from a to b; or else what is in the way: */
    uint32_t vertex;  /* a vertex on the segment, */
    uint32_t crossed; /* or a half-edge of a constraint across it */
} lf_cdt_result;

/* Makes a to b an edge, and tags it unless it has a tag already. */
lf_cdt_result lf_cdt_constrain(lf_cdt *cdt, uint32_t a, uint32_t b, uint32_t tag);

#endif
