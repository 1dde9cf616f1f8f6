/* The limit on the work that one method may spend on untangling a face's loops. */
#ifndef LF_EFFORT_H
#define LF_EFFORT_H

#include "trim/face.h"

/* From then on, the method cuts no edge, and soon gives up. */
static inline bool lf_is_exhausted(const lf_face *face)
{
    return face->spent.effort > LF_MOST_EFFORT + LF_EFFORT_PER_PIECE * face->spent.most_pieces;
}

/* Counts steps against the limit, and gives whether the work may go on. */
static inline bool lf_spend_effort(lf_face *face, size_t steps)
{
    face->spent.effort += steps;
    return !lf_is_exhausted(face);
}

#endif
