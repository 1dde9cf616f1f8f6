/* A face's cells as they lie in its parameters, and the rates that keep them from folding.
 * shaders/shared/records.h shows how a cell's corners, sides and directions are numbered. */
#ifndef LF_CELL_H
#define LF_CELL_H

#include "trim/face.h"

/* What a cell needs in each direction so that none of its triangles folds. With n as the rate in
 * that direction and m as the rate in the other:
 *
 *     n >= least,    n >= sqrt(bow m),    n >= wedge m. */
typedef struct lf_fold_rates {
    float least[2], bow[2], wedge[2];
    bool in_step[2]; /* the inside and both sides must have one rate */
    bool strained; /* it needs so many triangles, or no rates would do, that it is better divided */
} lf_fold_rates;

/* Its columns are straight lines from the bottom (side 0), which may follow a curved piece, to the
 * top (side 2). */
struct lf_cell {
    lf_vec corners[4];
    uint32_t halves[4];   /* each side's half-edge, or LF_NONE if it is collapsed or a spoke */
    uint32_t vertices[4]; /* at the corners */
    int collapsed; /* the side that is one point in space; 0 for none, as the bottom never is */
    const lf_piece *curved_bottom; /* or NULL */
    bool backwards;                /* the bottom runs against that piece */
    lf_fold_rates fold_rates;
};

static inline lf_vec lf_cell_middle(const lf_cell *cell)
{
    const lf_vec *c = cell->corners;
    return lf_scale(lf_add(lf_add(c[0], c[1]), lf_add(c[2], c[3])), 0.25);
}

/* Round its corners. */
static inline lf_box lf_cell_box(const lf_cell *cell)
{
    lf_box box = LF_EMPTY_BOX;
    for (int k = 0; k < 4; k++)
        lf_box_add(&box, cell->corners[k]);
    return box;
}

/* From corner 0 to corner 1. */
static inline lf_vec lf_bottom_chord(const lf_cell *cell)
{
    return lf_sub(cell->corners[1], cell->corners[0]);
}

/* From corner 3 to corner 2. */
static inline lf_vec lf_top_chord(const lf_cell *cell)
{
    return lf_sub(cell->corners[2], cell->corners[3]);
}

/* Where the column that starts at a fraction x of the bottom meets the top. */
static inline lf_vec lf_cell_top(const lf_cell *cell, double x)
{
    return lf_add_scaled(cell->corners[3], lf_top_chord(cell), x);
}

/* The pole at a cell's collapsed side, or NULL. */
static inline const lf_vertex *lf_cell_pole(const lf_face *face, const lf_cell *cell)
{
    const lf_vertex *vertex = &face->vertices.at[cell->vertices[cell->collapsed]];
    return cell->collapsed && vertex->on_pole ? vertex : NULL;
}

/* fold_rates.c */
lf_fold_rates lf_find_fold_rates(const lf_face *face, const lf_cell *cell);

/* The quadrilaterals that a cell needs at any tolerance. */
static inline float lf_least_cost(const lf_fold_rates *rates)
{
    return ceilf(rates->least[0]) * ceilf(rates->least[1]);
}

#endif
