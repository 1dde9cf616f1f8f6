/* A dump: one face of a model, with all that the rest of the model did to it, so that it goes
 * through the same stages with the same result on its own. docs/faces.md says how to use one.
 *
 * These functions raise their errors in the arena, so call them inside lf_arena_try(). */
#ifndef DUMP_H
#define DUMP_H

#include "trim/schedule/invariants.h"

#include <stdio.h>

/* A cut that another face made, in the edge of one of this face's trims. */
typedef struct foreign_cut {
    uint32_t trim; /* counting through all the loops */
    double t;
} foreign_cut;

/* One run of a stage, and what had happened to the face's edges since the run before. */
typedef struct dump_step {
    lf_stage stage;
    LF_ARRAY(foreign_cut) cuts;
    LF_ARRAY(uint32_t) cut_at_turns; /* the trims whose edges another face had done that for */
} dump_step;

typedef struct dump {
    loft_face face;
    double model_size;
    LF_ARRAY(dump_step) steps;
} dump;

/* How a face came out. The digest covers its cells, or else its error. */
typedef struct outcome {
    size_t cells;
    const char *error;
    uint64_t digest;
} outcome;

/* Prepares all the faces, and records one. The dump points into `desc`. */
dump record_face(lf_arena *arena, const loft_faces_desc *desc, uint32_t number, outcome *result);

/* Runs a dump's steps, calling the observer round each. */
outcome replay_face(lf_arena *arena, const dump *d, lf_observer observer);

/* dump_file.c: as text, whose numbers keep every bit. */
void write_dump(lf_arena *arena, FILE *file, const dump *d);
dump read_dump(lf_arena *arena, FILE *file);

/* svg.c: the face in (u, v), as far as it has got after a stage. */
void write_svg(FILE *file, const lf_face *face, lf_stage stage);

#endif
