#include "io/model.h"

#include "platform/files.h"

#include <stdlib.h>

typedef struct attempt {
    lf_arena *arena;
    void (*work)(void *);
    void *data;
    loft_status status;
} attempt;

static void try_work(void *data)
{
    attempt *a = data;
    a->status = lf_arena_try(a->arena, a->work, a->data);
}

loft_status lf_try_in_c_locale(lf_arena *arena, void (*work)(void *), void *data)
{
    attempt a = {arena, work, data, LOFT_OK};
    if (!lf_run_in_c_locale(try_work, &a))
        return LF_FAIL(&arena->heap->error, LOFT_ERROR_MEMORY, "out of memory for a locale");
    return a.status;
}

static void destroy(loft_model *model)
{
    lf_io_model *m = (lf_io_model *)model;
    lf_arena_free(&m->arena);
    free(m);
}

void loft_model_destroy(loft_model *model)
{
    if (model && model->destroy)
        model->destroy(model);
}

lf_io_model *lf_own_model(loft_model *model)
{
    return model->destroy == destroy ? (lf_io_model *)model : NULL;
}

void lf_publish_model(lf_io_model *m)
{
    m->model.surfaces =
        (loft_nurbs_desc){.count = (uint32_t)m->surfaces.count, .nurbs = m->surfaces.at};
    m->model.curves = (loft_nurbs_desc){.count = (uint32_t)m->curves.count, .nurbs = m->curves.at};
    m->model.faces = (loft_faces_desc){.count = (uint32_t)m->faces.count, .faces = m->faces.at};
    for (int set = 0; set < LOFT_SET_COUNT; set++)
        m->model.labels[set] = m->labels[set].at;
}

typedef struct reading {
    void (*read)(lf_io_model *);
    lf_io_model *model;
} reading;

static void run_reader(void *data)
{
    const reading *r = data;
    r->read(r->model);
}

loft_status lf_build_model(void (*read)(lf_io_model *), const lf_io_model *source,
                           loft_model **model, loft_error *error)
{
    const char *name = source->name;
    if (!model)
        return LF_REFUSE(error, "the pointer for the new model is NULL");
    *model = NULL;
    lf_io_model *m = calloc(1, sizeof *m);
    if (!m)
        return LF_FAIL(error, LOFT_ERROR_MEMORY, "%s: out of memory", name);
    *m = *source;
    m->model.destroy = destroy;
    m->arena.heap = m->scratch.heap = &m->heap;
    loft_status status = lf_try_in_c_locale(&m->arena, run_reader, &(reading){read, m});
    lf_arena_free(&m->scratch);
    if (status != LOFT_OK) {
        if (status == LOFT_ERROR_MEMORY)
            lf_error_prefix(&m->heap.error, "%s", name);
        if (error)
            *error = m->heap.error;
        destroy(&m->model);
        return status;
    }
    lf_publish_model(m);
    *model = &m->model;
    return LOFT_OK;
}

void lf_bad_line(lf_io_model *m, uint32_t line, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    lf_set_error_v(&m->heap.error, LOFT_ERROR_FORMAT, format, values);
    va_end(values);
    size_t length = strlen(m->name);
    lf_error_prefix(&m->heap.error, "%s%s:%u", length > 200 ? "..." : "",
                    m->name + (length > 200 ? length - 200 : 0), line);
    lf_raise_again(&m->arena);
}

void lf_add_note(lf_io_model *m, const char *format, ...)
{
    char text[400];
    va_list values;
    va_start(values, format);
    vsnprintf(text, sizeof text, format, values);
    va_end(values);
    const char *earlier = m->model.note ? m->model.note : "";
    size_t size = strlen(earlier) + strlen(text) + sizeof "; ";
    char *joined = lf_arena_alloc(&m->arena, size, 1);
    snprintf(joined, size, "%s%s%s", earlier, *earlier ? "; " : "", text);
    m->model.note = joined;
}

void lf_add_nurbs(lf_io_model *m, loft_nurbs nurbs, const char *name)
{
    if (nurbs.order[1])
        LF_PUSH(&m->arena, m->surfaces, nurbs);
    else
        LF_PUSH(&m->arena, m->curves, nurbs);
    LF_PUSH(&m->arena, m->labels[nurbs.order[1] ? LOFT_SET_SURFACES : LOFT_SET_CURVES],
            (loft_label){.name = name});
}
