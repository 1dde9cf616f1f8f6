/* Takes a file through the layers, and tells what they have passed over. */
#include "step/products.h"
#include "unpack/cad_file.h"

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

/* A type that the reader does not know may be a kind of occurrence. */
static bool is_stray_placing(const lf_entities *all, const lf_entity *e)
{
    const lf_step_type placing = STEP_CONTEXT_DEPENDENT_SHAPE_REPRESENTATION;
    if (!lf_is(all, e, placing))
        return false;
    const lf_entity *shape = lf_find_target(all, e, placing, 1);
    const lf_entity *placed = lf_find_target(all, shape, STEP_PROPERTY_DEFINITION, 2);
    return !placed || (placed->type != STEP_UNKNOWN &&
                       !lf_is(all, placed, STEP_PRODUCT_DEFINITION_RELATIONSHIP) &&
                       !lf_is(all, placed, STEP_PRODUCT_DEFINITION));
}

/* Loft does without the link from a placed representation to its product. Open CASCADE does not. */
static bool places_no_product(lf_reading *r, const lf_entity *e)
{
    const lf_entity *relationship =
        lf_find_target(&r->all, e, STEP_CONTEXT_DEPENDENT_SHAPE_REPRESENTATION, 0);
    for (uint32_t side = 0; relationship && side < 2; side++) {
        const lf_entity *placed =
            lf_find_target(&r->all, relationship, STEP_REPRESENTATION_RELATIONSHIP, 2 + side);
        if (!placed || !lf_product_of(r, placed))
            return true;
    }
    return false;
}

/* An entity that nothing refers to may have been the only link to some geometry. */
static void remark_on_entity(lf_reading *r, const lf_entity *e)
{
    const bool is_reached = lf_made_of(r, e)->is_reached;
    const char *cause = NULL;
    bool is_damage = true;
    r->job->has_annotations |= lf_is(&r->all, e, STEP_ANNOTATION);
    if (e->form == LF_GARBLED) {
        cause = "its text is not STEP";
    } else if (e->form == LF_REPEATED) {
        cause = "two entities have this number";
    } else if (is_stray_placing(&r->all, e)) {
        cause = "the occurrence that it places is missing";
    } else if (r->job->source->wants_plain_files && places_no_product(r, e)) {
        cause = "it relates a shape that belongs to no product";
    } else if (!is_reached && lf_is(&r->all, e, STEP_NEXT_ASSEMBLY_USAGE_OCCURRENCE)) {
        cause = "no assembly has it";
    } else if (!is_reached && lf_is_body(&r->all, e)) {
        cause = "no product has it";
        is_damage = r->all.file.first_dangling != NULL;
    } else {
        return;
    }
    char what[sizeof(lf_entity_title) + sizeof " is left out"];
    snprintf(what, sizeof what, "%s is left out", lf_title(e).text);
    lf_remark_missing(r, is_damage, what, cause);
}

static void read_file(void *data)
{
    file_reader *f = data;
    lf_reading *r = &f->r;
    lf_step_file *file = &r->all.file;
    r->all.arena = &r->arena;
    lf_parse_step(&r->arena, f->bytes, f->size, (lf_ticker){on_parsing, r}, file);
    lf_index_entities(&r->all);
    r->is_legacy = r->job->source->names->is_chosen && !lf_is_utf8(f->bytes, f->size);
    r->made = lf_arena_alloc(&r->arena, file->count, sizeof *r->made);
    for (size_t k = 0; k < file->count; k++)
        r->face_count += lf_is(&r->all, &file->entities[k], STEP_FACE);
    const size_t losses = r->job->model->missing.count;
    f->top = lf_read_products(r);
    for (size_t k = 0; k < file->count; k++)
        remark_on_entity(r, &file->entities[k]);
    if (file->first_dangling && losses == r->job->model->missing.count)
        lf_remark(r->job, &r->job->model->file_notes,
                  "%s%s refers to #%llu, which is missing; no shape needs that", r->prefix,
                  lf_title(file->first_dangling).text, (unsigned long long)file->dangling_id);
    if (r->job->source->wants_plain_files)
        lf_write_plain_file(r);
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

/* These may be many, and all are named. */
static void note_files_outside(lf_step_job *job)
{
    static const char lead[] = "it takes parts from outside its folder: ";
    lf_remarks *notes = &job->model->file_notes;
    const char *earlier = notes->text ? notes->text : "";
    const size_t size = strlen(earlier) + sizeof "; " + sizeof lead + job->outside.count;
    char *text = lf_arena_alloc(job->arena, size, 1);
    snprintf(text, size, "%s%s%s%.*s", earlier, *earlier ? "; " : "", lead, (int)job->outside.count,
             job->outside.at);
    notes->text = text;
}

static void note_what_is_passed_over(lf_step_job *job)
{
    lf_step_model *model = job->model;
    model->shape_notes.count = model->file_notes.count = 0; /* none of these may be cut off */
    if (job->hidden_left_out)
        lf_remark(job, &model->shape_notes, LF_HIDDEN_NOTE, job->hidden_left_out);
    if (job->has_annotations)
        lf_remark(job, &model->file_notes, LF_ANNOTATION_NOTE);
    if (job->source->names->has_guessed)
        lf_remark(job, &model->file_notes, LF_GUESSED_ENCODING_NOTE);
    if (job->outside.count)
        note_files_outside(job);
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
    const bool is_empty = !model->instances.count && !model->curves.count && !model->points.count;
    if (is_empty && !source->wants_plain_files)
        lf_raise(arena, LOFT_ERROR_FORMAT, "%s%s%s",
                 job.hidden_left_out ? LF_ALL_HIDDEN : "it holds no faces, curves or points",
                 model->missing.text ? "; " : "", model->missing.text ? model->missing.text : "");
    note_what_is_passed_over(&job);
    lf_tell_progress(&reading, 1);
}

void lf_free_step_blocks(lf_heap *heap, lf_step_model *model)
{
    lf_free(heap, model->faces.at);
    lf_free(heap, model->face_labels.at);
    lf_free(heap, model->in_solid.at);
    lf_free(heap, (void *)model->triangles.at);
}
