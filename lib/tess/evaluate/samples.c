/* Evaluation at a list of samples, or at the places of a mesh's vertices. */
#include "tess/evaluate/samples.h"

#include "tess/evaluate/grid_indices.h"
#include "tess/mesh/finish.h"

#include <loft/grid.h>

/* The samples, whichever way the host gave them. */
typedef struct sample_list {
    const void *memory;
    uint32_t buffer;
    bool in_double;
    size_t size;     /* from one to the next */
    bool are_places; /* of another mesh, and then `count` may say how many it has */
    lf_count count;
} sample_list;

static loft_status find_list(loft_error *error, const loft_samples_desc *desc, sample_list *list)
{
    int ways = !!desc->samples + !!desc->buffer + !!desc->precise_samples + !!desc->precise_buffer;
    if (desc->count && ways != 1)
        return LF_REFUSE(error, "give the samples either in memory or in a buffer");
    if (desc->precise_samples || desc->precise_buffer)
        *list = (sample_list){desc->precise_samples, desc->precise_buffer, true,
                              .size = sizeof(loft_precise_sample)};
    else
        *list = (sample_list){desc->samples, desc->buffer, false, .size = sizeof(loft_sample)};
    return LOFT_OK;
}

static loft_precise_sample sample_in_memory(const loft_samples_desc *desc, uint32_t i)
{
    if (desc->precise_samples)
        return desc->precise_samples[i];
    const loft_sample *s = &desc->samples[i];
    return (loft_precise_sample){.surface = s->surface, .u = s->u, .v = s->v};
}

static loft_status check_samples(const loft_patches *patches, const loft_samples_desc *desc)
{
    loft_error *error = &patches->context->heap.error;
    for (uint32_t i = 0; (desc->samples || desc->precise_samples) && i < desc->count; i++) {
        loft_precise_sample s = sample_in_memory(desc, i);
        if (s.surface >= patches->surfaces)
            return LF_REFUSE(error, "sample %u is on surface %u, but there are only %u", i,
                             s.surface, patches->surfaces);
        if (loft_patches_face_error(patches, s.surface))
            return LF_REFUSE(error, "sample %u is on face %u, which is left out", i, s.surface);
        if (!isfinite(s.u) || !isfinite(s.v))
            return LF_REFUSE(error, "sample %u is at (%g, %g), which is not finite", i, s.u, s.v);
    }
    return LOFT_OK;
}

static loft_status run(const loft_patches *patches, loft_mesh *mesh, const lf_contents *contents,
                       const sample_list *list, lf_buffer source, size_t offset)
{
    lf_device *device = &mesh->context->device;
    lf_pass passes[LF_MOST_PASSES];
    int pass_count = lf_list_passes(patches, mesh, contents, passes);
    uint32_t fit =
        LF_MIN(lf_vertex_slice(mesh, &contents->layout), lf_items_in_block(device, list->size));
    for (uint32_t first = 0; first < contents->vertices; first += fit) {
        uint32_t count = LF_MIN(fit, contents->vertices - first);
        for (const lf_pass *pass = passes; pass < passes + pass_count; pass++) {
            lf_dispatch dispatch = {.variant = pass->variant, .tasks = count, .count = list->count};
            dispatch.count.before = first;
            dispatch.variant.constants[LF_FROM_PLACES] = list->are_places;
            dispatch.variant.constants[LF_IN_DOUBLE] = list->in_double;
            uint32_t lead = lf_slice_bytes(device, &dispatch.buffers[LF_BUFFER_SAMPLES], source,
                                           offset + first * list->size, count * list->size);
            lf_samples_args args = {
                .vertices = lf_list_output(&dispatch, mesh, contents, pass, first, count),
                .sample_word = lead / 4,
                .stride_words = (uint32_t)list->size / 4,
                .surfaces = patches->surfaces};
            LF_TRY(patches->kind->write_samples(patches, pass->nets, dispatch, args));
        }
    }
    return LOFT_OK;
}

static loft_status evaluate(loft_patches *patches, const loft_samples_desc *desc, size_t stride,
                            loft_mesh *mesh)
{
    lf_device *device = &patches->context->device;
    loft_error *error = &device->heap->error;
    if (!desc)
        return LF_REFUSE(error, "the descriptor is NULL");
    LF_TRY(LF_CHECK_RESERVED(error, desc));
    sample_list list;
    LF_TRY(find_list(error, desc, &list));
    list.size = stride ? stride : list.size;
    lf_contents contents, kept;
    LF_TRY(lf_start_contents(patches, mesh, LF_SAMPLES, &contents));
    LF_TRY(
        lf_count_contents(mesh, &contents, desc->count, desc->count - desc->count % contents.size));
    LF_TRY(check_samples(patches, desc));
    if (patches->kind->prepare_samples)
        LF_TRY(patches->kind->prepare_samples(patches));

    uint64_t bytes = (uint64_t)desc->count * list.size;
    lf_buffer source = {0};
    if (list.buffer)
        LF_TRY(lf_borrow(device, list.buffer, desc->buffer_offset, bytes, &source));
    else
        LF_TRY(lf_reserve(device, &(lf_wanted){&mesh->samples, bytes}, 1, NULL));
    LF_TRY(lf_mesh_begin(mesh, &contents, &kept));
    if (!list.buffer) {
        source = mesh->samples;
        lf_replace(device, source, list.memory, (size_t)bytes);
    }
    LF_TRY(lf_write_grid_indices(patches, mesh, &contents, &kept));
    LF_TRY(run(patches, mesh, &contents, &list, source, list.buffer ? desc->buffer_offset : 0));
    return lf_finish_evaluation(mesh, &contents);
}

