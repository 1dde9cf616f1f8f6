/* Whole STEP files for the tests, the scripts and the fuzzer. The caller frees their text. */
#ifndef STEP_SAMPLES_H
#define STEP_SAMPLES_H

#include "step_text.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct step_sample {
    const char *name;
    step_text (*make)(void);
} step_sample;

/* The list ends with a NULL name. */
extern const step_sample step_samples[];

/* A cone and a box in one part, placed twice, with colours and a circle. */
step_text small_assembly(void);
/* One of each of the rarer curves. */
step_text odd_curves(void);
/* A tetrahedron with sides of 3 along the axes, as strips and fans. */
step_text tetrahedron(void);
/* Cubes of sides 10, 20 and 30, of which a style hides the second and a layer the third. */
step_text hidden_cubes(void);

/* Changes one token of a file in place, at random. Gives its new size. */
size_t mutate_step(char *text, size_t size, size_t room, uint64_t *seed);

#ifdef __cplusplus
}
#endif

#endif
