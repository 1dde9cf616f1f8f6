#include "tess/sets/prepared_faces.h"

#include "trim/schedule/prepare.h"

loft_status lf_check_faces(const loft_faces_desc *desc, loft_error *error)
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

static loft_status prepare(const loft_faces_desc *faces, const loft_prepare_desc *desc,
                           lf_heap *heap, loft_prepared **result)
{
    if (!faces || !result)
        return LF_REFUSE(&heap->error, "the faces or the result pointer is NULL");
    LF_TRY(LF_CHECK_RESERVED(&heap->error, desc));
    if (!desc->allocator.allocate != !desc->allocator.release)
        return LF_REFUSE(&heap->error, "the allocator needs both allocate and release, or neither");
    LF_TRY(lf_check_faces(faces, &heap->error));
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
