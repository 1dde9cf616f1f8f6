/* Writes a face's cells, sides and nodes as records, each once. shaders/shared/records.h has them.
 */
#ifndef LF_WRITE_H
#define LF_WRITE_H

#include "trim/face.h"

/* The spokes written so far from the centre of a star. */
typedef struct lf_star {
    uint32_t centre, count;
    uint32_t outer[3], sides[3]; /* each spoke's other vertex, and its record */
} lf_star;

typedef struct lf_writer {
    lf_face_records *records;
    lf_face *face;
    uint32_t surface; /* as in lf_locus, for the cell that is being written */
    LF_ARRAY(lf_side_measure) side_measures; /* for each side */
    uint32_t *half_sides;                    /* for each half-edge: its side, or LF_NONE */
    lf_star star;
} lf_writer;

/* ---- write_loci.c ---- */

/* Adds the face's surface to the splines for the GPU, and gives its number. */
uint32_t lf_place_surface(lf_writer *w);

/* The straight line between two points of the face. */
lf_locus lf_straight_locus(const lf_writer *w, lf_vec from, lf_vec to);
/* Makes a locus follow a piece's pcurve. */
void lf_follow_pcurve(lf_writer *w, const lf_piece *piece, bool backwards, lf_locus *locus);
/* Makes it take its positions from an edge that has a curve, the way that the edge runs. */
void lf_follow_edge(lf_course course, lf_locus *locus);

/* ---- write_sides.c ---- */

/* A side as one cell sees it. */
typedef struct lf_side {
    uint32_t number;
    bool backwards;
} lf_side;

/* The side on a half-edge, or between two vertices of a star. It is written if it is new.
 * `middle` is a point of the cell that asks, which tells its side of any crease. */
lf_side lf_side_on(lf_writer *w, uint32_t half, lf_vec middle);
lf_side lf_spoke(lf_writer *w, uint32_t from, uint32_t to, lf_vec middle);

/* The side along a piece, from its vertex `from`; and a new straight side between two vertices. */
lf_side lf_piece_side(lf_writer *w, lf_piece *piece, uint32_t from, lf_vec middle);
lf_side lf_new_side(lf_writer *w, uint32_t from, uint32_t to, lf_vec middle);

/* ---- write_cells.c ---- */

/* Writes it as many times as its winding number says, and turned over if that is negative. */
void lf_write_cell(lf_writer *w, const lf_cell *cell);
/* A triangle with these sides, from these vertices on, whose inside is not refined. */
void lf_write_flat_cell(lf_writer *w, const uint32_t vertices[3], const lf_side sides[3]);

/* ---- write_fillers.c ---- */

/* Closes the gaps between the face's cells and its pieces. */
void lf_write_fillers(lf_writer *w);

#endif
