/* A constrained Delaunay triangulation.
 *
 * Vertices are whole numbers, so every test of orientation is exact, and only those decide whether
 * the triangulation is valid. The test for circles just improves shapes, in a stretched metric.
 *
 * These hold between calls, and lf_check_invariants() tests them:
 * - Every triangle is counter-clockwise, with an area above zero.
 * - The triangles fill the frame, so n vertices have 2 n - 6 of them.
 * - A half-edge and its twin join the same vertices in opposite directions, and have the same tag.
 *   Only the four half-edges of the frame have no twin.
 * - Each vertex names a half-edge that leaves it. */
#ifndef LF_CDT_H
#define LF_CDT_H

#include "base/arena.h"
#include "shared/records.h"

enum { LF_CDT_RANGE = 1 << 27 }; /* coordinates are within this of zero */
enum { LF_CDT_FRAME = 4 };       /* the first vertices are a square round all the others */

typedef struct lf_cdt_vertex {
    int32_t x, y;
    uint32_t half; /* a half-edge that leaves it */
} lf_cdt_vertex;

/* Half-edges 3t to 3t + 2 go counter-clockwise round triangle t. */
typedef struct lf_half_edge {
    uint32_t from, twin;
    uint32_t tag; /* nonzero on both halves of a constraint */
} lf_half_edge;

typedef struct lf_cdt {
    lf_arena *arena;
    double stretch; /* lengths in y count this many times those in x */
    LF_ARRAY(lf_cdt_vertex) vertices;
    LF_ARRAY(lf_half_edge) halves;
    LF_ARRAY(uint32_t) stack;   /* half-edges that may need flipping */
    LF_ARRAY(uint32_t) crossed; /* pairs of vertices: the edges in a constraint's way */
    uint32_t latest;            /* a half-edge near the last vertex, where the next search starts */
    uint32_t random;
    size_t steps; /* spent looking for edges, for a caller that bounds its work */
} lf_cdt;

static inline uint32_t lf_next(uint32_t half)
{
    return half % 3 == 2 ? half - 2 : half + 1;
}

static inline uint32_t lf_previous(uint32_t half)
{
    return half % 3 == 0 ? half + 2 : half - 1;
}

static inline size_t lf_cdt_triangles(const lf_cdt *cdt)
{
    return cdt->halves.count / 3;
}

static inline uint32_t lf_cdt_from(const lf_cdt *cdt, uint32_t half)
{
    return cdt->halves.at[half].from;
}

static inline uint32_t lf_cdt_to(const lf_cdt *cdt, uint32_t half)
{
    return lf_cdt_from(cdt, lf_next(half));
}

/* The next half-edge counter-clockwise round the vertex that `half` leaves. */
static inline uint32_t lf_cdt_turn_left(const lf_cdt *cdt, uint32_t half)
{
    return cdt->halves.at[lf_previous(half)].twin;
}

/* Tags a half-edge and its twin. */
static inline void lf_cdt_set_tag(lf_cdt *cdt, uint32_t half, uint32_t tag)
{
    cdt->halves.at[half].tag = tag;
    cdt->halves.at[cdt->halves.at[half].twin].tag = tag;
}

/* Twice the signed area of three vertices. */
int64_t lf_cdt_area(const lf_cdt *cdt, uint32_t a, uint32_t b, uint32_t c);

/* Makes room for `vertices`, which is only a hint. */
lf_cdt lf_cdt_new(lf_arena *arena, size_t vertices, double stretch);

/* The vertex at (x, y), new or not. Add them all before any constraint. */
uint32_t lf_cdt_add(lf_cdt *cdt, int32_t x, int32_t y);

typedef struct lf_cdt_result {
    uint32_t half;    /* the half-edge from a to b; or else what is in the way: */
    uint32_t vertex;  /* a vertex on the segment, */
    uint32_t crossed; /* or a half-edge of a constraint across it */
} lf_cdt_result;

/* Makes a to b an edge, and tags it unless it has a tag already. */
lf_cdt_result lf_cdt_constrain(lf_cdt *cdt, uint32_t a, uint32_t b, uint32_t tag);

/* The next half-edges of a path from a to b that stays beside the segment, whatever that crosses.
 * They end at b or at a vertex on the segment, and stay in `crossed` until the next call. */
void lf_cdt_trace(lf_cdt *cdt, uint32_t a, uint32_t b);

#endif
