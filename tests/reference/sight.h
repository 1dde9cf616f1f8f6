/* Cameras in double, and what a mesh looks like through one. */
#ifndef SIGHT_H
#define SIGHT_H

#include "judge.h"

#ifdef __cplusplus
extern "C" {
#endif

enum { SCREEN_WIDTH = 1200, SCREEN_HEIGHT = 900 };

/* A camera of 45 degrees, which looks at `target` from `target` + `offset`. Its near plane is at a
 * twentieth of that distance, and its far plane at `reach`. An orthographic one shows as much at
 * the target, and all that is within `reach` before and behind it. */
loft_view view_towards(vec target, vec offset, double reach, bool orthographic);

/* How many pixels long a step in space may look at a point, or 0 if the point is out of view. */
double pixels_a_unit(const loft_view *view, vec point);

typedef struct sighted_shapes {
    shape_function *function;
    const void *shapes; /* surface k is at shapes + k * size bytes */
    size_t size;
    double slack; /* in space: what rounding and the tolerances of edges excuse of each error */
    bool awkward; /* `shapes` is one Bezier patch, on which a search from nearby may go astray */
} sighted_shapes;

/* Casts the ray through a place on the screen, where x and y are from -1 to 1. Gives the largest
 * distance in pixels from the surface, of all the places where it meets a triangle. */
double error_on_ray(const soup *s, sighted_shapes truth, const loft_view *view, double x, double y);

/* From a point to the nearest triangle or line. */
double distance_to_soup(const soup *s, vec point);

#ifdef __cplusplus
}
#endif

#endif
