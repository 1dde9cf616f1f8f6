/* Sewing: finding where a model's surfaces meet, and giving them shared edges there.
 *
 * A sheet is a surface or a face. A border is one of its trims, or one side of its domain. Borders
 * are divided into parts at their kinks, and wherever another border ends on them. Two parts with
 * the same ends and the same course are a match, and get one edge. */
#ifndef LF_SEW_H
#define LF_SEW_H

#include "io/model.h"
#include "spline/shapes.h"

#define LF_SEWING_GAP 2e-5 /* of the model's size: points this close are one */

typedef struct lf_sheet {
    loft_face face; /* a surface is a face with no loops */
    loft_label label;
    lf_surface surface;
    size_t first_part, end_part;
    bool meets_another;
} lf_sheet;

#define LF_OWN_BORDER UINT32_MAX /* in place of a loop's number */

typedef struct lf_border {
    uint32_t sheet, loop;
    loft_curve trim;
    lf_path pcurve;
    int along;       /* it runs evenly in u (0) or in v (1), within the domain; or -1 */
    lf_vec *samples; /* in space, at equal steps */
    uint32_t steps;
    lf_box box;
} lf_border;

typedef struct lf_border_part {
    const lf_border *border;
    double t[2];          /* fractions of the border */
    uint32_t vertices[2]; /* there */
    bool collapsed;       /* it is one point */
    size_t leader;        /* the part that gives its match an edge; itself if it has no match */
    uint32_t matches;     /* in a leader: the parts that it leads, itself included */
    const loft_edge *edge;
} lf_border_part;

typedef struct lf_sewing {
    lf_io_model *model;
    lf_arena *scratch;
    LF_ARRAY(lf_sheet) sheets; /* the model's faces, and then its surfaces */
    LF_ARRAY(lf_border) borders;
    LF_ARRAY(lf_vec) vertices;
    LF_ARRAY(lf_border_part) parts; /* in the order of sheets, loops and trims */
    double gap;
    uint64_t effort;
} lf_sewing;

/* sew_borders.c: lists the sheets and their borders, and sets the gap. */
void lf_list_borders(lf_sewing *s);
/* A point in space, and the derivative by the fraction. */
lf_jet lf_border_jet(const lf_sewing *s, const lf_border *border, double t);
/* The fraction between t0 and t1 that is nearest to a point. */
double lf_nearest_on_border(lf_sewing *s, const lf_border *border, double t0, double t1,
                            lf_vec point);
/* Counts work against the limit. */
void lf_spend_sewing(lf_sewing *s, uint64_t steps);

/* sew_parts.c: finds the vertices and the parts, and matches those. */
void lf_match_borders(lf_sewing *s);

/* sew_edges.c: a part's curve in space, in the model's memory. */
loft_curve lf_curve_of_part(const lf_sewing *s, const lf_border_part *part);
/* Whether two matched parts are whole sides of surfaces, with the same control points. */
bool lf_share_control_points(const lf_sewing *s, const lf_border_part *a, const lf_border_part *b);

#endif
