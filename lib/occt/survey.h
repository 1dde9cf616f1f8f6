/* Open CASCADE passes over damage in silence, garbles names, and opens any file that an assembly
 * names. So Loft's own reader surveys a STEP file first, and gives Open CASCADE a plain copy of it
 * and of its parts: see lf_plain_file in step/step.h. This is that reader, for C++. */
#ifndef LF_SURVEY_H
#define LF_SURVEY_H

#include "unpack/names.h"

#include <loft/io.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct lf_surveyed_file {
    char name[32];    /* by which the others name it */
    const char *text; /* NULL if it could not be read */
    size_t size;
} lf_surveyed_file;

typedef struct lf_styled_instance {
    loft_instance instance;
    bool is_hidden;
} lf_styled_instance;

typedef struct lf_survey {
    const char *notes, *damage; /* or NULL */
    bool has_hidden;
    size_t file_count, styled_count;
    const lf_surveyed_file *files;    /* the top one is first */
    const lf_styled_instance *styled; /* by their whole paths, which Open CASCADE does not follow */
} lf_survey;

/* `desc` has the bytes, and a path unless they are from no file. Close the survey either way. */
loft_status lf_survey_step(const loft_load_desc *desc, lf_name_decoder *names, lf_survey **survey,
                           loft_error *error);
void lf_close_survey(lf_survey *survey);

#ifdef __cplusplus
}
#endif

#endif
