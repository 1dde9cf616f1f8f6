/* Reads STEP (ISO 10303-21, with AP203, AP214 or AP242) as faces, instances and curves.
 *
 * Its layers, from the bottom: text.h, entities.h, geometry.h, topology.h, styles.h and products.h.
 */
#ifndef LF_STEP_H
#define LF_STEP_H

#include "base/arena.h"
#include "unpack/names.h"

#include <loft/io.h>

/* Some sentences for the user, of which the first few are kept. */
typedef struct lf_remarks {
    const char *text; /* or NULL */
    size_t count;
} lf_remarks;

/* A file as any reader takes it alike: in capitals and ASCII, without garbled entities or cycles,
 * and with each name of a part's file replaced by LF_PLAIN_NAME of that file's number. */
typedef struct lf_plain_file {
    const char *text; /* NULL if it could not be read */
    size_t size;
} lf_plain_file;
#define LF_PLAIN_NAME "%zu.step"

/* The first four arrays are blocks of the heap. */
typedef struct lf_step_model {
    LF_ARRAY(loft_face) faces;
    LF_ARRAY(loft_label) face_labels;
    LF_ARRAY(bool) in_solid;
    LF_ARRAY(const loft_triangles *) triangles;
    bool has_triangles; /* not all of those are NULL */
    LF_ARRAY(loft_body) bodies;

    LF_ARRAY(loft_nurbs) curves;
    LF_ARRAY(loft_label) curve_labels;
    LF_ARRAY(bool) hidden_curves;
    LF_ARRAY(loft_point) points;

    LF_ARRAY(loft_instance) instances;
    LF_ARRAY(bool) hidden_instances;
    LF_ARRAY(uint32_t) styled_by_path; /* the instances that such a style has coloured or hidden */
    LF_ARRAY(loft_node) nodes;
    LF_ARRAY(const char *) occurrences;

    /* The first hold whoever reads the file, and the second are of Loft's reading. */
    lf_remarks file_notes, shape_notes;
    lf_remarks missing, damage; /* the second are those of the first that are faults of the file */
    bool has_hidden;
    LF_ARRAY(lf_plain_file) plain_files; /* if they are asked for; the top one is first */
} lf_step_model;

typedef struct lf_step_source {
    const char *path; /* from which its parts' files are found; NULL if it has none */
    const char *bytes;
    size_t size;
    uint64_t flags; /* as in loft_load_desc */
    lf_name_decoder *names;
    loft_progress progress;
    bool wants_plain_files; /* a file with no shape is then no error */
} lf_step_source;

/* The model starts zeroed, and is in `arena`. The caller frees `scratch`, which has the same heap,
 * and errors are raised. */
void lf_read_step(lf_arena *arena, lf_arena *scratch, const lf_step_source *source,
                  lf_step_model *model);
/* Frees the model's blocks of the heap. Call it after an error too. */
void lf_free_step_blocks(lf_heap *heap, lf_step_model *model);

#endif
