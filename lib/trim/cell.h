/* A face's cells as they lie in its parameters, and the rates that keep them from folding. */
#ifndef LF_CELL_H
#define LF_CELL_H

#include "trim/face.h"

/* Direction 0 is along the rows of a cell, and 1 is up its columns. The rate n in one direction
 * must be at least `least`, sqrt(bow m) and wedge m, where m is the rate in the other. */
typedef struct lf_fold_rates {
    float least[2], bow[2], wedge[2];
    bool in_step[2]; /* the inside and both sides must have one rate */
    bool strained; /* it needs so many triangles, or no rates would do, that it is better divided */
} lf_fold_rates;

/* Straight lines from side 0, which may follow a curved piece, to side 2. */
struct lf_cell {
    lf_vec corners[4];
    uint32_t edges[4];    /* each side's half-edge, or LF_NONE if it is collapsed or a spoke */
    uint32_t vertices[4]; /* at the start of each side */
    int collapsed;        /* the side that is one point in space, or 0 */
    bool backwards;       /* side 0 runs against the piece */
    const lf_piece *curve;
    lf_fold_rates fold_rates;
};

static inline lf_vec lf_cell_middle(const lf_cell *q)
{
    return lf_scale(
        lf_add(lf_add(q->corners[0], q->corners[1]), lf_add(q->corners[2], q->corners[3])), 0.25);
}

static inline lf_box lf_cell_box(const lf_cell *q)
{
    lf_box box = LF_EMPTY_BOX;
    for (int k = 0; k < 4; k++)
        lf_box_add(&box, q->corners[k]);
    return box;
}

/* Where the column that starts at a fraction x of side 0 meets side 2. */
static inline lf_vec lf_cell_top(const lf_cell *q, double x)
{
    return lf_add_scaled(q->corners[3], lf_sub(q->corners[2], q->corners[3]), x);
}

/* The pole at a cell's collapsed side, or NULL. */
static inline const lf_vertex *lf_cell_pole(const lf_face *face, const lf_cell *q)
{
    const lf_vertex *vertex = &face->vertices.at[q->vertices[q->collapsed]];
    return q->collapsed && vertex->pole ? vertex : NULL;
}

/* In a cell this many times longer than wide, rounding and gaps in a file can pass for the width.
 */
#define LF_THIN 300

/* gather.c: gathers the triangles into face->cells. */
void lf_form_cells(lf_face *face);

/* fold_rates.c */
lf_fold_rates lf_measure_fold_rates(const lf_face *face, const lf_cell *cell);

/* The quadrilaterals that a cell needs at any tolerance. */
static inline float lf_fold_rates_cost(const lf_fold_rates *fold_rates)
{
    return ceilf(fold_rates->least[0]) * ceilf(fold_rates->least[1]);
}

/* refine.c: divides the face at its costly cells. True if it must be triangulated again. */
bool lf_refine_cells(lf_face *face);

#endif
