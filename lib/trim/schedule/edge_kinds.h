/* Finds how the faces meet at each edge, and which shells they make. */
#ifndef LF_EDGE_KINDS_H
#define LF_EDGE_KINDS_H

#include "trim/schedule/preparation.h"

/* Sets the kind of each edge, and the shell of each face. The edges must have been claimed. */
void lf_classify_edges(lf_preparation *p);

#endif
