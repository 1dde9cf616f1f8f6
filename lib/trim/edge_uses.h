/* Making, evaluating and cutting the edge uses of a face. `t` is always a fraction of the edge. */
#ifndef LF_EDGE_USES_H
#define LF_EDGE_USES_H

#include "trim/surface.h"

/* Makes a vertex on the face's surface. */
lf_outcome lf_new_surface_vertex(lf_face *face, lf_vec uv, uint32_t *model_vertex);

/* The whole of a pcurve. If `edge` is NULL, the use gets one of its own on the surface. */
lf_outcome lf_new_use(lf_face *face, lf_path *pcurve, lf_edge *edge, lf_edge_use *use);
lf_outcome lf_straight_use(lf_face *face, lf_vec from, lf_vec to, lf_edge *edge, lf_edge_use *use);

/* Moves a use by whole periods. */
void lf_shift_use(lf_edge_use *use, lf_vec shift);

/* The fraction of the pcurve at t. */
double lf_pcurve_fraction(const lf_face *face, const lf_edge_use *use, double t);
lf_vec lf_use_uv(const lf_face *face, const lf_edge_use *use, double t);
/* The model vertex of the cut at t. */
uint32_t lf_use_model_vertex(const lf_edge_use *use, double t);

/* How many samples a box round a curved pcurve takes. */
uint32_t lf_box_samples(const lf_path *pcurve);
/* A box in (u, v) round uses [first, end). */
lf_box lf_uses_box(const lf_face *face, size_t first, size_t end);

/* Cuts the edge at t, unless there is a cut very near. Gives where the cut is.
 * A point that is out of range becomes the face's `bad_cut`, for which it is left out after the
 * stage. From then on nothing is cut, and this gives the cut before t. */
double lf_cut_use(lf_face *face, const lf_edge_use *use, double t);
/* The same, and makes two uses that meet at `uv`; the later one is added last to the face's.
 * If the cut is an end of the use already, all the uses that end there move to `uv` instead. */
double lf_split_use(lf_face *face, size_t use, double t, lf_vec uv);

/* Calls `found`, in order, wherever a use crosses one of `count` lines of constant `direction`. */
typedef void lf_crossing_found(void *data, double t, size_t line);
void lf_find_crossings(const lf_face *face, const lf_edge_use *use, int direction,
                       const lf_iso_line *lines, size_t count, lf_crossing_found *found,
                       void *data);

/* Makes that quicker from now on, for a use that is tried against one line after another. */
void lf_keep_samples(lf_face *face, lf_edge_use *use);

#endif
