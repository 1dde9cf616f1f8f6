/* NURBS for curves and surfaces that are given in other ways. */
#ifndef LF_FITTING_H
#define LF_FITTING_H

#include "spline/sheet.h"

/* One curve that runs along some paths in turn, exactly. Each of its spans is one unit long. */
const loft_nurbs *lf_join_paths(lf_arena *arena, const lf_path *paths, size_t count);

typedef lf_vec lf_point_function(const void *data, double u, double v);

/* Cubics through a function's points, within 2e-7 of its size unless that takes over 4,096 spans.
 * The function may have a kink wherever the path or the sheet has a knot. A curve's u is the
 * fraction of the path. A surface has the sheet's parameters, as far as `near`. */
const loft_nurbs *lf_fit_curve(lf_arena *arena, lf_arena *scratch, const lf_path *path,
                               lf_point_function *function, const void *data);
const loft_nurbs *lf_fit_surface(lf_arena *arena, lf_arena *scratch, const lf_sheet *sheet,
                                 lf_point_function *function, const void *data);

#endif
