#include "trim/cdt.h"

#include "base/maths.h"

#include <stdlib.h>

/* Of the sum of the sizes of its terms. The circle test's rounding is well below this. */
#define CIRCLE_TEST_ROUNDING 1e-12
/* Times LF_CDT_RANGE. The frame is clear of all vertices, and areas still fit 64 bits. */
enum { FRAME_DISTANCE = 4 };

static int64_t area(lf_cdt_vertex a, lf_cdt_vertex b, lf_cdt_vertex c)
{
    return ((int64_t)b.x - a.x) * ((int64_t)c.y - a.y) -
           ((int64_t)b.y - a.y) * ((int64_t)c.x - a.x);
}

int64_t lf_cdt_area(const lf_cdt *cdt, uint32_t a, uint32_t b, uint32_t c)
{
    return area(cdt->vertices.at[a], cdt->vertices.at[b], cdt->vertices.at[c]);
}

static uint32_t apex(const lf_cdt *cdt, uint32_t half)
{
    return lf_cdt_from(cdt, lf_previous(half));
}

/* Puts a half-edge in a place, and tells its twin and its vertex. */
static void place(lf_cdt *cdt, uint32_t at, lf_half_edge half)
{
    cdt->halves.at[at] = half;
    cdt->vertices.at[half.from].half = at;
    if (half.twin != LF_NONE)
        cdt->halves.at[half.twin].twin = at;
}

static uint32_t new_triangle(lf_cdt *cdt)
{
    for (int k = 0; k < 3; k++)
        LF_PUSH(cdt->arena, cdt->halves, (lf_half_edge){0, LF_NONE, 0});
    return (uint32_t)cdt->halves.count - 3;
}

lf_cdt lf_cdt_new(lf_arena *arena, size_t vertices, double stretch)
{
    const int32_t reach = FRAME_DISTANCE * LF_CDT_RANGE;
    lf_cdt cdt = {.arena = arena, .stretch = stretch, .random = 1};
    LF_START_ARRAY(arena, cdt.vertices, vertices + LF_CDT_FRAME);
    LF_START_ARRAY(arena, cdt.halves, 6 * vertices + 6); /* each vertex adds two triangles */
    for (int k = 0; k < LF_CDT_FRAME; k++)
        LF_PUSH(arena, cdt.vertices,
                (lf_cdt_vertex){k == 1 || k == 2 ? reach : -reach, k < 2 ? -reach : reach, 0});
    const lf_half_edge square[6] = {{0, LF_NONE, 0}, {1, LF_NONE, 0}, {2, 3, 0},
                                    {0, 2, 0},       {2, LF_NONE, 0}, {3, LF_NONE, 0}};
    cdt.halves.count = 6;
    for (uint32_t k = 0; k < 6; k++)
        place(&cdt, k, square[k]);
    return cdt;
}

static bool can_flip(const lf_cdt *cdt, uint32_t half)
{
    uint32_t c = apex(cdt, half), d = apex(cdt, cdt->halves.at[half].twin);
    return lf_cdt_area(cdt, c, lf_cdt_from(cdt, half), d) > 0 &&
           lf_cdt_area(cdt, d, lf_cdt_to(cdt, half), c) > 0;
}

/* (a, b, c) and (b, a, d) become (d, c, a) and (c, d, b); `edge` and its twin stay the diagonal. */
static void flip(lf_cdt *cdt, uint32_t half)
{
    const lf_half_edge *e = cdt->halves.at;
    uint32_t twin = e[half].twin;
    lf_half_edge bc = e[lf_next(half)], ca = e[lf_previous(half)], ad = e[lf_next(twin)],
                 db = e[lf_previous(twin)];
    place(cdt, half, (lf_half_edge){db.from, twin, 0});
    place(cdt, twin, (lf_half_edge){ca.from, half, 0});
    place(cdt, lf_next(half), ca);
    place(cdt, lf_previous(half), ad);
    place(cdt, lf_next(twin), db);
    place(cdt, lf_previous(twin), bc);
}

/* Whether the twin's apex is inside the circle through this triangle, by the usual determinant.
 * True only when rounding cannot be the cause, so flips always come to an end. */
