/* Reads STEP (ISO 10303-21, with AP203, AP214 or AP242) as faces, instances and curves.
 *
 * Its layers, from the bottom: text.h, entities.h, geometry.h, topology.h, styles.h and products.h.
 */
#ifndef LF_STEP_H
#define LF_STEP_H

#include "base/arena.h"

#include <loft/io.h>

/* Some sentences for the user, of which the first few are kept. */
typedef struct lf_remarks {
    const char *text; /* or NULL */
    size_t count;
} lf_remarks;

/* The first three arrays are blocks of the heap, which the caller frees, also after an error. */
typedef struct lf_step_model {
    LF_ARRAY(loft_face) faces;
    LF_ARRAY(loft_label) face_labels;
    LF_ARRAY(bool) in_solid;
    LF_ARRAY(loft_nurbs) curves;
    LF_ARRAY(loft_label) curve_labels;
    LF_ARRAY(loft_instance) instances;
    LF_ARRAY(loft_node) nodes;
    lf_remarks notes, missing;
    bool is_damaged;
} lf_step_model;

typedef struct lf_step_source {
    const char *path; /* from which its parts' files are found; NULL if it has none */
    const char *bytes;
    size_t size;
    bool has_labels; /* names and colours are wanted */
    loft_progress progress;
} lf_step_source;

/* The model starts zeroed, and is in `arena`. The caller frees `scratch`, which has the same heap,
 * and errors are raised. */
void lf_read_step(lf_arena *arena, lf_arena *scratch, const lf_step_source *source,
                  lf_step_model *model);

#endif
