#include "trim/triangles/untangle.h"

#include "trim/edge_uses.h"
#include "trim/triangles/half_edges.h"

static uint32_t number_of(const lf_face *face, const lf_piece *piece)
{
    return (uint32_t)(piece - face->base.pieces.at);
}

/* A round changes each piece once at most. Gives whether this is that time. */
static bool claim(lf_round *round, const lf_piece *piece)
{
    bool *was_cut = &round->was_cut[number_of(round->face, piece)];
    bool first = !*was_cut;
    *was_cut = true;
    return first;
}

/* Whether all of a piece is within its edge's tolerance of its start. Its shape then means nothing.
 */
static bool is_a_speck(const lf_face *face, const lf_piece *piece)
{
    for (int k = 1; k <= LF_PIECE_END; k++)
        if (lf_length_in_space(face, lf_sub(piece->uv[k], piece->uv[0])) >
            lf_tolerance_of(face, piece))
            return false;
    return true;
}

bool lf_halve_piece(lf_round *round, const lf_piece *piece)
{
    if (piece->t[1] - piece->t[0] < LF_SHORTEST_HALVED || is_a_speck(round->face, piece))
        return false;
    const lf_edge_use *use = lf_use_of(round->face, piece);
    if (lf_spend_effort(round->face, use->edge->cuts.count / LF_CUTS_PER_STEP) &&
        claim(round, piece))
        lf_cut_use(round->face, use, (piece->t[0] + piece->t[1]) / 2);
    round->again = true;
    return true;
}

/* A piece's use may have been split since the piece was made. Finds the part that has t. */
static size_t use_holding(const lf_face *face, const lf_piece *piece, double t)
{
    const lf_edge_use *uses = face->region.uses.at;
    size_t found = piece->use;
    for (size_t u = found; u < face->region.uses.count && t > uses[found].t[1]; u++)
        if (uses[u].pcurve == uses[piece->use].pcurve && uses[u].t[0] <= t && t <= uses[u].t[1])
            found = u;
    return found;
}

/* Makes a piece pass through `uv`, and gives its model vertex there; or LF_NONE if the face is
 * exhausted. */
static uint32_t pin(lf_round *round, const lf_piece *piece, lf_vec uv)
{
    lf_face *face = round->face;
    lf_vec chord = lf_in_space(face, lf_piece_chord(piece));
    lf_vec to_point = lf_in_space(face, lf_sub(uv, piece->uv[0]));
    double along = lf_clamp(lf_dot(to_point, chord) / lf_dot(chord, chord), 0, 1);
    double t = piece->t[0] + (piece->t[1] - piece->t[0]) * along;

    size_t cuts = lf_use_of(face, piece)->edge->cuts.count;
    if (!lf_spend_effort(face, LF_STEPS_PER_USE * face->region.uses.count + cuts))
        return LF_NONE;
    round->again = true;
    t = lf_split_use(face, use_holding(face, piece, t), t, uv);
    return lf_use_model_vertex(lf_use_of(face, piece), t);
}

static void merge(lf_face *face, uint32_t a, uint32_t b)
{
    if (a != LF_NONE && b != LF_NONE)
        lf_merge_model_vertices(face->topology, a, b);
}

/* A vertex lies on a piece's chord. A curved piece may pass by it, so that is halved first. */
static void untangle_vertex(lf_round *round, const lf_piece *piece, uint32_t number)
{
    const lf_vertex *vertex = &round->face->base.vertices.at[number];
    if (piece->curved && lf_halve_piece(round, piece))
        return;
    if (!claim(round, piece))
        return;
    uint32_t pinned = pin(round, piece, vertex->uv);
    merge(round->face, pinned, vertex->model_vertex);
}

/* Gives two pieces a common vertex where their chords cross. */
static void join_at_crossing(lf_round *round, const lf_piece *a, const lf_piece *b)
{
    lf_face *face = round->face;
    const lf_piece *pieces[2] = {a, b};
    lf_vec chord_a = lf_piece_chord(a), chord_b = lf_piece_chord(b);
    lf_vec a_to_b = lf_sub(b->uv[0], a->uv[0]);
    double determinant = lf_cross2(chord_a, chord_b);
    const double fractions[2] = {lf_cross2(a_to_b, chord_b) / determinant,
                                 lf_cross2(a_to_b, chord_a) / determinant};
    for (int k = 0; k < 2; k++) {
        if (fractions[k] > LF_CROSSING_AT_END && fractions[k] < 1 - LF_CROSSING_AT_END)
            continue;
        const lf_vertex *end = &face->base.vertices.at[pieces[k]->vertex[fractions[k] > 0.5]];
        uint32_t pinned = pin(round, pieces[1 - k], end->uv);
        merge(face, pinned, end->model_vertex);
        return;
    }
    lf_vec crossing = lf_add_scaled(a->uv[0], chord_a, fractions[0]);
    uint32_t on_a = pin(round, a, crossing);
    uint32_t on_b = pin(round, b, crossing);
    merge(face, on_a, on_b);
}