static bool should_flip(const lf_cdt *cdt, uint32_t half)
{
    const lf_half_edge *e = &cdt->halves.at[half];
    if (e->twin == LF_NONE || e->tag)
        return false;
    const lf_cdt_vertex *v = cdt->vertices.at, d = v[apex(cdt, e->twin)];
    const lf_cdt_vertex p[3] = {v[e->from], v[lf_cdt_to(cdt, half)], v[apex(cdt, half)]};
    double sum = 0, size = 0;
    for (int k = 0; k < 3; k++) {
        double x = p[k].x - d.x, y = (p[k].y - d.y) * cdt->stretch;
        double term = (x * x + y * y) * (double)area(d, p[(k + 1) % 3], p[(k + 2) % 3]);
        sum += term;
        size += fabs(term);
    }
    return sum > CIRCLE_TEST_ROUNDING * size && can_flip(cdt, half);
}

static void push_quadrilateral(lf_cdt *cdt, uint32_t diagonal)
{
    uint32_t twin = cdt->halves.at[diagonal].twin;
    const uint32_t sides[4] = {lf_next(diagonal), lf_previous(diagonal), lf_next(twin),
                               lf_previous(twin)};
    for (int k = 0; k < 4; k++)
        LF_PUSH(cdt->arena, cdt->stack, sides[k]);
}

/* `newest` is a vertex that was just added, whose own edges need no test; or LF_NONE. */
static void restore_delaunay(lf_cdt *cdt, uint32_t newest)
{
    while (cdt->stack.count) {
        uint32_t half = cdt->stack.at[--cdt->stack.count];
        if (lf_cdt_from(cdt, half) != newest && lf_cdt_to(cdt, half) != newest &&
            should_flip(cdt, half)) {
            flip(cdt, half);
            push_quadrilateral(cdt, half);
        }
    }
}

/* Walks to the triangle that holds p. Trying the sides in a random order keeps it from circling. */
static uint32_t locate(lf_cdt *cdt, lf_cdt_vertex p)
{
    uint32_t triangle = cdt->latest;
    for (bool moved = true; moved;) {
        moved = false;
        cdt->random = cdt->random * 1664525 + 1013904223; /* a linear congruential generator */
        uint32_t half = triangle + (cdt->random >> 16) % 3;
        for (int k = 0; k < 3 && !moved; k++, half = lf_next(half)) {
            moved = area(cdt->vertices.at[lf_cdt_from(cdt, half)],
                         cdt->vertices.at[lf_cdt_to(cdt, half)], p) < 0;
            if (moved)
                triangle = cdt->halves.at[half].twin / 3 * 3;
        }
    }
    return cdt->latest = triangle;
}

uint32_t lf_cdt_add(lf_cdt *cdt, int32_t x, int32_t y)
{
    lf_cdt_vertex p = {x, y, 0};
    uint32_t triangles[3] = {locate(cdt, p)};
    lf_half_edge sides[3];
    memcpy(sides, cdt->halves.at + triangles[0], sizeof sides);
    for (int k = 0; k < 3; k++)
        if (cdt->vertices.at[sides[k].from].x == x && cdt->vertices.at[sides[k].from].y == y)
            return sides[k].from;

    uint32_t vertex = (uint32_t)cdt->vertices.count;
    LF_PUSH(cdt->arena, cdt->vertices, p);
    triangles[1] = new_triangle(cdt);
    triangles[2] = new_triangle(cdt);
    for (int k = 0; k < 3; k++) {
        place(cdt, triangles[k], sides[k]);
        place(cdt, triangles[k] + 1,
              (lf_half_edge){sides[(k + 1) % 3].from, triangles[(k + 1) % 3] + 2, 0});
        place(cdt, triangles[k] + 2, (lf_half_edge){vertex, triangles[(k + 2) % 3] + 1, 0});
        LF_PUSH(cdt->arena, cdt->stack, triangles[k]);
    }
    /* A vertex on a side has left a flat triangle there. */
    for (int k = 0; k < 3; k++) {
        if (lf_cdt_area(cdt, sides[k].from, sides[(k + 1) % 3].from, vertex) == 0) {
            flip(cdt, triangles[k]);
            push_quadrilateral(cdt, triangles[k]);
        }
    }
    restore_delaunay(cdt, vertex);
    return vertex;
}

static uint32_t find_edge(lf_cdt *cdt, uint32_t a, uint32_t b)
{
    bool backwards = a < LF_CDT_FRAME; /* there is no way round a vertex of the frame */
    uint32_t half = cdt->vertices.at[backwards ? b : a].half;
    for (cdt->steps++; lf_cdt_to(cdt, half) != (backwards ? a : b); cdt->steps++)
        half = lf_cdt_turn_left(cdt, half);
    return backwards ? cdt->halves.at[half].twin : half;
}

