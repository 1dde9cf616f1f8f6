/* Triangulates a face in (u, v), with its pieces and creases as constraints. */
#include "trim/edge_uses.h"
#include "trim/no_area.h"
#include "trim/stages.h"
#include "trim/triangles/half_edges.h"
#include "trim/triangles/outline.h"
#include "trim/triangles/pieces.h"
#include "trim/triangles/untangle.h"
#include "trim/triangles/winding.h"

#include <stdlib.h>

/* ---- Vertices ---- */

/* The triangulation's whole numbers cover this box: the bounds, and the ends of all pieces. */
static lf_box grid_box(const lf_face *face)
{
    lf_box box = LF_EMPTY_BOX;
    for (size_t i = 0; i < face->base.pieces.count; i++)
        for (int end = 0; end < 2; end++)
            lf_box_add(&box, lf_piece_end(&face->base.pieces.at[i], end));
    for (int end = 0; end < 2; end++)
        lf_box_add(&box, (lf_vec){face->region.bounds[0][end], face->region.bounds[1][end], 0});
    return box;
}

static int32_t to_grid(double x, double low, double high)
{
    double from_middle = high > low ? (x - low) / (high - low) - 0.5 : 0;
    double scaled = from_middle * LF_GRID_FACTOR * LF_CDT_RANGE + LF_GRID_OFFSET;
    return (int32_t)floor(lf_clamp(scaled, -LF_CDT_RANGE, LF_CDT_RANGE));
}

static void start_triangulation(lf_face *face, lf_box box)
{
    size_t vertices =
        face->base.pieces.count + face->lattice.lines[0].count * face->lattice.lines[1].count;
    lf_vec extent = lf_box_extent(box);
    double stretch = extent.y * face->lattice.metric[1] / (extent.x * face->lattice.metric[0]);
    face->base.cdt = lf_cdt_new(&face->scratch, vertices, stretch);
    LF_START_ARRAY(&face->scratch, face->base.vertices, LF_CDT_FRAME + vertices);
    face->base.vertices.count = LF_CDT_FRAME;
}

/* Points with the same whole numbers are one vertex, in space too. */
static uint32_t add_vertex(lf_face *face, lf_box box, lf_vec uv, uint32_t model_vertex)
{
    uint32_t vertex = lf_cdt_add(&face->base.cdt, to_grid(uv.x, box.low.x, box.high.x),
                                 to_grid(uv.y, box.low.y, box.high.y));
    if (vertex == face->base.vertices.count)
        LF_PUSH(&face->scratch, face->base.vertices, lf_new_vertex(uv, model_vertex));
    else if (model_vertex != LF_NONE)
        lf_merge_model_vertices(face->topology, face->base.vertices.at[vertex].model_vertex,
                                model_vertex);
    return vertex;
}

/* An edge with no length is a pole, unless it has none in the parameters either. */
static void mark_pole(lf_vertex *vertex, const lf_edge_use *use, lf_box box)
{
    lf_vec chord = lf_sub(use->uv[1], use->uv[0]);
    double in_u = fabs(chord.x) / lf_box_extent(box).x;
    double in_v = fabs(chord.y) / lf_box_extent(box).y;
    if (lf_max(in_u, in_v) > LF_LEAST_POLE) {
        vertex->on_pole = true;
        vertex->along_pole = in_u > in_v ? 0 : 1;
    }
}

static void add_piece_ends(lf_face *face, lf_box box, lf_piece *piece)
{
    const lf_edge_use *use = lf_use_of(face, piece);
    for (int end = 0; end < 2; end++) {
        uint32_t model_vertex = lf_use_model_vertex(use, piece->t[end]);
        piece->vertex[end] = add_vertex(face, box, lf_piece_end(piece, end), model_vertex);
        if (use->edge->collapsed)
            mark_pole(&face->base.vertices.at[piece->vertex[end]], use, box);
    }
}

static void add_boundary_vertices(lf_face *face, lf_box box)
{
    for (size_t stride = LF_FIRST_INSERTION_STRIDE; stride; stride /= LF_INSERTION_RATIO) {
        for (size_t i = 0; i < face->base.pieces.count; i += stride) {
            bool added = face->base.pieces.at[i].vertex[0] >= LF_CDT_FRAME;
            if (!added)
                add_piece_ends(face, box, &face->base.pieces.at[i]);
        }
    }
}

