#include "io/write/topology.h"

/* The triangles' corners by position: those at p are corners[start[p]] to corners[start[p + 1] -
 * 1], each as three times its triangle plus its place in it. */
typedef struct fans {
    uint32_t *start, *corners;
} fans;

static uint32_t position_at(const lf_welded *w, size_t triangle, uint32_t k)
{
    return w->vertices.at[w->primitives.at[triangle].vertices[k % 3]].position;
}

static fans new_fans(lf_arena *arena, const lf_welded *w)
{
    return (fans){lf_arena_alloc(arena, w->positions.count + 2, sizeof(uint32_t)),
                  lf_arena_alloc(arena, 3 * w->primitives.count, sizeof(uint32_t))};
}

static void find_fans(const lf_welded *w, fans f)
{
    size_t corners = 3 * w->primitives.count;
    memset(f.start, 0, (w->positions.count + 2) * sizeof *f.start);
    for (uint32_t c = 0; c < corners; c++)
        f.start[position_at(w, c / 3, c % 3) + 2]++;
    for (size_t p = 2; p < w->positions.count + 2; p++)
        f.start[p] += f.start[p - 1];
    for (uint32_t c = 0; c < corners; c++)
        f.corners[f.start[position_at(w, c / 3, c % 3) + 1]++] = c;
}

/* The position `steps` on from a corner, round its triangle. */
static uint32_t position_after(const lf_welded *w, uint32_t corner, uint32_t steps)
{
    return position_at(w, corner / 3, corner % 3 + steps);
}

void lf_find_open_edges(lf_arena *arena, const lf_welded *w,
                        void (*visit)(void *user, uint32_t surface), void *user)
{
    fans f = new_fans(arena, w);
    find_fans(w, f);
    /* For each position: the edges to it from p, less those from it to p. */
    int32_t *balance = lf_arena_alloc(arena, w->positions.count, sizeof *balance);
    for (size_t p = 0; p < w->positions.count; p++) {
        const uint32_t *first = f.corners + f.start[p], *end = f.corners + f.start[p + 1];
        for (const uint32_t *corner = first; corner != end; corner++) {
            balance[position_after(w, *corner, 1)]++;
            balance[position_after(w, *corner, 2)]--;
        }
        for (const uint32_t *corner = first; corner != end; corner++) {
            int32_t *unmatched = &balance[position_after(w, *corner, 1)];
            if (*unmatched > 0) {
                --*unmatched;
                visit(user, w->primitives.at[*corner / 3].surface);
            }
        }
        for (const uint32_t *corner = first; corner != end; corner++)
            balance[position_after(w, *corner, 2)] = 0;
    }
}

static bool is_flat(const lf_welded *w, size_t triangle)
{
    lf_vec area = lf_area_vector(w, &w->primitives.at[triangle]);
    return area.x == 0 && area.y == 0 && area.z == 0;
}

static uint32_t longest_side(const lf_welded *w, size_t triangle)
{
    const lf_primitive *t = &w->primitives.at[triangle];
    uint32_t found = 0;
    double longest = 0;
    for (int side = 0; side < 3; side++) {
        double length = lf_distance(lf_corner_of(w, t, side), lf_corner_of(w, t, (side + 1) % 3));
        if (length > longest) {
            longest = length;
            found = (uint32_t)side;
        }
    }
    return found;
}

typedef enum fate {
    UNCHANGED,
    FLIPPED, /* in this round, so the fans are out of date there */
    DROPPED
} fate;

/* Swaps a flat triangle's longest side for the other diagonal of it and its neighbour there. A flat
 * neighbour must have the same longest side, so that every flip shortens something. With no
 * neighbour, the mesh is open there anyway and the triangle can go. Gives whether it did either. */
static bool remove_flat(lf_welded *w, fans f, unsigned char *fates, size_t triangle)
{
    lf_primitive *flat = &w->primitives.at[triangle];
    uint32_t k = longest_side(w, triangle);
    uint32_t a = position_at(w, triangle, k), b = position_at(w, triangle, k + 1);
    uint32_t middle = flat->vertices[(k + 2) % 3];
    bool must_wait = false;
    for (uint32_t i = f.start[b]; i < f.start[b + 1]; i++) {
        uint32_t other = f.corners[i] / 3, at = f.corners[i] % 3;
        must_wait |= fates[other] == FLIPPED;
        if (fates[other] != UNCHANGED || position_at(w, other, at + 1) != a)
            continue;
        must_wait = true;
        if (is_flat(w, other) && longest_side(w, other) != at)
            continue;
        bool cancel = position_at(w, other, at + 2) == position_at(w, triangle, k + 2);
        *flat = w->primitives.at[other];
        flat->vertices[at] = w->primitives.at[other].vertices[(at + 1) % 3] = middle;
        fates[other] = fates[triangle] = cancel ? DROPPED : FLIPPED;
        return true;
    }
    if (!must_wait)
        fates[triangle] = DROPPED;
    return !must_wait;
}

/* Gives whether it changed anything. */
static bool remove_round(lf_welded *w, fans f, unsigned char *fates)
{
    bool progress = false;
    find_fans(w, f);
    memset(fates, UNCHANGED, w->primitives.count);
    for (size_t t = 0; t < w->primitives.count; t++)
        if (fates[t] == UNCHANGED && is_flat(w, t))
            progress |= remove_flat(w, f, fates, t);
    size_t kept = 0;
    for (size_t t = 0; t < w->primitives.count; t++)
        if (fates[t] != DROPPED)
            w->primitives.at[kept++] = w->primitives.at[t];
    w->primitives.count = kept;
    return progress;
}

static bool has_flat_triangle(const lf_welded *w)
{
    for (size_t t = 0; t < w->primitives.count; t++)
        if (is_flat(w, t))
            return true;
    return false;
}

void lf_remove_flat_triangles(lf_arena *arena, lf_welded *w)
{
    enum { MOST_ROUNDS = 64 }; /* a row of flat triangles loses about one in a round */
    if (!has_flat_triangle(w))
        return;
    fans f = new_fans(arena, w);
    unsigned char *fates = lf_arena_alloc(arena, w->primitives.count, 1);
    for (int round = 0; round < MOST_ROUNDS; round++)
        if (!remove_round(w, f, fates) || !has_flat_triangle(w))
            break;
}
