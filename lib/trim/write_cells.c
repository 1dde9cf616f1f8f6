/* Writes a face's cells into the base, and measures how each curvatures. */
#include "trim/cell.h"
#include "trim/edge_uses.h"
#include "trim/write.h"

/* Curvature is sampled, not bounded, and is that of small triangles; this covers both. */
#define MARGIN 1.2

static lf_vec largest_parts(lf_vec a, lf_vec b)
{
    return (lf_vec){fmax(fabs(a.x), fabs(b.x)), fmax(fabs(a.y), fabs(b.y)), 0};
}

static lf_measure measure_cell(const lf_writer *w, const lf_cell *q)
{
    const lf_vec *corners = q->corners;
    lf_box box = lf_cell_box(q);
    /* The most that u and v change along the cell and up it. */
    lf_vec along = largest_parts(lf_sub(corners[1], corners[0]), lf_sub(corners[2], corners[3]));
    lf_vec up = largest_parts(lf_sub(corners[3], corners[0]), lf_sub(corners[2], corners[1]));
    for (int k = 0; q->curve && k < 4; k++) {
        lf_box_add(&box, q->curve->uv[k]);
        along = largest_parts(largest_parts(along, q->curve->slope[k % 2]),
                              lf_scale(lf_sub(q->curve->uv[k + 1], q->curve->uv[k]), 4));
        lf_vec top = lf_cell_top(q, q->backwards ? 1 - k / 4.0 : k / 4.0);
        up = largest_parts(up, lf_sub(top, q->curve->uv[k]));
    }
    lf_curvature bend = lf_curvature_within(w->face, box);
    lf_measure m = {.bend = {(float)(MARGIN * lf_bend_along(bend, along, along)),
                             (float)(MARGIN * lf_bend_along(bend, along, up)),
                             (float)(MARGIN * lf_bend_along(bend, up, up))}};
    m.turn[0] = (float)fmin(hypot(bend.turn[0] * along.x, bend.turn[1] * along.y), 2 * LF_MAX_TURN);
    m.turn[1] = (float)fmin(hypot(bend.turn[0] * up.x, bend.turn[1] * up.y), 2 * LF_MAX_TURN);
    return m;
}

static void set_box(const lf_writer *w, const lf_cell *q, lf_face_measure *m)
{
    lf_box box = LF_EMPTY_BOX;
    double bulge = m->cell.bend[0] + 2 * m->cell.bend[1] + m->cell.bend[2], side_bulge = 0;
    for (int k = 0; k < 4; k++)
        lf_box_add(&box, w->face->vertices.at[q->vertices[k]].at);
    for (int k = 0; k < 4; k++)
        side_bulge = fmax(side_bulge, m->side_bend[k]);
    lf_vec pad = lf_scale((lf_vec){1, 1, 1}, (bulge + side_bulge) / 8);
    box = (lf_box){lf_sub(box.low, pad), lf_add(box.high, pad)};
    lf_box_add(&w->base->box, box.low);
    lf_box_add(&w->base->box, box.high);
    lf_vec low = lf_sub(box.low, w->base->origin), high = lf_sub(box.high, w->base->origin);
    memcpy(m->cell.low, (float[]){(float)low.x, (float)low.y, (float)low.z}, sizeof m->cell.low);
    memcpy(m->cell.high, (float[]){(float)high.x, (float)high.y, (float)high.z},
           sizeof m->cell.high);
}

static void add_cell(lf_writer *w, const lf_cell *q)
{
    lf_prepared_faces *base = w->base;
    lf_cell_record cell = {.bottom = lf_line_record(w, q->corners[0], q->corners[1])};
    lf_locus top = lf_line_record(w, q->corners[3], q->corners[2]);
    memcpy(cell.top_from, top.from, sizeof top.from);
    memcpy(cell.top_to, top.to, sizeof top.to);
    if (q->curve)
        lf_follow_pcurve(w, q->curve, q->backwards, &cell.bottom);
    lf_face_measure m = {.cell = measure_cell(w, q)};
    m.cell.flags = (q->collapsed ? 1U << q->collapsed : 0U) |
                   (q->fold_rates.in_step[0] ? LF_CELL_ROWS_IN_STEP : 0U) |
                   (q->fold_rates.in_step[1] ? LF_CELL_COLUMNS_IN_STEP : 0U) |
                   (w->face->desc->reversed ? LF_CELL_REVERSED : 0U);
    for (int d = 0; d < 2; d++) {
        m.cell.bow[d] = q->fold_rates.bow[d];
        m.wedge[d] = q->fold_rates.wedge[d];
        m.least[d] = q->fold_rates.least[d];
    }

    lf_vec middle = lf_cell_middle(q);
    for (int k = 0; k < 4; k++) {
        if (k && k == q->collapsed) {
            cell.nodes[k] = base->sides.at[cell.sides[k - 1] / 2].nodes[1 - cell.sides[k - 1] % 2];
            continue;
        }
        lf_side side = q->edges[k] != LF_NONE
                           ? lf_side_on(w, q->edges[k], middle)
                           : lf_spoke(w, q->vertices[k], q->vertices[(k + 1) % 4], middle);
        const lf_side_record *record = &base->sides.at[side.number];
        lf_side_measure own = w->side_measures.at[side.number - w->first_side];
        cell.sides[k] = 2 * side.number + side.backwards;
        cell.nodes[k] = record->nodes[side.backwards];
        m.cell.edges[k] = record->edge;
        m.side_bend[k] = (float)MARGIN * own.bend;
        m.side_turn[k] = own.turn;
    }
    for (int d = 0; d < 2; d++)
        if (q->fold_rates.in_step[d] && (!q->collapsed || q->collapsed % 2 != d))
            lf_link_rates(base, m.cell.edges[d], m.cell.edges[d + 2]);
    set_box(w, q, &m);
    LF_PUSH(w->face->model->arena, base->cells, cell);
    LF_PUSH(w->face->model->arena, base->measures, m);
}

void lf_write_cells(lf_prepared_faces *base, lf_face *face, uint32_t number)
{
    lf_writer w = {
        .base = base, .face = face, .number = number, .first_side = (uint32_t)base->sides.count};
    w.surface =
        lf_place_spline(&w, &face->spline, base->origin) << LF_SURFACE_SHIFT | face->desc->reversed;
    w.edge_sides = lf_arena_alloc(&face->scratch, face->cdt.edges.count, sizeof *w.edge_sides);
    for (lf_vertex *v = face->vertices.at + LF_CDT_FRAME;
         v < face->vertices.at + face->vertices.count; v++)
        v->at = v->corner != LF_NONE ? lf_model_vertex_at(face->model, v->corner)
                                     : lf_face_jet(face, v->uv, 0).point;

    for (size_t i = 0; i < face->cells.count; i++)
        add_cell(&w, &face->cells.at[i]);
}
