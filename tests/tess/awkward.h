/* Seeded Bezier patches and curves, of the kinds that are hard to mesh to a tolerance. */
#ifndef AWKWARD_H
#define AWKWARD_H

#include "support.h"

typedef struct awkward {
    loft_nurbs patch; /* it points into the arrays below */
    double points[LOFT_MAX_ORDER * LOFT_MAX_ORDER][3], weights[LOFT_MAX_ORDER * LOFT_MAX_ORDER];
    char story[120]; /* how it was made */
} awkward;

/* It is about 1 in size. */
void make_awkward(awkward *a, bool curve, uint64_t seed);

#endif