loft_status loft_evaluate_samples(loft_patches *patches, const loft_samples_desc *desc,
                                  loft_mesh *mesh)
{
    return patches ? LF_CALL(patches->context, evaluate(patches, desc, 0, mesh))
                   : LOFT_ERROR_ARGUMENT;
}

loft_status lf_evaluate_at_vertices(loft_patches *patches, const loft_mesh *source, loft_mesh *mesh)
{
    const loft_samples_desc desc = {.count = source->contents.vertices,
                                    .buffer = source->vertices.name};
    return LF_CALL(patches->context,
                   evaluate(patches, &desc, source->contents.layout.stride, mesh));
}

/* ---- Poses ---- */

static loft_status check_source(const loft_patches *patches, const loft_mesh *source)
{
    loft_error *error = &patches->context->heap.error;
    if (!source || source->context != patches->context)
        return LF_REFUSE(error, "the source is NULL, or belongs to another context");
    if (!source->contents.placed_patches)
        return LF_REFUSE(error, "the source has no places: give it LOFT_KEEP_PLACES, and evaluate "
                                "patches or NURBS into it, adaptively or over a grid");
    if (source->contents.placed_patches != patches->nets.count)
        return LF_REFUSE(error, "the source is of %u patches, but the set has %u",
                         source->contents.placed_patches, patches->nets.count);
    return LOFT_OK;
}

/* A mesh that is its own source keeps all but its vertices. */
static loft_status begin_in_place(loft_mesh *mesh, const lf_contents *posed, lf_contents *whole)
{
    if (memcmp(&posed->layout, &mesh->contents.layout, sizeof posed->layout) != 0)
        return LF_REFUSE(&mesh->context->heap.error, "the set would change the mesh's layout");
    *whole = mesh->contents;
    whole->origin = posed->origin;
    whole->version = LF_NO_VERSION;
    return lf_mesh_begin(mesh, whole, NULL);
}

/* Another mesh gets an empty command, and the source's count of vertices. */
static loft_status begin_apart(const loft_mesh *source, loft_mesh *mesh, lf_contents *posed)
{
    lf_device *device = &mesh->context->device;
    posed->has_totals = source->contents.has_totals;
    LF_TRY(lf_count_contents(mesh, posed, source->contents.vertices, 0));
    LF_TRY(lf_mesh_begin(mesh, posed, NULL));
    lf_clear(device, mesh->commands, 0, lf_totals_offset(posed) + sizeof(lf_totals));
    _Static_assert(offsetof(lf_totals, vertices) == 0, "only the first word is copied");
    if (posed->has_totals)
        lf_copy(device, source->commands, lf_totals_offset(&source->contents), mesh->commands,
                lf_totals_offset(posed), sizeof(uint32_t));
    return LOFT_OK;
}

static loft_status evaluate_pose(loft_patches *patches, const loft_mesh *source, loft_mesh *mesh)
{
    lf_contents posed, whole;
    LF_TRY(lf_start_contents(patches, mesh, LF_POSE, &posed));
    LF_TRY(check_source(patches, source));
    if (patches->kind->prepare_samples)
        LF_TRY(patches->kind->prepare_samples(patches));
    const sample_list list = {
        .size = sizeof(lf_place_record),
        .are_places = true,
        .count = lf_count_of(source, &source->contents, offsetof(lf_totals, vertices))};
    posed.vertices = source->contents.vertices;
    LF_TRY(mesh == source ? begin_in_place(mesh, &posed, &whole)
                          : begin_apart(source, mesh, &posed));
    LF_TRY(run(patches, mesh, &posed, &list, source->places, 0));
    return lf_finish_evaluation(mesh, mesh == source ? &whole : &posed);
}

loft_status loft_evaluate_pose(loft_patches *patches, const loft_mesh *source, loft_mesh *mesh)
{
    return patches ? LF_CALL(patches->context, evaluate_pose(patches, source, mesh))
                   : LOFT_ERROR_ARGUMENT;
}
