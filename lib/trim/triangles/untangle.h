/* Makes a face's pieces constraints of its triangulation, and mends those that cross or touch.
 *
 * Mending cuts edges, which outdates the pieces. So triangulating goes in rounds, each of which
 * starts afresh, until one has cut nothing. */
#ifndef LF_UNTANGLE_H
#define LF_UNTANGLE_H

#include "trim/effort.h"

typedef struct lf_round {
    lf_face *face;
    bool *was_cut;              /* for each piece, in this round */
    bool again;                 /* another round is needed */
    LF_ARRAY(uint32_t) blocked; /* the pieces that the plain method could not make constraints */
} lf_round;

/* These two stop early if the face is exhausted. */
void lf_constrain_pieces(lf_round *round);
/* Finds a path along half-edges for each blocked piece, once the triangles no longer change. */
void lf_find_detours(const lf_round *round);

/* Cuts a piece in the middle, unless this round has cut it already. False if it is too short. */
bool lf_halve_piece(lf_round *round, const lf_piece *piece);

#endif
