#include "trim/triangles/winding.h"

#include "trim/surface.h"
#include "trim/triangles/half_edges.h"

#include <stdlib.h>

typedef struct winder {
    lf_face *face;
    size_t triangles;
    LF_ARRAY(lf_stretch) boundary;
    int *rise;       /* for each half-edge: how much higher the number is here than beyond it */
    uint32_t *queue; /* of triangles */
} winder;

static uint32_t twin_of(const winder *w, uint32_t half)
{
    return w->face->base.cdt.halves.at[half].twin;
}

static void *scratch(const winder *w, size_t count, size_t size)
{
    return lf_arena_alloc(&w->face->scratch, count, size);
}

static void list_boundary(winder *w)
{
    lf_face *face = w->face;
    LF_START_ARRAY(&face->scratch, w->boundary, face->base.pieces.count + face->base.detours.count);
    for (uint32_t half = 0; half < face->base.cdt.halves.count; half++) {
        const lf_piece *piece = lf_piece_on(face, half);
        if (piece && piece->vertex[0] == lf_cdt_from(&face->base.cdt, half))
            LF_PUSH(&face->scratch, w->boundary,
                    (lf_stretch){(uint32_t)(piece - face->base.pieces.at), half});
    }
    for (size_t i = 0; i < face->base.detours.count; i++)
        LF_PUSH(&face->scratch, w->boundary, face->base.detours.at[i]);
}

static void find_rises(const winder *w)
{
    memset(w->rise, 0, w->face->base.cdt.halves.count * sizeof *w->rise);
    for (size_t i = 0; i < w->boundary.count; i++) {
        lf_stretch stretch = w->boundary.at[i];
        int rise = w->face->base.pieces.at[stretch.piece].face_on_left ? 1 : -1;
        w->rise[stretch.half] += rise;
        w->rise[twin_of(w, stretch.half)] -= rise;
    }
}

/* Sums the rises from the frame inwards, and keeps the bits of `mask`. Gives NULL if two ways to a
 * triangle disagree. */
static int *flood(const winder *w, int mask)
{
    int *numbers = scratch(w, w->triangles, sizeof *numbers);
    bool *seen = scratch(w, w->triangles, sizeof *seen);
    size_t queued = 1;
    w->queue[0] = w->face->base.cdt.vertices.at[0].half / 3;
    seen[w->queue[0]] = true;
    for (size_t next = 0; next < queued; next++) {
        uint32_t triangle = w->queue[next];
        for (uint32_t half = 3 * triangle; half < 3 * triangle + 3; half++) {
            uint32_t twin = twin_of(w, half);
            int beyond = (numbers[triangle] - w->rise[half]) & mask;
            if (twin != LF_NONE && !seen[twin / 3]) {
                seen[twin / 3] = true;
                numbers[twin / 3] = beyond;
                w->queue[queued++] = twin / 3;
            }
            if (beyond != (twin != LF_NONE ? numbers[twin / 3] : 0) ||
                abs(beyond) > LF_MOST_WINDING)
                return NULL;
        }
    }
    return numbers;
}

/* ---- The direction of each loop ---- */

static double area_in_grid(const winder *w, uint32_t triangle)
{
    const lf_cdt *cdt = &w->face->base.cdt;
    const lf_half_edge *halves = cdt->halves.at + 3 * (size_t)triangle;
    return (double)lf_cdt_area(cdt, halves[0].from, halves[1].from, halves[2].from);
}

/* A loop votes as one, and each use that is in none for itself. Loops that stay as they were
 * given all vote together. */
static size_t voter_of(const lf_face *face, const lf_piece *piece)
{
    uint32_t loop = lf_use_of(face, piece)->loop;
    if (face->region.as_given && loop != LF_NONE)
        return 0;
    return loop != LF_NONE ? loop : (size_t)face->desc->loop_count + piece->use;
}

/* Loops come in either direction. The face is on that side of each where more of the odd triangles
 * beside it are, by area. Gives whether they all are. */
static bool choose_sides(const winder *w, const int *odd)
{
    lf_face *face = w->face;
    double *left = scratch(w, face->desc->loop_count + face->region.uses.count, sizeof *left);
    for (size_t i = 0; i < w->boundary.count; i++) {
        const lf_piece *piece = &face->base.pieces.at[w->boundary.at[i].piece];
        uint32_t here = w->boundary.at[i].half / 3, beyond = twin_of(w, w->boundary.at[i].half) / 3;
        double vote = odd[here] * area_in_grid(w, here) - odd[beyond] * area_in_grid(w, beyond);
        left[voter_of(face, piece)] += lf_use_of(face, piece)->backwards ? -vote : vote;
    }
    for (size_t i = 0; i < face->base.pieces.count; i++) {
        lf_piece *piece = &face->base.pieces.at[i];
        piece->face_on_left =
            (left[voter_of(face, piece)] >= 0) != lf_use_of(face, piece)->backwards;
    }
    for (size_t i = 0; i < w->boundary.count; i++)
        if (face->base.pieces.at[w->boundary.at[i].piece].face_on_left !=
            odd[w->boundary.at[i].half / 3])
            return false;
    return !face->base.detours.count;
}

/* ---- Lobes ---- */

typedef struct lobe {
    size_t triangles; /* they are in the queue */
    double area, perimeter, tolerance;
    bool alone; /* only pieces bound it, and no other lobe is beyond them */
} lobe;

