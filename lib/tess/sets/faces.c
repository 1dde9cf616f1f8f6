/* Patch sets from trimmed faces: what lib/trim prepares, uploaded. */
#include "tess/sets/set.h"
#include "trim/prepare.h"

#include <stdio.h>

struct loft_prepared {
    lf_heap heap;
    lf_arena arena;
    lf_prepared_faces faces;
};

static loft_status check_faces(const loft_faces_desc *desc, loft_error *error)
{
    LF_TRY(LF_CHECK_RESERVED(error, desc));
    if (!desc->count || !desc->faces)
        return LF_REFUSE(error, "a set needs at least one face");
    if (desc->count > LOFT_MAX_PATCHES)
        return LF_FAIL(error, LOFT_ERROR_LIMIT, "%u faces pass the limit of %d", desc->count,
                       LOFT_MAX_PATCHES);
    const double *origin = desc->origin;
    if (origin && !lf_in_range(lf_vec_of(origin)))
        return LF_REFUSE(error, "the origin (%g, %g, %g) is not usable", origin[0], origin[1],
                         origin[2]);
    return LOFT_OK;
}

/* ---- Preparing ---- */

static loft_status prepare(const loft_faces_desc *faces, const loft_prepare_desc *desc,
                           lf_heap *heap, loft_prepared **result)
{
    if (!faces || !result)
        return LF_REFUSE(&heap->error, "the faces or the result pointer is NULL");
    LF_TRY(LF_CHECK_RESERVED(&heap->error, desc));
    if (!desc->allocator.allocate != !desc->allocator.release)
        return LF_REFUSE(&heap->error, "the allocator needs both allocate and release, or neither");
    LF_TRY(check_faces(faces, &heap->error));
    loft_prepared *prepared = lf_alloc(heap, 1, sizeof *prepared);
    if (!prepared)
        return LOFT_ERROR_MEMORY;
    prepared->heap = *heap;
    prepared->arena.heap = &prepared->heap;
    const lf_prepare_options options = {true, desc->tasks, desc->progress, {0}};
    loft_status status = lf_prepare_faces(&prepared->arena, faces, &options, &prepared->faces);
    if (status == LOFT_OK) {
        *result = prepared;
    } else {
        heap->error = prepared->heap.error;
        loft_prepared_destroy(prepared);
    }
    return status;
}

loft_status loft_prepare_faces(const loft_faces_desc *faces, const loft_prepare_desc *desc,
                               loft_prepared **prepared, loft_error *error)
{
    const loft_prepare_desc defaults = {0};
    desc = desc ? desc : &defaults;
    lf_heap heap = {.allocator = desc->allocator};
    if (prepared)
        *prepared = NULL;
    loft_status status = prepare(faces, desc, &heap, prepared);
    if (status != LOFT_OK && error)
        *error = heap.error;
    return status;
}

void loft_prepared_destroy(loft_prepared *prepared)
{
    if (!prepared)
        return;
    lf_arena_free(&prepared->arena);
    lf_free(&prepared->heap, prepared);
}

/* ---- Uploading ---- */

typedef struct uploader {
    loft_patches *patches;
    const lf_prepared_faces *prepared;
} uploader;

/* Copies and logs a text for each face that has one. */
static const char **keep_texts(loft_patches *patches, const char *const *texts,
                               loft_log_level level, const char *lead)
{
    const char **kept = lf_arena_alloc(&patches->arena, patches->surfaces, sizeof *kept);
    for (uint32_t f = 0; f < patches->surfaces; f++) {
        if (!texts[f])
            continue;
        char message[600];
        kept[f] = lf_arena_copy(&patches->arena, texts[f], strlen(texts[f]) + 1, 1);
        snprintf(message, sizeof message, "face %u %s%s", f, lead, texts[f]);
        lf_log(&patches->context->device, level, message);
    }
    return kept;
}

