/* Parts that an assembly keeps in other files. Each file is read once. */
#include "step/products.h"
#include "unpack/cad_file.h"

#include <errno.h>
#include <stdlib.h>

enum { MOST_FILE_DEPTH = 50 };

typedef struct lf_part_file {
    const char *path;         /* with links followed */
    size_t number;            /* among the job's files */
    const lf_step_shape *top; /* NULL if it could not be read */
    bool is_open;
} lf_part_file;

/* ---- The name ---- */

/* A file's name, and the entity that gives it. Both are NULL if there is none. */
typedef struct file_name {
    const char *text;
    const lf_entity *giver;
} file_name;

static file_name name_in(lf_reading *r, const lf_entity *e, lf_step_type type, uint32_t index)
{
    const lf_value *name =
        e && lf_is(&r->all, e, type) ? lf_find_attribute(&r->all, e, type, index) : NULL;
    if (!name || name->kind != LF_STRING || !name->count)
        return (file_name){NULL, NULL};
    return (file_name){lf_read_string(r, name), e};
}

static file_name name_of_document(lf_reading *r, const lf_entity *document)
{
    const lf_step_type type = STEP_APPLIED_EXTERNAL_IDENTIFICATION_ASSIGNMENT;
    if (!document || !lf_is(&r->all, document, STEP_DOCUMENT_FILE))
        return (file_name){NULL, NULL};
    const lf_user *assignment = lf_first_user(&r->all, document, type);
    const file_name assigned = name_in(r, assignment ? assignment->entity : NULL, type, 0);
    return assigned.text ? assigned : name_in(r, document, STEP_DOCUMENT, 0);
}

/* AP203 has no entity for a file, and takes a document's name for one. */
static file_name name_among_documents(lf_reading *r, const lf_entity *definition)
{
    const lf_step_type type = STEP_PRODUCT_DEFINITION_WITH_ASSOCIATED_DOCUMENTS;
    const lf_value *list =
        lf_is(&r->all, definition, type) ? lf_find_attribute(&r->all, definition, type, 0) : NULL;
    file_name name = {NULL, NULL};
    for (uint32_t k = 0; list && list->kind == LF_LIST && k < list->count && !name.text; k++) {
        const lf_entity *document = lf_target_of((lf_field){.value = &list->items[k]});
        name = name_of_document(r, document);
        name = name.text ? name : name_in(r, document, STEP_DOCUMENT, 1);
    }
    return name;
}

/* A document may be the file itself, or be managed as a product that has the file. */
static file_name name_by_document(lf_reading *r, const lf_entity *document)
{
    lf_entities *all = &r->all;
    file_name name = name_of_document(r, document);
    LF_FOR_USERS (link, all, document, STEP_DOCUMENT_PRODUCT_EQUIVALENCE) {
        const lf_entity *version =
            lf_find_target(all, link->entity, STEP_DOCUMENT_PRODUCT_EQUIVALENCE, 3);
        const lf_user *definition =
            version ? lf_first_user(all, version, STEP_PRODUCT_DEFINITION) : NULL;
        name = name.text || !definition ? name : name_among_documents(r, definition->entity);
    }
    return name;
}

static file_name name_of_file(lf_reading *r, const lf_entity *product)
{
    file_name name = name_among_documents(r, product);
    LF_FOR_USERS (reference, &r->all, product, STEP_APPLIED_DOCUMENT_REFERENCE) {
        const lf_entity *document =
            lf_find_target(&r->all, reference->entity, STEP_APPLIED_DOCUMENT_REFERENCE, 0);
        name = name.text || !document ? name : name_by_document(r, document);
    }
    return name;
}

/* ---- The file ---- */

typedef struct part_reader {
    lf_reading *outer;
    const char *name;
    const lf_step_shape *top;
    lf_part_file *file; /* if it is read now */
    size_t number;
    lf_cad_bytes content;
} part_reader;

const char *lf_keep_real_path(lf_step_job *job, const char *path)
{
    char real[LF_MOST_PATH_BYTES];
    return lf_real_path(path, real) ? lf_arena_copy(job->scratch, real, strlen(real) + 1, 1) : NULL;
}

/* The real path of what a name means from the folder that the naming file is really in; or NULL,
 * with errno set. */
static const char *try_name(lf_reading *r, const char *name, bool is_loose)
{
    const size_t folder = lf_is_absolute(name) ? 0 : lf_folder_length(r->path);
    char *path = lf_arena_alloc(&r->arena, folder + strlen(name) + 1, 1);
    memcpy(path, r->path, folder);
    memcpy(path + folder, name, strlen(name) + 1);
    for (char *c = path + folder; is_loose && (c = strchr(c, '\\'));)
        *c = '/';
    if (is_loose)
        lf_match_case(path);
    return lf_keep_real_path(r->job, path);
}

static bool is_in_folder(const lf_step_job *job, const char *path)
{
    const char *top = job->files.at[0]->path;
    return strncmp(path, top, lf_folder_length(top)) == 0;
}