/* The inner line of the lattice that a parameter stands for, or 0. */
static size_t line_near(const lf_face *face, int d, double x)
{
    const lf_iso_line *lines = face->lattice.lines[d].at;
    size_t last_inner = face->lattice.lines[d].count - 2;
    size_t below = lf_lines_below(lines + 1, last_inner, x);
    for (size_t i = LF_MAX(below, 1); i <= LF_MIN(below + 1, last_inner); i++)
        if (fabs(x - lines[i].at) < lf_line_reach(&lines[i]))
            return i;
    return 0;
}

/* Adds the crossings of the lattice's inner lines. One that is close to the boundary would only
 * make slivers, and is left out unless two creases meet there. */
static void add_lattice_vertices(lf_face *face, lf_box box)
{
    size_t columns = face->lattice.lines[0].count, rows = face->lattice.lines[1].count;
    if (columns < 3 || rows < 3)
        return;
    bool *crowded = lf_arena_alloc(&face->scratch, columns * rows, sizeof *crowded);
    for (size_t i = 0; i < face->base.pieces.count; i++) {
        for (int k = 0; k < LF_PIECE_SAMPLES; k++) {
            lf_vec uv = face->base.pieces.at[i].uv[k];
            crowded[line_near(face, 1, uv.y) * columns + line_near(face, 0, uv.x)] = true;
        }
    }
    for (size_t j = 1; j + 1 < rows; j++) {
        for (size_t step = 1; step + 1 < columns; step++) {
            size_t i = j % 2 ? step : columns - 1 - step; /* to and fro, for short walks */
            const lf_iso_line *u = &face->lattice.lines[0].at[i],
                              *v = &face->lattice.lines[1].at[j];
            if (!crowded[j * columns + i] || (u->crease && v->crease))
                add_vertex(face, box, (lf_vec){u->at, v->at, 0}, LF_NONE);
        }
    }
}

/* ---- Creases ---- */

typedef struct on_crease {
    double line, along;
    uint32_t vertex;
} on_crease;

static int compare_on_crease(const void *a, const void *b)
{
    const on_crease *p = a, *q = b;
    return p->line != q->line ? (p->line > q->line) - (p->line < q->line)
                              : (p->along > q->along) - (p->along < q->along);
}

/* Joins the vertices along each crease of constant d, wherever nothing is in the way. */
static void constrain_creases(lf_face *face, int d)
{
    LF_ARRAY(on_crease) found = {0};
    for (uint32_t v = LF_CDT_FRAME; v < face->base.vertices.count; v++) {
        lf_vec uv = face->base.vertices.at[v].uv;
        if (lf_is_on_crease(face, d, uv))
            LF_PUSH(&face->scratch, found,
                    (on_crease){lf_coordinate_of(uv, d), lf_coordinate_of(uv, 1 - d), v});
    }
    if (found.count)
        qsort(found.at, found.count, sizeof *found.at, compare_on_crease);
    for (size_t i = 1; i < found.count; i++)
        if (found.at[i - 1].line == found.at[i].line)
            lf_cdt_constrain(&face->base.cdt, found.at[i - 1].vertex, found.at[i].vertex,
                             LF_TAG_INNER);
}

/* ---- Pieces that their cells would overlap ---- */

static bool is_worth_cutting(const lf_face *face, const lf_piece *piece)
{
    bool is_long =
        lf_length_in_space(face, lf_piece_chord(piece)) > LF_LONG_PIECE * face->region.size;
    return face->spent.rounds <= (is_long ? 2 : 1) * LF_PATIENT_ROUNDS;
}

/* Cells fan out from an apex to a curved side, which is safe if the apex sees all of it. A triangle
 * that can be a wedge needs no fan. */