static double area_in_space(const lf_face *face, uint32_t triangle)
{
    lf_vec a = lf_start_of(face, 3 * triangle)->uv;
    lf_vec to_b = lf_sub(lf_start_of(face, 3 * triangle + 1)->uv, a);
    lf_vec to_c = lf_sub(lf_start_of(face, 3 * triangle + 2)->uv, a);
    lf_jet middle = lf_face_jet(face, lf_add_scaled(a, lf_add(to_b, to_c), 1.0 / 3), 1);
    return lf_length(lf_cross(middle.du, middle.dv)) * lf_cross2(to_b, to_c) / 2;
}

/* A piece adds the parabola over its chord, which has two thirds of the box round it. */
static void add_border(const lf_face *face, const lf_piece *piece, lobe *found)
{
    lf_jet middle = lf_face_jet(face, piece->uv[LF_PIECE_MIDDLE], 1);
    lf_vec chord = lf_slope_along(&middle, lf_piece_chord(piece));
    lf_vec to_middle = lf_slope_along(&middle, lf_sub(piece->uv[LF_PIECE_MIDDLE], piece->uv[0]));
    if (piece->curved)
        found->area += 2 * lf_length(lf_cross(chord, to_middle)) / 3;
    found->perimeter += lf_length(chord);
    found->tolerance = lf_max(found->tolerance, lf_tolerance_of(face, piece));
}

static lobe measure_lobe(const winder *w, const int *winding, bool *seen, uint32_t first)
{
    int around = winding[first] > 0;
    lobe found = {.triangles = 1, .alone = true};
    w->queue[0] = first;
    seen[first] = true;
    for (size_t next = 0; next < found.triangles; next++) {
        uint32_t triangle = w->queue[next];
        found.area += area_in_space(w->face, triangle);
        for (uint32_t half = 3 * triangle; half < 3 * triangle + 3; half++) {
            uint32_t beyond = twin_of(w, half) / 3;
            const lf_piece *piece = lf_piece_on(w->face, half);
            if (w->rise[half]) {
                found.alone &= piece && abs(w->rise[half]) == 1 && winding[beyond] == around;
                if (piece)
                    add_border(w->face, piece, &found);
            } else if (!seen[beyond]) {
                seen[beyond] = true;
                w->queue[found.triangles++] = beyond;
            }
        }
    }
    return found;
}

static void remove_thin_lobes(const winder *w, int *winding)
{
    bool *seen = scratch(w, w->triangles, sizeof *seen);
    for (uint32_t first = 0; first < w->triangles; first++) {
        if (seen[first] || winding[first] == 0 || winding[first] == 1)
            continue;
        lobe found = measure_lobe(w, winding, seen, first);
        bool thin = 2 * found.area <= found.tolerance * found.perimeter; /* by its mean width */
        for (size_t i = 0; found.alone && thin && i < found.triangles; i++) {
            uint32_t triangle = w->queue[i];
            winding[triangle] = winding[triangle] > 0;
            for (uint32_t half = 3 * triangle; half < 3 * triangle + 3; half++)
                if (w->rise[half])
                    lf_cdt_set_tag(&w->face->base.cdt, half, LF_TAG_INNER);
        }
    }
}

/* Puts the triangles that no border parts from `first` in the queue, and gives their count. Gives 0
 * unless every border round them has the face on the other side than `odd` says. */
static size_t queue_plain_lobe(const winder *w, const int *odd, bool *seen, uint32_t first)
{
    size_t queued = 1;
    bool is_lobe = true;
    w->queue[0] = first;
    seen[first] = true;
    for (size_t next = 0; next < queued; next++) {
        for (uint32_t half = 3 * w->queue[next]; half < 3 * w->queue[next] + 3; half++) {
            uint32_t twin = twin_of(w, half);
            if (twin == LF_NONE) {
                is_lobe = false;
            } else if (w->rise[half]) {
                is_lobe &= w->rise[half] == (odd[first] ? -1 : 1);
            } else if (!seen[twin / 3]) {
                seen[twin / 3] = true;
                w->queue[queued++] = twin / 3;
            }
        }
    }
    return is_lobe ? queued : 0;
}

/* The rises do not add up where two pieces cancelled that run the same way. Lobes elsewhere in the
 * face can still be told by their own borders. Turns `odd` into the winding numbers. */
static int *number_plain_lobes(const winder *w, int *odd)
{
    bool *seen = scratch(w, w->triangles, sizeof *seen);
    for (uint32_t first = 0; first < w->triangles; first++) {
        size_t count = seen[first] ? 0 : queue_plain_lobe(w, odd, seen, first);
        int number = odd[first] ? -1 : 2;
        for (size_t i = 0; i < count; i++)
            odd[w->queue[i]] = number;
    }
    return odd;
}

int *lf_find_winding(lf_face *face)
{
    winder w = {.face = face, .triangles = lf_cdt_triangles(&face->base.cdt)};
    w.rise = scratch(&w, face->base.cdt.halves.count, sizeof *w.rise);
    w.queue = scratch(&w, w.triangles, sizeof *w.queue);
    list_boundary(&w);
    find_rises(&w);
    int *odd = flood(&w, 1);
    if (!odd)
        return NULL;
    if (choose_sides(&w, odd) || !lf_has_shared_edge(face))
        return odd;

    find_rises(&w);
    int *winding = flood(&w, ~0);
    if (!winding)
        winding = number_plain_lobes(&w, odd);
    remove_thin_lobes(&w, winding);
    return winding;
}
