#include "trim/write.h"

#include "trim/edge_uses.h"
#include "trim/half_edges.h"

uint32_t lf_place_spline(lf_writer *w, const lf_spline *spline, lf_vec origin)
{
    LF_PUSH(w->face->model->arena, w->base->splines, (lf_placed_spline){*spline, origin});
    return (uint32_t)w->base->splines.count - 1;
}

/* Fills in a spline's number, and the range between two fractions of a path. */
static uint32_t place_path(lf_writer *w, lf_path *path, lf_vec origin, double from, double to,
                           float range[2])
{
    if (!path->entry)
        path->entry = 1 + lf_place_spline(w, &path->spline, origin);
    range[0] = (float)(lf_path_parameter(path, from) - path->spline.axis->breaks[0]);
    range[1] = (float)(lf_path_parameter(path, to) - path->spline.axis->breaks[0]);
    return path->entry - 1;
}

static void set_line(const lf_writer *w, lf_vec from, lf_vec to, lf_locus *locus)
{
    const lf_axis *axis = w->face->spline.axis;
    for (int d = 0; d < 2; d++) {
        locus->from[d] = (float)(lf_part_of(from, d) - axis[d].breaks[0]);
        locus->to[d] = (float)(lf_part_of(to, d) - axis[d].breaks[0]);
    }
}

lf_locus lf_line_record(const lf_writer *w, lf_vec from, lf_vec to)
{
    lf_locus locus = {.pcurve = LF_NONE, .surface = w->surface, .edge = LF_NONE, .face = w->number};
    set_line(w, from, to, &locus);
    return locus;
}

void lf_follow_pcurve(lf_writer *w, const lf_piece *piece, bool backwards, lf_locus *record)
{
    lf_path *trim = w->face->uses.at[piece->use].pcurve;
    lf_vec origin = trim->spline.points[0].at, rest[2];
    for (size_t k = 0; k < 2; k++)
        rest[k ^ backwards] =
            lf_sub(piece->uv[4 * k], lf_sub(lf_path_jet(trim, piece->g[k], 0).point, origin));
    set_line(w, rest[0], rest[1], record);
    record->pcurve = place_path(w, trim, origin, piece->g[backwards], piece->g[!backwards],
                                record->pcurve_range);
}

/* Bit d is set if `uv` is on a crease across direction d, and the cell is below it. */
static uint32_t below_creases(const lf_face *face, lf_vec uv, lf_vec middle)
{
    uint32_t below = 0;
    for (int d = 0; d < 2; d++)
        if (lf_part_of(middle, d) < lf_part_of(uv, d) && lf_is_on_crease(face, d, uv))
            below |= 1U << d;
    return below;
}

static uint32_t add_node(lf_writer *w, const lf_vertex *vertex, lf_vec uv, uint32_t below)
{
    lf_node_record node = {.locus = lf_line_record(w, uv, uv)};
    node.locus.surface |= below * LF_BELOW_U;
    if (vertex->corner != LF_NONE) {
        lf_vec at = lf_sub(vertex->at, w->base->origin);
        node.position[0] = (float)at.x + 0.0F;
        node.position[1] = (float)at.y + 0.0F;
        node.position[2] = (float)at.z + 0.0F;
        node.has_position = true;
    }
    LF_PUSH(w->face->model->arena, w->base->nodes, node);
    return (uint32_t)w->base->nodes.count - 1;
}

static uint32_t node_of(lf_writer *w, uint32_t vertex, lf_vec middle)
{
    lf_vertex *v = &w->face->vertices.at[vertex];
    uint32_t below = below_creases(w->face, v->uv, middle);
    if (!v->nodes[below])
        v->nodes[below] = 1 + add_node(w, v, v->uv, below);
    return v->nodes[below] - 1;
}

static uint32_t new_rate(lf_writer *w)
{
    uint32_t rate = (uint32_t)w->base->rates.count;
    LF_PUSH(w->face->model->arena, w->base->rates, rate);
    return rate;
}

static uint32_t find_rate(lf_prepared_faces *base, uint32_t rate)
{
    uint32_t *same_as = base->rates.at;
    while (same_as[rate] != rate)
        rate = same_as[rate] = same_as[same_as[rate]];
    return rate;
}

void lf_link_rates(lf_prepared_faces *base, uint32_t a, uint32_t b)
{
    a = find_rate(base, a);
    b = find_rate(base, b);
    base->rates.at[LF_MAX(a, b)] = LF_MIN(a, b);
}

