#include "trim/schedule/invariants.h"

#include "trim/cell.h"
#include "trim/triangles/half_edges.h"
#include "trim/triangles/pieces.h"

#include <stdlib.h>

#define REQUIRE(condition, broken)                                                                 \
    do {                                                                                           \
        if (!(condition))                                                                          \
            return broken;                                                                         \
    } while (0)

#define REQUIRE_ALL(check)                                                                         \
    do {                                                                                           \
        const char *broken_ = (check);                                                             \
        REQUIRE(!broken_, broken_);                                                                \
    } while (0)

/* Of the largest parameter. Moving a use by whole periods rounds its ends by far less. */
#define SHIFT_ROUNDING 1e-12

const char *lf_stage_name(lf_stage stage)
{
    static const char *const names[LF_STAGE_COUNT] = {
        "read-loops",   "close-boundary",    "lay-lattice", "cut-at-lattice",
        "cut-at-turns", "triangulate",       "form-cells",  "refine",
        "zip",          "join-loose-pieces", "claim-edges", "write-records"};
    return names[stage];
}

/* ---- The boundary ---- */

static bool is_cut(const lf_edge *edge, double t)
{
    return edge->cuts.at[lf_cut_before(edge, t)].t == t;
}

static const char *check_uses(const lf_face *face)
{
    for (size_t u = 0; u < face->region.uses.count; u++) {
        const lf_edge_use *use = &face->region.uses.at[u];
        const lf_cut *cuts = use->edge->cuts.at;
        size_t last = use->edge->cuts.count - 1;
        REQUIRE(cuts[0].t == 0 && cuts[last].t == 1, "an edge's cuts do not run from 0 to 1");
        for (size_t k = 0; k < last; k++)
            REQUIRE(cuts[k].t < cuts[k + 1].t, "an edge's cuts do not ascend");
        REQUIRE(use->t[0] < use->t[1], "an edge use has no length");
        REQUIRE(is_cut(use->edge, use->t[0]) && is_cut(use->edge, use->t[1]),
                "an edge use does not end at a cut");
    }
    return NULL;
}

static int compare_u(const void *a, const void *b)
{
    double x = ((const lf_vec *)a)->x, y = ((const lf_vec *)b)->x;
    return (x > y) - (x < y);
}

/* The ends of uses that are left over when those at the same place are paired off. */
static size_t count_loose_ends(const lf_face *face)
{
    size_t count = 2 * face->region.uses.count, loose = 0;
    lf_vec *ends = lf_arena_alloc(face->arena, count, sizeof *ends);
    bool *paired = lf_arena_alloc(face->arena, count, sizeof *paired);
    double largest = lf_max(face->region.surface.period[0], face->region.surface.period[1]);
    for (size_t i = 0; i < count; i++) {
        const lf_edge_use *use = &face->region.uses.at[i / 2];
        ends[i] = use->uv[i % 2];
        largest = lf_max(largest, lf_length(ends[i]) + lf_length(use->shift));
    }
    qsort(ends, count, sizeof *ends, compare_u);
    double near = SHIFT_ROUNDING * largest;
    for (size_t i = 0; i < count; i++) {
        for (size_t k = i + 1; !paired[i] && k < count && ends[k].x - ends[i].x <= near; k++)
            if (!paired[k] && fabs(ends[k].y - ends[i].y) <= near)
                paired[i] = paired[k] = true;
        loose += !paired[i];
    }
    return loose;
}

static const char *check_loops(const lf_face *face)
{
    size_t wrapping = 0;
    for (uint32_t l = 0; l < face->desc->loop_count; l++)
        wrapping += lf_wraps(&face->region.wraps[l]);
    REQUIRE(count_loose_ends(face) <= 2 * wrapping, "a loop has a gap");
    return NULL;
}

static const char *check_lattice(const lf_face *face)
{
    for (int d = 0; d < 2 && !lf_is_plane(face); d++) {
        const lf_iso_line *lines = face->lattice.lines[d].at;
        size_t count = face->lattice.lines[d].count;
        REQUIRE(count >= 2 && lines[0].at == face->region.bounds[d][0] &&
                    lines[count - 1].at == face->region.bounds[d][1],
                "the lattice does not reach from one end of the bounds to the other");
        for (size_t i = 1; i < count; i++)
            REQUIRE(lines[i - 1].at < lines[i].at, "the lattice's lines do not ascend");
    }
    return NULL;
}

/* ---- The triangulation ---- */

