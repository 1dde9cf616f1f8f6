/* Turns a face's edge uses and their cuts into pieces. */
#ifndef LF_PIECES_H
#define LF_PIECES_H

#include "trim/face.h"

size_t lf_count_pieces(const lf_face *face);
/* Makes them in the face's scratch memory, in the order of the uses. */
void lf_make_pieces(lf_face *face);

#endif
