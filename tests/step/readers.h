/* What must hold of both readers of STEP. Each check takes the reader. */
#ifndef STEP_READERS_H
#define STEP_READERS_H

#include "step/samples.h"
#include "support.h"

#ifdef __cplusplus
extern "C" {
#endif

/* As loft_model_load(). */
typedef loft_status step_reader(const loft_load_desc *desc, loft_model **model, loft_error *error);

/* It frees the text, and fails the test on an error. The caller destroys the model. */
loft_model *read_text(step_reader *read, step_text text, uint64_t flags);
/* Meshes all of a model. */
loft_summary measure_model(const loft_model *model, double tolerance);

/* content.c */
void check_hidden_shapes(step_reader *read), check_names(step_reader *read),
    check_encodings(step_reader *read);
void check_nested_colors(step_reader *read), check_wires(step_reader *read),
    check_part_files(step_reader *read);

/* damage.c. Spoils one in `every` of a file's entities in each of several ways. */
void check_spoilt_entities(step_reader *read, int every);

#ifdef __cplusplus
}
#endif

#endif