static const char *check_cdt(const lf_cdt *cdt)
{
    size_t without_twin = 0;
    REQUIRE(cdt->halves.count == 3 * (2 * cdt->vertices.count - 6),
            "the triangles do not fill the frame");
    for (uint32_t half = 0; half < cdt->halves.count; half++) {
        uint32_t from = lf_cdt_from(cdt, half), to = lf_cdt_to(cdt, half);
        uint32_t twin = cdt->halves.at[half].twin;
        REQUIRE(lf_cdt_area(cdt, from, to, lf_cdt_from(cdt, lf_previous(half))) > 0,
                "a triangle is flat or clockwise");
        if (twin == LF_NONE) {
            REQUIRE(from < LF_CDT_FRAME && to < LF_CDT_FRAME, "an inner half-edge has no twin");
            without_twin++;
            continue;
        }
        REQUIRE(cdt->halves.at[twin].twin == half && lf_cdt_from(cdt, twin) == to,
                "a half-edge and its twin do not match");
        REQUIRE(cdt->halves.at[twin].tag == cdt->halves.at[half].tag,
                "a half-edge and its twin have different tags");
    }
    REQUIRE(without_twin == LF_CDT_FRAME, "the frame does not have four sides");
    for (uint32_t v = 0; v < cdt->vertices.count; v++)
        REQUIRE(lf_cdt_from(cdt, cdt->vertices.at[v].half) == v,
                "a vertex names a half-edge that does not leave it");
    return NULL;
}

static bool joins(const lf_piece *piece, uint32_t a, uint32_t b)
{
    return (piece->vertex[0] == a && piece->vertex[1] == b) ||
           (piece->vertex[0] == b && piece->vertex[1] == a);
}

/* Pieces that are no constraints and have no detour are loose, so they form closed paths. */
static const char *check_pieces(const lf_face *face)
{
    const lf_cdt *cdt = &face->base.cdt;
    bool *odd = lf_arena_alloc(face->arena, cdt->vertices.count, sizeof *odd);
    bool *detoured = lf_arena_alloc(face->arena, cdt->halves.count, sizeof *detoured);
    REQUIRE(face->base.pieces.count == lf_count_pieces(face),
            "the pieces are not those of the cuts");
    for (size_t i = 0; i < face->base.pieces.count; i++)
        for (int end = 0; end < 2; end++)
            odd[face->base.pieces.at[i].vertex[end]] ^= true;
    for (size_t i = 0; i < face->base.detours.count; i++) {
        uint32_t half = face->base.detours.at[i].half;
        detoured[half] ^= true;
        detoured[cdt->halves.at[half].twin] ^= true;
    }
    for (uint32_t half = 0; half < cdt->halves.count; half++) {
        const lf_piece *piece = lf_piece_on(face, half);
        uint32_t twin = cdt->halves.at[half].twin;
        int rise =
            face->base.winding[half / 3] - (twin != LF_NONE ? face->base.winding[twin / 3] : 0);
        REQUIRE((rise % 2 != 0) == ((piece != NULL) != detoured[half]),
                "inside does not change to outside exactly at the pieces");
        odd[lf_cdt_from(cdt, half)] ^= detoured[half];
        if (!piece)
            continue;
        REQUIRE(joins(piece, lf_cdt_from(cdt, half), lf_cdt_to(cdt, half)),
                "a half-edge is tagged with a piece that is elsewhere");
        odd[lf_cdt_from(cdt, half)] ^= true;
    }
    for (size_t v = 0; v < cdt->vertices.count; v++)
        REQUIRE(!odd[v] || face->region.no_area, "a piece is missing from the constraints");
    return NULL;
}

static const char *check_triangulation(const lf_face *face)
{
    REQUIRE(lf_is_triangulated(face), "the triangulation is out of date");
    REQUIRE_ALL(check_cdt(&face->base.cdt));
    return check_pieces(face);
}

/* ---- Cells and records ---- */

static const char *check_cell(const lf_face *face, const lf_cell *cell)
{
    for (int k = 0; k < 4; k++) {
        uint32_t half = cell->halves[k];
        if (half == LF_NONE)
            continue;
        REQUIRE(lf_cdt_from(&face->base.cdt, half) == cell->vertices[k] &&
                    lf_cdt_to(&face->base.cdt, half) == cell->vertices[(k + 1) % 4],
                "a cell's side does not join its corners");
        const lf_piece *piece = lf_piece_on(face, half);
        REQUIRE(!piece || !piece->curved || (k % 2 == 0 && piece == cell->rails[k / 2].piece),
                "a curved piece is not a rail of its cell");
    }
    const lf_fold_rates *rates = &cell->fold_rates;
    for (int d = 0; d < 2; d++)
        REQUIRE(isfinite(rates->least[d] + rates->bow[d] + rates->wedge[d]),
                "a fold rate is not finite");
    return NULL;
}