/* An assembly often comes from Windows, and from another folder. So the name is tried as it is,
 * then in any case and with either slash, and then without its folders. */
static const char *find_path(const part_reader *p)
{
    lf_reading *r = p->outer;
    if (!r->path)
        lf_raise(&r->arena, LOFT_ERROR_FORMAT,
                 "the assembly was given as bytes, and has no folder");
    if (strlen(p->name) >= LF_MOST_PATH_BYTES)
        lf_raise(&r->arena, LOFT_ERROR_FORMAT, "its name is too long");
    const char *last = p->name + strlen(p->name);
    while (last > p->name && !strchr("/\\:", last[-1]))
        last--;
    const bool must_stay = lf_is_asked(r->job, LOFT_STAY_IN_FOLDER);
    for (int way = 0; way < 3; way++) {
        const char *path = try_name(r, way < 2 ? p->name : last, way > 0);
        if (path && (!must_stay || is_in_folder(r->job, path)))
            return path;
    }
    /* The cause must not tell a stranger whether some file exists. */
    lf_raise(&r->arena, LOFT_ERROR_FORMAT, "%s",
             must_stay ? "it is not in the assembly's folder" : strerror(errno));
}

static void note_if_outside(lf_step_job *job, const char *path)
{
    if (is_in_folder(job, path))
        return;
    for (const char *c = ", "; job->outside.count && *c; c++)
        LF_PUSH(job->scratch, job->outside, *c);
    for (const char *c = path; *c; c++)
        LF_PUSH(job->scratch, job->outside, *c);
}

lf_part_file *lf_open_part_file(lf_step_job *job, const char *path)
{
    lf_part_file *file = lf_arena_copy(
        job->scratch, &(lf_part_file){path, job->files.count, NULL, true}, 1, sizeof *file);
    lf_reserve_hashes_in(job->scratch, &job->files_by_path, 1);
    lf_add_hash(&job->files_by_path, lf_hash_words(path, strlen(path) / 4 * 4), job->files.count);
    LF_PUSH(job->scratch, job->files, file); // NOLINT(bugprone-sizeof-expression)
    return file;
}

static lf_part_file *find_known(const lf_step_job *job, const char *path)
{
    lf_hash_search search =
        lf_search_hash(&job->files_by_path, lf_hash_words(path, strlen(path) / 4 * 4));
    for (uint32_t item; lf_next_candidate(&search, &item);)
        if (!strcmp(job->files.at[item]->path, path))
            return job->files.at[item];
    return NULL;
}

static void read_part(void *data)
{
    part_reader *p = data;
    lf_reading *r = p->outer;
    const char *path = find_path(p);
    const lf_part_file *known = find_known(r->job, path);
    if (known && known->is_open)
        lf_raise(&r->arena, LOFT_ERROR_FORMAT, "it contains itself");
    if (known) {
        p->top = known->top;
        p->number = known->number;
        return;
    }
    if (r->depth == MOST_FILE_DEPTH)
        lf_raise(&r->arena, LOFT_ERROR_LIMIT, "its files are nested over %d deep", MOST_FILE_DEPTH);
    p->file = lf_open_part_file(r->job, path);
    loft_error *error = &r->arena.heap->error;
    if (lf_load_step_file(path, &p->content, error) != LOFT_OK) {
        error->status = error->status == LOFT_ERROR_MEMORY ? error->status : LOFT_ERROR_FORMAT;
        lf_raise_again(&r->arena);
    }
    note_if_outside(r->job, path);
    size_t size = strlen(p->name) + sizeof "in , ";
    char *prefix = lf_arena_alloc(&r->arena, size, 1);
    snprintf(prefix, size, "in %s, ", p->name);
    const lf_reading inner = {r->job, path, prefix, r->depth + 1, .number = p->file->number};
    const size_t hidden_before = r->job->hidden_left_out;
    p->top = p->file->top = lf_read_step_file(inner, p->content.bytes, p->content.size);
    p->number = p->file->number;
    if (!p->top->uses.count && r->job->hidden_left_out == hidden_before)
        lf_raise(&r->arena, LOFT_ERROR_FORMAT, "it holds no shape");
}

const lf_step_shape *lf_read_part_file(lf_reading *r, const lf_entity *product)
{
    const file_name name = name_of_file(r, product);
    part_reader p = {r, name.text, .top = NULL};
    if (!p.name)
        return NULL;
    loft_status status = lf_arena_try(&r->arena, read_part, &p);
    free(p.content.bytes);
    if (p.file)
        p.file->is_open = false;
    if (status == LOFT_ERROR_FORMAT)
        lf_remark_loss(r, "its part %.100s is missing", p.name);
    else if (status != LOFT_OK)
        lf_raise_again(&r->arena);
    if (p.top) {
        char plain[32] = "";
        snprintf(plain, sizeof plain, LF_PLAIN_NAME, p.number);
        lf_made_of(r, name.giver)->thing = lf_arena_copy(&r->arena, plain, sizeof plain, 1);
    }
    return p.top;
}