void lf_settle_rates(lf_prepared_faces *base)
{
    for (size_t i = 0; i < base->sides.count; i++)
        base->sides.at[i].edge = find_rate(base, base->sides.at[i].edge);
    for (size_t i = 0; i < 4 * base->measures.count; i++)
        base->measures.at[i / 4].cell.edges[i % 4] =
            find_rate(base, base->measures.at[i / 4].cell.edges[i % 4]);
}

static uint32_t add_side(lf_writer *w, lf_side_record side, lf_side_measure measure)
{
    LF_PUSH(w->face->model->arena, w->base->sides, side);
    LF_PUSH(&w->face->scratch, w->side_measures, measure);
    return (uint32_t)w->base->sides.count - 1;
}

static void raise_measure(lf_side_measure *most, lf_vec slope, lf_vec bend)
{
    double speed = lf_length(slope),
           normal = speed > 0 ? lf_length(lf_cross(slope, bend)) / speed : 0;
    most->bend = fmaxf(most->bend, (float)normal);
    /* Where a curve stops to turn on the spot, no rate would meet an angle. */
    most->turn = fmaxf(most->turn, speed > 0 ? (float)fmin(normal / speed, 2 * LF_PI) : 0);
}

/* Second derivatives are largest at the ends of spans, or close to it, so those are all sampled. */
static lf_side_measure measure_path(const lf_path *path, double t0, double t1)
{
    lf_side_measure most = {0, 0};
    const lf_axis *axis = path->spline.axis;
    double a = lf_path_parameter(path, t0), b = lf_path_parameter(path, t1), low = fmin(a, b),
           high = fmax(a, b);
    double width = high - low;
    uint32_t first = lf_axis_span(axis, low + 1e-6 * width),
             last = lf_axis_span(axis, high - 1e-6 * width);
    uint32_t steps = axis->angular ? 2 : last - first > 3 ? axis->order / 2 : axis->order;
    for (uint32_t span = first; span <= last && axis->order > 2; span++) {
        double from = span == first ? low : axis->breaks[span],
               to = span == last ? high : axis->breaks[span + 1];
        for (uint32_t k = 0; k <= steps; k++) {
            lf_jet jet = lf_span_jet(&path->spline, span, 0, from + (to - from) * k / steps, 0, 2);
            raise_measure(&most, lf_scale(jet.du, width), lf_scale(jet.duu, width * width));
        }
    }
    return most;
}

/* The same for a trim on the surface, by the chain rule. */
static lf_side_measure measure_trim(const lf_face *face, const lf_piece *piece)
{
    const lf_edge_use *use = &face->uses.at[piece->use];
    lf_side_measure most = {0, 0};
    double pace = piece->g[1] - piece->g[0];
    uint32_t spans = lf_path_spans(use->pcurve, piece->g[0], piece->g[1]);
    for (int d = 0; d < 2; d++) {
        uint32_t a = lf_axis_span(&face->spline.axis[d], lf_part_of(piece->uv[0], d));
        uint32_t b = lf_axis_span(&face->spline.axis[d], lf_part_of(piece->uv[4], d));
        spans += LF_MAX(a, b) - LF_MIN(a, b);
    }
    for (uint32_t k = 0, steps = 4 + 4 * spans; k <= steps; k++) {
        lf_jet c = lf_path_jet(
            use->pcurve, piece->g[0] + pace * fmin(fmax((double)k / steps, 1e-6), 1 - 1e-6), 2);
        lf_jet s = lf_face_jet(face, lf_add(c.point, use->shift), 2);
        lf_vec bend = lf_add_bend_along(lf_slope_along(&s, c.duu), &s, c.du);
        raise_measure(&most, lf_scale(lf_slope_along(&s, c.du), pace), lf_scale(bend, pace * pace));
    }
    return most;
}

/* A side runs the way its edge does, so that all its faces compute the same parameters. */
static uint32_t piece_side(lf_writer *w, lf_piece *piece, lf_vec middle)
{
    if (piece->side)
        return piece->side - 1;
    lf_edge *edge = w->face->uses.at[piece->use].edge;
    lf_cut *cut = &edge->cuts.at[lf_cut_before(edge, piece->t[0])];
    lf_side_record side = {.locus = lf_line_record(w, piece->uv[0], piece->uv[4])};
    side.locus.surface |= (below_creases(w->face, piece->uv[0], middle) &
                           below_creases(w->face, piece->uv[4], middle)) *
                          LF_BELOW_U;
    side.drawn = !cut->slot && !edge->seam;
    if (!cut->slot) {
        lf_side_measure measure = edge->path ? measure_path(edge->path, piece->t[0], piece->t[1])
                                             : measure_trim(w->face, piece);
        cut->slot = 1 + new_rate(w);
        cut->bend = measure.bend;
        cut->turn = measure.turn;
    }
    side.nodes[0] = node_of(w, piece->vertex[0], middle);
    side.nodes[1] = node_of(w, piece->vertex[1], middle);
    side.edge = cut->slot - 1;
    if (piece->on_pcurve)
        lf_follow_pcurve(w, piece, false, &side.locus);
    if (edge->path)
        side.locus.edge = place_path(w, edge->path, w->base->origin, piece->t[0], piece->t[1],
                                     side.locus.edge_range);
    piece->side = 1 + add_side(w, side, (lf_side_measure){cut->bend, cut->turn});
    return piece->side - 1;
}

