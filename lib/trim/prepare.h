/* The base of trimmed faces: the coarse cells that the GPU refines, in the form that it reads. */
#ifndef LF_PREPARE_H
#define LF_PREPARE_H

#include "spline/spline.h"

#include <loft/faces.h>

/* As in cell.glsl. */
enum { LF_CELL_ROWS_IN_STEP = 16, LF_CELL_COLUMNS_IN_STEP = 512, LF_CELL_REVERSED = 32 };
enum { LF_SURFACE_REVERSED = 1, LF_BELOW_U = 2, LF_SURFACE_SHIFT = 3 }; /* as in faces.comp */

/* Where a node is, or the points of a side or of a cell's side 0 at a fraction s. The parameters
 * are `line` at s, plus the trim at s if there is one. The position is the edge at s if there is
 * one, and otherwise the surface at those parameters. Curves are splines or LF_NONE. */
typedef struct lf_record {
    /* A node: its position as floats, and whether it has one. A side: its two nodes, its edge, and
     * whether it is drawn. A cell: its four nodes. */
    uint32_t head[4];
    float line[4];
    uint32_t pcurve;
    float pcurve_range[2];
    uint32_t surface; /* flags, and the spline */
    uint32_t edge;
    float edge_range[2];
    uint32_t face;
} lf_record;

typedef struct lf_cell_record {
    lf_record record;
    uint32_t sides[4]; /* twice the side's number, plus 1 if it runs backwards */
    float top[4];      /* the parameters of corners 3 and 2 */
} lf_cell_record;

typedef struct lf_measure {
    float bend[3];
    uint32_t flags;
    float turn[2], bow[2];
    uint32_t edges[4];
    float low[4], high[4], side_bend[4], side_turn[4];
    float wedge[2], least[2];
} lf_measure;

/* A spline for the GPU, whose points there are relative to `origin`. */
typedef struct lf_placed_spline {
    lf_spline spline;
    lf_vec origin;
} lf_placed_spline;

typedef struct lf_prepared_faces {
    lf_vec origin;
    lf_box box;
    LF_ARRAY(lf_placed_spline) splines;
    LF_ARRAY(lf_cell_record) cells;
    LF_ARRAY(lf_measure) measures;
    LF_ARRAY(lf_record) sides, nodes;
    LF_ARRAY(uint32_t) rates; /* each is the same as the one that it names, which is no later */
    uint32_t *cell_start, *side_start; /* for each face, and their end */
    const char **errors;               /* for each face: why it was left out, or NULL */
} lf_prepared_faces;

/* Everything in `base` belongs to the arena. It fails only for want of memory. */
loft_status lf_prepare_faces(lf_arena *arena, const loft_faces_desc *desc, lf_prepared_faces *base);

#endif
