#include "trim/triangles/outline.h"

#include "trim/triangles/half_edges.h"

/* A half-edge with just one end on a pole stands for the way from its other end to that pole.
 * Gives which end is on the pole, or -1 if it is no such half-edge, or has a piece of its own. */
static int follow_to_pole(const lf_face *face, uint32_t half, lf_way_to_pole *way)
{
    bool starts = lf_start_of(face, half)->on_pole, ends = lf_end_of(face, half)->on_pole;
    if (starts == ends || lf_piece_on(face, half))
        return -1;
    if (starts)
        *way = lf_find_way_to_pole(face, lf_cdt_to(&face->base.cdt, half), lf_start_of(face, half));
    else
        *way = lf_find_way_to_pole(face, lf_cdt_from(&face->base.cdt, half), lf_end_of(face, half));
    return starts ? 0 : 1;
}

lf_piece *lf_piece_for(const lf_face *face, uint32_t half)
{
    lf_way_to_pole way;
    return follow_to_pole(face, half, &way) >= 0 ? way.piece : lf_piece_on(face, half);
}

const lf_piece *lf_curve_on(const lf_face *face, uint32_t half)
{
    const lf_piece *piece = lf_piece_for(face, half);
    return piece && piece->curved ? piece : NULL;
}

bool lf_touches_pole(const lf_face *face, uint32_t triangle)
{
    for (uint32_t half = 3 * triangle; half < 3 * triangle + 3; half++)
        if (lf_start_of(face, half)->on_pole)
            return true;
    return false;
}

/* ---- Outlines ---- */

static lf_outline outline_of(const lf_face *face, const uint32_t *halves, int count)
{
    lf_outline o = {.count = count};
    for (int k = 0; k < count; k++) {
        o.halves[k] = halves[k];
        o.vertices[k] = lf_cdt_from(&face->base.cdt, halves[k]);
    }
    return o;
}

lf_outline lf_wedge_on(const lf_face *face, uint32_t bottom, int collapsed)
{
    const uint32_t sides[3] = {bottom, lf_next(bottom), lf_previous(bottom)};
    lf_outline o = outline_of(face, sides, 3);
    o.collapsed = collapsed;
    return o;
}

lf_outline lf_fan_on(const lf_face *face, uint32_t bottom)
{
    return lf_wedge_on(face, bottom, 2);
}

lf_outline lf_quadrilateral_round(const lf_face *face, uint32_t diagonal)
{
    uint32_t twin = face->base.cdt.halves.at[diagonal].twin;
    const uint32_t ring[4] = {lf_next(diagonal), lf_previous(diagonal), lf_next(twin),
                              lf_previous(twin)};
    int bottom = 0;
    for (int k = 0; k < 4; k++)
        bottom = lf_curve_on(face, ring[k]) ? k : bottom;
    uint32_t sides[4];
    for (int k = 0; k < 4; k++)
        sides[k] = ring[(bottom + k) % 4];
    return outline_of(face, sides, 4);
}

/* ---- Cells ---- */

/* At a pole, a triangle's two sides arrive at different parameters, so it must collapse there. */
static int side_to_collapse(const lf_face *face, const lf_outline *triangle)
{
    const lf_vertex *vertices = face->base.vertices.at;
    if (vertices[triangle->vertices[2]].on_pole)
        return 2;
    if (vertices[triangle->vertices[1]].on_pole)
        return 1;
    return vertices[triangle->vertices[0]].on_pole ? 3 : triangle->collapsed;
}

static void set_side(lf_cell *cell, int side, uint32_t half, uint32_t vertex, lf_vec corner)
{
    cell->halves[side] = half;
    cell->vertices[side] = vertex;
    cell->corners[side] = corner;
}

static lf_rail rail_between(const lf_piece *piece, uint32_t from, uint32_t to)
{
    return (lf_rail){piece, piece && (piece->vertex[1] == from || piece->vertex[0] == to)};
}

