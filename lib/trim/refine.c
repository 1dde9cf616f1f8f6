/* Divides a face further where a cell would need very many triangles not to fold. */
#include "trim/cell.h"

#include "trim/edge_uses.h"
#include "trim/half_edges.h"

/* Dividing does not help where the surface is singular, so it must stop. */
enum { MOST_ROUNDS = 7, MOST_LINES = 112 };

/* A triangle that needs more quadrilaterals than SQUARING_COST costs more than a line of the
 * lattice. Such savings must leave rounds and lines for the strained cells. */
#define SQUARING_COST 5
enum { SAVING_ROUNDS = 3, SAVING_LINES = 48 };

/* Adds a line to the lattice, unless one is within `slack`. */
static bool add_line(lf_face *face, int d, lf_iso_line line, double slack)
{
    size_t count = face->lines[d].count, below = lf_lines_below(face->lines[d].at, count, line.at);
    if (face->refine_lines == MOST_LINES || !below || below == count ||
        line.at - face->lines[d].at[below - 1].at <= slack ||
        face->lines[d].at[below].at - line.at <= slack)
        return false;
    face->refine_lines++;
    LF_PUSH(face->model->arena, face->lines[d], line);
    lf_iso_line *place = face->lines[d].at + below;
    memmove(place + 1, place, (count - below) * sizeof line);
    *place = line;
    lf_cut_at_lines(face, d, below, 1);
    return true;
}

/* A line round the pole, which no cell may cross, leaves it only cells that are square to it. */
static bool add_collar(lf_face *face, const lf_cell *q, const lf_vertex *pole)
{
    int d = 2 - pole->pole;
    double from = lf_part_of(pole->uv, d), nearest = HUGE_VAL;
    for (int k = 0; k < 4; k++) {
        double off = lf_part_of(q->corners[k], d) - from;
        if (!face->vertices.at[q->vertices[k]].pole && fabs(off) < fabs(nearest))
            nearest = off;
    }
    return add_line(face, d, (lf_iso_line){from + nearest / 2, true}, fabs(nearest) / 4);
}

static bool halve_curve(lf_face *face, const lf_piece *piece)
{
    if (piece->t[1] - piece->t[0] < 2 * LF_HAIRLINE)
        return false;
    const lf_edge_use *use = &face->uses.at[piece->use];
    if (lf_cut_before(use->edge, piece->t[1]) == lf_cut_before(use->edge, piece->t[0]) + 1)
        lf_cut_use(face, use, (piece->t[0] + piece->t[1]) / 2);
    return true;
}

static lf_vec extent_of(const lf_cell *q)
{
    lf_box box = lf_cell_box(q);
    return lf_sub(box.high, box.low);
}

static bool halve_extent(lf_face *face, const lf_cell *q, int d, double slack)
{
    lf_box box = lf_cell_box(q);
    double low = lf_part_of(box.low, d), high = lf_part_of(box.high, d);
    return add_line(face, d, (lf_iso_line){(low + high) / 2, false}, slack * (high - low));
}

/* A vertex off the lattice makes triangles, which lean where the lattice's rectangles would not. */
static bool square_up(lf_face *face, const lf_cell *q)
{
    lf_vec extent = extent_of(q);
    bool changed = false;
    for (int k = 0; k < 8; k++)
        changed |= add_line(face, k % 2, (lf_iso_line){lf_part_of(q->corners[k / 2], k % 2), false},
                            0.1 * lf_part_of(extent, k % 2));
    return changed;
}

/* Half the length has a quarter of the bow. */
static bool shorten(lf_face *face, const lf_cell *q)
{
    lf_vec extent = extent_of(q);
    lf_jet jet = lf_face_jet(face, lf_add_scaled(lf_cell_box(q).low, extent, 0.5), 1);
    int d = lf_length(jet.dv) * extent.y > lf_length(jet.du) * extent.x;
    return halve_extent(face, q, d, 0.05);
}

/* A strip between two curved sides is two triangles. A line along its middle makes it two
 * quadrilaterals, which need no rows where the surface is straight across the strip. */
static bool part_curves(lf_face *face, const lf_cell *q)
{
    const lf_cdt_edge *edges = face->cdt.edges.at;
    lf_vec base = lf_sub(q->corners[1], q->corners[0]), extent = extent_of(q);
    for (int k = 1; k < 4; k += 2) {
        uint32_t twin = edges[q->edges[k]].twin;
        const lf_piece *opposite = lf_piece_on(face, k == 1 ? lf_previous(twin) : lf_next(twin));
        for (int d = 0; d < 2 && !edges[twin].tag && opposite && opposite->curved; d++)
            if (fabs(lf_part_of(base, d)) < 0.1 * lf_part_of(extent, d))
                return halve_extent(face, q, d, 0.25);
    }
    return false;
}

/* For a triangle that would not fold as it is. */
static bool economize(lf_face *face, const lf_cell *q)
{
    if (!face->curvatures || face->refine_rounds >= SAVING_ROUNDS ||
        face->refine_lines >= SAVING_LINES)
        return false;
    if (q->curve)
        return q->edges[1] != LF_NONE && part_curves(face, q);
    return lf_fold_rates_cost(&q->fold_rates) > SQUARING_COST && square_up(face, q);
}

static bool refine(lf_face *face, const lf_cell *q)
{
    const lf_vertex *pole = lf_cell_pole(face, q);
    if (!q->fold_rates.strained)
        return q->collapsed && !pole && economize(face, q);
    if (pole)
        return add_collar(face, q, pole);
    if (q->curve && q->fold_rates.in_step[0])
        return halve_curve(face, q->curve);
    return (q->collapsed && square_up(face, q)) || shorten(face, q) ||
           (q->curve && halve_curve(face, q->curve));
}

bool lf_refine_cells(lf_face *face)
{
    bool changed = false;
    for (size_t i = 0; i < face->cells.count && face->refine_rounds < MOST_ROUNDS; i++)
        changed |= refine(face, &face->cells.at[i]);
    face->refine_rounds += changed;
    return changed;
}
