/* Seeded fixed-function programs. Each file named *_program.c is built twice: on the
 * driver and libGLU, and with Loft's headers. */
#ifndef PROGRAMS_H
#define PROGRAMS_H

#include "support.h"

#ifdef WITH_LOFT
#define BUILT(name) name##_on_loft
#else
#define BUILT(name) name##_on_driver
#endif

enum { SIDE = 96, MOST_ANSWERS = 4000 };

/* What a program was told, and what it drew. */
typedef struct record {
    uint64_t seed;
    double answers[MOST_ANSWERS];
    size_t count;
    unsigned char pixels[SIDE * SIDE][4];
} record;

typedef void program(record *r);
program mixed_on_driver, mixed_on_loft;             /* evaluators, plain GL and lists */
program picking_on_driver, picking_on_loft;         /* selection and feedback */
program nurbs_on_driver, nurbs_on_loft;             /* GLU's surfaces and curves */
program tessellated_on_driver, tessellated_on_loft; /* the same, through its callbacks */
program mistakes_on_driver, mistakes_on_loft; /* GLU's calls in any order, with any arguments */
program details_on_driver, details_on_loft;   /* one surface; the seed is some of the bits below */
program near_eye_on_driver, near_eye_on_loft;
program called_back_on_driver, called_back_on_loft;

/* FOREIGN is for a list that is begun without the header. */
enum { OUTLINED = 1, FLAT = 2, OUTER_MAPS = 4, LISTED = 8, FOREIGN = 16 };

static inline void answer(record *r, double value)
{
    TRUE(r->count < MOST_ANSWERS);
    r->answers[r->count++] = value;
}

static inline int below(record *r, uint32_t limit)
{
    return (int)random_below(&r->seed, limit);
}

static inline float between(record *r, double low, double high)
{
    return (float)random_between(&r->seed, low, high);
}

/* Gives the driver's record and Loft's, from two compatibility contexts in the same state. */
const record *run_both(program *on_driver, program *on_loft, uint64_t seed);
/* Makes Loft's context current, with a new evaluator. Gives the Loft context. */
loft_context *use_lofts_context(void);
/* The same Loft context, or NULL before the first use. */
const loft_context *lofts_context(void);
uint64_t draws_of(const loft_context *context);
/* Gives a pixel near the middle as 0xRRGGBB, and clears the picture. */
uint32_t take_pixel(void);
/* The share of pixels that differ by more than `slack` from all those within `reach` in the other.
 */
double share_changed(const record both[2], int slack, int reach);
double share_covered(const record *r);

#endif
