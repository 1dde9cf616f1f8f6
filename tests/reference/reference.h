/* Curves and surfaces in double: de Boor's algorithm, which on a Bezier net is de Casteljau's, and
 * closed forms. */
#ifndef REFERENCE_H
#define REFERENCE_H

#include <loft/loft.h>

#ifdef __cplusplus
extern "C" {
#endif

#define PI 3.14159265358979323846

typedef struct vec {
    double x, y, z;
} vec;

vec vec_of(double x, double y, double z);
vec vec_at(const double *p);
vec vec_floats(const float *p);
vec vec_sum(vec a, vec b, double times); /* a + times b */
vec vec_cross(vec a, vec b);
vec vec_unit(vec a);
double vec_dot(vec a, vec b);
double vec_distance(vec a, vec b);

typedef struct jet {
    vec point, du, dv;
} jet;

/* `shape` is a loft_nurbs, or a loft_surface. */
typedef jet shape_function(const void *shape, double u, double v);
shape_function nurbs_jet, surface_jet;

/* At a fraction of its range. */
vec curve_point(const loft_curve *curve, double fraction);

/* From a point to the surface, searching from (u, v). It may overestimate, never underestimate. */
double distance_to(shape_function *function, const void *shape, vec point, double u, double v);

/* Seeded, and the same everywhere. */
double random_between(uint64_t *state, double low, double high);
uint32_t random_below(uint64_t *state, uint32_t limit);

/* A torus as 4 x 4 rational spans. The arrays hold its net. */
loft_nurbs nurbs_torus(double major, double minor, double points[81][3], double weights[81]);

#ifdef __cplusplus
}
#endif

#endif
