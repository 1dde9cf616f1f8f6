/* How much a face's cells and pieces bend and turn. The planner chooses rates from this. */
#ifndef LF_MEASURE_H
#define LF_MEASURE_H

#include "trim/cell.h"

/* Fills in `bend` and `turn`. */
lf_measure lf_measure_cell(const lf_face *face, const lf_cell *cell);

/* Of the curve that gives the piece's positions: its edge's, or else its pcurve on the surface. */
lf_side_measure lf_measure_piece(const lf_face *face, const lf_piece *piece);

#endif
