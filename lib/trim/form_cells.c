/* Forms a face's cells from its triangles. A cell is two triangles, one triangle, or a third of
 * one.
 *
 * Only a cell's bottom may be curved. So a triangle with several curved sides becomes a star: three
 * cells round a new centre, with spokes between them. */
#include "trim/cell.h"
#include "trim/curvature.h"
#include "trim/half_edges.h"
#include "trim/stages.h"

static lf_vec step_along(const lf_face *face, uint32_t half)
{
    return lf_sub(lf_end_of(face, half)->uv, lf_start_of(face, half)->uv);
}

/* A half-edge with just one end on a pole stands for the way from its other end to that pole.
 * Gives which end is on the pole, or -1 if it is no such half-edge, or has a piece of its own. */
static int follow_to_pole(const lf_face *face, uint32_t half, lf_way_to_pole *way)
{
    bool starts = lf_start_of(face, half)->on_pole, ends = lf_end_of(face, half)->on_pole;
    if (starts == ends || lf_piece_on(face, half))
        return -1;
    if (starts)
        *way = lf_find_way_to_pole(face, lf_cdt_to(&face->cdt, half), lf_start_of(face, half));
    else
        *way = lf_find_way_to_pole(face, lf_cdt_from(&face->cdt, half), lf_end_of(face, half));
    return starts ? 0 : 1;
}

/* The curved piece that a half-edge has or stands for, or NULL. */
static const lf_piece *curve_on(const lf_face *face, uint32_t half)
{
    lf_way_to_pole way;
    const lf_piece *piece =
        follow_to_pole(face, half, &way) >= 0 ? way.piece : lf_piece_on(face, half);
    return piece && piece->curved ? piece : NULL;
}

/* ---- Making one cell ---- */

/* A triangle or a quadrilateral, counter-clockwise from the side that will be the cell's bottom. */
typedef struct outline {
    int count;
    uint32_t vertices[4];
    uint32_t halves[4]; /* from each vertex to the next; LF_NONE for a spoke */
} outline;

static outline outline_of(const lf_face *face, const uint32_t *halves, int count)
{
    outline o = {.count = count};
    for (int k = 0; k < count; k++) {
        o.halves[k] = halves[k];
        o.vertices[k] = lf_cdt_from(&face->cdt, halves[k]);
    }
    return o;
}

/* A triangle gains a fourth side, which is one point in space: at its pole, where its two sides
 * arrive at different parameters, or else at its apex. */
static int side_to_collapse(const lf_face *face, const outline *triangle)
{
    const lf_vertex *vertices = face->vertices.at;
    if (vertices[triangle->vertices[2]].on_pole)
        return 2;
    if (vertices[triangle->vertices[1]].on_pole)
        return 1;
    return vertices[triangle->vertices[0]].on_pole ? 3 : 2;
}

static void set_side(lf_cell *cell, int side, uint32_t half, uint32_t vertex, lf_vec corner)
{
    cell->halves[side] = half;
    cell->vertices[side] = vertex;
    cell->corners[side] = corner;
}

static lf_cell make_cell(const lf_face *face, outline o)
{
    lf_cell cell = {.curved_bottom = curve_on(face, o.halves[0]),
                    .collapsed = o.count == 3 ? side_to_collapse(face, &o) : 0};
    const lf_piece *curve = cell.curved_bottom;
    cell.backwards =
        curve && (curve->vertex[1] == o.vertices[0] || curve->vertex[0] == o.vertices[1]);

    int side = 0;
    for (int k = 0; k < o.count; k++) {
        uint32_t from = o.vertices[k], to = o.vertices[(k + 1) % o.count];
        lf_vec ends[2] = {face->vertices.at[from].uv, face->vertices.at[to].uv};
        lf_way_to_pole way;
        int pole_end = o.halves[k] == LF_NONE ? -1 : follow_to_pole(face, o.halves[k], &way);
        if (pole_end >= 0)
            ends[pole_end] = way.end;
        set_side(&cell, side++, o.halves[k], from, ends[0]);
        if (side == cell.collapsed)
            set_side(&cell, side++, LF_NONE, to, ends[1]);
    }
    cell.fold_rates = lf_find_fold_rates(face, &cell);
    return cell;
}

