#include "tess/sets/place_cluster.h"

/* Equal points stay equal, so shared edges keep the same bits in all their faces. */
static void shift_point(float point[3], lf_vec shift)
{
    for (int k = 0; k < 3; k++)
        point[k] = (float)((double)point[k] + lf_component(shift, k));
}

static void place_cell(lf_face_cell *cell, const lf_cluster_place *place)
{
    lf_measure *measure = &cell->measure.cell;
    cell->record.bottom.face += place->first_face;
    for (int k = 0; k < 4; k++) {
        cell->record.nodes[k] += place->first_node;
        measure->rate_slots[k] += place->first_slot;
    }
    shift_point(measure->low, place->shift);
    shift_point(measure->high, place->shift);
}

static void place_side(lf_side_record *side, const lf_cluster_place *place)
{
    side->locus.face += place->first_face;
    side->nodes[0] += place->first_node;
    side->nodes[1] += place->first_node;
    side->rate_slot += place->first_slot;
    if ((side->line & LF_LINE_MASK) >= LF_FIRST_EDGE_LINE)
        side->line += place->first_edge;
}

/* Gives the entries that it takes. */
static uint32_t place_spline(lf_spline_record *spline, const lf_cluster_place *place)
{
    if (!(spline->orders & LF_IS_PCURVE))
        shift_point(spline->centre, place->shift);
    uint32_t span_points =
        (spline->orders & LF_ORDER_MASK) * (spline->orders >> LF_ORDER_BITS & LF_ORDER_MASK);
    return spline->first_point + spline->spans[0] * spline->spans[1] * span_points;
}

void lf_place_cluster(const lf_cluster *cluster, const lf_cluster_place *place,
                      lf_record_entry *records)
{
    lf_face_cell *cells = (lf_face_cell *)(records + lf_cells_at(cluster));
    for (uint32_t k = 0; k < cluster->cells; k++)
        place_cell(&cells[k], place);
    lf_side_record *sides = (lf_side_record *)(records + lf_sides_at(cluster));
    for (uint32_t k = 0; k < cluster->sides; k++)
        place_side(&sides[k], place);
    lf_node_record *nodes = (lf_node_record *)(records + lf_nodes_at(cluster));
    for (uint32_t k = 0; k < cluster->nodes; k++) {
        nodes[k].locus.face += place->first_face;
        shift_point(nodes[k].position, place->shift);
    }
    for (uint32_t entry = lf_splines_at(cluster); entry < cluster->entries;)
        entry += place_spline((lf_spline_record *)(records + entry), place);
}
