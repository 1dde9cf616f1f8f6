/* A face's cells as they lie in its parameters, and the rates that keep them from folding.
 * shaders/shared/records.h shows how a cell's corners, sides and directions are numbered. */
#ifndef LF_CELL_H
#define LF_CELL_H

#include "trim/face.h"

/* What a cell needs in each direction so that none of its triangles folds. With n as the rate in
 * that direction and m as the rate in the other:
 *
 *     n >= least,    n >= sqrt(bow m),    n >= wedge m.
 *
 * Or else n >= ample, at which any fold is too narrow to matter. */
typedef struct lf_fold_rates {
    float least[2], bow[2], wedge[2], ample[2];
    bool in_step[2]; /* the inside and both sides must have one rate */
    /* `least`, `bow` and `wedge` if neither direction were in step. `least` is 0 if that is not
     * known. */
    float out_of_step[3][2];
    bool strained; /* it needs so many triangles, or no rates would do, that it is better divided */
} lf_fold_rates;

/* A cell's rails are its bottom (side 0) and its top (side 2). Both run the way that its rows do.
 */
enum { LF_BOTTOM, LF_TOP };

typedef struct lf_rail {
    const lf_piece *piece; /* NULL if the rail is straight */
    bool backwards;        /* it runs against that piece */
} lf_rail;

/* Its columns are straight lines from one rail to the other. */
struct lf_cell {
    lf_vec corners[4];
    uint32_t halves[4];   /* each side's half-edge, or LF_NONE if it is collapsed or a spoke */
    uint32_t vertices[4]; /* at the corners */
    int collapsed; /* the side that is one point in space; 0 for none, as the bottom never is */
    lf_rail rails[2];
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

static inline bool lf_has_curved_rail(const lf_cell *cell)
{
    return cell->rails[LF_BOTTOM].piece || cell->rails[LF_TOP].piece;
}

/* `end` is 0 or 1. */
static inline lf_vec lf_rail_end(const lf_cell *cell, int rail, int end)
{
    return cell->corners[rail == LF_TOP ? 3 - end : end];
}

static inline lf_vec lf_rail_chord(const lf_cell *cell, int rail)
{
    return lf_sub(lf_rail_end(cell, rail, 1), lf_rail_end(cell, rail, 0));
}

/* At one of a piece's samples, from 0 to LF_PIECE_END. */
static inline lf_vec lf_rail_point(const lf_cell *cell, int rail, int quarter)
{
    const lf_rail *r = &cell->rails[rail];
    if (r->piece)
        return r->piece->uv[r->backwards ? LF_PIECE_END - quarter : quarter];
    return lf_add_scaled(lf_rail_end(cell, rail, 0), lf_rail_chord(cell, rail),
                         (double)quarter / LF_PIECE_END);
}

/* The derivative at an end, by the fraction of the rail. */
static inline lf_vec lf_rail_slope(const lf_cell *cell, int rail, int end)
{
    const lf_rail *r = &cell->rails[rail];
    if (!r->piece)
        return lf_rail_chord(cell, rail);
    return r->backwards ? lf_scale(r->piece->slope[1 - end], -1) : r->piece->slope[end];
}

/* The pole at a cell's collapsed side, or NULL. */
static inline const lf_vertex *lf_cell_pole(const lf_face *face, const lf_cell *cell)
{
    const lf_vertex *vertex = &face->base.vertices.at[cell->vertices[cell->collapsed]];
    return cell->collapsed && vertex->on_pole ? vertex : NULL;
}

/* fold_rates.c */
lf_fold_rates lf_find_fold_rates(const lf_face *face, const lf_cell *cell);

/* cell_cost.c: about how many triangles it will take. It needs the fold rates. */
double lf_cell_cost(const lf_face *face, const lf_cell *cell);

/* About how many vertices it will have inside. */
double lf_inner_vertices(const lf_face *face, const lf_cell *cell);

/* The quadrilaterals that a cell needs at any tolerance. */
static inline float lf_least_cost(const lf_fold_rates *rates)
{
    return ceilf(rates->least[0]) * ceilf(rates->least[1]);
}

#endif
