/* Gathers a face's triangles into cells, each with one curved side at most. */
#include "trim/cell.h"

#include "trim/half_edges.h"

static lf_vec step_along(const lf_face *face, uint32_t edge)
{
    return lf_sub(lf_vertex_at(face, lf_next(edge))->uv, lf_vertex_at(face, edge)->uv);
}

static const lf_piece *curve_on(const lf_face *face, uint32_t edge)
{
    const lf_piece *piece = lf_piece_on(face, edge);
    const uint32_t ends[2] = {edge, lf_next(edge)};
    for (int k = 0; k < 2 && !piece; k++) /* a side to a pole may stand for a piece */
        if (lf_vertex_at(face, ends[k])->pole && !lf_vertex_at(face, ends[1 - k])->pole)
            piece = lf_way_to_pole(face, face->cdt.edges.at[ends[1 - k]].from,
                                   lf_vertex_at(face, ends[k]), &(lf_vec){0, 0, 0});
    return piece && piece->curved ? piece : NULL;
}

/* `edges` are the sides in order, and LF_NONE for the two that meet at `centre`. A triangle gains a
 * collapsed side: at its pole, where its sides end at different parameters, or else at its apex. */
static lf_cell make_cell(const lf_face *face, const uint32_t *edges, int count, uint32_t centre)
{
    const lf_cdt_edge *halves = face->cdt.edges.at;
    lf_cell q = {.curve = curve_on(face, edges[0])};
    uint32_t vertices[4] = {halves[edges[0]].from, halves[lf_next(edges[0])].from, centre};
    q.backwards =
        q.curve && (q.curve->vertex[1] == vertices[0] || q.curve->vertex[0] == vertices[1]);
    for (int k = 2; k < count && centre == LF_NONE; k++)
        vertices[k] = halves[edges[k]].from;
    const lf_vertex *v = face->vertices.at;
    if (count == 3)
        q.collapsed = v[vertices[2]].pole   ? 2
                      : v[vertices[1]].pole ? 1
                      : v[vertices[0]].pole ? 3
                                            : 2;

    for (int k = 0, at = 0; k < count; k++, at++) {
        lf_vec ends[2] = {v[vertices[k]].uv, v[vertices[(k + 1) % count]].uv};
        if (edges[k] != LF_NONE)
            lf_side_ends(face, edges[k], ends);
        q.edges[at] = edges[k];
        q.vertices[at] = vertices[k];
        q.corners[at] = ends[0];
        if (at + 1 == q.collapsed) {
            q.edges[++at] = LF_NONE;
            q.vertices[at] = vertices[(k + 1) % count];
            q.corners[at] = ends[1];
        }
    }
    q.fold_rates = lf_measure_fold_rates(face, &q);
    return q;
}

static void add_cell(lf_face *face, lf_cell cell)
{
    LF_PUSH(&face->scratch, face->cells, cell);
}

static lf_cell on_base(const lf_face *face, uint32_t edge)
{
    return make_cell(face, (uint32_t[]){edge, lf_next(edge), lf_previous(edge)}, 3, LF_NONE);
}

/* Three cells round a new vertex, for a triangle with several curved sides. */
static void add_star(lf_face *face, uint32_t triangle, lf_vec apex)
{
    uint32_t centre = (uint32_t)face->vertices.count;
    LF_PUSH(&face->scratch, face->vertices, (lf_vertex){.uv = apex, .corner = LF_NONE});
    for (uint32_t edge = 3 * triangle; edge < 3 * triangle + 3; edge++)
        add_cell(face, make_cell(face, (uint32_t[]){edge, LF_NONE, LF_NONE}, 3, centre));
}

/* The triangle's longest or shortest side, in the metric that counts turning. */
static uint32_t extreme_side(const lf_face *face, uint32_t triangle, double sign)
{
    uint32_t best = 3 * triangle;
    double most = -HUGE_VAL;
    for (uint32_t edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        lf_vec step = step_along(face, edge),
               scaled = {step.x * face->metric[0], step.y * face->metric[1], 0};
        if (sign * lf_dot(scaled, scaled) > most) {
            most = sign * lf_dot(scaled, scaled);
            best = edge;
        }
    }
    return best;
}

/* Two triangles that make a good quadrilateral are refined as one, with half the triangles and less
 * skew. Gives its sides, from the curved one if there is one, and the other triangle; or LF_NONE.
 */
