#include "occt/survey.h"

#include "step/step.h"

#include <stdio.h>
#include <stdlib.h>

typedef struct own_survey {
    lf_survey survey; /* first, so that the two convert */
    lf_heap heap;
    lf_arena arena, reading, scratch;
    lf_step_source source;
    lf_step_model model;
} own_survey;

static const char *keep_text(lf_arena *arena, const char *text)
{
    return text ? lf_arena_copy(arena, text, strlen(text) + 1, 1) : NULL;
}

static void run_survey(void *data)
{
    own_survey *s = data;
    const lf_step_model *model = &s->model;
    lf_read_step(&s->reading, &s->scratch, &s->source, &s->model);
    lf_surveyed_file *files = lf_arena_alloc(&s->arena, model->plain_files.count, sizeof *files);
    for (size_t k = 0; k < model->plain_files.count; k++) {
        const lf_plain_file *plain = &model->plain_files.at[k];
        snprintf(files[k].name, sizeof files[k].name, LF_PLAIN_NAME, k);
        files[k].text = lf_arena_copy(&s->arena, plain->text, plain->size, 1);
        files[k].size = plain->size;
    }
    lf_styled_instance *styled =
        lf_arena_alloc(&s->arena, model->styled_by_path.count, sizeof *styled);
    for (size_t k = 0; k < model->styled_by_path.count; k++) {
        const uint32_t number = model->styled_by_path.at[k];
        styled[k] =
            (lf_styled_instance){model->instances.at[number], model->hidden_instances.at[number]};
        styled[k].instance.label.name = keep_text(&s->arena, styled[k].instance.label.name);
    }
    s->survey = (lf_survey){keep_text(&s->arena, model->file_notes.text),
                            keep_text(&s->arena, model->damage.text),
                            model->has_hidden,
                            model->plain_files.count,
                            model->styled_by_path.count,
                            files,
                            styled};
}

loft_status lf_survey_step(const loft_load_desc *desc, lf_name_decoder *names, lf_survey **survey,
                           loft_error *error)
{
    own_survey *s = calloc(1, sizeof *s);
    *survey = s ? &s->survey : NULL;
    if (!s)
        return LF_FAIL(error, LOFT_ERROR_MEMORY, "out of memory");
    s->arena.heap = s->reading.heap = s->scratch.heap = &s->heap;
    const uint64_t flags = (desc->flags | LOFT_KEEP_TRIANGLES) & ~(uint64_t)LOFT_NO_HIDDEN;
    s->source =
        (lf_step_source){desc->path, desc->bytes, desc->size, flags, names, desc->progress, true};
    const loft_status status = lf_arena_try(&s->arena, run_survey, s);
    lf_free_step_blocks(&s->heap, &s->model);
    lf_arena_free(&s->scratch);
    lf_arena_free(&s->reading);
    *error = s->heap.error;
    return status;
}

void lf_close_survey(lf_survey *survey)
{
    own_survey *s = (own_survey *)survey;
    if (s)
        lf_arena_free(&s->arena);
    free(s);
}
