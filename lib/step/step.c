/* Takes a file through the layers, and tells what they have passed over. */
#include "step/products.h"

typedef struct file_reader {
    lf_reading r;
    const char *bytes;
    size_t size;
    lf_step_shape *top;
} file_reader;

static void on_parsing(void *reading, double done)
{
    lf_tell_progress(reading, LF_PARSING_SHARE * done);
}

/* An entity that nothing refers to may have been the only link to some geometry. */
static void remark_on_entity(lf_reading *r, const lf_entity *e)
{
    lf_step_job *job = r->job;
    const bool is_broken = e->form == LF_GARBLED || e->form == LF_REPEATED;
    job->model->is_damaged |= is_broken;
    if (is_broken)
        lf_remark(job, &job->model->missing, "%s%s is lost: %s", r->prefix, lf_title(e).text,
                  e->form == LF_GARBLED ? "its text is not STEP" : "two entities have this number");
    else if (lf_is_body(&r->all, e) && !lf_made_of(r, e)->is_reached)
        lf_remark(job, &job->model->missing, "%s%s is left out: no product has it", r->prefix,
                  lf_title(e).text);
}

static void read_file(void *data)
{
    file_reader *f = data;
    lf_reading *r = &f->r;
    lf_step_file *file = &r->all.file;
    r->all.arena = &r->arena;
    lf_parse_step(&r->arena, f->bytes, f->size, (lf_ticker){on_parsing, r}, file);
    lf_index_entities(&r->all);
    r->made = lf_arena_alloc(&r->arena, file->count, sizeof *r->made);
    for (size_t k = 0; k < file->count; k++)
        r->face_count += lf_is(&r->all, &file->entities[k], STEP_FACE);
    const size_t losses = r->job->model->missing.count;
    f->top = lf_read_products(r);
    for (size_t k = 0; k < file->count; k++)
        remark_on_entity(r, &file->entities[k]);
    if (file->first_dangling && losses == r->job->model->missing.count)
        lf_remark(r->job, &r->job->model->notes,
                  "%s%s refers to #%llu, which is missing; no shape needs that", r->prefix,
                  lf_title(file->first_dangling).text, (unsigned long long)file->dangling_id);
}

lf_step_shape *lf_read_step_file(lf_reading reading, const char *bytes, size_t size)
{
    file_reader f = {reading, bytes, size, NULL};
    lf_arena *const arenas[] = {&f.r.arena, &f.r.body_arena, &f.r.face_arena};
    for (size_t k = 0; k < LF_COUNT(arenas); k++)
        arenas[k]->heap = reading.job->arena->heap;
    loft_status status = lf_arena_try(&f.r.arena, read_file, &f);
    for (size_t k = 0; k < LF_COUNT(arenas); k++)
        lf_arena_free(arenas[k]);
    lf_raise_if(reading.job->arena, status);
    return f.top;
}

void lf_read_step(lf_arena *arena, lf_arena *scratch, const lf_step_source *source,
                  lf_step_model *model)
{
    lf_step_job job = {arena, scratch, source, model, .done = 0};
    lf_reading reading = {.job = &job, .prefix = "", .arena.heap = arena->heap};
    reading.path = source->path ? lf_keep_real_path(&job, source->path) : NULL;
    if (reading.path)
        lf_open_part_file(&job, reading.path);
    lf_add_tree(&job, lf_read_step_file(reading, source->bytes, source->size));
    if (!model->instances.count && !model->curves.count)
        lf_raise(arena, LOFT_ERROR_FORMAT, "it holds no shape with faces or curves%s%s",
                 model->missing.text ? "; " : "", model->missing.text ? model->missing.text : "");
    if (job.points_left_out)
        lf_remark(&job, &model->notes, "its points (%zu) that belong to no face are left out",
                  job.points_left_out);
    if (job.has_legacy_text)
        lf_remark(&job, &model->notes,
                  "some of its names are not UTF-8, and are read as Windows-1252");
    lf_tell_progress(&reading, 1);
}
