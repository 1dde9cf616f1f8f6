/* Parts that an assembly keeps in other files. Each file is read once. */
#include "step/products.h"
#include "unpack/cad_file.h"

#include <errno.h>
#include <stdlib.h>

enum { MOST_FILE_DEPTH = 50 };

typedef struct lf_part_file {
    const char *path;         /* with links followed */
    const lf_step_shape *top; /* NULL if it could not be read */
    bool is_open;
} lf_part_file;

/* ---- The name ---- */

static const char *name_of_document(lf_reading *r, const lf_entity *document)
{
    lf_entities *all = &r->all;
    if (!document || !lf_is(all, document, STEP_DOCUMENT_FILE))
        return NULL;
    const lf_user *assignment =
        lf_first_user(all, document, STEP_APPLIED_EXTERNAL_IDENTIFICATION_ASSIGNMENT);
    const lf_value *name =
        assignment ? lf_find_attribute(all, assignment->entity,
                                       STEP_APPLIED_EXTERNAL_IDENTIFICATION_ASSIGNMENT, 0)
                   : NULL;
    if (!name || name->kind != LF_STRING || !name->count)
        name = lf_find_attribute(all, document, STEP_DOCUMENT, 0);
    return name && name->kind == LF_STRING && name->count
               ? lf_decode_string(&r->arena, name, &r->job->has_legacy_text)
               : NULL;
}

static const char *name_among_documents(lf_reading *r, const lf_entity *definition)
{
    const lf_step_type type = STEP_PRODUCT_DEFINITION_WITH_ASSOCIATED_DOCUMENTS;
    const lf_value *list =
        lf_is(&r->all, definition, type) ? lf_find_attribute(&r->all, definition, type, 0) : NULL;
    const char *name = NULL;
    for (uint32_t k = 0; list && list->kind == LF_LIST && k < list->count && !name; k++)
        name =
            name_of_document(r, list->items[k].kind == LF_REFERENCE ? list->items[k].entity : NULL);
    return name;
}

/* A document may be the file itself, or be managed as a product that has the file. */
static const char *name_by_document(lf_reading *r, const lf_entity *document)
{
    lf_entities *all = &r->all;
    const char *name = name_of_document(r, document);
    LF_FOR_USERS (link, all, document, STEP_DOCUMENT_PRODUCT_EQUIVALENCE) {
        const lf_entity *version =
            lf_find_target(all, link->entity, STEP_DOCUMENT_PRODUCT_EQUIVALENCE, 3);
        const lf_user *definition =
            version ? lf_first_user(all, version, STEP_PRODUCT_DEFINITION) : NULL;
        name = name || !definition ? name : name_among_documents(r, definition->entity);
    }
    return name;
}

static const char *name_of_file(lf_reading *r, const lf_entity *product)
{
    const char *name = name_among_documents(r, product);
    LF_FOR_USERS (reference, &r->all, product, STEP_APPLIED_DOCUMENT_REFERENCE) {
        const lf_entity *document =
            lf_find_target(&r->all, reference->entity, STEP_APPLIED_DOCUMENT_REFERENCE, 0);
        name = name || !document ? name : name_by_document(r, document);
    }
    return name;
}

/* ---- The file ---- */

typedef struct part_reader {
    lf_reading *outer;
    const char *name;
    const lf_step_shape *top;
    lf_part_file *file;
    lf_cad_bytes content;
} part_reader;

const char *lf_keep_real_path(lf_step_job *job, const char *path)
{
    char real[LF_MOST_PATH_BYTES];
    return lf_real_path(path, real) ? lf_arena_copy(job->scratch, real, strlen(real) + 1, 1) : NULL;
}

/* A name is taken from the folder that the naming file is really in. */
static const char *find_path(const part_reader *p)
{
    lf_reading *r = p->outer;
    if (!r->path)
        lf_raise(&r->arena, LOFT_ERROR_FORMAT,
                 "the assembly was given as bytes, and has no folder");
    size_t folder = lf_is_absolute(p->name) ? 0 : lf_folder_length(r->path);
    char *path = lf_arena_alloc(&r->arena, folder + strlen(p->name) + 1, 1);
    memcpy(path, r->path, folder);
    memcpy(path + folder, p->name, strlen(p->name) + 1);
    const char *real = lf_keep_real_path(r->job, path);
    if (!real)
        lf_raise(&r->arena, LOFT_ERROR_FORMAT, "%s", strerror(errno));
    return real;
}

lf_part_file *lf_open_part_file(lf_step_job *job, const char *path)
{
    lf_part_file *file =
        lf_arena_copy(job->scratch, &(lf_part_file){path, NULL, true}, 1, sizeof *file);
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
        lf_raise(&r->arena, LOFT_ERROR_LIMIT, "its part %.200s contains itself", p->name);
    if (known) {
        p->top = known->top;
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
    size_t size = strlen(p->name) + sizeof "in , ";
    char *prefix = lf_arena_alloc(&r->arena, size, 1);
    snprintf(prefix, size, "in %s, ", p->name);
    const lf_reading inner = {.job = r->job, .path = path, .prefix = prefix, .depth = r->depth + 1};
    p->top = p->file->top = lf_read_step_file(inner, p->content.bytes, p->content.size);
    if (!p->top->uses.count)
        lf_raise(&r->arena, LOFT_ERROR_FORMAT, "it holds no shape");
}

const lf_step_shape *lf_read_part_file(lf_reading *r, const lf_entity *product)
{
    part_reader p = {r, name_of_file(r, product), .top = NULL};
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
    return p.top;
}