static uint32_t find_partner(const lf_face *face, uint32_t triangle, uint32_t sides[4])
{
    if (!face->curvatures)
        return LF_NONE;
    const lf_cdt_edge *e = face->cdt.edges.at;
    uint32_t edge = extreme_side(face, triangle, 1), twin = e[edge].twin;
    if (e[edge].tag || extreme_side(face, twin / 3, 1) != twin)
        return LF_NONE;
    const uint32_t ring[4] = {lf_next(edge), lf_previous(edge), lf_next(twin), lf_previous(twin)};
    int64_t least = INT64_MAX, most = 0;
    int curved = 0, first = 0;
    for (int k = 0; k < 4; k++) {
        int64_t area = lf_cdt_area(&face->cdt, e[ring[k]].from, e[ring[(k + 1) % 4]].from,
                                   e[ring[(k + 2) % 4]].from);
        least = LF_MIN(least, area);
        most = LF_MAX(most, area);
        if (lf_vertex_at(face, ring[k])->pole)
            return LF_NONE;
        if (curve_on(face, ring[k])) {
            curved++;
            first = k;
        }
    }
    for (int k = 0; k < 4; k++)
        sides[k] = ring[(first + k) % 4];
    if (least <= most / 4 || curved > 1 || (curved && !lf_faces_side(face, sides[0], sides[2])))
        return LF_NONE;
    return twin / 3;
}

/* The side that faces a pole, or ends a thin wedge, or else needs fewest segments. */
static uint32_t likely_base(const lf_face *face, uint32_t triangle)
{
    lf_box box = LF_EMPTY_BOX;
    for (uint32_t edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        if (lf_vertex_at(face, edge)->pole)
            return lf_next(edge);
        lf_box_add(&box, lf_vertex_at(face, edge)->uv);
    }
    if (!face->curvatures)
        return extreme_side(face, triangle, -1);
    for (uint32_t edge = 3 * triangle; edge < 3 * triangle + 3; edge++)
        if (LF_THIN * lf_length(lf_in_space(face, step_along(face, edge))) <
            lf_length(lf_in_space(face, step_along(face, lf_next(edge)))))
            return edge;
    lf_curvature bend = lf_curvature_within(face, box);
    double least = HUGE_VAL;
    uint32_t best = 3 * triangle;
    for (uint32_t edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        lf_vec step = step_along(face, edge);
        step = (lf_vec){fabs(step.x), fabs(step.y), 0};
        if (lf_bend_along(bend, step, step) < least) {
            least = lf_bend_along(bend, step, step);
            best = edge;
        }
    }
    return best;
}

/* Another base may lean less, which is worth looking for only if the likely one costs much. */
static lf_cell best_triangle(const lf_face *face, uint32_t triangle)
{
    uint32_t edge = LF_NONE;
    for (uint32_t side = 3 * triangle; side < 3 * triangle + 3; side++)
        if (curve_on(face, side) && (edge == LF_NONE || lf_piece_on(face, side)))
            edge = side;
    if (edge != LF_NONE)
        return on_base(face, edge);
    edge = likely_base(face, triangle);
    lf_cell best = on_base(face, edge);
    if (lf_vertex_at(face, lf_previous(edge))->pole)
        return best;
    for (int k = 0; k < 2 && lf_fold_rates_cost(&best.fold_rates) > 6; k++) {
        edge = lf_next(edge);
        lf_cell other = on_base(face, edge);
        if (1.5F * lf_fold_rates_cost(&other.fold_rates) < lf_fold_rates_cost(&best.fold_rates))
            best = other;
    }
    return best;
}

/* A triangle with two vertices on one pole has no area. */
static bool lies_along_pole(const lf_face *face, uint32_t triangle)
{
    for (uint32_t edge = 3 * triangle; edge < 3 * triangle + 3; edge++)
        if (lf_same_pole(face, lf_vertex_at(face, edge), lf_vertex_at(face, lf_next(edge))))
            return true;
    return false;
}

void lf_form_cells(lf_face *face)
{
    for (uint32_t triangle = 0; triangle < face->cdt.edges.count / 3; triangle++) {
        if (!face->inside[triangle] || lies_along_pole(face, triangle))
            continue;
        uint32_t sides[4], partner = find_partner(face, triangle, sides);
        lf_vec apex;
        if (partner != LF_NONE) {
            if (triangle < partner)
                add_cell(face, make_cell(face, sides, 4, LF_NONE));
        } else if (lf_curved_sides(face, triangle, &apex) > 1) {
            add_star(face, triangle, apex);
        } else {
            add_cell(face, best_triangle(face, triangle));
        }
    }
    if (!face->cells.count)
        lf_raise(face->model->arena, LOFT_ERROR_ARGUMENT, "its loops enclose no area");
}
