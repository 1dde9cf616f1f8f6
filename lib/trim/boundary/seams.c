/* Finds and removes the seams that a face came with. */
#include "trim/boundary/seams.h"

static bool apart_by_periods(const lf_face *face, lf_vec a, lf_vec b)
{
    for (int d = 0; d < 2; d++) {
        double period = face->region.surface.period[d];
        double gap = lf_coordinate_of(lf_sub(a, b), d);
        if (period > 0)
            gap = remainder(gap, period);
        if (fabs(gap) > LF_SAME_SEAM * lf_extent(face, d))
            return false;
    }
    return true;
}

/* A seam is one edge that is used twice; or, where the host gave no edges, two straight pcurves
 * that run opposite ways whole periods apart. */
lf_seam_match lf_match_seam(const lf_face *face, const lf_edge_use *a, const lf_edge_use *b)
{
    if (a->edge == b->edge)
        return LF_SEAM_SAME_WAY;
    bool straight = a->pcurve->linear && b->pcurve->linear;
    if (a->edge->path || b->edge->path || !straight || a->edge->collapsed)
        return LF_NO_SEAM;
    bool opposite = lf_dot(lf_sub(a->uv[1], a->uv[0]), lf_sub(b->uv[1], b->uv[0])) < 0;
    bool same_ends =
        apart_by_periods(face, a->uv[0], b->uv[1]) && apart_by_periods(face, a->uv[1], b->uv[0]);
    bool same_middles =
        apart_by_periods(face, lf_add(a->uv[0], a->uv[1]), lf_add(b->uv[0], b->uv[1]));
    return opposite && same_ends && same_middles ? LF_SEAM_OPPOSITE : LF_NO_SEAM;
}

/* Makes the uses that end at `loose` end a whole number of periods from `firm`. */
static void align_ends(lf_face *face, lf_vec loose, lf_vec firm)
{
    lf_vec aligned = firm;
    for (int d = 0; d < 2; d++) {
        double period = face->region.surface.period[d];
        if (period > 0)
            *lf_coordinate(&aligned, d) +=
                period * round(lf_coordinate_of(lf_sub(loose, firm), d) / period);
    }
    for (size_t u = 0; u < face->region.uses.count; u++)
        for (int k = 0; k < 2; k++)
            if (lf_distance(face->region.uses.at[u].uv[k], loose) == 0)
                face->region.uses.at[u].uv[k] = aligned;
}

/* Joins what met the two sides of a seam, and marks both as dropped by taking their edges. */
static void sew_up(lf_face *face, lf_edge_use *a, lf_edge_use *b, lf_seam_match match)
{
    for (int end_a = 0; end_a < 2; end_a++) {
        int end_b = match == LF_SEAM_OPPOSITE ? 1 - end_a : end_a;
        lf_merge_model_vertices(face->topology, lf_use_model_vertex(a, end_a),
                                lf_use_model_vertex(b, end_b));
        align_ends(face, b->uv[end_b], a->uv[end_a]);
    }
    a->edge = b->edge = NULL;
}

void lf_drop_seams(lf_face *face)
{
    lf_edge_use *uses = face->region.uses.at;
    size_t count = face->region.uses.count;
    for (size_t a = 0; a < count; a++) {
        for (size_t b = a + 1; b < count && uses[a].edge && uses[b].loop == uses[a].loop; b++) {
            lf_seam_match match =
                uses[b].edge ? lf_match_seam(face, &uses[a], &uses[b]) : LF_NO_SEAM;
            if (match != LF_NO_SEAM)
                sew_up(face, &uses[a], &uses[b], match);
        }
    }
    size_t kept = 0;
    for (size_t a = 0; a < count; a++)
        if (uses[a].edge)
            uses[kept++] = uses[a];
    face->region.uses.count = kept;
}
