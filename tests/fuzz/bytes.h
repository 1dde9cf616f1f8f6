/* Turns a fuzzer's bytes into choices and numbers. Past the end, they are zeros. */
#ifndef BYTES_H
#define BYTES_H

#include "support.h"

typedef struct source {
    const uint8_t *at;
    size_t left;
} source;

static inline uint32_t take(source *s, uint32_t limit)
{
    return s->left ? (s->left--, *s->at++ % limit) : 0;
}

/* Mostly a multiple of a quarter, so that things touch and coincide. */
static inline double take_number(source *s)
{
    static const double odd[] = {NAN, INFINITY, 1e-320, 1e-9,    1e23,
                                 PI,  2 * PI,   PI / 2, -PI / 2, 1e6};
    uint32_t byte = take(s, 256);
    return byte >= 246  ? odd[byte - 246]
           : byte < 200 ? (double)(byte % 40) / 4 - 2
                        : (byte - 200) * 0.0371;
}

/* A curve or surface, in static memory that `slot`, below 16, picks. */
const loft_nurbs *take_nurbs(source *s, bool surface, size_t slot);

/* Evaluates a set adaptively, checks that every index has a vertex, and destroys it. */
void exercise(loft_patches *patches);

#endif
