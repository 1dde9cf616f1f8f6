/* STEP's geometry as Loft's, in millimetres and radians. */
#ifndef LF_STEP_GEOMETRY_H
#define LF_STEP_GEOMETRY_H

#include "base/matrix.h"
#include "spline/sheet.h"
#include "step/entities.h"

/* Millimetres and radians for a unit of some representation. */
typedef struct lf_units {
    double length, angle;
} lf_units;

typedef struct lf_geometry {
    lf_entities *all;
    lf_arena *arena;   /* for what the model keeps */
    lf_arena *scratch; /* for the rest */
    lf_units units;
    lf_box reach; /* what is made of an endless curve or surface goes beyond this */
    int depth;    /* of the curves and surfaces that are being read, one within another */
} lf_geometry;

/* ---- placements.c ---- */

lf_units lf_read_units(lf_entities *all, const lf_entity *representation);

/* Each of these takes a reference. A point or a direction in a plane gets z = 0. */
lf_vec lf_read_point(const lf_geometry *g, lf_field f);
lf_vec lf_read_direction(lf_field f);
lf_vec lf_read_vector(const lf_geometry *g, lf_field f);
/* A placement or a transformation operator, as the map from its coordinates. */
lf_matrix lf_read_frame(const lf_geometry *g, lf_field f);

/* ---- splines.c ---- */

const loft_nurbs *lf_read_spline_curve(const lf_geometry *g, const lf_entity *e);
const loft_nurbs *lf_read_spline_surface(const lf_geometry *g, const lf_entity *e);
const loft_nurbs *lf_read_polyline(const lf_geometry *g, const lf_entity *e);

/* ---- curves.c ---- */

/* Its range is that of a trimmed curve, or else {0, 0}. */
loft_curve lf_read_curve(lf_geometry *g, lf_field f);
/* Checks a curve that came from an entity. */
lf_path lf_checked_path(const lf_geometry *g, const lf_entity *e, const loft_curve *curve);
/* Around the reading of one curve or surface, which a cycle of references would repeat for ever. */
void lf_enter_geometry(lf_geometry *g, const lf_entity *e);

/* ---- ranges.c ---- */

/* The part of a curve from one point to another. It runs with the curve's range if `forwards`. If
 * the points are the same, that is all of a closed curve, and otherwise a line with no length. */
loft_curve lf_curve_between(const lf_geometry *g, const lf_entity *e, loft_curve curve,
                            const lf_vec ends[2], bool forwards);

/* ---- surfaces.c ---- */

typedef struct lf_step_surface {
    loft_surface surface;
    bool is_flipped;  /* STEP's normal is against Loft's */
    double scales[2]; /* Loft's u and v, for a unit of STEP's */
} lf_step_surface;

lf_step_surface lf_read_surface(lf_geometry *g, lf_field f);
/* Checks a surface that came from an entity, and gives its sheet that is nearest to the reach. */
lf_sheet *lf_checked_sheet(const lf_geometry *g, const lf_entity *e, const loft_surface *surface,
                           const lf_vec *points, size_t count);

#endif
