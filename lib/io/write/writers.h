/* The writers of each mesh format. They leave it to lf_output_close() to notice a failed write. */
#ifndef LF_WRITERS_H
#define LF_WRITERS_H

#include "io/write/weld.h"

#include <stdio.h>

/* An instance in its place, or a whole source that has no instances. */
typedef struct lf_piece {
    const lf_source *source;
    const loft_instance *instance; /* or NULL */
    uint32_t first, count;         /* surfaces */
    size_t vertices, primitives;   /* once it is measured */
    const lf_welded *kept;         /* or NULL: see lf_placed_piece() */
} lf_piece;

typedef struct lf_export {
    lf_heap heap;
    lf_arena arena;
    lf_arena scratch; /* for one piece or part at a time */
    const loft_export_desc *desc;
    FILE *file;
    lf_source sets[LOFT_SET_COUNT], edges, points; /* one that is not there has a size of 0 */
    LF_ARRAY(lf_piece) pieces; /* once they are measured, only those that have primitives */
    size_t kept_bytes;
    loft_summary summary;
    uint64_t point_count;
    bool is_coloured; /* some piece is */
} lf_export;

void lf_write_obj(lf_export *e);
void lf_write_stl(lf_export *e);
void lf_write_ply(lf_export *e);
void lf_write_glb(lf_export *e);

/* ---- pieces.c ---- */

void lf_list_pieces(lf_export *e);
/* From the positions of the piece's source to the model's space. */
lf_matrix lf_placement_of(const lf_piece *piece);
/* The piece in its place, welded as the format rounds it. It lasts until the next call. The first
 * pieces are kept, and the rest are welded each time, so that instances take no memory. */
lf_welded lf_placed_piece(lf_export *e, lf_piece *piece);
/* The pieces in an order that has those with the same surfaces together. */
lf_piece **lf_sort_by_part(lf_export *e);

static inline bool lf_is_same_part(const lf_piece *a, const lf_piece *b)
{
    return a->source == b->source && a->first == b->first && a->count == b->count;
}

/* A surface's colour, or that of an instance if one is given, or NULL. */
const float *lf_color_of(const lf_source *source, const loft_instance *instance, uint32_t surface);

/* measure.c. Fills in the summary. */
void lf_measure_pieces(lf_export *e);

/* export.c. Little-endian, whatever the machine. */
void lf_put_bytes(FILE *file, uint64_t value, int count);
void lf_put_floats(FILE *file, lf_vec v);

#endif
