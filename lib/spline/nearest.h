/* The nearest point of a curve or a surface, by Gauss-Newton steps from a guess.
 *
 * A search goes downhill, so it finds the nearest point only if the guess is close enough. The
 * curve or surface is a function of the caller's. lib/occt uses this header from C++. */
#ifndef LF_NEAREST_H
#define LF_NEAREST_H

#include <stdbool.h>

#ifdef __cplusplus
extern "C" {
#endif

/* A point, and its derivatives by the parameters. A curve has only `du`. */
typedef struct lf_tangents {
    double point[3], du[3], dv[3];
} lf_tangents;

typedef struct lf_curve_search {
    lf_tangents (*evaluate)(const void *curve, double t);
    const void *curve;
    double low, high;    /* the range of t */
    double longest_move; /* in t, of one step */
    double least_move;   /* it ends before a step that is no longer */
    int most_steps;
} lf_curve_search;

/* Gives the t. */
double lf_nearest_on_curve(const lf_curve_search *search, double guess, const double target[3]);

typedef struct lf_surface_search {
    lf_tangents (*evaluate)(const void *surface, const double uv[2]);
    const void *surface;
    double low[2], high[2]; /* the range of a direction that is not closed */
    double period[2];       /* of one that is; otherwise 0 */
} lf_surface_search;

/* Moves `uv` from a guess to the result, and gives the surface there. It ends before a step that is
 * shorter in space than `least_step`. */
lf_tangents lf_nearest_on_surface(const lf_surface_search *search, const double target[3],
                                  double least_step, double uv[2]);

/* Adds to `uv` the step that comes nearest to a small step in space, within the range.
 * `here` is the surface at `uv`. */
void lf_step_on_surface(const lf_surface_search *search, const lf_tangents *here,
                        const double in_space[3], double uv[2]);

#ifdef __cplusplus
}
#endif

#endif