static void add_cell(lf_face *face, lf_cell cell)
{
    LF_PUSH(&face->scratch, face->cells, cell);
}

static void add_star(lf_face *face, uint32_t triangle, lf_vec middle)
{
    uint32_t centre = (uint32_t)face->vertices.count;
    LF_PUSH(&face->scratch, face->vertices, lf_new_vertex(middle, LF_NONE));
    for (uint32_t half = 3 * triangle; half < 3 * triangle + 3; half++) {
        outline third = {
            .count = 3,
            .vertices = {lf_cdt_from(&face->cdt, half), lf_cdt_to(&face->cdt, half), centre},
            .halves = {half, LF_NONE, LF_NONE}};
        add_cell(face, make_cell(face, third));
    }
}

/* ---- Two triangles as one cell ---- */

/* The square of a half-edge's length, in the metric that counts turning. */
static double metric_square(const lf_face *face, uint32_t half)
{
    lf_vec step = step_along(face, half);
    lf_vec scaled = {step.x * face->metric[0], step.y * face->metric[1], 0};
    return lf_dot(scaled, scaled);
}

static uint32_t longest_side(const lf_face *face, uint32_t triangle)
{
    uint32_t longest = 3 * triangle;
    for (uint32_t half = longest + 1; half < 3 * triangle + 3; half++)
        if (metric_square(face, half) > metric_square(face, longest))
            longest = half;
    return longest;
}

static uint32_t shortest_side(const lf_face *face, uint32_t triangle)
{
    uint32_t shortest = 3 * triangle;
    for (uint32_t half = shortest + 1; half < 3 * triangle + 3; half++)
        if (metric_square(face, half) < metric_square(face, shortest))
            shortest = half;
    return shortest;
}

/* Whether a quadrilateral is convex, with no corner close to straight. */
static bool has_even_corners(const lf_face *face, const outline *o)
{
    int64_t least = INT64_MAX, most = 0;
    for (int k = 0; k < 4; k++) {
        int64_t area = lf_cdt_area(&face->cdt, o->vertices[k], o->vertices[(k + 1) % 4],
                                   o->vertices[(k + 2) % 4]);
        least = LF_MIN(least, area);
        most = LF_MAX(most, area);
    }
    return least > most / LF_MOST_CORNER_RATIO;
}

/* Whether the curved piece on the bottom stays well clear of the top, and is seen from all of it.
 */
static bool bottom_faces_top(const lf_face *face, uint32_t bottom, uint32_t top)
{
    const lf_piece *piece = lf_piece_on(face, bottom);
    lf_vec start = lf_start_of(face, top)->uv, along = step_along(face, top);
    double heights[LF_PIECE_SAMPLES];
    for (int k = 0; k < LF_PIECE_SAMPLES; k++)
        heights[k] = lf_cross2(along, lf_sub(piece->uv[k], start));
    double clearance = LF_LEAST_CLEARANCE * fmin(heights[0], heights[LF_PIECE_END]);
    for (int k = 1; k < LF_PIECE_END; k++)
        if (heights[k] < clearance)
            return false;
    return lf_sees(face, start, bottom) && lf_sees(face, lf_end_of(face, top)->uv, bottom);
}

/* Two triangles that make a good quadrilateral are refined as one, with half the triangles and less
 * skew. They must share the longest side of both. Gives the other triangle, or LF_NONE. */
static uint32_t find_partner(const lf_face *face, uint32_t triangle, outline *both)
{
    if (lf_is_plane(face)) /* its cells are never refined inside */
        return LF_NONE;
    uint32_t diagonal = longest_side(face, triangle);
    uint32_t twin = face->cdt.halves.at[diagonal].twin;
    if (face->cdt.halves.at[diagonal].tag || longest_side(face, twin / 3) != twin)
        return LF_NONE;

    const uint32_t ring[4] = {lf_next(diagonal), lf_previous(diagonal), lf_next(twin),
                              lf_previous(twin)};
    int curved = 0, bottom = 0;
    for (int k = 0; k < 4; k++) {
        if (lf_start_of(face, ring[k])->on_pole)
            return LF_NONE;
        if (curve_on(face, ring[k])) {
            curved++;
            bottom = k;
        }
    }
    uint32_t sides[4];
    for (int k = 0; k < 4; k++)
        sides[k] = ring[(bottom + k) % 4];
    *both = outline_of(face, sides, 4);
    if (curved > 1 || !has_even_corners(face, both))
        return LF_NONE;
    return !curved || bottom_faces_top(face, sides[0], sides[2]) ? twin / 3 : LF_NONE;
}

