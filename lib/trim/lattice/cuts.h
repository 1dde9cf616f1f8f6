/* The part of cuts.c that refining needs too. */
#ifndef LF_CUTS_H
#define LF_CUTS_H

#include "trim/face.h"

/* Cuts the face's edges where they cross `count` inner lines of its lattice, from `first` on. */
void lf_cut_at_lines(lf_face *face, int direction, size_t first, size_t count);

#endif