static void cut_unseen_pieces(lf_round *round, const int *winding)
{
    lf_face *face = round->face;
    for (uint32_t triangle = 0; triangle < lf_cdt_triangles(&face->base.cdt); triangle++) {
        lf_cell wedges[2];
        if (!winding[triangle] || lf_fans_are_safe(face, triangle) ||
            lf_list_wedges(face, triangle, wedges))
            continue;
        lf_vec apex = {0, 0, 0};
        lf_curved_sides(face, triangle, &apex);
        for (uint32_t half = 3 * triangle; half < 3 * triangle + 3; half++) {
            const lf_piece *piece = lf_piece_on(face, half);
            if (piece && piece->curved && !lf_sees(face, apex, half) &&
                is_worth_cutting(face, piece))
                lf_halve_piece(round, piece);
        }
    }
}

/* ---- Rounds ---- */

/* It grows whenever a use is split, or any face cuts one of these edges. */
static size_t count_cuts(const lf_face *face)
{
    size_t cuts = face->region.uses.count;
    for (size_t u = 0; u < face->region.uses.count; u++)
        cuts += face->region.uses.at[u].edge->cuts.count;
    return cuts;
}

bool lf_is_triangulated(const lf_face *face)
{
    return face->base.winding && face->base.cuts_seen == count_cuts(face);
}

static lf_outcome give_up_untangling(const lf_face *face)
{
    return lf_give_up(face, "its loops cross or touch too often to untangle");
}

static lf_outcome check_effort(const lf_face *face)
{
    return lf_is_exhausted(face) ? give_up_untangling(face) : LF_DONE;
}

static lf_outcome start_round(lf_face *face, lf_round *round)
{
    size_t pieces = lf_count_pieces(face);
    if (!face->spent.most_pieces)
        face->spent.most_pieces = LF_SPARE_PIECES + LF_PIECE_GROWTH * pieces;
    face->spent.rounds++;
    if (face->spent.rounds > LF_MOST_ROUNDS || pieces > face->spent.most_pieces)
        return give_up_untangling(face);
    lf_arena_free(&face->scratch);
    face->base = (lf_base){0};
    lf_make_pieces(face);
    lf_spend_effort(face, pieces);
    *round =
        (lf_round){.face = face, .was_cut = lf_arena_alloc(&face->scratch, pieces, sizeof(bool))};
    return check_effort(face);
}

/* Sets the winding numbers, unless it had to cut some edges. */
static lf_outcome enclose(lf_round *round)
{
    lf_face *face = round->face;
    lf_constrain_pieces(round);
    LF_STEP(check_effort(face));
    if (round->again)
        return LF_DONE;
    constrain_creases(face, 0);
    constrain_creases(face, 1);
    lf_find_detours(round);
    LF_STEP(check_effort(face));
    int *winding = lf_find_winding(face);
    if (!winding)
        return lf_give_up(face, "its loops do not close");
    cut_unseen_pieces(round, winding);
    face->base.winding = round->again ? NULL : winding;
    return check_effort(face);
}

/* Nothing is inside, and each loop is taken to run as it should. */
static int *enclose_nothing(lf_face *face)
{
    for (size_t i = 0; i < face->base.pieces.count; i++)
        face->base.pieces.at[i].face_on_left =
            !lf_use_of(face, &face->base.pieces.at[i])->backwards;
    return lf_arena_alloc(&face->scratch, lf_cdt_triangles(&face->base.cdt), sizeof(int));
}

static lf_outcome run_round(lf_face *face)
{
    bool is_first = !face->spent.most_pieces;
    lf_round round;
    LF_STEP(start_round(face, &round));
    if (is_first && !face->region.no_area)
        face->region.no_area = lf_loops_have_no_area(face);
    LF_STEP(check_effort(face));
    lf_box box = grid_box(face);
    start_triangulation(face, box);
    add_boundary_vertices(face, box);
    add_lattice_vertices(face, box);

    if (face->region.no_area)
        face->base.winding = enclose_nothing(face);
    else
        LF_STEP(enclose(&round));
    if (!face->base.winding)
        return LF_DONE;
    face->spent.rounds--; /* only those that had to cut count */
    face->base.cuts_seen = count_cuts(face);
    return LF_DONE;
}

lf_outcome lf_triangulate(lf_face *face)
{
    while (!lf_is_triangulated(face))
        LF_STEP(run_round(face));
    return LF_DONE;
}
