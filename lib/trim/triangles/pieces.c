#include "trim/triangles/pieces.h"

#include "trim/edge_uses.h"
#include "trim/lattice/curvature.h"

/* A straight piece may run ahead of an even pace, by `share` of its length. Unless its cell follows
 * it, the triangles beside it reach that much further round the surface, at any rate. */
static bool slip_matters(const lf_face *face, const lf_piece *piece, double share)
{
    if (share > LF_LARGE_SLIP)
        return true;
    lf_box box = LF_EMPTY_BOX;
    lf_box_add(&box, lf_piece_end(piece, 0));
    lf_box_add(&box, lf_piece_end(piece, 1));
    lf_vec slip = lf_scale(lf_box_extent(box), share);
    const lf_curvature curvature = lf_curvature_within(face, box);
    double error = lf_curvature_along(&curvature, slip) / 8;
    return error > LF_HARMLESS_SLIP * face->topology->model_size;
}

/* The most that a piece strays from the even walk along its chord, as lengths in space. */
typedef struct straying {
    double aside, ahead;
} straying;

/* Closing gaps has moved the piece's ends off the pcurve. The GPU adds a line to the pcurve to take
 * that up, so the piece is its own chord plus the pcurve's offset from the pcurve's chord. */
static straying follow_pcurve(const lf_face *face, const lf_path *pcurve, lf_piece *piece)
{
    const double *range = piece->pcurve_t;
    double pace = range[1] - range[0];
    const lf_jet ends[2] = {lf_path_jet(pcurve, range[0] + LF_SLOPE_INSET * pace, 1),
                            lf_path_jet(pcurve, range[1] - LF_SLOPE_INSET * pace, 1)};
    lf_vec chord = lf_piece_chord(piece);
    lf_vec pcurve_chord = lf_sub(ends[1].point, ends[0].point);
    for (int k = 0; k < 2; k++)
        piece->slope[k] = lf_add(lf_scale(ends[k].du, pace), lf_sub(chord, pcurve_chord));

    straying most = {0, 0};
    lf_vec forwards = lf_unit(lf_in_space(face, chord));
    for (int k = 1; k < LF_PIECE_END; k++) {
        lf_vec on_pcurve = lf_path_point(pcurve, range[0] + pace * k / LF_PIECE_END);
        lf_vec on_chord = lf_add_scaled(ends[0].point, pcurve_chord, (double)k / LF_PIECE_END);
        lf_vec offset = lf_sub(on_pcurve, on_chord);
        offset.z = 0;
        piece->uv[k] = lf_add(piece->uv[k], offset);
        most.aside = lf_max(most.aside, fabs(lf_cross2(forwards, lf_in_space(face, offset))));
        most.ahead = lf_max(most.ahead, fabs(lf_dot(forwards, lf_in_space(face, offset))));
    }
    return most;
}

/* Fills in what lies between the piece's ends. */
static void shape_piece(const lf_face *face, const lf_edge_use *use, lf_piece *piece)
{
    lf_vec chord = lf_piece_chord(piece);
    for (int k = 1; k < LF_PIECE_END; k++)
        piece->uv[k] = lf_add_scaled(piece->uv[0], chord, (double)k / LF_PIECE_END);
    piece->slope[0] = piece->slope[1] = chord;
    if (use->pcurve->linear)
        return;

    straying strays = follow_pcurve(face, use->pcurve, piece);
    double length = lf_length_in_space(face, chord);
    double noise = lf_max(LF_LEAST_NOISE * face->region.size, use->noise);
    piece->on_pcurve = lf_max(strays.aside, strays.ahead) > LF_STRAIGHT_PIECE * length;
    if (face->method != LF_CAREFUL || face->region.no_area)
        return;
    bool slips = !lf_is_plane(face) && strays.ahead > noise &&
                 slip_matters(face, piece, (strays.ahead - noise) / length);
    piece->curved = strays.aside > noise || slips;
    /* A ray that cuts into a parabola at this angle to its end goes less deep than the noise. */
    piece->leeway = length > 0 ? 2 * sqrt(strays.aside * noise) / length : 0;
}

/* A vertex that is on a crease or on the bounds, but for rounding, goes exactly onto it. */
static lf_vec snap(const lf_face *face, lf_vec uv)
{
    for (int d = 0; d < 2; d++) {
        size_t count = face->lattice.lines[d].count;
        double x = lf_coordinate_of(uv, d);
        double distance = LF_SNAP_DISTANCE * lf_extent(face, d);
        size_t below = lf_lines_below(face->lattice.lines[d].at, count, x + distance);
        if (!below)
            continue;
        const lf_iso_line *line = &face->lattice.lines[d].at[below - 1];
        bool is_bound = below == 1 || below == count;
        if ((is_bound || line->crease) && x - line->at <= distance)
            *lf_coordinate(&uv, d) = line->at;
    }
    return uv;
}

size_t lf_count_pieces(const lf_face *face)
{
    size_t count = 0;
    for (size_t u = 0; u < face->region.uses.count; u++) {
        const lf_edge_use *use = &face->region.uses.at[u];
        count += lf_cut_before(use->edge, use->t[1]) - lf_cut_before(use->edge, use->t[0]);
    }
    return count;
}

static void add_pieces_of(lf_face *face, uint32_t number)
{
    const lf_edge_use *use = &face->region.uses.at[number];
    const lf_cut *cut = &use->edge->cuts.at[lf_cut_before(use->edge, use->t[0])];
    lf_vec uv = snap(face, use->uv[0]);
    double pcurve_t = lf_pcurve_fraction(face, use, cut->t);
    for (; cut->t < use->t[1]; cut++) {
        lf_piece piece = {
            .use = number,
            .t = {cut[0].t, cut[1].t},
            .pcurve_t = {pcurve_t, lf_pcurve_fraction(face, use, cut[1].t)},
            .uv = {[0] = uv, [LF_PIECE_END] = snap(face, lf_use_uv(face, use, cut[1].t))},
            .side = LF_NONE};
        shape_piece(face, use, &piece);
        LF_PUSH(&face->scratch, face->base.pieces, piece);
        uv = lf_piece_end(&piece, 1);
        pcurve_t = piece.pcurve_t[1];
    }
}

void lf_make_pieces(lf_face *face)
{
    LF_START_ARRAY(&face->scratch, face->base.pieces, lf_count_pieces(face));
    for (uint32_t u = 0; u < face->region.uses.count; u++)
        add_pieces_of(face, u);
}
