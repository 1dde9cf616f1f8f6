/* Estimates the triangles that a cell will take at a typical request, to choose between cells. */
#include "trim/cell.h"
#include "trim/cells/measure.h"

/* The segments that a curved rail needs for its own sake, from how far its middle is off its chord.
 */
static double rail_rate(const lf_face *face, const lf_cell *cell, int rail, double tolerance)
{
    if (!cell->rails[rail].piece)
        return 1;
    lf_vec start = lf_rail_point(cell, rail, 0);
    lf_vec chord = lf_in_space(face, lf_sub(lf_rail_point(cell, rail, LF_PIECE_END), start));
    lf_vec middle = lf_in_space(face, lf_sub(lf_rail_point(cell, rail, LF_PIECE_MIDDLE), start));
    return sqrt(fabs(lf_cross2(lf_unit(chord), middle)) / tolerance);
}

/* It follows rates_for() and request_of() in the shaders. The suite "estimates" compares them. */
static void estimate_rates(const lf_face *face, const lf_cell *cell, double rates[2])
{
    double tolerance = LF_TYPICAL_TOLERANCE * face->topology->model_size;
    lf_measure measure = lf_measure_cell(face, cell);
    double twist = measure.bend[1] / (8 * tolerance);
    const double bend[2] = {measure.bend[0] / (8 * tolerance), measure.bend[2] / (8 * tolerance)};
    int low = bend[1] < bend[0]; /* the direction that needs fewer segments */
    double ratio = sqrt((bend[low] + 0.01 * twist + 1e-9) / (bend[!low] + 0.01 * twist + 1e-9));
    rates[low] = lf_max(ceil(sqrt(2 * bend[low] + 2 * twist * ratio)), 1);
    double room = 1 - bend[low] / (rates[low] * rates[low]), mixed = twist / rates[low];
    rates[!low] = (mixed + sqrt(mixed * mixed + bend[!low] * room)) / room;

    const lf_fold_rates *folds = &cell->fold_rates;
    for (int d = 0; d < 2; d++)
        rates[d] = lf_max(lf_max(rates[d], measure.turn[d] / LF_TYPICAL_ANGLE),
                          lf_max(folds->least[d], 1));
    for (int rail = LF_BOTTOM; rail <= LF_TOP && folds->in_step[0]; rail++)
        rates[0] = lf_max(rates[0], rail_rate(face, cell, rail, tolerance));
    const double other[2] = {lf_max(ceil(rates[1]), 2), lf_max(ceil(rates[0]), 2)};
    for (int d = 0; d < 2; d++) {
        double for_folds = lf_max(sqrt(folds->bow[d] * other[d]), folds->wedge[d] * other[d]);
        rates[d] = ceil(lf_max(rates[d], lf_min(for_folds, folds->ample[d])));
    }
}

/* Each inner vertex makes two triangles. Each segment of a side makes one here, and one in the cell
 * beyond, unless a curved rail would have had it anyway. */
double lf_cell_cost(const lf_face *face, const lf_cell *cell)
{
    double rates[2];
    estimate_rates(face, cell, rates);
    double cost = 2 * (rates[0] - 1) * (rates[1] - 1) + (cell->collapsed ? 1 : 2);
    for (int side = 0; side < 4; side++)
        if (!cell->collapsed || side != cell->collapsed)
            cost += LF_SIDE_SEGMENT_COST * (rates[side % 2] - 1);
    return cell->fold_rates.strained ? LF_STRAIN_COST * cost : cost;
}

double lf_inner_vertices(const lf_face *face, const lf_cell *cell)
{
    double rates[2];
    estimate_rates(face, cell, rates);
    return (rates[0] - 1) * (rates[1] - 1);
}
