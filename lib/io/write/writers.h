/* The writers of each mesh format. They leave it to lf_output_close() to notice a failed write. */
#ifndef LF_WRITERS_H
#define LF_WRITERS_H

#include "io/write/welded.h"

#include <stdio.h>

typedef struct lf_export {
    lf_heap heap;
    lf_arena arena;
    const loft_export_desc *desc;
    FILE *file;
    LF_ARRAY(lf_welded) pieces; /* each instance in its place; an untrimmed set is one */
    loft_summary summary;
} lf_export;

void lf_write_obj(lf_export *e);
void lf_write_stl(lf_export *e);
void lf_write_ply(lf_export *e);
void lf_write_glb(lf_export *e);

/* A surface's colour, or its instance's, or NULL. */
const float *lf_color_of(const lf_export *e, const lf_welded *piece, uint32_t surface);

/* Little-endian, whatever the machine. */
void lf_put_bytes(FILE *file, uint64_t value, int count);
void lf_put_floats(FILE *file, lf_vec v);

#endif
