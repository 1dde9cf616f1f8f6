/* Writes the sides and nodes of a face's cells, and gives each side its rate slot.
 *
 * The normal jumps at a crease. So the cells on its two sides each get their own nodes and sides
 * there, at the same positions and with the same rate slots. */
#include "trim/cells/measure.h"
#include "trim/stages.h"
#include "trim/triangles/half_edges.h"
#include "trim/write/write.h"

/* ---- Rate slots ---- */

static uint32_t new_rate_slot(lf_writer *w)
{
    return LF_OWN_SLOT | w->records->own_slots++;
}

lf_outcome lf_claim_edges(lf_face *face)
{
    lf_topology *topology = face->topology;
    for (size_t i = 0; i < face->base.pieces.count; i++) {
        lf_piece *piece = &face->base.pieces.at[i];
        if (piece->zipped)
            continue;
        lf_course course = lf_course_at(lf_use_of(face, piece)->edge, piece->t[0]);
        if (course.cut->rate_slot == LF_NONE) {
            course.cut->rate_slot = topology->rate_slots++;
            piece->drawn = !course.edge->seam;
        }
        lf_path *path = course.edge->path;
        if (path && !path->placed) {
            path->placed = true;
            path->number = topology->edge_splines++;
            LF_PUSH(face->arena, face->records.edge_splines,
                    (lf_placed_spline){
                        .spline = path->spline, .origin = topology->origin, .role = LF_IS_EDGE});
        }
    }
    return LF_DONE;
}

/* ---- Nodes ---- */

static uint32_t below_flag(int direction)
{
    return direction ? LF_BELOW_V : LF_BELOW_U;
}

/* The flags for the creases that `uv` is on, and that the cell with this middle is below. */
static uint32_t below_creases(const lf_face *face, lf_vec uv, lf_vec middle)
{
    uint32_t flags = 0;
    for (int d = 0; d < 2; d++)
        if (lf_coordinate_of(middle, d) < lf_coordinate_of(uv, d) && lf_is_on_crease(face, d, uv))
            flags |= below_flag(d);
    return flags;
}

static uint32_t add_node(lf_writer *w, const lf_vertex *vertex, lf_vec uv, uint32_t below)
{
    lf_node_record node = {.locus = lf_straight_locus(w, uv, uv)};
    node.locus.surface |= below;
    if (vertex->model_vertex != LF_NONE) {
        lf_vec at = lf_sub(vertex->at, w->face->topology->origin);
        node.has_position = true;
        node.position[0] = (float)at.x + 0.0F; /* adding 0 turns -0 into 0 */
        node.position[1] = (float)at.y + 0.0F;
        node.position[2] = (float)at.z + 0.0F;
    }
    LF_PUSH(w->face->arena, w->records->nodes, node);
    return (uint32_t)w->records->nodes.count - 1;
}

static uint32_t node_of(lf_writer *w, uint32_t number, lf_vec middle)
{
    lf_vertex *vertex = &w->face->base.vertices.at[number];
    uint32_t below = below_creases(w->face, vertex->uv, middle);
    uint32_t *node = &vertex->nodes[w->surface & LF_SURFACE_REVERSED][below / LF_BELOW_U];
    if (*node == LF_NONE)
        *node = add_node(w, vertex, vertex->uv, below);
    return *node;
}

/* ---- Sides ---- */

/* A straight side so far. It is below a crease only if both of its ends are on it. */
static lf_side_record start_side(const lf_writer *w, lf_vec from, lf_vec to, lf_vec middle)
{
    lf_side_record side = {.locus = lf_straight_locus(w, from, to)};
    side.locus.surface |= below_creases(w->face, from, middle) & below_creases(w->face, to, middle);
    return side;
}

static uint32_t add_side(lf_writer *w, lf_side_record side, lf_side_measure measure)
{
    LF_PUSH(w->face->arena, w->records->sides, side);
    LF_PUSH(&w->face->scratch, w->side_measures, measure);
    return (uint32_t)w->records->sides.count - 1;
}

/* The rate slot of a side, or a new one if that is LF_NONE. */
static uint32_t share_rate_slot(lf_writer *w, uint32_t side)
{
    return side == LF_NONE ? new_rate_slot(w) : w->records->sides.at[side].rate_slot;
}

/* It runs the way its course does, so that all the faces on it compute the same parameters. */
static uint32_t write_piece(lf_writer *w, const lf_piece *piece, lf_course course, lf_vec middle)
{
    int start = course.backwards;
    lf_side_record side =
        start_side(w, lf_piece_end(piece, start), lf_piece_end(piece, !start), middle);
    if (piece->drawn)
        side.line = (course.edge->number + LF_FIRST_EDGE_LINE) | (uint32_t)course.edge->kind
                                                                     << LF_EDGE_KIND_SHIFT;
    side.rate_slot = course.cut->rate_slot;
    side.nodes[0] = node_of(w, piece->vertex[start], middle);
    side.nodes[1] = node_of(w, piece->vertex[!start], middle);
    if (piece->on_pcurve)
        lf_follow_pcurve(w, piece, course.backwards, &side.locus);
    if (course.edge->path)
        lf_follow_edge(course, &side.locus);
    return add_side(w, side, lf_measure_piece(w->face, piece));
}

