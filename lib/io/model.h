/* A model while a reader fills it. All its memory is in one arena. */
#ifndef LF_IO_MODEL_H
#define LF_IO_MODEL_H

#include "base/arena.h"
#include "base/maths.h"

#include <loft/io.h>

typedef struct lf_io_model {
    loft_model model; /* first, so that the two convert */
    lf_heap heap;
    lf_arena arena;
    lf_arena scratch; /* freed when reading ends */
    LF_ARRAY(loft_nurbs) surfaces, curves;
    LF_ARRAY(loft_face) faces;
    LF_ARRAY(loft_label) labels[LOFT_SET_COUNT];

    /* These hold only while it is read. */
    const char *name; /* of the file */
    const void *bytes;
    size_t size;
    const loft_load_desc *desc;        /* NULL for the built-in model */
    const struct lf_cad_file *archive; /* that the bytes were found in, or NULL */

    size_t wide_ranges; /* that were narrowed to their knots */
    bool sewn;
} lf_io_model;

/* Runs a reader, which raises its errors in the arena. `source` has the fields for reading. */
loft_status lf_build_model(void (*read)(lf_io_model *), const lf_io_model *source,
                           loft_model **model, loft_error *error);

/* Raises "name:line: cause". */
_Noreturn void lf_bad_line(lf_io_model *m, uint32_t line, const char *format, ...) LF_PRINTF(3, 4);

/* The model, if loft-io made it; otherwise NULL. */
lf_io_model *lf_own_model(loft_model *model);

/* Adds to the model's note. */
void lf_add_note(lf_io_model *m, const char *format, ...) LF_PRINTF(2, 3);

/* Points the public fields at the arrays. */
void lf_publish_model(lf_io_model *m);

/* Adds a curve or a surface, which must be valid. */
void lf_add_nurbs(lf_io_model *m, loft_nurbs nurbs, const char *name);

/* Runs work in an arena with "." as the decimal point, whatever the host's locale. */
loft_status lf_try_in_c_locale(lf_arena *arena, void (*work)(void *), void *data);

#endif
