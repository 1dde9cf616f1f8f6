/* Turns a face's triangles into cells, and measures how each bends. */
#include "trim/records.h"
#include "trim/triangulate.h"
#include "trim/uses.h"

/* Curvature is sampled, not bounded, and is that of small triangles; this covers both. */
#define MARGIN 1.2
#define MOST_SWERVE 100 /* beyond it a cell has no width to speak of */

/* A triangle has three sides; its cell's side 2 is collapsed, and side 3 is its third. */
typedef struct outline {
    lf_side sides[4];
    uint32_t vertices[4];
    int count;
    const lf_piece *curve; /* on side 0 */
} outline;

static lf_vec largest_parts(lf_vec a, lf_vec b)
{
    return (lf_vec){fmax(fabs(a.x), fabs(b.x)), fmax(fabs(a.y), fabs(b.y)), 0};
}

static double bend_along(lf_bend bend, lf_vec a, lf_vec b)
{
    return bend.uu * a.x * b.x + bend.uv * (a.x * b.y + a.y * b.x) + bend.vv * a.y * b.y;
}

/* How far a line across a cell in direction `way` bows sideways within the surface, as a share of
 * the cell's width in direction `other`. */
static float swerve(const lf_jet *s, lf_vec way, lf_vec other)
{
    lf_vec tangent = lf_slope_along(s, way), bend = lf_add_bend_along((lf_vec){0, 0, 0}, s, way);
    lf_vec normal = lf_cross(s->du, s->dv);
    double sag = fabs(lf_dot(lf_cross(tangent, bend), normal)) / 8,
           width = fabs(lf_cross2(way, other)) * lf_dot(normal, normal);
    return width > 0 ? (float)fmin(sag / width, MOST_SWERVE) : 0;
}

/* A chord that bows by more than the gap to the next row of vertices would fold a triangle. The
 * factors allow for the one sample, and for the rows of a triangle closing up towards its apex. */
static void measure_swerve(const lf_face *face, const outline *o, const lf_vec corners[4],
                           lf_measure *m)
{
    lf_vec base = lf_scale(lf_add(corners[0], corners[1]), 0.5),
           top = lf_scale(lf_add(corners[2], corners[3]), 0.5);
    lf_vec up = lf_sub(top, base), along = lf_sub(corners[1], corners[0]);
    lf_jet middle = lf_face_jet(face, lf_add_scaled(base, up, 0.4), 2);
    m->swerve[0] = 2.5F * swerve(&middle, along, up);
    m->swerve[1] = (o->count == 3 ? 10 : 2.5F) * swerve(&middle, up, along);
}

static lf_measure measure_cell(const lf_writer *w, const outline *o, const lf_vec corners[4])
{
    lf_box box = LF_EMPTY_BOX;
    for (int k = 0; k < 4; k++)
        lf_box_add(&box, corners[k]);
    /* The most that u and v change along the cell and up it. */
    lf_vec along = largest_parts(lf_sub(corners[1], corners[0]), lf_sub(corners[2], corners[3]));
    lf_vec up = largest_parts(lf_sub(corners[3], corners[0]), lf_sub(corners[2], corners[1]));
    for (int k = 0; o->curve && k < 4; k++) {
        lf_box_add(&box, o->curve->uv[k]);
        along = largest_parts(largest_parts(along, o->curve->slope[k % 2]),
                              lf_scale(lf_sub(o->curve->uv[k + 1], o->curve->uv[k]), 4));
        up = largest_parts(up, lf_sub(corners[2], o->curve->uv[k]));
    }
    lf_bend bend = lf_bend_within(w->face, box);
    lf_measure m = {.bend = {(float)(MARGIN * bend_along(bend, along, along)),
                             (float)(MARGIN * bend_along(bend, along, up)),
                             (float)(MARGIN * bend_along(bend, up, up))}};
    m.turn[0] =
        (float)fmin(hypot(bend.turn[0] * along.x, bend.turn[1] * along.y), 2 * LF_BASE_TURN);
    m.turn[1] = (float)fmin(hypot(bend.turn[0] * up.x, bend.turn[1] * up.y), 2 * LF_BASE_TURN);
    if (w->face->bends && w->face->surface.desc.kind != LOFT_SURFACE_CYLINDER)
        measure_swerve(w->face, o, corners, &m);
    return m;
}