/* ---- One triangle as a cell ---- */

static lf_cell cell_on_bottom(const lf_face *face, uint32_t bottom)
{
    const uint32_t sides[3] = {bottom, lf_next(bottom), lf_previous(bottom)};
    return make_cell(face, outline_of(face, sides, 3));
}

static uint32_t least_curved_side(const lf_face *face, uint32_t triangle)
{
    lf_box box = LF_EMPTY_BOX;
    for (uint32_t half = 3 * triangle; half < 3 * triangle + 3; half++)
        lf_box_add(&box, lf_start_of(face, half)->uv);
    lf_curvature curvature = lf_curvature_within(face, box);

    double least = HUGE_VAL;
    uint32_t best = 3 * triangle;
    for (uint32_t half = 3 * triangle; half < 3 * triangle + 3; half++) {
        lf_vec step = step_along(face, half);
        step = (lf_vec){fabs(step.x), fabs(step.y), 0};
        double bend = lf_curvature_along(curvature, step, step);
        if (bend < least) {
            least = bend;
            best = half;
        }
    }
    return best;
}

/* The side that faces a pole, or ends a thin wedge, or else needs fewest segments. */
static uint32_t likely_bottom(const lf_face *face, uint32_t triangle)
{
    for (uint32_t half = 3 * triangle; half < 3 * triangle + 3; half++)
        if (lf_start_of(face, half)->on_pole)
            return lf_next(half);
    if (lf_is_plane(face))
        return shortest_side(face, triangle);
    for (uint32_t half = 3 * triangle; half < 3 * triangle + 3; half++) {
        double length = lf_length_in_space(face, step_along(face, half));
        double next_length = lf_length_in_space(face, step_along(face, lf_next(half)));
        if (LF_THIN * length < next_length)
            return half;
    }
    return least_curved_side(face, triangle);
}

/* A curved piece of the triangle's own comes before one that a side stands for. */
static uint32_t curved_side(const lf_face *face, uint32_t triangle)
{
    uint32_t found = LF_NONE;
    for (uint32_t half = 3 * triangle; half < 3 * triangle + 3; half++)
        if (curve_on(face, half) && (found == LF_NONE || lf_piece_on(face, half)))
            found = half;
    return found;
}

static lf_cell best_cell_of(const lf_face *face, uint32_t triangle)
{
    uint32_t bottom = curved_side(face, triangle);
    if (bottom != LF_NONE)
        return cell_on_bottom(face, bottom);
    bottom = likely_bottom(face, triangle);
    lf_cell best = cell_on_bottom(face, bottom);
    if (lf_start_of(face, lf_previous(bottom))->on_pole)
        return best;

    /* On another bottom, the cell may lean less. */
    for (int k = 0; k < 2 && lf_least_cost(&best.fold_rates) > LF_CHEAP_CELL; k++) {
        bottom = lf_next(bottom);
        lf_cell other = cell_on_bottom(face, bottom);
        if (LF_BETTER_BOTTOM * lf_least_cost(&other.fold_rates) < lf_least_cost(&best.fold_rates))
            best = other;
    }
    return best;
}

void lf_form_cells(lf_face *face)
{
    for (uint32_t triangle = 0; triangle < lf_cdt_triangles(&face->cdt); triangle++) {
        if (!face->inside[triangle] || lf_lies_along_pole(face, triangle))
            continue;
        outline both;
        lf_vec middle;
        uint32_t partner = find_partner(face, triangle, &both);
        if (partner != LF_NONE) {
            if (triangle < partner) /* each finds the other */
                add_cell(face, make_cell(face, both));
        } else if (lf_curved_sides(face, triangle, &middle) > 1) {
            add_star(face, triangle, middle);
        } else {
            add_cell(face, best_cell_of(face, triangle));
        }
    }
    if (!face->cells.count)
        lf_raise(face->arena, LOFT_ERROR_ARGUMENT, "its loops enclose no area");
}
