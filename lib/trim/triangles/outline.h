/* An outline is some half-edges that could become a cell, in one of the ways that they could. */
#ifndef LF_OUTLINE_H
#define LF_OUTLINE_H

#include "trim/cell.h"

/* A triangle or a quadrilateral, counter-clockwise from the side that will be the cell's bottom. */
typedef struct lf_outline {
    int count;
    uint32_t vertices[4];
    uint32_t halves[4]; /* from each vertex to the next; LF_NONE for a spoke */
    int collapsed;      /* as in lf_cell */
} lf_outline;

/* A triangle has a fourth side, which is one point in space: at its pole if it has one.
 * In a fan, that side is opposite the bottom. In a wedge it is side 1 or 3, so the bottom and the
 * top meet there. */
lf_outline lf_fan_on(const lf_face *face, uint32_t bottom);
lf_outline lf_wedge_on(const lf_face *face, uint32_t bottom, int collapsed);
/* The two triangles beside a diagonal. Its bottom is curved if any side is. */
lf_outline lf_quadrilateral_round(const lf_face *face, uint32_t diagonal);

/* The cell, without its fold rates. */
lf_cell lf_cell_of(const lf_face *face, lf_outline outline);

/* The piece that a half-edge has or stands for, or NULL. */
lf_piece *lf_piece_for(const lf_face *face, uint32_t half);
/* The same if it is curved, and otherwise NULL. */
const lf_piece *lf_curve_on(const lf_face *face, uint32_t half);

bool lf_touches_pole(const lf_face *face, uint32_t triangle);

/* Whether a cell's sides 1 and 3 are straight, and its columns keep their order from the bottom to
 * the top. It then covers its part of (u, v) once, at any rate that the two share. */
bool lf_is_regular(const lf_face *face, const lf_cell *cell);

/* The regular wedges that a triangle with a curved side could be. Gives how many there are. */
int lf_list_wedges(const lf_face *face, uint32_t triangle, lf_cell wedges[2]);

#endif