static void set_box(const lf_writer *w, const outline *o, lf_measure *m)
{
    lf_box box = LF_EMPTY_BOX;
    double bulge = m->bend[0] + 2 * m->bend[1] + m->bend[2], side_bulge = 0;
    for (int k = 0; k < o->count; k++)
        lf_box_add(&box, w->face->vertices.at[o->vertices[k]].at);
    for (int k = 0; k < 4; k++)
        side_bulge = fmax(side_bulge, m->side_bend[k]);
    lf_vec pad = lf_scale((lf_vec){1, 1, 1}, (bulge + side_bulge) / 8);
    box = (lf_box){lf_sub(box.low, pad), lf_add(box.high, pad)};
    lf_box_add(&w->base->box, box.low);
    lf_box_add(&w->base->box, box.high);
    lf_vec low = lf_sub(box.low, w->base->origin), high = lf_sub(box.high, w->base->origin);
    memcpy(m->low, (float[]){(float)low.x, (float)low.y, (float)low.z, 0}, sizeof m->low);
    memcpy(m->high, (float[]){(float)high.x, (float)high.y, (float)high.z, 0}, sizeof m->high);
}

static void add_cell(lf_writer *w, const outline *o)
{
    lf_base *base = w->base;
    const lf_side *last = &o->sides[o->count - 1];
    const lf_vec corners[4] = {o->sides[0].uv[0], o->sides[0].uv[1], o->sides[1].uv[1],
                               last->uv[0]};
    lf_cell cell = {.record = lf_line_record(w, corners[0], corners[1])};
    lf_measure m = measure_cell(w, o, corners);
    memcpy(cell.top, lf_line_record(w, corners[3], corners[2]).line, sizeof cell.top);
    if (o->curve)
        lf_follow_trim(w, o->curve, o->sides[0].backwards, &cell.record);
    m.flags = (o->count == 3 ? LF_CELL_TRIANGLE : 0U) | (o->curve ? LF_CELL_CURVED : 0U) |
              (w->face->desc->reversed ? LF_CELL_REVERSED : 0U);

    for (int k = 0; k < o->count; k++) {
        const lf_side *side = &o->sides[k];
        const lf_record *record = &base->sides.at[side->number];
        lf_side_measure own = w->side_measures.at[side->number - w->first_side];
        int at = side == last ? 3 : k;
        cell.sides[at] = 2 * side->number + side->backwards;
        cell.record.head[at] = record->head[side->backwards];
        if (k == 1)
            cell.record.head[2] = record->head[!side->backwards];
        m.edges[at] = record->head[2];
        m.side_bend[at] = (float)MARGIN * own.bend;
        m.side_turn[at] = own.turn;
    }
    set_box(w, o, &m);
    LF_PUSH(w->face->model->arena, base->cells, cell);
    LF_PUSH(w->face->model->arena, base->measures, m);
}

static const lf_vertex *vertex_at(const lf_face *face, uint32_t edge)
{
    return &face->vertices.at[face->cdt.edges.at[edge].from];
}

static lf_vec step_along(const lf_face *face, uint32_t edge)
{
    return lf_sub(vertex_at(face, lf_next(edge))->uv, vertex_at(face, edge)->uv);
}

static lf_vec middle_of(const lf_face *face, uint32_t edge)
{
    lf_vec sum = lf_add(vertex_at(face, edge)->uv, vertex_at(face, lf_next(edge))->uv);
    return lf_scale(lf_add(sum, vertex_at(face, lf_previous(edge))->uv), 1.0 / 3);
}

static const lf_piece *curve_on(const lf_face *face, uint32_t edge)
{
    const lf_piece *piece = lf_piece_on(face, edge);
    return piece && piece->curved ? piece : NULL;
}

static void add_polygon(lf_writer *w, const uint32_t *edges, int count)
{
    outline o = {.count = count, .curve = curve_on(w->face, edges[0])};
    for (int k = 0; k < count; k++) {
        o.sides[k] = lf_side_on(w, edges[k], middle_of(w->face, edges[k]));
        o.vertices[k] = w->face->cdt.edges.at[edges[k]].from;
    }
    add_cell(w, &o);
}