lf_side lf_piece_side(lf_writer *w, lf_piece *piece, uint32_t from, lf_vec middle)
{
    lf_course course = lf_course_at(lf_use_of(w->face, piece)->edge, piece->t[0]);
    if (piece->side == LF_NONE)
        piece->side = write_piece(w, piece, course, middle);
    return (lf_side){piece->side, (piece->vertex[0] != from) != course.backwards};
}

/* It runs from the vertex with the lower number to the other. `twin` is the side whose rate it must
 * have, or LF_NONE. */
static uint32_t inner_side(lf_writer *w, uint32_t a, uint32_t b, lf_vec middle, uint32_t twin)
{
    const lf_vertex *vertices = w->face->base.vertices.at;
    uint32_t from = LF_MIN(a, b), to = LF_MAX(a, b);
    lf_side_record side = start_side(w, vertices[from].uv, vertices[to].uv, middle);
    side.nodes[0] = node_of(w, from, middle);
    side.nodes[1] = node_of(w, to, middle);
    side.rate_slot = share_rate_slot(w, twin);
    return add_side(w, side, (lf_side_measure){0, 0});
}

lf_side lf_new_side(lf_writer *w, uint32_t from, uint32_t to, lf_vec middle)
{
    return (lf_side){inner_side(w, from, to, middle, LF_NONE), from > to};
}

/* The three cells of a star come one after another, so only one star's spokes need keeping. */
lf_side lf_spoke(lf_writer *w, uint32_t from, uint32_t to, lf_vec middle)
{
    lf_star *star = &w->star;
    uint32_t centre = LF_MAX(from, to), outer = LF_MIN(from, to);
    if (star->centre != centre)
        *star = (lf_star){.centre = centre};
    uint32_t k = 0;
    while (k < star->count && star->outer[k] != outer)
        k++;
    if (k == star->count) {
        star->count++;
        star->outer[k] = outer;
        star->sides[k] = inner_side(w, from, to, middle, LF_NONE);
    }
    return (lf_side){star->sides[k], from > to};
}

/* The side from a vertex to a pole. All the cells that ask get the same, unless it is on a crease.
 */
static lf_side pole_side(lf_writer *w, uint32_t number, const lf_vertex *pole, lf_vec middle)
{
    lf_way_to_pole way = lf_find_way_to_pole(w->face, number, pole);
    if (way.piece)
        return lf_piece_side(w, way.piece, number, middle);

    lf_vertex *vertex = &w->face->base.vertices.at[number];
    int along = pole->along_pole;
    bool pole_is_higher =
        lf_coordinate_of(way.end, 1 - along) > lf_coordinate_of(vertex->uv, 1 - along);
    uint32_t *known = &vertex->pole_sides[pole_is_higher];
    if (*known == LF_NONE || lf_is_on_crease(w->face, along, vertex->uv)) {
        uint32_t below = below_creases(w->face, vertex->uv, middle) & below_flag(along);
        lf_side_record side = {.locus = lf_straight_locus(w, vertex->uv, way.end)};
        side.locus.surface |= below;
        side.nodes[0] = node_of(w, number, middle);
        side.nodes[1] = add_node(w, pole, way.end, below); /* with this meridian's normal */
        side.rate_slot = share_rate_slot(w, *known);
        *known = add_side(w, side, (lf_side_measure){0, 0});
    }
    return (lf_side){*known, false};
}

lf_side lf_side_on(lf_writer *w, uint32_t half, lf_vec middle)
{
    const lf_face *face = w->face;
    uint32_t from = lf_cdt_from(&face->base.cdt, half), to = lf_cdt_to(&face->base.cdt, half);
    const lf_vertex *start = lf_start_of(face, half), *end = lf_end_of(face, half);
    lf_piece *piece = lf_piece_on(face, half);
    if (piece)
        return lf_piece_side(w, piece, from, middle);
    if (end->on_pole && !start->on_pole)
        return pole_side(w, from, end, middle);
    if (start->on_pole && !end->on_pole) {
        lf_side side = pole_side(w, to, start, middle);
        return (lf_side){side.number, !side.backwards};
    }
    bool on_crease = face->base.cdt.halves.at[half].tag != 0;
    uint32_t side = w->half_sides[face->base.cdt.halves.at[half].twin];
    if (w->half_sides[half] != LF_NONE)
        side = w->half_sides[half];
    else if (side == LF_NONE || on_crease)
        side = inner_side(w, from, to, middle, side);
    w->half_sides[half] = side;
    return (lf_side){side, from > to};
}