/* Each half-edge of a triangle with area is a side of one cell, or the diagonal within one. */
static const char *check_cells(const lf_face *face)
{
    const lf_cdt *cdt = &face->base.cdt;
    uint32_t *cells_on = lf_arena_alloc(face->arena, cdt->halves.count, sizeof *cells_on);
    for (size_t i = 0; i < face->base.cells.count; i++) {
        const lf_cell *cell = &face->base.cells.at[i];
        REQUIRE_ALL(check_cell(face, cell));
        for (int k = 0; k < 4; k++) {
            uint32_t half = cell->halves[k];
            if (half != LF_NONE)
                cells_on[half]++;
            if (!cell->collapsed && lf_next(half) == cell->halves[(k + 1) % 4])
                cells_on[lf_previous(half)]++;
        }
    }
    for (uint32_t half = 0; half < cdt->halves.count; half++) {
        bool has_area = face->base.winding[half / 3] && !lf_lies_along_pole(face, half / 3);
        REQUIRE(cells_on[half] == (has_area ? 1U : 0U),
                "the cells do not cover each triangle once");
    }
    return NULL;
}

/* Two nodes of one vertex differ at a crease or a pole, in their normals only. */
static bool same_place(const lf_node_record *a, const lf_node_record *b)
{
    if (a->has_position || b->has_position)
        return lf_same_bits(a->position, b->position, sizeof a->position);
    return lf_same_bits(a->locus.from, b->locus.from, sizeof a->locus.from);
}

static const char *check_records(const lf_face *face)
{
    const lf_face_records *records = &face->records;
    const lf_node_record *nodes = records->nodes.at;
    for (size_t i = 0; i < records->cells.count; i++) {
        const lf_cell_record *cell = &records->cells.at[i];
        const lf_measure *measure = &records->measures.at[i].cell;
        for (int k = 0; k < 4; k++)
            REQUIRE(cell->nodes[k] < records->nodes.count, "a cell's node does not exist");
        for (int k = 0; k < 4; k++) {
            if (measure->flags >> k & 1)
                continue;
            REQUIRE(cell->sides[k] / 2 < records->sides.count, "a cell's side does not exist");
            const lf_side_record *side = &records->sides.at[cell->sides[k] / 2];
            uint32_t backwards = cell->sides[k] % 2;
            REQUIRE(side->nodes[backwards] == cell->nodes[k] &&
                        same_place(&nodes[side->nodes[1 - backwards]],
                                   &nodes[cell->nodes[(k + 1) % 4]]),
                    "a cell's side does not run from one of its nodes to the next");
            REQUIRE(side->rate_slot == measure->rate_slots[k],
                    "a side and its cell differ in rate");
        }
    }
    for (size_t i = 0; i < face->base.pieces.count; i++) {
        const lf_piece *piece = &face->base.pieces.at[i];
        uint32_t shared_slot =
            lf_course_at(lf_use_of(face, piece)->edge, piece->t[0]).cut->rate_slot;
        REQUIRE(piece->side == LF_NONE || records->sides.at[piece->side].rate_slot == shared_slot,
                "a piece does not have its edge's rate");
    }
    return NULL;
}

const char *lf_check_invariants(const lf_face *face, lf_stage stage)
{
    if (face->stage != stage + 1)
        return NULL;
    REQUIRE_ALL(check_uses(face));
    if (stage == LF_READ_LOOPS)
        return check_loops(face);
    bool closed_surface = face->region.surface.period[0] > 0 || face->region.surface.period[1] > 0;
    if (stage == LF_CLOSE_BOUNDARY && !closed_surface)
        REQUIRE(count_loose_ends(face) == 0, "the boundary is not closed");
    if (stage >= LF_LAY_LATTICE)
        REQUIRE_ALL(check_lattice(face));
    bool sent_back = (stage == LF_REFINE && !face->base.winding) ||
                     (stage == LF_ZIP && !lf_is_triangulated(face));
    if (stage < LF_TRIANGULATE || sent_back)
        return NULL;
    REQUIRE_ALL(check_triangulation(face));
    if (stage >= LF_FORM_CELLS)
        REQUIRE_ALL(check_cells(face));
    return stage == LF_WRITE_RECORDS ? check_records(face) : NULL;
}
