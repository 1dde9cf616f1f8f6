/* Writes a face's cells, with the measures that the planner reads. */
#include "trim/cells/measure.h"
#include "trim/triangles/half_edges.h"
#include "trim/write/write.h"

#include <stdlib.h>

static void store_floats(lf_vec v, float *floats)
{
    floats[0] = (float)v.x;
    floats[1] = (float)v.y;
    floats[2] = (float)v.z;
}

/* A box round the corners, widened by the most that the cell can bulge from them. That is its error
 * at a rate of 1: (uu + 2 uv + vv + the most of a side) / 8. */
static void set_box(const lf_writer *w, const lf_cell *cell, lf_face_measure *measure)
{
    lf_box box = LF_EMPTY_BOX;
    double side_bend = 0;
    for (int k = 0; k < 4; k++) {
        lf_box_add(&box, w->face->base.vertices.at[cell->vertices[k]].at);
        side_bend = lf_max(side_bend, measure->side_bend[k]);
    }
    const float *bend = measure->cell.bend;
    double inner_bend = bend[0] + 2 * bend[1] + bend[2];
    double bulge = (inner_bend + side_bend) / 8;
    box = lf_box_widened(box, bulge);

    lf_box_include(&w->records->box, box);
    store_floats(lf_sub(box.low, w->face->topology->origin), measure->cell.low);
    store_floats(lf_sub(box.high, w->face->topology->origin), measure->cell.high);
}

/* How far the edges along a cell may be off its surface. */
static float stray_of(const lf_face *face, const lf_cell *cell)
{
    const double margin = 2; /* on the noise, which is known at only three points of an edge */
    double most = 0;
    for (int k = 0; k < 4; k++) {
        const lf_piece *piece =
            cell->halves[k] == LF_NONE ? NULL : lf_piece_on(face, cell->halves[k]);
        if (piece)
            most = lf_max(
                most, lf_max(margin * lf_use_of(face, piece)->noise, lf_tolerance_of(face, piece)));
    }
    return (float)most;
}

static uint32_t flags_of(const lf_writer *w, const lf_cell *cell)
{
    uint32_t flags = cell->collapsed ? 1U << cell->collapsed : 0;
    if (cell->fold_rates.in_step[0])
        flags |= LF_CELL_ROWS_IN_STEP;
    if (cell->fold_rates.in_step[1])
        flags |= LF_CELL_COLUMNS_IN_STEP;
    if (w->surface & LF_SURFACE_REVERSED)
        flags |= LF_CELL_REVERSED;
    return flags;
}

/* Writes the cell's sides if they are new. */
static void find_sides(lf_writer *w, const lf_cell *cell, lf_side sides[4])
{
    lf_vec middle = lf_cell_middle(cell);
    for (int k = 0; k < 4; k++) {
        if (cell->halves[k] != LF_NONE)
            sides[k] = lf_side_on(w, cell->halves[k], middle);
        else if (!cell->collapsed || k != cell->collapsed)
            sides[k] = lf_spoke(w, cell->vertices[k], cell->vertices[(k + 1) % 4], middle);
    }
}

/* Fills in what a cell's record and measure say of its sides. */
static void name_sides(const lf_writer *w, const lf_cell *cell, const lf_side sides[4],
                       lf_cell_record *record, lf_face_measure *measure)
{
    uint32_t reached = LF_NONE; /* the node that the side before ended at */
    for (int k = 0; k < 4; k++) {
        if (cell->collapsed && k == cell->collapsed) {
            record->nodes[k] = reached;
            continue;
        }
        lf_side side = sides[k];
        const lf_side_record *written = &w->records->sides.at[side.number];
        record->sides[k] = 2 * side.number + side.backwards;
        record->nodes[k] = written->nodes[side.backwards];
        reached = written->nodes[!side.backwards];

        lf_side_measure own = w->side_measures.at[side.number];
        measure->cell.rate_slots[k] = written->rate_slot;
        measure->side_bend[k] = (float)LF_BEND_MARGIN * own.bend;
        measure->side_turn[k] = own.turn;
    }
}

static lf_locus locus_of_rail(lf_writer *w, const lf_cell *cell, int rail)
{
    lf_locus locus = lf_straight_locus(w, lf_rail_end(cell, rail, 0), lf_rail_end(cell, rail, 1));
    if (cell->rails[rail].piece)
        lf_follow_pcurve(w, cell->rails[rail].piece, cell->rails[rail].backwards, &locus);
    return locus;
}

/* The upper halves of two floats that are not negative, rounded up. */
static uint32_t pack_rates(const float rates[2])
{
    uint32_t first = lf_float_bits(rates[0]) + LF_HALF_MASK;
    uint32_t second = lf_float_bits(rates[1]) + LF_HALF_MASK;
    return first >> LF_HALF_BITS | (second & ~(uint32_t)LF_HALF_MASK);
}

static void add_cell(lf_writer *w, const lf_cell *cell, const lf_side sides[4], lf_measure inside)
{
    lf_cell_record record = {.bottom = locus_of_rail(w, cell, LF_BOTTOM)};
    lf_locus top = locus_of_rail(w, cell, LF_TOP);
    memcpy(record.top_from, top.from, sizeof top.from);
    memcpy(record.top_to, top.to, sizeof top.to);
    record.bottom.edge = top.pcurve;
    memcpy(record.bottom.edge_range, top.pcurve_range, sizeof top.pcurve_range);

    lf_face_measure measure = {.cell = inside};
    measure.cell.flags = flags_of(w, cell);
    name_sides(w, cell, sides, &record, &measure);
    set_box(w, cell, &measure);

    const lf_fold_rates *rates = &cell->fold_rates;
    const uint32_t *slots = measure.cell.rate_slots;
    for (int d = 0; d < 2; d++) {
        measure.cell.bow[d] = rates->bow[d];
        measure.wedge[d] = rates->wedge[d];
        measure.least[d] = rates->least[d];
        bool has_both_sides = !cell->collapsed || cell->collapsed % 2 != d;
        if (rates->in_step[d] && has_both_sides)
            LF_PUSH(w->face->arena, w->records->links, (lf_slot_link){{slots[d], slots[d + 2]}});
    }
    for (int k = 0; k < 3; k++)
        measure.out_of_step[k] = pack_rates(rates->out_of_step[k]);
    measure.ample = pack_rates(rates->ample);
    LF_PUSH(w->face->arena, w->records->cells, record);
    LF_PUSH(w->face->arena, w->records->measures, measure);
}

void lf_write_flat_cell(lf_writer *w, const uint32_t vertices[3], const lf_side sides[3])
{
    lf_cell cell = {.vertices = {vertices[0], vertices[1], vertices[2], vertices[2]},
                    .collapsed = 2};
    for (int k = 0; k < 4; k++)
        cell.corners[k] = w->face->base.vertices.at[cell.vertices[k]].uv;
    add_cell(w, &cell, (lf_side[]){sides[0], sides[1], {0}, sides[2]}, (lf_measure){0});
}

void lf_write_cell(lf_writer *w, const lf_cell *cell)
{
    int winding = w->face->base.winding[cell->halves[0] / 3];
    uint32_t turn = winding < 0 ? LF_SURFACE_REVERSED : 0U;
    lf_side sides[4] = {{0}};
    w->surface ^= turn;
    find_sides(w, cell, sides);
    lf_measure inside = lf_measure_cell(w->face, cell);
    inside.stray = stray_of(w->face, cell);
    for (int k = 0; k < abs(winding); k++)
        add_cell(w, cell, sides, inside);
    w->surface ^= turn;
}