/* Three cells round a new vertex, so that each has one curved side at most. */
static void add_star(lf_writer *w, uint32_t triangle, lf_vec apex)
{
    lf_face *face = w->face;
    uint32_t centre = (uint32_t)face->vertices.count;
    LF_PUSH(&face->scratch, face->vertices,
            (lf_vertex){.uv = apex, .at = lf_face_jet(face, apex, 0).point, .corner = LF_NONE});
    const lf_cdt_edge *edges = face->cdt.edges.at + 3 * (size_t)triangle;
    lf_side spokes[3];
    for (int k = 0; k < 3; k++)
        spokes[k] = lf_inner_side(w, edges[k].from, centre, apex);
    for (uint32_t k = 0; k < 3; k++) {
        lf_side back = {spokes[k].number, !spokes[k].backwards, {spokes[k].uv[1], spokes[k].uv[0]}};
        add_cell(w, &(outline){{lf_side_on(w, 3 * triangle + k, apex), spokes[(k + 1) % 3], back},
                               {edges[k].from, edges[(k + 1) % 3].from, centre},
                               3,
                               curve_on(face, 3 * triangle + k)});
    }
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

static bool is_plain(const lf_face *face, uint32_t triangle)
{
    for (uint32_t edge = 3 * triangle; edge < 3 * triangle + 3; edge++)
        if (vertex_at(face, edge)->pole || curve_on(face, edge))
            return false;
    return true;
}

/* Two triangles that make a good quadrilateral are refined as one, with half the triangles.
 * Gives the half-edge of the diagonal, or LF_NONE. */
static uint32_t find_diagonal(const lf_face *face, uint32_t triangle)
{
    if (!face->bends || !is_plain(face, triangle))
        return LF_NONE;
    uint32_t edge = extreme_side(face, triangle, 1), twin = face->cdt.edges.at[edge].twin;
    if (face->cdt.edges.at[edge].tag || !is_plain(face, twin / 3) ||
        extreme_side(face, twin / 3, 1) != twin)
        return LF_NONE;
    const lf_cdt_edge *e = face->cdt.edges.at;
    const uint32_t ring[4] = {e[edge].from, e[lf_previous(twin)].from, e[twin].from,
                              e[lf_previous(edge)].from};
    int64_t least = INT64_MAX, most = 0;
    for (int k = 0; k < 4; k++) {
        int64_t area = lf_cdt_area(&face->cdt, ring[k], ring[(k + 1) % 4], ring[(k + 2) % 4]);
        least = LF_MIN(least, area);
        most = LF_MAX(most, area);
    }
    return least > most / 4 ? edge : LF_NONE;
}

/* Side 0 is the curved side, or the one facing a pole, or else the one that needs fewest segments.
 */
static uint32_t choose_base(const lf_face *face, uint32_t triangle)
{
    lf_box box = LF_EMPTY_BOX;
    uint32_t best = LF_NONE;
    for (uint32_t edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        if (curve_on(face, edge))
            return edge;
        if (vertex_at(face, lf_previous(edge))->pole)
            best = edge;
        lf_box_add(&box, vertex_at(face, edge)->uv);
    }
    if (best != LF_NONE || !face->bends)
        return best != LF_NONE ? best : extreme_side(face, triangle, -1);
    lf_bend bend = lf_bend_within(face, box);
    double least = HUGE_VAL;
    best = 3 * triangle;
    for (uint32_t edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        lf_vec step = largest_parts(step_along(face, edge), (lf_vec){0, 0, 0});
        if (bend_along(bend, step, step) < least) {
            least = bend_along(bend, step, step);
            best = edge;
        }
    }
    return best;
}

/* A triangle with two vertices on one pole has no area. */
static bool lies_along_pole(const lf_face *face, uint32_t triangle)
{
    for (uint32_t edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
        const lf_vertex *a = vertex_at(face, edge), *b = vertex_at(face, lf_next(edge));
        if (a->pole && b->pole && lf_distance(a->at, b->at) == 0)
            return true;
    }
    return false;
}

static void add_triangle(lf_writer *w, uint32_t triangle)
{
    const lf_face *face = w->face;
    uint32_t diagonal = find_diagonal(face, triangle);
    lf_vec apex;
    if (diagonal != LF_NONE) {
        uint32_t twin = face->cdt.edges.at[diagonal].twin;
        if (diagonal < twin)
            add_polygon(w,
                        (uint32_t[]){lf_next(diagonal), lf_previous(diagonal), lf_next(twin),
                                     lf_previous(twin)},
                        4);
    } else if (lf_curved_sides(face, triangle, &apex) > 1) {
        add_star(w, triangle, apex);
    } else {
        uint32_t edge = choose_base(face, triangle);
        add_polygon(w, (uint32_t[]){edge, lf_next(edge), lf_previous(edge)}, 3);
    }
}

void lf_write_cells(lf_base *base, lf_face *face, uint32_t number)
{
    lf_writer w = {
        .base = base, .face = face, .number = number, .first_side = (uint32_t)base->sides.count};
    w.surface =
        lf_place_spline(&w, &face->spline, base->origin) << LF_SURFACE_SHIFT | face->desc->reversed;
    w.edge_sides = lf_arena_alloc(&face->scratch, face->cdt.edges.count, sizeof *w.edge_sides);
    for (lf_vertex *v = face->vertices.at + LF_CDT_FRAME;
         v < face->vertices.at + face->vertices.count; v++)
        v->at = v->corner != LF_NONE ? lf_corner_at(face->model, v->corner)
                                     : lf_face_jet(face, v->uv, 0).point;

    size_t before = base->cells.count;
    for (uint32_t triangle = 0; triangle < face->cdt.edges.count / 3; triangle++)
        if (face->inside[triangle] && !lies_along_pole(face, triangle))
            add_triangle(&w, triangle);
    if (base->cells.count == before)
        lf_raise(face->model->arena, LOFT_ERROR_ARGUMENT, "its loops enclose no area");
}