/* Chords that cross may belong to curves that do not, so curved pieces are halved first. */
static void untangle_crossing(lf_round *round, const lf_piece *a, const lf_piece *b)
{
    bool halved_a = a->curved && lf_halve_piece(round, a);
    bool halved_b = b->curved && lf_halve_piece(round, b);
    round->again = true;
    if (halved_a || halved_b || round->was_cut[number_of(round->face, b)] || !claim(round, a))
        return;
    claim(round, b);
    join_at_crossing(round, a, b);
}

/* The half-edge between a piece's vertices is a constraint already. Two pieces there enclose a
 * sliver, which halving opens; or else they cancel, and a third would be a boundary again. */
static void untangle_double(lf_round *round, const lf_piece *piece, uint32_t half)
{
    lf_face *face = round->face;
    const lf_piece *other = lf_piece_on(face, half);
    if (!other) {
        lf_cdt_set_tag(&face->base.cdt, half, 1 + number_of(face, piece));
        return;
    }
    lf_vec apart = lf_sub(piece->uv[LF_PIECE_MIDDLE], other->uv[LF_PIECE_MIDDLE]);
    bool sliver = lf_length_in_space(face, apart) > LF_SAME_PIECE * face->region.size;
    if (sliver && face->method == LF_CAREFUL && lf_halve_piece(round, piece) &&
        lf_halve_piece(round, other))
        return;
    lf_cdt_set_tag(&face->base.cdt, half, LF_TAG_INNER);
}

/* Two pieces that cancelled are no obstacle: their constraint is dropped if it is in the way. */
static lf_cdt_result constrain(lf_face *face, const lf_piece *piece, uint32_t tag)
{
    for (;;) {
        lf_cdt_result result =
            lf_cdt_constrain(&face->base.cdt, piece->vertex[0], piece->vertex[1], tag);
        bool may_go_on = lf_spend_effort(face, face->base.cdt.steps);
        face->base.cdt.steps = 0;
        if (!may_go_on || result.crossed == LF_NONE || lf_piece_on(face, result.crossed))
            return result;
        lf_cdt_set_tag(&face->base.cdt, result.crossed, 0);
    }
}

void lf_constrain_pieces(lf_round *round)
{
    lf_face *face = round->face;
    for (uint32_t i = 0; i < face->base.pieces.count; i++) {
        const lf_piece *piece = &face->base.pieces.at[i];
        if (piece->vertex[0] == piece->vertex[1])
            continue;
        uint32_t tag = 1 + i;
        lf_cdt_result result = constrain(face, piece, tag);
        if (lf_is_exhausted(face))
            return;
        if (result.half == LF_NONE && face->method != LF_CAREFUL)
            LF_PUSH(&face->scratch, round->blocked, i);
        else if (result.vertex != LF_NONE)
            untangle_vertex(round, piece, result.vertex);
        else if (result.crossed != LF_NONE)
            untangle_crossing(round, piece, lf_piece_on(face, result.crossed));
        else if (face->base.cdt.halves.at[result.half].tag != tag)
            untangle_double(round, piece, result.half);
    }
}

void lf_find_detours(const lf_round *round)
{
    lf_face *face = round->face;
    lf_cdt *cdt = &face->base.cdt;
    for (size_t i = 0; i < round->blocked.count; i++) {
        uint32_t number = round->blocked.at[i];
        const uint32_t *ends = face->base.pieces.at[number].vertex;
        for (uint32_t reached = ends[0]; reached != ends[1];) {
            lf_cdt_trace(cdt, reached, ends[1]);
            for (size_t k = 0; k < cdt->crossed.count; k++) {
                uint32_t half = cdt->crossed.at[k];
                LF_PUSH(&face->scratch, face->base.detours, (lf_stretch){number, half});
                if (!cdt->halves.at[half].tag)
                    lf_cdt_set_tag(cdt, half, LF_TAG_INNER);
                reached = lf_cdt_to(cdt, half);
            }
            if (!lf_spend_effort(face, cdt->steps + LF_STEPS_PER_DETOUR * cdt->crossed.count))
                return;
            cdt->steps = 0;
        }
    }
}
