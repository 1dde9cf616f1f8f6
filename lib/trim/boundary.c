/* Makes a face's boundary enclose it in the plane of its parameters.
 *
 * That is already so for most faces. The rest are whole surfaces, whose borders are added here, and
 * faces that go round a closed surface without a usable seam, which are cut open. */
#include "trim/seams.h"
#include "trim/stages.h"

static void add_surface_border(lf_face *face)
{
    const double *u = face->surface.domain[0], *v = face->surface.domain[1];
    const lf_vec corners[4] = {{u[0], v[0], 0}, {u[1], v[0], 0}, {u[1], v[1], 0}, {u[0], v[1], 0}};
    lf_set_bounds(face, (lf_box){corners[0], corners[2]});
    lf_edge_use sides[4];
    for (int k = 0; k < 4; k++)
        sides[k] = lf_straight_use(face, corners[k], corners[(k + 1) % 4], NULL);
    for (int k = 0; k < 4; k++) {
        lf_merge_model_vertices(face->topology, lf_use_model_vertex(&sides[k], 1),
                                lf_use_model_vertex(&sides[(k + 1) % 4], 0));
        LF_PUSH(face->arena, face->uses, sides[k]);
    }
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

/* Whether a loop bounds nothing: it is one point, or one seam walked both ways. */
static bool is_empty_loop(const lf_face *face, const lf_edge_use *uses, size_t count)
{
    if (count == 2 && lf_match_seam(face, &uses[0], &uses[1]) != LF_NO_SEAM)
        return true;
    /* A loop that goes round at a pole is a border like any other, if the face has a second one. */
    const int *wraps = face->wraps[uses->loop];
    bool is_border = (wraps[0] || wraps[1]) && count < face->uses.count;
    return is_one_point(uses, count) && !is_border;
}

static void drop_empty_loops(lf_face *face)
{
    lf_edge_use *uses = face->uses.at;
    size_t kept = 0, first = 0;
    while (first < face->uses.count) {
        size_t count = 1;
        while (first + count < face->uses.count && uses[first + count].loop == uses[first].loop)
            count++;
        if (is_empty_loop(face, uses + first, count)) {
            memset(face->wraps[uses[first].loop], 0, sizeof *face->wraps);
        } else {
            memmove(uses + kept, uses + first, count * sizeof *uses);
            kept += count;
        }
        first += count;
    }
    face->uses.count = kept;
}

static bool has_shifted_use(const lf_face *face)
{
    for (size_t u = 0; u < face->uses.count; u++)
        if (lf_length(face->uses.at[u].shift) > 0)
            return true;
    return false;
}

/* The closed direction in which the face goes right round its surface, or -1 if there is none. */
static int direction_to_open(const lf_face *face, bool whole)
{
    for (uint32_t l = face->desc->loop_count; l-- > 0;)
        if (face->wraps[l][0] || face->wraps[l][1])
            return face->wraps[l][0] ? 0 : 1;
    for (int d = 0; d < 2; d++) {
        double period = face->surface.period[d];
        if (period > 0 && (whole || lf_extent(face, d) > LF_OVERLAPPING_BOUNDS * period))
            return d;
    }
    return -1;
}

void lf_close_boundary(lf_face *face)
{
    drop_empty_loops(face);
    bool whole = face->desc->whole || !face->uses.count;
    if (has_shifted_use(face))
        lf_set_bounds(face, lf_uses_box(face, 0, face->uses.count));

    int along = direction_to_open(face, whole);
    if (along >= 0)
        lf_cut_open(face, along, whole);
    else if (whole)
        add_surface_border(face);
}
