/* Forms a face's cells from its triangles. A cell is two triangles, one triangle, or a third of
 * one.
 *
 * Only a cell's bottom and top may be curved. A triangle whose curved sides cannot be those becomes
 * a star: three cells round a new centre, with spokes between them. */
#include "trim/cells/known_folds.h"
#include "trim/lattice/curvature.h"
#include "trim/stages.h"
#include "trim/triangles/half_edges.h"
#include "trim/triangles/outline.h"

static lf_vec step_along(const lf_face *face, uint32_t half)
{
    return lf_sub(lf_end_of(face, half)->uv, lf_start_of(face, half)->uv);
}

/* One way to mesh a triangle, or two. */
typedef struct choice {
    lf_cell cell;
    bool star;   /* then `cell` is not used */
    double cost; /* see lf_cell_cost() */
} choice;

static choice weigh(lf_face *face, lf_cell cell)
{
    cell.fold_rates = lf_recall_fold_rates(face, &cell);
    return (choice){.cell = cell, .cost = lf_is_plane(face) ? 0 : lf_cell_cost(face, &cell)};
}

static void add_cell(lf_face *face, lf_cell cell)
{
    LF_PUSH(&face->scratch, face->base.cells, cell);
}

/* Adds the centre to the face's vertices. */
static void make_star(lf_face *face, uint32_t triangle, choice thirds[3])
{
    lf_vec middle;
    lf_curved_sides(face, triangle, &middle);
    uint32_t centre = (uint32_t)face->base.vertices.count;
    LF_PUSH(&face->scratch, face->base.vertices, lf_new_vertex(middle, LF_NONE));
    for (uint32_t k = 0; k < 3; k++) {
        lf_outline third = lf_fan_on(face, 3 * triangle + k);
        third.vertices[2] = centre;
        third.halves[1] = third.halves[2] = LF_NONE;
        thirds[k] = weigh(face, lf_cell_of(face, third));
    }
}

/* ---- Two triangles as one cell ---- */

