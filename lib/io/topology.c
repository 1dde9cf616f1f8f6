#include "io/topology.h"

/* The triangles' corners by position: those at p are corners[start[p]] to corners[start[p + 1] -
 * 1], each as three times its triangle plus its place in it. */
typedef struct fans {
    uint32_t *start, *corners;
} fans;

static uint32_t position_at(const lf_welded *w, size_t triangle, uint32_t k)
{
    return w->vertices.at[w->primitives.at[triangle].vertices[k % 3]].position;
}

static fans find_fans(lf_arena *arena, const lf_welded *w)
{
    size_t corners = 3 * w->primitives.count;
    fans f = {lf_arena_alloc(arena, w->positions.count + 2, sizeof(uint32_t)),
              lf_arena_alloc(arena, corners, sizeof(uint32_t))};
    for (uint32_t c = 0; c < corners; c++)
        f.start[position_at(w, c / 3, c % 3) + 2]++;
    for (size_t p = 2; p < w->positions.count + 2; p++)
        f.start[p] += f.start[p - 1];
    for (uint32_t c = 0; c < corners; c++)
        f.corners[f.start[position_at(w, c / 3, c % 3) + 1]++] = c;
    return f;
}

bool lf_is_closed(lf_arena *arena, const lf_welded *w)
{
    fans f = find_fans(arena, w);
    int32_t *balance = lf_arena_alloc(arena, w->positions.count, sizeof *balance);
    for (size_t p = 0; p < w->positions.count; p++) {
        for (uint32_t i = f.start[p]; i < f.start[p + 1]; i++) {
            balance[position_at(w, f.corners[i] / 3, f.corners[i] % 3 + 1)]++;
            balance[position_at(w, f.corners[i] / 3, f.corners[i] % 3 + 2)]--;
        }
        for (uint32_t i = f.start[p]; i < f.start[p + 1]; i++)
            if (balance[position_at(w, f.corners[i] / 3, f.corners[i] % 3 + 1)])
                return false;
    }
    return true;
}

static bool is_flat(const lf_welded *w, size_t triangle)
{
    lf_vec area = lf_area_vector(w, &w->primitives.at[triangle]);
    return area.x == 0 && area.y == 0 && area.z == 0;
}

/* Swaps a flat triangle's longest side for the other diagonal of it and its neighbour there. */
static bool flip_away(lf_welded *w, fans f, bool *changed, size_t triangle)
{
    lf_primitive *flat = &w->primitives.at[triangle];
    uint32_t k = 0;
    double longest = 0;
    for (int side = 0; side < 3; side++) {
        double length =
            lf_distance(lf_corner_of(w, flat, side), lf_corner_of(w, flat, (side + 1) % 3));
        if (length > longest) {
            longest = length;
            k = (uint32_t)side;
        }
    }
    uint32_t a = position_at(w, triangle, k), b = position_at(w, triangle, k + 1),
             middle = flat->vertices[(k + 2) % 3];
    for (uint32_t i = f.start[b]; i < f.start[b + 1]; i++) {
        uint32_t other = f.corners[i] / 3, at = f.corners[i] % 3;
        if (changed[other] || position_at(w, other, at + 1) != a || is_flat(w, other))
            continue;
        *flat = w->primitives.at[other];
        flat->vertices[at] = w->primitives.at[other].vertices[(at + 1) % 3] = middle;
        return changed[other] = changed[triangle] = true;
    }
    return false;
}

/* Flips each flat triangle that can be flipped now. Gives whether there was one. */
static bool flip_round(lf_arena *arena, lf_welded *w)
{
    fans f = {0};
    bool *changed = NULL; /* the fans are out of date at these triangles */
    bool progress = false;
    for (size_t t = 0; t < w->primitives.count; t++) {
        if (!is_flat(w, t))
            continue;
        if (!changed) {
            f = find_fans(arena, w);
            changed = lf_arena_alloc(arena, w->primitives.count, sizeof *changed);
        }
        if (!changed[t] && flip_away(w, f, changed, t))
            progress = true;
    }
    return progress;
}

void lf_remove_flat_triangles(lf_arena *arena, lf_welded *w)
{
    enum { MOST_ROUNDS = 8 }; /* a row of flat triangles loses one at each end in a round */
    for (int round = 0; round < MOST_ROUNDS; round++)
        if (!flip_round(arena, w))
            break;
    size_t kept = 0;
    for (size_t t = 0; t < w->primitives.count; t++)
        if (!is_flat(w, t))
            w->primitives.at[kept++] = w->primitives.at[t];
    w->primitives.count = kept;
}
