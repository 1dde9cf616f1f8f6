/* A path: a curve that is run from one parameter to another. Places on it are fractions, 0 to 1. */
#ifndef LF_PATH_H
#define LF_PATH_H

#include "spline/jet.h"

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

/* With derivatives by the fraction. */
lf_jet lf_path_jet(const lf_path *path, double t, int derivatives);

static inline lf_vec lf_path_point(const lf_path *path, double t)
{
    return lf_path_jet(path, t, 0).point;
}

/* The fraction between t0 and t1 that is nearest to a point, if the path turns little there. */
double lf_path_nearest(const lf_path *path, double t0, double t1, lf_vec point);

/* How many of the path's spans the fractions from t0 to t1 touch. */
uint32_t lf_path_spans(const lf_path *path, double t0, double t1);

#endif