/* The side from the lower vertex to the higher. `slot` is its rate's, or LF_NONE for a new one. */
static uint32_t straight_side(lf_writer *w, uint32_t a, uint32_t b, lf_vec middle, uint32_t slot)
{
    const lf_vertex *v = w->face->vertices.at;
    uint32_t low = LF_MIN(a, b), high = LF_MAX(a, b);
    lf_side_record side = {.locus = lf_line_record(w, v[low].uv, v[high].uv)};
    side.locus.surface |=
        (below_creases(w->face, v[a].uv, middle) & below_creases(w->face, v[b].uv, middle)) *
        LF_BELOW_U;
    side.nodes[0] = node_of(w, low, middle);
    side.nodes[1] = node_of(w, high, middle);
    side.edge = slot == LF_NONE ? new_rate(w) : slot;
    return add_side(w, side, (lf_side_measure){0, 0});
}

/* The three cells of a star come one after another, so a spoke is one of the latest sides. */
lf_side lf_spoke(lf_writer *w, uint32_t from, uint32_t to, lf_vec middle)
{
    uint32_t centre = LF_MAX(from, to), outer = LF_MIN(from, to), k = 0;
    if (w->star.centre != centre)
        w->star = (lf_star){.centre = centre};
    while (k < w->star.count && w->star.outer[k] != outer)
        k++;
    if (k == w->star.count) {
        w->star.outer[w->star.count++] = outer;
        w->star.sides[k] = straight_side(w, from, to, middle, LF_NONE);
    }
    return (lf_side){w->star.sides[k], from > to};
}

/* All the vertices of a pole are one point, so a vertex has one side to them. */
static lf_side pole_side(lf_writer *w, uint32_t vertex, uint32_t pole_vertex, lf_vec middle)
{
    lf_vertex *v = &w->face->vertices.at[vertex];
    const lf_vertex *pole = &w->face->vertices.at[pole_vertex];
    lf_vec end;
    lf_piece *piece = lf_way_to_pole(w->face, vertex, pole, &end);
    if (piece)
        return (lf_side){piece_side(w, piece, middle), piece->vertex[0] != vertex};
    int free = pole->pole - 1;
    uint32_t *known = &v->pole_sides[lf_part_of(end, 1 - free) > lf_part_of(v->uv, 1 - free)];
    uint32_t below = below_creases(w->face, v->uv, middle) & 1U << free;
    if (!*known || lf_is_on_crease(w->face, free, v->uv)) {
        lf_side_record side = {.locus = lf_line_record(w, v->uv, end)};
        side.locus.surface |= below * LF_BELOW_U;
        side.nodes[0] = node_of(w, vertex, middle);
        side.nodes[1] = add_node(w, pole, end, below);
        side.edge = *known ? w->base->sides.at[*known - 1].edge : new_rate(w);
        *known = 1 + add_side(w, side, (lf_side_measure){0, 0});
    }
    return (lf_side){*known - 1, false};
}

lf_side lf_side_on(lf_writer *w, uint32_t edge, lf_vec middle)
{
    const lf_face *face = w->face;
    const lf_cdt_edge *half = &face->cdt.edges.at[edge];
    uint32_t from = half->from, to = face->cdt.edges.at[lf_next(edge)].from;
    const lf_vertex *v = face->vertices.at;
    lf_piece *piece = lf_piece_on(face, edge);
    if (piece)
        return (lf_side){piece_side(w, piece, middle), piece->vertex[0] != from};
    if (v[to].pole && !v[from].pole)
        return pole_side(w, from, to, middle);
    if (v[from].pole && !v[to].pole) {
        lf_side side = pole_side(w, to, from, middle);
        return (lf_side){side.number, !side.backwards};
    }
    /* On a crease each cell has a side of its own, for its own normals, but they share a rate. */
    uint32_t known = w->edge_sides[half->twin];
    if (!known || half->tag)
        known = 1 + straight_side(w, from, to, middle,
                                  known ? w->base->sides.at[known - 1].edge : LF_NONE);
    w->edge_sides[edge] = known;
    return (lf_side){known - 1, from > to};
}