/* The square of a half-edge's length, in the metric that counts turning. */
static double metric_square(const lf_face *face, uint32_t half)
{
    lf_vec step = step_along(face, half);
    lf_vec scaled = {step.x * face->lattice.metric[0], step.y * face->lattice.metric[1], 0};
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
static bool has_even_corners(const lf_face *face, const uint32_t vertices[4])
{
    int64_t least = INT64_MAX, most = 0;
    for (int k = 0; k < 4; k++) {
        int64_t area =
            lf_cdt_area(&face->base.cdt, vertices[k], vertices[(k + 1) % 4], vertices[(k + 2) % 4]);
        least = LF_MIN(least, area);
        most = LF_MAX(most, area);
    }
    return least > most / LF_MOST_CORNER_RATIO;
}

/* Whether curved rails stay well clear of each other. */
static bool has_room(const lf_cell *cell)
{
    double heights[LF_PIECE_SAMPLES];
    for (int k = 0; k < LF_PIECE_SAMPLES; k++) {
        lf_vec column = lf_sub(lf_rail_point(cell, LF_TOP, k), lf_rail_point(cell, LF_BOTTOM, k));
        heights[k] = lf_cross2(lf_rail_chord(cell, LF_TOP), column);
    }
    double clearance = LF_LEAST_CLEARANCE * lf_min(heights[0], heights[LF_PIECE_END]);
    for (int k = 1; k < LF_PIECE_END; k++)
        if (heights[k] < clearance)
            return false;
    return true;
}

static uint32_t triangle_beyond(const lf_face *face, uint32_t half)
{
    return face->base.cdt.halves.at[half].twin / 3;
}

/* Makes the cell of the two triangles beside a diagonal, and gives whether it may be used. */
static bool join(const lf_face *face, uint32_t diagonal, lf_cell *cell)
{
    if (face->base.cdt.halves.at[diagonal].tag || lf_touches_pole(face, diagonal / 3) ||
        lf_touches_pole(face, triangle_beyond(face, diagonal)))
        return false;
    *cell = lf_cell_of(face, lf_quadrilateral_round(face, diagonal));
    return lf_is_regular(face, cell) && has_room(cell);
}

/* Two triangles that share the longest side of both, and make an even quadrilateral, are always
 * better as one: it has half the triangles and less skew. */
static bool join_evenly(const lf_face *face, uint32_t diagonal, lf_cell *cell)
{
    uint32_t twin = face->base.cdt.halves.at[diagonal].twin;
    if (longest_side(face, twin / 3) != twin || !join(face, diagonal, cell))
        return false;
    return has_even_corners(face, cell->vertices);
}

/* ---- One triangle as a cell ---- */

static uint32_t least_curved_side(const lf_face *face, uint32_t triangle)
{
    lf_box box = LF_EMPTY_BOX;
    for (uint32_t half = 3 * triangle; half < 3 * triangle + 3; half++)
        lf_box_add(&box, lf_start_of(face, half)->uv);
    lf_curvature curvature = lf_curvature_within(face, box);

    double least = HUGE_VAL;
    uint32_t best = 3 * triangle;
    for (uint32_t half = 3 * triangle; half < 3 * triangle + 3; half++) {
        double bend = lf_curvature_along(&curvature, step_along(face, half));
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
        if (lf_curve_on(face, half) && (found == LF_NONE || lf_piece_on(face, half)))
            found = half;
    return found;
}

static choice fan_on(lf_face *face, uint32_t bottom)
{
    return weigh(face, lf_cell_of(face, lf_fan_on(face, bottom)));
}

static choice best_straight_fan(lf_face *face, uint32_t triangle)
{
    uint32_t bottom = likely_bottom(face, triangle);
    choice best = fan_on(face, bottom);
    if (lf_start_of(face, lf_previous(bottom))->on_pole)
        return best;

    /* On another bottom, the cell may lean less. */
    for (int k = 0; k < 2 && best.cost > LF_CHEAP_CELL; k++) {
        bottom = lf_next(bottom);
        choice other = fan_on(face, bottom);
        if (LF_LEAST_SAVING * other.cost < best.cost)
            best = other;
    }
    return best;
}

static choice weigh_star(lf_face *face, uint32_t triangle)
{
    choice thirds[3];
    make_star(face, triangle, thirds);
    face->base.vertices.count--;
    return (choice){.star = true, .cost = thirds[0].cost + thirds[1].cost + thirds[2].cost};
}

static choice best_alone(lf_face *face, uint32_t triangle)
{
    uint32_t bottom = curved_side(face, triangle);
    if (bottom == LF_NONE)
        return best_straight_fan(face, triangle);
    lf_vec middle;
    choice best = lf_curved_sides(face, triangle, &middle) > 1 ? weigh_star(face, triangle)
                                                               : fan_on(face, bottom);

    lf_cell wedges[2];
    int count = lf_list_wedges(face, triangle, wedges);
    bool safe = !count || lf_fans_are_safe(face, triangle);
    for (int k = 0; k < count && (!safe || best.cost > LF_CHEAP_CELL); k++) {
        choice wedge = weigh(face, wedges[k]);
        if (!safe || LF_LEAST_SAVING * wedge.cost < best.cost)
            best = wedge;
        safe = true;
    }
    return best;
}

/* ---- The whole face ---- */

typedef struct former {
    lf_face *face;
    uint32_t triangles;
    bool *open;      /* for each triangle: it needs a cell, and has none yet */
    choice *choices; /* for those that are open after the even quadrilaterals are made */
} former;

static void add_pair(former *f, uint32_t diagonal, lf_cell cell)
{
    f->open[diagonal / 3] = f->open[triangle_beyond(f->face, diagonal)] = false;
    add_cell(f->face, cell);
}

static void form_even_quadrilaterals(former *f)
{
    for (uint32_t triangle = 0; triangle < f->triangles; triangle++) {
        lf_cell cell;
        uint32_t diagonal = f->open[triangle] ? longest_side(f->face, triangle) : LF_NONE;
        if (diagonal != LF_NONE && join_evenly(f->face, diagonal, &cell)) {
            cell.fold_rates = lf_recall_fold_rates(f->face, &cell);
            add_pair(f, diagonal, cell);
        }
    }
}

/* Joins a triangle to the open neighbour with which that saves most, if it saves anything. */
static void join_if_cheaper(former *f, uint32_t triangle)
{
    double most_saved = 0;
    uint32_t diagonal = LF_NONE;
    lf_cell best = {0}, cell;
    for (uint32_t half = 3 * triangle; half < 3 * triangle + 3; half++) {
        uint32_t other = triangle_beyond(f->face, half);
        if (!f->open[other])
            continue;
        double apart = f->choices[triangle].cost + f->choices[other].cost;
        if (apart <= 2 * LF_CHEAP_CELL || !join(f->face, half, &cell))
            continue;
        choice both = weigh(f->face, cell);
        if (apart - LF_LEAST_SAVING * both.cost > most_saved) {
            most_saved = apart - LF_LEAST_SAVING * both.cost;
            diagonal = half;
            best = both.cell;
        }
    }
    if (diagonal != LF_NONE)
        add_pair(f, diagonal, best);
}

static void add_alone(lf_face *face, uint32_t triangle, const choice *chosen)
{
    if (!chosen->star) {
        add_cell(face, chosen->cell);
        return;
    }
    choice thirds[3];
    make_star(face, triangle, thirds);
    for (int k = 0; k < 3; k++)
        add_cell(face, thirds[k].cell);
}

/* A plane's cells are never refined inside, so joining them saves nothing. */
static void form_on_plane(const former *f)
{
    for (uint32_t triangle = 0; triangle < f->triangles; triangle++) {
        if (f->open[triangle]) {
            choice chosen = best_alone(f->face, triangle);
            add_alone(f->face, triangle, &chosen);
        }
    }
}

static void form_on_curved_surface(former *f)
{
    form_even_quadrilaterals(f);
    f->choices = lf_arena_alloc(&f->face->scratch, f->triangles, sizeof *f->choices);
    for (uint32_t triangle = 0; triangle < f->triangles; triangle++)
        if (f->open[triangle])
            f->choices[triangle] = best_alone(f->face, triangle);
    for (uint32_t triangle = 0; triangle < f->triangles; triangle++)
        if (f->open[triangle])
            join_if_cheaper(f, triangle);
    for (uint32_t triangle = 0; triangle < f->triangles; triangle++)
        if (f->open[triangle])
            add_alone(f->face, triangle, &f->choices[triangle]);
}

lf_outcome lf_form_cells(lf_face *face)
{
    former f = {.face = face, .triangles = (uint32_t)lf_cdt_triangles(&face->base.cdt)};
    face->base.cells.count = 0;
    f.open = lf_arena_alloc(&face->scratch, f.triangles, sizeof *f.open);
    for (uint32_t triangle = 0; triangle < f.triangles; triangle++)
        f.open[triangle] = face->base.winding[triangle] && !lf_lies_along_pole(face, triangle);
    if (lf_is_plane(face))
        form_on_plane(&f);
    else
        form_on_curved_surface(&f);
    return LF_DONE;
}