/* Lists the ends of the edges that the segment crosses, unless something is in its way. */
static lf_cdt_result walk(lf_cdt *cdt, uint32_t a, uint32_t b, bool through_constraints)
{
    uint32_t half = cdt->vertices.at[a].half;
    while (!(lf_cdt_area(cdt, a, lf_cdt_to(cdt, half), b) >= 0 &&
             lf_cdt_area(cdt, a, apex(cdt, half), b) < 0))
        half = lf_cdt_turn_left(cdt, half);
    lf_cdt_result result = {LF_NONE, LF_NONE, LF_NONE};
    uint32_t ahead = lf_cdt_to(cdt, half);
    cdt->crossed.count = 0;
    for (half = lf_next(half); lf_cdt_area(cdt, a, b, ahead) != 0;) {
        if (cdt->halves.at[half].tag && !through_constraints) {
            result.crossed = half;
            return result;
        }
        LF_PUSH(cdt->arena, cdt->crossed, lf_cdt_from(cdt, half));
        LF_PUSH(cdt->arena, cdt->crossed, lf_cdt_to(cdt, half));
        half = cdt->halves.at[half].twin;
        ahead = apex(cdt, half);
        half = lf_cdt_area(cdt, a, b, ahead) > 0 ? lf_next(half) : lf_previous(half);
    }
    result.vertex = ahead == b ? LF_NONE : ahead;
    return result;
}

/* Sloan's method: flip whichever crossed edges can be, until none is left. */
static void clear_the_way(lf_cdt *cdt, uint32_t a, uint32_t b)
{
    uint32_t *ends = cdt->crossed.at;
    for (size_t count = cdt->crossed.count, kept; count; count = kept) {
        kept = 0;
        for (size_t i = 0; i < count; i += 2) {
            uint32_t half = find_edge(cdt, ends[i], ends[i + 1]);
            if (can_flip(cdt, half)) {
                flip(cdt, half);
                push_quadrilateral(cdt, half);
                LF_PUSH(cdt->arena, cdt->stack, half);
            }
            int64_t one = lf_cdt_area(cdt, a, b, lf_cdt_from(cdt, half)),
                    other = lf_cdt_area(cdt, a, b, lf_cdt_to(cdt, half));
            if ((one > 0 && other < 0) || (one < 0 && other > 0)) {
                ends[kept++] = lf_cdt_from(cdt, half);
                ends[kept++] = lf_cdt_to(cdt, half);
            }
        }
    }
}

lf_cdt_result lf_cdt_constrain(lf_cdt *cdt, uint32_t a, uint32_t b, uint32_t tag)
{
    lf_cdt_result result = walk(cdt, a, b, false);
    if (result.vertex != LF_NONE || result.crossed != LF_NONE)
        return result;
    clear_the_way(cdt, a, b);
    uint32_t half = find_edge(cdt, a, b);
    if (!cdt->halves.at[half].tag)
        lf_cdt_set_tag(cdt, half, tag);
    restore_delaunay(cdt, LF_NONE);
    result.half = find_edge(cdt, a, b);
    return result;
}

/* Two edges that the segment crosses in turn belong to one triangle, so their ends are joined. */
void lf_cdt_trace(lf_cdt *cdt, uint32_t a, uint32_t b)
{
    uint32_t on_segment = walk(cdt, a, b, true).vertex;
    uint32_t last = on_segment == LF_NONE ? b : on_segment;
    LF_PUSH(cdt->arena, cdt->crossed, last);
    LF_PUSH(cdt->arena, cdt->crossed, last);

    size_t halves = 0;
    uint32_t reached = a;
    for (size_t i = 0; i < cdt->crossed.count; i += 2) {
        const uint32_t *ends = cdt->crossed.at + i;
        bool first_is_nearer =
            llabs(lf_cdt_area(cdt, a, b, ends[0])) <= llabs(lf_cdt_area(cdt, a, b, ends[1]));
        uint32_t next = ends[first_is_nearer ? 0 : 1];
        cdt->steps++;
        if (next != reached)
            cdt->crossed.at[halves++] = find_edge(cdt, reached, next);
        reached = next;
    }
    cdt->crossed.count = halves;
}
