/* Writes the nodes and sides of a triangulated face into the base, each once. */
#ifndef LF_WRITE_H
#define LF_WRITE_H

#include "trim/face.h"
#include "trim/prepare.h"

typedef struct lf_side_measure {
    float bend, turn;
} lf_side_measure;

/* The spokes written so far from a vertex that was added inside a triangle. */
typedef struct lf_star {
    uint32_t centre, count, outer[3], sides[3];
} lf_star;

typedef struct lf_writer {
    lf_prepared_faces *base;
    lf_face *face;
    uint32_t number, surface;
    uint32_t first_side;
    LF_ARRAY(lf_side_measure) side_measures; /* from first_side on */
    uint32_t *edge_sides;                    /* for each half-edge: 1 + its side, or 0 */
    lf_star star;
} lf_writer;

/* A side as one cell sees it. */
typedef struct lf_side {
    uint32_t number;
    bool backwards;
} lf_side;

/* `middle` is a point of the cell that asks, which tells its side of any crease. */
lf_side lf_side_on(lf_writer *w, uint32_t edge, lf_vec middle);
lf_side lf_spoke(lf_writer *w, uint32_t from, uint32_t to, lf_vec middle);

/* A record for the straight line between two parameters. */
lf_locus lf_line_record(const lf_writer *w, lf_vec from, lf_vec to);
/* Makes a record follow a piece's trim. */
void lf_follow_pcurve(lf_writer *w, const lf_piece *piece, bool backwards, lf_locus *record);

/* Registers a spline, and gives its number. */
uint32_t lf_place_spline(lf_writer *w, const lf_spline *spline, lf_vec origin);

/* Makes two rates one. Once all faces are written, lf_settle_rates() puts that into effect. */
void lf_link_rates(lf_prepared_faces *base, uint32_t a, uint32_t b);
void lf_settle_rates(lf_prepared_faces *base);

/* cells.c */
void lf_write_cells(lf_prepared_faces *base, lf_face *face, uint32_t number);

#endif
