/* Divides a face further where a cell would need very many triangles: so as not to fold, or
 * because it lies askew on a surface that is straight one way.
 * Each function here gives whether it changed the face. */
#include "trim/cell.h"
#include "trim/edge_uses.h"
#include "trim/lattice/curvature.h"
#include "trim/lattice/cuts.h"
#include "trim/stages.h"
#include "trim/triangles/half_edges.h"

/* Adds an inner line to the lattice, unless one is within `least_gap`. */
static bool add_line(lf_face *face, int d, lf_iso_line line, double least_gap)
{
    const lf_iso_line *lines = face->lattice.lines[d].at;
    size_t count = face->lattice.lines[d].count;
    size_t place = lf_lines_below(lines, count, line.at);
    bool crosses_lines = face->lattice.lines[1 - d].count > 2;
    int most = crosses_lines ? LF_MOST_REFINING_LINES : LF_MOST_LONE_LINES;
    if (face->spent.refining_lines >= most || place == 0 || place == count)
        return false;
    if (line.at - lines[place - 1].at <= least_gap || lines[place].at - line.at <= least_gap)
        return false;
    face->spent.refining_lines++;
    LF_INSERT(face->arena, face->lattice.lines[d], place, line);
    lf_cut_at_lines(face, d, place, 1);
    return true;
}

/* A crease round a pole, halfway to the cell's nearest other corner, leaves the pole only cells
 * that are square to it. */
static bool add_collar(lf_face *face, const lf_cell *cell, const lf_vertex *pole)
{
    int d = 1 - pole->along_pole;
    double at_pole = lf_coordinate_of(pole->uv, d), nearest = HUGE_VAL;
    for (int k = 0; k < 4; k++) {
        double offset = lf_coordinate_of(cell->corners[k], d) - at_pole;
        if (!face->base.vertices.at[cell->vertices[k]].on_pole && fabs(offset) < fabs(nearest))
            nearest = offset;
    }
    lf_iso_line collar = {.at = at_pole + nearest / 2, .crease = true};
    return add_line(face, d, collar, LF_COLLAR_LINE_GAP * fabs(nearest));
}

static bool halve_piece(lf_face *face, const lf_piece *piece)
{
    if (!piece || piece->t[1] - piece->t[0] < LF_SHORTEST_REFINED)
        return false;
    const lf_edge_use *use = lf_use_of(face, piece);
    bool still_whole =
        lf_cut_before(use->edge, piece->t[1]) == lf_cut_before(use->edge, piece->t[0]) + 1;
    if (still_whole)
        lf_cut_use(face, use, (piece->t[0] + piece->t[1]) / 2);
    return true;
}

static bool halve_rails(lf_face *face, const lf_cell *cell)
{
    bool changed = halve_piece(face, cell->rails[LF_BOTTOM].piece);
    return halve_piece(face, cell->rails[LF_TOP].piece) || changed;
}

/* A line of constant d through the middle of the cell. `least_gap` is a share of its width. */
static bool add_middle_line(lf_face *face, const lf_cell *cell, int d, double least_gap)
{
    lf_box box = lf_cell_box(cell);
    double low = lf_coordinate_of(box.low, d), high = lf_coordinate_of(box.high, d);
    return add_line(face, d, (lf_iso_line){.at = (low + high) / 2}, least_gap * (high - low));
}

/* A line of constant d through corner k. `least_gap` is a share of the cell's width. */
static bool add_corner_line(lf_face *face, const lf_cell *cell, int k, int d, double least_gap)
{
    double width = lf_coordinate_of(lf_box_extent(lf_cell_box(cell)), d);
    return add_line(face, d, (lf_iso_line){.at = lf_coordinate_of(cell->corners[k], d)},
                    least_gap * width);
}

/* A vertex off the lattice makes triangles, which lean where the lattice's rectangles would not. */
static bool add_lines_through_corners(lf_face *face, const lf_cell *cell)
{
    bool changed = false;
    for (int k = 0; k < 4; k++)
        for (int d = 0; d < 2; d++)
            changed |= add_corner_line(face, cell, k, d, LF_CORNER_LINE_GAP);
    return changed;
}

