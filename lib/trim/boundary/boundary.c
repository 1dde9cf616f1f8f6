/* Makes a face's boundary enclose it in the plane of its parameters.
 *
 * That is already so for most faces. The rest are whole surfaces, whose borders are added here, and
 * faces that go round a closed surface without a usable seam, which are cut open. */
#include "trim/boundary/seams.h"
#include "trim/stages.h"

static lf_outcome add_surface_border(lf_face *face)
{
    const double *u = face->region.surface.domain[0], *v = face->region.surface.domain[1];
    const lf_vec corners[4] = {{u[0], v[0], 0}, {u[1], v[0], 0}, {u[1], v[1], 0}, {u[0], v[1], 0}};
    LF_STEP(lf_set_bounds(face, (lf_box){corners[0], corners[2]}));
    lf_edge_use sides[4];
    for (int k = 0; k < 4; k++)
        LF_STEP(lf_straight_use(face, corners[k], corners[(k + 1) % 4], NULL, &sides[k]));
    for (int k = 0; k < 4; k++) {
        lf_merge_model_vertices(face->topology, lf_use_model_vertex(&sides[k], 1),
                                lf_use_model_vertex(&sides[(k + 1) % 4], 0));
        LF_PUSH(face->arena, face->region.uses, sides[k]);
    }
    return LF_DONE;
}

static bool is_one_point(const lf_edge_use *uses, size_t count)
{
    for (const lf_edge_use *use = uses; use < uses + count; use++) {
        bool stands_still = use->pcurve->linear && lf_distance(use->uv[0], use->uv[1]) == 0;
        if (!use->edge->collapsed && !stands_still)
            return false;
    }
    return true;
}

/* Whether a loop bounds nothing: it is one point, or one seam walked both ways. Such a walk
 * alone on an open surface stays, as a face with no area. */
static bool is_empty_loop(const lf_face *face, const lf_edge_use *uses, size_t count)
{
    bool closed = face->region.surface.period[0] > 0 || face->region.surface.period[1] > 0;
    if (count == 2 && lf_match_seam(face, &uses[0], &uses[1]) != LF_NO_SEAM)
        return closed || face->desc->whole || count < face->region.uses.count;
    /* A loop that goes round at a pole is a border like any other, if the face has a second one. */
    bool is_border = lf_wraps(&face->region.wraps[uses->loop]) && count < face->region.uses.count;
    return is_one_point(uses, count) && !is_border;
}

static void drop_empty_loops(lf_face *face)
{
    lf_edge_use *uses = face->region.uses.at;
    size_t kept = 0, first = 0;
    while (first < face->region.uses.count) {
        size_t count = 1;
        while (first + count < face->region.uses.count &&
               uses[first + count].loop == uses[first].loop)
            count++;
        if (is_empty_loop(face, uses + first, count)) {
            face->region.wraps[uses[first].loop] = (lf_wrap){0};
        } else {
            memmove(uses + kept, uses + first, count * sizeof *uses);
            kept += count;
        }
        first += count;
    }
    face->region.uses.count = kept;
}

static bool has_shifted_use(const lf_face *face)
{
    for (size_t u = 0; u < face->region.uses.count; u++)
        if (lf_length(face->region.uses.at[u].shift) > 0)
            return true;
    return false;
}

/* A lone loop encloses its face as it is, even over several turns, unless it has a seam: two uses
 * that are the same in space, and one period apart in direction d. */
static bool lies_flat(const lf_face *face, int d)
{
    const lf_edge_use *uses = face->region.uses.at;
    size_t count = face->region.uses.count;
    double period = face->region.surface.period[d];
    if (uses[0].loop != uses[count - 1].loop || count > LF_MOST_FLAT_USES ||
        lf_extent(face, d) > LF_MOST_TURNS * period)
        return false;
    for (size_t a = 0; a < count; a++) {
        for (size_t b = a + 1; b < count; b++) {
            lf_vec twice_apart =
                lf_sub(lf_add(uses[a].uv[0], uses[a].uv[1]), lf_add(uses[b].uv[0], uses[b].uv[1]));
            if (lf_match_seam(face, &uses[a], &uses[b]) != LF_NO_SEAM &&
                round(fabs(lf_coordinate_of(twice_apart, d)) / (2 * period)) == 1)
                return false;
        }
    }
    return true;
}

/* The closed direction in which the face goes right round its surface, or -1 if there is none. */
static int direction_to_open(const lf_face *face, bool whole)
{
    for (uint32_t l = face->desc->loop_count; l-- > 0;)
        if (lf_wraps(&face->region.wraps[l]))
            return face->region.wraps[l].turns[0] ? 0 : 1;
    for (int d = 0; d < 2; d++) {
        double period = face->region.surface.period[d];
        bool overlaps = lf_extent(face, d) > LF_OVERLAPPING_BOUNDS * period;
        if (period > 0 && (whole || (overlaps && !lies_flat(face, d))))
            return d;
    }
    return -1;
}

lf_outcome lf_close_boundary(lf_face *face)
{
    face->region.no_area = face->method == LF_FLAT;
    if (face->region.no_area)
        return LF_DONE;
    drop_empty_loops(face);
    bool whole = face->desc->whole || !face->region.uses.count;
    if (has_shifted_use(face))
        LF_STEP(lf_set_bounds(face, lf_uses_box(face, 0, face->region.uses.count)));

    int along = direction_to_open(face, whole);
    if (along >= 0 && face->method == LF_UNOPENED && !whole)
        return lf_join_wrapping_loops(face);
    if (along >= 0)
        return lf_cut_open(face, along, whole);
    return whole ? add_surface_border(face) : LF_DONE;
}