/* Copies what the set needs after the prepared faces are gone. */
static void keep_faces(void *data)
{
    const uploader *u = data;
    loft_patches *patches = u->patches;
    const lf_prepared_faces *prepared = u->prepared;
    patches->surface_start = lf_arena_copy(&patches->arena, prepared->cell_start,
                                           patches->surfaces + 1, sizeof(uint32_t));
    patches->edge_count = (uint32_t)prepared->edges.count;
    patches->edges = lf_arena_copy(&patches->arena, prepared->edges.at, prepared->edges.count,
                                   sizeof *patches->edges);
    patches->face_errors = keep_texts(patches, prepared->errors, LOFT_LOG_WARNING, "is left out: ");
    patches->face_notes = keep_texts(patches, prepared->notes, LOFT_LOG_DEBUG, "has a note: ");
}

static loft_status upload(loft_patches *patches, const void *data)
{
    const lf_prepared_faces *prepared = data;
    lf_device *device = &patches->context->device;
    lf_cells *cells = &patches->cells;
    patches->kind = LF_SET_FACES;
    patches->surfaces = prepared->faces;
    patches->origin = prepared->origin;
    patches->box = prepared->box;
    patches->size_terms = prepared->size;
    patches->nets = (lf_nets){.count = prepared->table.patches,
                              .weights = LOFT_WEIGHTS_PLAIN,
                              .most_points = prepared->most_points};
    *cells = (lf_cells){.count = prepared->cell_count,
                        .sides = prepared->side_count,
                        .nodes = prepared->node_count,
                        .rate_slots = prepared->rate_slots};

    uint64_t record_bytes = (uint64_t)((const char *)(prepared->nodes + prepared->node_count) -
                                       (const char *)prepared->cells);
    uint64_t point_bytes = (uint64_t)prepared->table.points * sizeof *prepared->points;
    LF_TRY(lf_check_block(device, LF_MAX(record_bytes, point_bytes),
                          "the cells or the points of the faces"));
    LF_TRY(lf_arena_try(&patches->arena, keep_faces, &(uploader){patches, prepared}));
    LF_TRY(lf_fill(device, &patches->nets.points, prepared->points, point_bytes));
    LF_TRY(lf_fill(device, &cells->records, prepared->cells, record_bytes));
    LF_TRY(lf_fill(device, &patches->surface_starts, prepared->cell_start,
                   2 * sizeof(uint32_t) * ((uint64_t)patches->surfaces + 1)));
    LF_TRY(lf_fill(device, &patches->splines, prepared->table.entries,
                   LF_ENTRY_BYTES * prepared->table.count));
    LF_TRY(lf_fill(device, &patches->face_surfaces, prepared->surfaces,
                   patches->surfaces * sizeof(lf_face_surface)));
    return lf_fill(device, &cells->measures, prepared->measures,
                   cells->count * sizeof(lf_face_measure));
}

loft_status loft_patches_create_prepared(loft_context *context, const loft_prepared *prepared,
                                         loft_patches **patches)
{
    return lf_patches_create(context, upload, prepared ? &prepared->faces : NULL, patches);
}

static loft_status prepare_and_upload(loft_patches *patches, const void *desc)
{
    lf_heap *heap = &patches->context->heap;
    LF_TRY(check_faces(desc, &heap->error));
    lf_arena arena = {.heap = heap};
    lf_prepared_faces prepared;
    /* The context's allocator was promised one thread. */
    const lf_prepare_options options = {.parallel = !heap->allocator.allocate && !heap->budget};
    loft_status status = lf_prepare_faces(&arena, desc, &options, &prepared);
    if (status == LOFT_OK)
        status = upload(patches, &prepared);
    lf_arena_free(&arena);
    return status;
}

loft_status loft_patches_create_faces(loft_context *context, const loft_faces_desc *desc,
                                      loft_patches **patches)
{
    return lf_patches_create(context, prepare_and_upload, desc, patches);
}

/* ---- Questions ---- */

bool loft_patches_find_edge(const loft_patches *patches, uint32_t edge, loft_edge_source *source)
{
    bool found = patches && source && edge < patches->edge_count;
    if (found)
        *source = patches->edges[edge];
    return found;
}

const char *loft_patches_face_error(const loft_patches *patches, uint32_t face)
{
    return patches && patches->face_errors && face < patches->surfaces ? patches->face_errors[face]
                                                                       : NULL;
}

const char *loft_patches_face_note(const loft_patches *patches, uint32_t face)
{
    return patches && patches->face_notes && face < patches->surfaces ? patches->face_notes[face]
                                                                      : NULL;
}
