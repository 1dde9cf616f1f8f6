#include "trim/cdt.h"

#include "base/maths.h"

static int64_t area(lf_cdt_vertex a, lf_cdt_vertex b, lf_cdt_vertex c)
{
    return ((int64_t)b.x - a.x) * ((int64_t)c.y - a.y) -
           ((int64_t)b.y - a.y) * ((int64_t)c.x - a.x);
}

int64_t lf_cdt_area(const lf_cdt *cdt, uint32_t a, uint32_t b, uint32_t c)
{
    return area(cdt->vertices.at[a], cdt->vertices.at[b], cdt->vertices.at[c]);
}

static uint32_t from(const lf_cdt *cdt, uint32_t edge)
{
    return cdt->edges.at[edge].from;
}

static uint32_t to(const lf_cdt *cdt, uint32_t edge)
{
    return from(cdt, lf_next(edge));
}

static uint32_t apex(const lf_cdt *cdt, uint32_t edge)
{
    return from(cdt, lf_previous(edge));
}

/* Puts a half-edge in a place, and tells its twin and its vertex. */
static void place(lf_cdt *cdt, uint32_t at, lf_cdt_edge edge)
{
    cdt->edges.at[at] = edge;
    cdt->vertices.at[edge.from].edge = at;
    if (edge.twin != LF_NONE)
        cdt->edges.at[edge.twin].twin = at;
}

static uint32_t new_triangle(lf_cdt *cdt)
{
    for (int k = 0; k < 3; k++)
        LF_PUSH(cdt->arena, cdt->edges, (lf_cdt_edge){0, LF_NONE, 0});
    return (uint32_t)cdt->edges.count - 3;
}

lf_cdt lf_cdt_new(lf_arena *arena, size_t vertices, double stretch)
{
    const int32_t far = 4 * LF_CDT_RANGE;
    lf_cdt cdt = {.arena = arena, .stretch = stretch, .random = 1};
    cdt.vertices.capacity = vertices + LF_CDT_FRAME;
    cdt.vertices.at = lf_arena_alloc(arena, cdt.vertices.capacity, sizeof(lf_cdt_vertex));
    cdt.edges.capacity = 6 * vertices + 6;
    cdt.edges.at = lf_arena_alloc(arena, cdt.edges.capacity, sizeof(lf_cdt_edge));
    for (int k = 0; k < LF_CDT_FRAME; k++)
        LF_PUSH(arena, cdt.vertices,
                (lf_cdt_vertex){k == 1 || k == 2 ? far : -far, k < 2 ? -far : far, 0});
    const lf_cdt_edge square[6] = {{0, LF_NONE, 0}, {1, LF_NONE, 0}, {2, 3, 0},
                                   {0, 2, 0},       {2, LF_NONE, 0}, {3, LF_NONE, 0}};
    cdt.edges.count = 6;
    for (uint32_t k = 0; k < 6; k++)
        place(&cdt, k, square[k]);
    return cdt;
}

static bool can_flip(const lf_cdt *cdt, uint32_t edge)
{
    uint32_t c = apex(cdt, edge), d = apex(cdt, cdt->edges.at[edge].twin);
    return lf_cdt_area(cdt, c, from(cdt, edge), d) > 0 && lf_cdt_area(cdt, d, to(cdt, edge), c) > 0;
}

/* (a, b, c) and (b, a, d) become (d, c, a) and (c, d, b); `edge` and its twin stay the diagonal. */
static void flip(lf_cdt *cdt, uint32_t edge)
{
    const lf_cdt_edge *e = cdt->edges.at;
    uint32_t twin = e[edge].twin;
    lf_cdt_edge bc = e[lf_next(edge)], ca = e[lf_previous(edge)], ad = e[lf_next(twin)],
                db = e[lf_previous(twin)];
    place(cdt, edge, (lf_cdt_edge){db.from, twin, 0});
    place(cdt, twin, (lf_cdt_edge){ca.from, edge, 0});
    place(cdt, lf_next(edge), ca);
    place(cdt, lf_previous(edge), ad);
    place(cdt, lf_next(twin), db);
    place(cdt, lf_previous(twin), bc);
}

/* True only when rounding cannot be the cause, so flips always come to an end. */
static bool should_flip(const lf_cdt *cdt, uint32_t edge)
{
    const lf_cdt_edge *e = &cdt->edges.at[edge];
    if (e->twin == LF_NONE || e->tag)
        return false;
    const lf_cdt_vertex *v = cdt->vertices.at, d = v[apex(cdt, e->twin)];
    const lf_cdt_vertex p[3] = {v[e->from], v[to(cdt, edge)], v[apex(cdt, edge)]};
    double sum = 0, size = 0;
    for (int k = 0; k < 3; k++) {
        double x = p[k].x - d.x, y = (p[k].y - d.y) * cdt->stretch;
        double term = (x * x + y * y) * (double)area(d, p[(k + 1) % 3], p[(k + 2) % 3]);
        sum += term;
        size += fabs(term);
    }
    return sum > 1e-12 * size && can_flip(cdt, edge);
}

static void push_quadrilateral(lf_cdt *cdt, uint32_t diagonal)
{
    uint32_t twin = cdt->edges.at[diagonal].twin;
    const uint32_t sides[4] = {lf_next(diagonal), lf_previous(diagonal), lf_next(twin),
                               lf_previous(twin)};
    for (int k = 0; k < 4; k++)
        LF_PUSH(cdt->arena, cdt->stack, sides[k]);
}

