/* STEP, which lib/step reads, as a model. */
#include "io/read/readers.h"
#include "step/step.h"
#include "unpack/cad_file.h"

#include <stdlib.h>

typedef struct step_reader {
    lf_io_model *m;
    lf_name_decoder names;
    lf_step_model step;
} step_reader;

// NOLINTBEGIN(bugprone-macro-parentheses): they are arrays
#define COPY_ARRAY(arena, to, from)                                                                \
    ((to).at = lf_arena_copy(arena, (from).at, (from).count, sizeof *(from).at),                   \
     (to).count = (to).capacity = (from).count)
// NOLINTEND(bugprone-macro-parentheses)

static bool has_any(const bool *flags, size_t count)
{
    return count && memchr(flags, true, count);
}

static const loft_details *details_of(lf_arena *arena, const lf_step_model *step)
{
    loft_details details = {.is_damaged = step->damage.text != NULL,
                            .body_count = (uint32_t)step->bodies.count,
                            .point_count = (uint32_t)step->points.count,
                            .bodies = step->bodies.at,
                            .points = step->points.at};
    for (size_t n = 0; n < step->nodes.count && !details.occurrences; n++)
        details.occurrences = *step->occurrences.at[n] ? step->occurrences.at : NULL;
    if (has_any(step->hidden_instances.at, step->instances.count))
        details.hidden_instances = step->hidden_instances.at;
    if (has_any(step->hidden_curves.at, step->curves.count))
        details.hidden_curves = step->hidden_curves.at;
    if (step->has_triangles)
        details.triangles =
            lf_arena_copy(arena, step->triangles.at, step->faces.count, sizeof(void *));
    return lf_arena_copy(arena, &details, 1, sizeof details);
}

static const char *join_notes(lf_arena *arena, const char *first, const char *second)
{
    if (!first || !second)
        return first ? first : second;
    const size_t size = strlen(first) + strlen(second) + sizeof "; ";
    char *joined = lf_arena_alloc(arena, size, 1);
    snprintf(joined, size, "%s; %s", first, second);
    return joined;
}

static void read_step(void *data)
{
    step_reader *s = data;
    lf_io_model *m = s->m;
    lf_raise_if(&m->arena, lf_open_decoder(&s->names, m->desc->encoding, &m->heap.error));
    const lf_step_source source = {
        m->desc->bytes ? NULL : m->name, m->bytes, m->size, m->desc->flags, &s->names,
        .progress = m->desc->progress};
    lf_step_model *step = &s->step;
    if (m->archive && m->archive->others) {
        char text[LF_ARCHIVE_TEXT_BYTES];
        lf_describe_others(m->archive, text);
        step->missing = (lf_remarks){lf_arena_copy(&m->arena, text, strlen(text) + 1, 1), 1};
    }
    lf_read_step(&m->arena, &m->scratch, &source, step);
    if (step->instances.count) { /* otherwise its faces are in hidden instances alone */
        COPY_ARRAY(&m->arena, m->faces, step->faces);
        COPY_ARRAY(&m->arena, m->labels[LOFT_SET_FACES], step->face_labels);
    }
    COPY_ARRAY(&m->arena, m->curves, step->curves);
    COPY_ARRAY(&m->arena, m->labels[LOFT_SET_CURVES], step->curve_labels);
    const loft_tree tree = {(uint32_t)step->nodes.count, step->nodes.at};
    loft_model *model = &m->model;
    model->format = "STEP";
    model->millimetres = true;
    model->note = join_notes(&m->arena, step->shape_notes.text, step->file_notes.text);
    model->missing = step->missing.text;
    model->in_solid =
        lf_arena_copy(&m->arena, step->in_solid.at, step->in_solid.count, sizeof(bool));
    model->instance_count = (uint32_t)step->instances.count;
    model->instances = step->instances.at;
    model->tree = tree.count ? lf_arena_copy(&m->arena, &tree, 1, sizeof tree) : NULL;
    model->details = details_of(&m->arena, step);
    m->sewn = true;
}

void lf_read_step_model(lf_io_model *m)
{
    step_reader s = {.m = m};
    loft_status status = lf_arena_try(&m->arena, read_step, &s);
    lf_free_step_blocks(&m->heap, &s.step);
    lf_close_decoder(&s.names);
    if (status == LOFT_OK)
        return;
    /* An error that starts with a line becomes "path:line: cause", as in other formats. */
    const loft_error cause = m->heap.error;
    char *rest = NULL;
    unsigned long line =
        strncmp(cause.message, "line ", 5) ? 0 : strtoul(cause.message + 5, &rest, 10);
    if (status == LOFT_ERROR_FORMAT && line)
        lf_bad_line(m, (uint32_t)line, "%s", rest + 2);
    if (status != LOFT_ERROR_MEMORY)
        lf_error_prefix(&m->heap.error, "%.200s", m->name);
    lf_raise_again(&m->arena);
}
