/* Seams: the edges along which a face on a closed surface is cut open, so that it lies flat in
 * (u, v). The face uses each seam twice, one period apart. */
#ifndef LF_SEAMS_H
#define LF_SEAMS_H

#include "trim/edge_uses.h"

typedef enum lf_seam_match {
    LF_NO_SEAM,
    LF_SEAM_SAME_WAY, /* the two uses start at the same point in space */
    LF_SEAM_OPPOSITE  /* each starts where the other ends */
} lf_seam_match;

/* seams.c: whether two uses are the two sides of one seam. */
lf_seam_match lf_match_seam(const lf_face *face, const lf_edge_use *a, const lf_edge_use *b);

/* seams.c: removes the seams that the host gave. */
void lf_drop_seams(lf_face *face);

/* cut_open.c: replaces them by one new seam, which crosses the closed direction `along`.
 * With `whole`, the surface's own border counts as a loop. */
lf_outcome lf_cut_open(lf_face *face, int along, bool whole);

/* unopened.c: the plainest way to enclose a face. Joins the loops that wrap in pairs, each by a
 * straight seam, and leaves all else where it is. */
lf_outcome lf_join_wrapping_loops(lf_face *face);

#endif