static void restore_delaunay(lf_cdt *cdt)
{
    while (cdt->stack.count) {
        uint32_t edge = cdt->stack.at[--cdt->stack.count];
        if (should_flip(cdt, edge)) {
            flip(cdt, edge);
            push_quadrilateral(cdt, edge);
        }
    }
}

/* Walks to the triangle that holds p. Trying the sides in a random order keeps it from circling. */
static uint32_t locate(lf_cdt *cdt, lf_cdt_vertex p)
{
    uint32_t triangle = cdt->latest;
    for (bool moved = true; moved;) {
        moved = false;
        cdt->random = cdt->random * 1664525 + 1013904223;
        uint32_t edge = triangle + (cdt->random >> 16) % 3;
        for (int k = 0; k < 3 && !moved; k++, edge = lf_next(edge)) {
            moved = area(cdt->vertices.at[from(cdt, edge)], cdt->vertices.at[to(cdt, edge)], p) < 0;
            if (moved)
                triangle = cdt->edges.at[edge].twin / 3 * 3;
        }
    }
    return cdt->latest = triangle;
}

uint32_t lf_cdt_add(lf_cdt *cdt, int32_t x, int32_t y)
{
    lf_cdt_vertex p = {x, y, 0};
    uint32_t triangles[3] = {locate(cdt, p)};
    lf_cdt_edge sides[3];
    memcpy(sides, cdt->edges.at + triangles[0], sizeof sides);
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
              (lf_cdt_edge){sides[(k + 1) % 3].from, triangles[(k + 1) % 3] + 2, 0});
        place(cdt, triangles[k] + 2, (lf_cdt_edge){vertex, triangles[(k + 2) % 3] + 1, 0});
        LF_PUSH(cdt->arena, cdt->stack, triangles[k]);
    }
    /* A vertex on a side has left a flat triangle there. */
    for (int k = 0; k < 3; k++) {
        if (lf_cdt_area(cdt, sides[k].from, sides[(k + 1) % 3].from, vertex) == 0) {
            flip(cdt, triangles[k]);
            push_quadrilateral(cdt, triangles[k]);
        }
    }
    restore_delaunay(cdt);
    return vertex;
}

/* The next half-edge counter-clockwise round the vertex that `edge` leaves. */
static uint32_t turn_left(const lf_cdt *cdt, uint32_t edge)
{
    return cdt->edges.at[lf_previous(edge)].twin;
}

static uint32_t find_edge(lf_cdt *cdt, uint32_t a, uint32_t b)
{
    bool backwards = a < LF_CDT_FRAME; /* there is no way round a vertex of the frame */
    uint32_t edge = cdt->vertices.at[backwards ? b : a].edge;
    for (cdt->steps++; to(cdt, edge) != (backwards ? a : b); cdt->steps++)
        edge = turn_left(cdt, edge);
    return backwards ? cdt->edges.at[edge].twin : edge;
}

/* Lists the ends of the edges that the segment crosses, unless something is in its way. */
static lf_cdt_result walk(lf_cdt *cdt, uint32_t a, uint32_t b)
{
    uint32_t edge = cdt->vertices.at[a].edge;
    while (!(lf_cdt_area(cdt, a, to(cdt, edge), b) >= 0 &&
             lf_cdt_area(cdt, a, apex(cdt, edge), b) < 0))
        edge = turn_left(cdt, edge);
    lf_cdt_result result = {LF_NONE, LF_NONE, LF_NONE};
    uint32_t ahead = to(cdt, edge);
    cdt->crossed.count = 0;
    for (edge = lf_next(edge); lf_cdt_area(cdt, a, b, ahead) != 0;) {
        if (cdt->edges.at[edge].tag) {
            result.crossed = edge;
            return result;
        }
        LF_PUSH(cdt->arena, cdt->crossed, from(cdt, edge));
        LF_PUSH(cdt->arena, cdt->crossed, to(cdt, edge));
        edge = cdt->edges.at[edge].twin;
        ahead = apex(cdt, edge);
        edge = lf_cdt_area(cdt, a, b, ahead) > 0 ? lf_next(edge) : lf_previous(edge);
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
            uint32_t edge = find_edge(cdt, ends[i], ends[i + 1]);
            if (can_flip(cdt, edge)) {
                flip(cdt, edge);
                push_quadrilateral(cdt, edge);
                LF_PUSH(cdt->arena, cdt->stack, edge);
            }
            int64_t one = lf_cdt_area(cdt, a, b, from(cdt, edge)),
                    other = lf_cdt_area(cdt, a, b, to(cdt, edge));
            if ((one > 0 && other < 0) || (one < 0 && other > 0)) {
                ends[kept++] = from(cdt, edge);
                ends[kept++] = to(cdt, edge);
            }
        }
    }
}

lf_cdt_result lf_cdt_constrain(lf_cdt *cdt, uint32_t a, uint32_t b, uint32_t tag)
{
    lf_cdt_result result = walk(cdt, a, b);
    if (result.vertex != LF_NONE || result.crossed != LF_NONE)
        return result;
    clear_the_way(cdt, a, b);
    lf_cdt_edge *edge = &cdt->edges.at[find_edge(cdt, a, b)];
    if (!edge->tag)
        edge->tag = cdt->edges.at[edge->twin].tag = tag;
    restore_delaunay(cdt);
    result.edge = find_edge(cdt, a, b);
    return result;
}
