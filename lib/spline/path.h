/* A path: a curve that is run from one parameter to another. Places on it are fractions, 0 to 1. */
#ifndef LF_PATH_H
#define LF_PATH_H

#include "spline/jet.h"
#include "spline/nearest.h"

typedef struct lf_path {
    lf_spline spline;
    double from, to;
    bool linear; /* a line, at an even pace */
    bool placed; /* among the splines for the GPU, as this number: */
    uint32_t number;
} lf_path;

static inline double lf_path_parameter(const lf_path *path, double t)
{
    return path->from + t * (path->to - path->from);
}

/* The derivative of a linear path, by its spline's parameter. */
static inline lf_vec lf_line_slope(const lf_path *path)
{
    const lf_point *ends = path->spline.points;
    return lf_scale(lf_sub(ends[1].at, ends[0].at), 1 / lf_axis_length(path->spline.axis));
}

static inline lf_vec lf_path_point(const lf_path *path, double t)
{
    double x = lf_path_parameter(path, t);
    if (!path->linear)
        return lf_curve_point(&path->spline, x);
    return lf_add_scaled(path->spline.points->at, lf_line_slope(path),
                         x - path->spline.axis->breaks[0]);
}

/* With 1 or 2 derivatives by the fraction. */
static inline lf_jet lf_path_jet(const lf_path *path, double t, int derivatives)
{
    const lf_vec zero = {0, 0, 0};
    double pace = path->to - path->from;
    if (!path->linear)
        return lf_curve_jet(&path->spline, lf_path_parameter(path, t), pace, derivatives);
    return (lf_jet){
        lf_path_point(path, t), lf_scale(lf_line_slope(path), pace), zero, zero, zero, zero};
}

/* For a search of nearest.h. */
static inline lf_tangents lf_curve_tangents(lf_vec point, lf_vec tangent)
{
    return (lf_tangents){.point = {point.x, point.y, point.z},
                         .du = {tangent.x, tangent.y, tangent.z}};
}

/* The fraction between t0 and t1 that is nearest to a point, if the path turns little there. */
double lf_path_nearest(const lf_path *path, double t0, double t1, lf_vec point);

/* The same over the whole path, however it winds. */
double lf_path_search(const lf_path *path, lf_vec point);

/* How many of the path's spans the fractions from t0 to t1 touch. */
uint32_t lf_path_spans(const lf_path *path, double t0, double t1);

#endif