lf_cell lf_cell_of(const lf_face *face, lf_outline o)
{
    lf_cell cell = {.collapsed = o.count == 3 ? side_to_collapse(face, &o) : 0};
    int side = 0;
    for (int k = 0; k < o.count; k++) {
        uint32_t from = o.vertices[k], to = o.vertices[(k + 1) % o.count];
        lf_vec ends[2] = {face->base.vertices.at[from].uv, face->base.vertices.at[to].uv};
        lf_way_to_pole way;
        int pole_end = o.halves[k] == LF_NONE ? -1 : follow_to_pole(face, o.halves[k], &way);
        if (pole_end >= 0)
            ends[pole_end] = way.end;
        set_side(&cell, side++, o.halves[k], from, ends[0]);
        if (side == cell.collapsed)
            set_side(&cell, side++, LF_NONE, to, ends[1]);
    }

    const uint32_t *vertices = cell.vertices;
    cell.rails[LF_BOTTOM] = rail_between(lf_curve_on(face, o.halves[0]), vertices[0], vertices[1]);
    if (cell.halves[2] != LF_NONE && !lf_cell_pole(face, &cell))
        cell.rails[LF_TOP] =
            rail_between(lf_curve_on(face, cell.halves[2]), vertices[3], vertices[2]);
    return cell;
}

/* Whether a step along a rail has a column on its left, and clearly so. */
static bool is_clear_turn(const lf_face *face, lf_vec step, lf_vec column)
{
    step = lf_in_space(face, step);
    column = lf_in_space(face, column);
    return lf_cross2(step, column) > LF_LEAST_COLUMN_SINE * lf_length(step) * lf_length(column);
}

/* Whether each quadrilateral is convex, when the cell is cut every `quarters` quarters. */
static bool is_convex_in_steps(const lf_face *face, const lf_cell *cell, int quarters)
{
    for (int k = 0; k <= LF_PIECE_END; k += quarters) {
        bool at_apex =
            (k == 0 && cell->collapsed == 3) || (k == LF_PIECE_END && cell->collapsed == 1);
        lf_vec column = lf_sub(lf_rail_point(cell, LF_TOP, k), lf_rail_point(cell, LF_BOTTOM, k));
        for (int rail = LF_BOTTOM; rail <= LF_TOP && !at_apex; rail++) {
            lf_vec here = lf_rail_point(cell, rail, k);
            lf_vec before = k ? lf_sub(here, lf_rail_point(cell, rail, k - quarters))
                              : lf_rail_slope(cell, rail, 0);
            lf_vec after = k < LF_PIECE_END ? lf_sub(lf_rail_point(cell, rail, k + quarters), here)
                                            : lf_rail_slope(cell, rail, 1);
            if (!is_clear_turn(face, before, column) || !is_clear_turn(face, after, column))
                return false;
        }
    }
    return true;
}

/* Whether a wedge's rails cross just before they meet, between the samples. */
static bool crosses_at_apex(const lf_face *face, const lf_cell *cell)
{
    if (cell->collapsed % 2 == 0)
        return false;
    int end = cell->collapsed == 1;
    lf_vec bottom = lf_unit(lf_in_space(face, lf_rail_slope(cell, LF_BOTTOM, end)));
    lf_vec top = lf_unit(lf_in_space(face, lf_rail_slope(cell, LF_TOP, end)));
    double opening = end ? lf_cross2(top, bottom) : lf_cross2(bottom, top);
    double leeway = 0;
    for (int rail = LF_BOTTOM; rail <= LF_TOP; rail++)
        if (cell->rails[rail].piece)
            leeway = lf_max(leeway, cell->rails[rail].piece->leeway);
    return opening < -leeway;
}

bool lf_is_regular(const lf_face *face, const lf_cell *cell)
{
    for (int side = 1; side < 4; side += 2)
        if (cell->halves[side] != LF_NONE && lf_curve_on(face, cell->halves[side]))
            return false;
    for (int quarters = 1; quarters <= LF_PIECE_END; quarters *= 2)
        if (!is_convex_in_steps(face, cell, quarters))
            return false;
    return !crosses_at_apex(face, cell);
}

int lf_list_wedges(const lf_face *face, uint32_t triangle, lf_cell wedges[2])
{
    if (lf_is_plane(face) || lf_touches_pole(face, triangle))
        return 0;
    uint32_t bottom = 3 * triangle;
    while (bottom < 3 * triangle + 3 && !lf_curve_on(face, bottom))
        bottom++;
    int count = 0;
    for (int collapsed = 1; collapsed < 4 && bottom < 3 * triangle + 3; collapsed += 2) {
        wedges[count] = lf_cell_of(face, lf_wedge_on(face, bottom, collapsed));
        count += lf_is_regular(face, &wedges[count]);
    }
    return count;
}
