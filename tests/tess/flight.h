/* Flies a camera to random places on a set and through it, and judges each frame's mesh. */
#ifndef FLIGHT_H
#define FLIGHT_H

#include "sight.h"
#include "support.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct flight {
    const char *name;
    loft_patches *set;
    sighted_shapes truth; /* its slack need not allow for floats */
    bool closed;
    double most_triangles; /* or 0 for any number */
    int frames;
    uint64_t seed;
} flight;

/* In each frame, all that is in view of the surface is within half a pixel of the mesh, and all
 * that is in view of the mesh is as near to the surface. No triangle is folded, and a closed set
 * has no crack. An awkward patch may fold, and need too many triangles to judge. Gives the number
 * of frames that were judged. */
int fly(flight f);

/* The environment's LOFT_TEST_FLIGHTS, or 1. A suite flies that many times as far. */
int flight_factor(void);

#ifdef __cplusplus
}
#endif

#endif