/* Half the length has a quarter of the bow. */
static bool halve_length(lf_face *face, const lf_cell *cell)
{
    lf_box box = lf_cell_box(cell);
    lf_vec extent = lf_box_extent(box);
    lf_jet middle = lf_face_jet(face, lf_add_scaled(box.low, extent, 0.5), 1);
    int longer = lf_length(middle.dv) * extent.y > lf_length(middle.du) * extent.x;
    return add_middle_line(face, cell, longer, LF_HALVING_LINE_GAP);
}

/* The direction in which the surface is straight, or -1. Its lines that way are its rulings. */
static int straight_direction(const lf_face *face, const lf_cell *cell)
{
    lf_box box = lf_cell_box(cell);
    lf_curvature curvature = lf_curvature_within(face, box);
    lf_vec extent = lf_box_extent(box);
    const double bend[2] = {lf_curvature_along(&curvature, (lf_vec){extent.x, 0, 0}),
                            lf_curvature_along(&curvature, (lf_vec){0, extent.y, 0})};
    int straighter = bend[1] < bend[0];
    return bend[straighter] < LF_STRAIGHT_BEND * bend[!straighter] ? straighter : -1;
}

/* A cell whose columns are rulings needs no rows. So each corner gets a ruling, which cuts the
 * boundary opposite. */
static bool add_rulings(lf_face *face, const lf_cell *cell, int straight)
{
    bool changed = false;
    for (int k = 0; k < 4; k++)
        changed |= add_corner_line(face, cell, k, 1 - straight, LF_RULING_GAP);
    return changed;
}

/* For a cell that would not fold as it is. */
static bool save_triangles(lf_face *face, const lf_cell *cell)
{
    if (lf_is_plane(face) || lf_cell_pole(face, cell))
        return false;
    if (face->spent.refining_rounds >= LF_SAVING_ROUNDS ||
        face->spent.refining_lines >= LF_SAVING_LINES)
        return false;
    int straight = straight_direction(face, cell);
    if (straight >= 0 && lf_inner_vertices(face, cell) >= LF_RULING_PAYS &&
        add_rulings(face, cell, straight))
        return true;
    return cell->collapsed && !lf_has_curved_rail(cell) &&
           lf_least_cost(&cell->fold_rates) > LF_SQUARING_COST &&
           add_lines_through_corners(face, cell);
}

/* As in a cusp. Halving such rails would only make the cell thinner. */
static bool has_short_rails(const lf_face *face, const lf_cell *cell)
{
    lf_vec column = lf_sub(lf_rail_end(cell, LF_TOP, 0), lf_rail_end(cell, LF_BOTTOM, 0));
    return LF_LONG_CELL * lf_length_in_space(face, lf_rail_chord(cell, LF_BOTTOM)) <
           lf_length_in_space(face, column);
}

static bool relieve_strain(lf_face *face, const lf_cell *cell)
{
    const lf_vertex *pole = lf_cell_pole(face, cell);
    if (pole)
        return add_collar(face, cell, pole);
    if (lf_has_curved_rail(cell) && cell->fold_rates.in_step[0])
        return (has_short_rails(face, cell) && halve_length(face, cell)) || halve_rails(face, cell);
    if (cell->collapsed && add_lines_through_corners(face, cell))
        return true;
    return halve_length(face, cell) || halve_rails(face, cell);
}

lf_outcome lf_refine(lf_face *face)
{
    if (face->spent.refining_rounds == LF_MOST_REFINING_ROUNDS || face->method != LF_CAREFUL)
        return LF_DONE;
    bool changed = false;
    for (size_t i = 0; i < face->base.cells.count; i++) {
        const lf_cell *cell = &face->base.cells.at[i];
        changed |=
            cell->fold_rates.strained ? relieve_strain(face, cell) : save_triangles(face, cell);
    }
    if (changed) {
        face->spent.refining_rounds++;
        face->base.winding = NULL;
    }
    return LF_DONE;
}
