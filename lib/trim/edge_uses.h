/* Making, evaluating and cutting the uses of a face. */
#ifndef LF_EDGE_USES_H
#define LF_EDGE_USES_H

#include "trim/face.h"

/* Sets the window, and makes a spline that covers it. */
void lf_set_bounds(lf_face *face, lf_box box);
/* A box round the parameters of uses [first, end). */
lf_box lf_uses_box(const lf_face *face, size_t first, size_t end);

/* Parameters beyond the spline wrap round where the surface is closed. */
lf_jet lf_face_jet(const lf_face *face, lf_vec uv, int derivatives);

/* The whole of a trim. Without an edge, it gets one of its own on the surface. */
lf_edge_use lf_new_use(lf_face *face, lf_path *trim, lf_edge *edge);
lf_edge_use lf_straight_use(lf_face *face, lf_vec from, lf_vec to, lf_edge *edge);

/* Whether the surface stays at one point while its parameters go from a to b. */
bool lf_is_pole(const lf_face *face, lf_vec a, lf_vec b);

/* The fraction of the trim, and the parameters, at fraction t of the edge. */
double lf_use_fraction(const lf_face *face, const lf_edge_use *use, double t);
lf_vec lf_use_uv(const lf_face *face, const lf_edge_use *use, double t);

uint32_t lf_use_model_vertex(const lf_edge_use *use, double t);

/* Cuts the edge at t, unless there is a cut very near. Gives where the cut is. */
double lf_cut_use(lf_face *face, const lf_edge_use *use, double t);
/* The same, and makes two uses that meet at `uv`; or moves an end there, if the cut is one. */
double lf_split_use(lf_face *face, size_t use, double t, lf_vec uv);

/* Calls `found`, in order, where a use crosses any of some ascending lines across `direction`. */
typedef void lf_crossing(void *data, double t, size_t line);
void lf_find_crossings(const lf_face *face, const lf_edge_use *use, int direction,
                       const lf_iso_line *lines, size_t count, lf_crossing *found, void *data);

/* How many lines are at or below x. */
size_t lf_lines_below(const lf_iso_line *lines, size_t count, double x);

#endif
