#include "tess/sets/set.h"

#include "tess/sets/instances.h"

static void destroy(loft_patches *patches)
{
    loft_context *context = patches->context;
    lf_orphan_instances(patches);
    lf_detach_all(&context->heap, &patches->attachments, patches);
    patches->kind->release(patches);
    lf_nets_free(context, &patches->nets);
    lf_cells *cells = &patches->cells;
    lf_buffer *buffers[] = {&patches->splines, &cells->measures, &cells->surveys,
                            &cells->surface_starts, &cells->records};
    for (size_t i = 0; i < LF_COUNT(buffers); i++)
        lf_release(&context->device, buffers[i]);
    lf_arena_free(&patches->arena);
    lf_object_free(context, patches);
}

static loft_status create(loft_context *context, const lf_set_kind *kind, lf_set_builder *build,
                          const void *desc, loft_patches **result)
{
    if (!desc || !result)
        return LF_REFUSE(&context->heap.error, "the descriptor or the result pointer is NULL");
    loft_patches *patches = lf_object_new(context, kind->size);
    if (!patches)
        return LOFT_ERROR_MEMORY;
    patches->context = context;
    patches->kind = kind;
    patches->id = ++context->last_id;
    patches->revision = LF_FIRST_REVISION;
    patches->arena.heap = &context->heap;
    patches->box = LF_EMPTY_BOX;
    loft_status status = build(patches, desc);
    if (status == LOFT_OK)
        *result = patches;
    else
        destroy(patches);
    return status;
}

loft_status lf_patches_create(loft_context *context, const lf_set_kind *kind, lf_set_builder *build,
                              const void *desc, loft_patches **patches)
{
    if (patches)
        *patches = NULL;
    return context ? LF_CALL(context, create(context, kind, build, desc, patches))
                   : LOFT_ERROR_ARGUMENT;
}

void loft_patches_destroy(loft_patches *patches)
{
    if (!patches)
        return;
    lf_begin_destroy(patches->context);
    destroy(patches);
}

loft_status lf_patches_set_origin(loft_patches *patches, const double *origin, lf_vec automatic)
{
    patches->origin = origin ? lf_vec_of(origin) : automatic;
    if (!lf_in_range(patches->origin))
        return LF_REFUSE(&patches->context->heap.error, "the origin (%g, %g, %g) is not usable",
                         patches->origin.x, patches->origin.y, patches->origin.z);
    return LOFT_OK;
}

void lf_patches_note_edit(loft_patches *patches, uint32_t first, uint32_t count)
{
    patches->edits[patches->version++ % LF_EDITS_KEPT] = (lf_edit){first, count};
}

uint32_t lf_edits_since(const loft_patches *patches, uint64_t version, lf_edit edits[LF_EDITS_KEPT])
{
    bool remembered = version <= patches->version && patches->version - version <= LF_EDITS_KEPT;
    uint32_t count = 0;
    uint64_t edited = 0;
    for (uint64_t e = version; remembered && e < patches->version; e++) {
        edits[count] = patches->edits[e % LF_EDITS_KEPT];
        edited += edits[count++].count;
    }
    if (remembered && edited < patches->nets.count)
        return count;
    edits[0] = (lf_edit){0, patches->nets.count};
    return 1;
}

static uint32_t list_records(const loft_patches *patches, lf_sources sources, size_t entries,
                             lf_buffer buffer, lf_slice *slice)
{
    return lf_slice_items(&patches->context->device, slice, buffer, sources.first * entries,
                          (sources.end - sources.first) * entries, LF_ENTRY_BYTES);
}

uint32_t lf_list_cells(const loft_patches *patches, lf_sources sources, lf_dispatch *dispatch)
{
    const lf_cells *cells = &patches->cells;
    if (!cells->records.name)
        return list_records(patches, sources, LF_ENTRIES(lf_measure), cells->measures,
                            &dispatch->buffers[LF_BUFFER_MEASURES]);
    dispatch->variant.constants[LF_FACES] = true;
    return list_records(patches, sources, 1, cells->records,
                        &dispatch->buffers[LF_BUFFER_FACE_RECORDS]);
}

uint32_t lf_list_surveys(const loft_patches *patches, lf_sources sources, lf_dispatch *dispatch)
{
    return list_records(patches, sources, LF_ENTRIES(lf_survey), patches->cells.surveys,
                        &dispatch->buffers[LF_BUFFER_SURVEYS]);
}

void loft_patches_get_info(const loft_patches *patches, loft_patches_info *info)
{
    if (!patches || !info)
        return;
    *info = (loft_patches_info){.surfaces = patches->surfaces, .patches = patches->nets.count};
    lf_vec_store(patches->origin, info->origin);
    if (!lf_box_is_empty(patches->box)) {
        lf_vec_store(patches->box.low, info->low);
        lf_vec_store(patches->box.high, info->high);
    }
}
