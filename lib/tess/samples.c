/* Evaluation at a list of samples. */
#include "loft_shaders.h"
#include "tess/grid_indices.h"

#include <loft/grid.h>

static loft_status check_samples(const loft_patches *patches, const loft_samples_desc *desc)
{
    loft_error *error = &patches->context->heap.error;
    for (uint32_t i = 0; desc->samples && i < desc->count; i++) {
        const loft_sample *s = &desc->samples[i];
        if (s->surface >= patches->surfaces)
            return LF_REFUSE(error, "sample %u is on surface %u, but there are only %u", i,
                             s->surface, patches->surfaces);
        if (!isfinite(s->u) || !isfinite(s->v))
            return LF_REFUSE(error, "sample %u is at (%g, %g), which is not finite", i,
                             (double)s->u, (double)s->v);
    }
    return LOFT_OK;
}

/* Runs the bound samples against each slice and class of the nets. */
static loft_status run_pass(const loft_patches *patches, const lf_pass *pass, lf_samples_args *args)
{
    lf_device *device = &patches->context->device;
    const lf_nets *nets = pass->nets;
    for (uint32_t p = 0, fit; p < nets->count; p += fit) {
        fit = lf_nets_fit(device, nets, p, nets->count - p);
        args->set = lf_patches_bind(patches, nets, p, fit);
        for (int c = 0; c < LF_CLASSES; c++) {
            if (!lf_has_class(nets, c))
                continue;
            lf_variant variant = pass->variant;
            variant.constants[LF_FRAMED] = patches->kind == LF_SET_NURBS;
            lf_specialise(patches->context, &variant, c, nets->orders, 1);
            LF_TRY(lf_dispatch(device, &variant, args, sizeof *args, args->vertices.count));
        }
    }
    return LOFT_OK;
}

static loft_status run(const loft_patches *patches, loft_mesh *mesh, const lf_contents *contents,
                       lf_buffer source, size_t offset)
{
    lf_device *device = &mesh->context->device;
    lf_pass passes[1 + LF_MAPS];
    int pass_count = lf_list_passes(patches, mesh, &contents->layout, lf_shader_samples, passes);
    if (patches->splines.name)
        lf_bind_whole(device, LF_SLOT_SPLINES, patches->splines);
    uint32_t fit = LF_MIN(lf_vertex_slice(mesh, &contents->layout),
                          lf_slice_items(device, sizeof(loft_sample)));
    for (uint32_t first = 0; first < contents->vertices; first += fit) {
        uint32_t count = LF_MIN(fit, contents->vertices - first);
        lf_samples_args args = {.surfaces = patches->surfaces};
        args.sample_word =
            lf_bind_slice(device, LF_SLOT_SAMPLES, source, offset + first * sizeof(loft_sample),
                          count * sizeof(loft_sample)) /
            4;
        for (int i = 0; i < pass_count; i++) {
            args.vertices =
                lf_bind_vertices(mesh, &contents->layout, first, count, passes[i].offset);
            LF_TRY(run_pass(patches, &passes[i], &args));
        }
    }
    return LOFT_OK;
}

static loft_status evaluate(loft_patches *patches, const loft_samples_desc *desc, loft_mesh *mesh)
{
    lf_device *device = &patches->context->device;
    loft_error *error = &device->heap->error;
    if (!desc || (desc->count && !desc->samples == !desc->buffer))
        return LF_REFUSE(error, "give the samples either in memory or in a buffer");
    LF_TRY(LF_CHECK_RESERVED(error, desc));
    lf_contents contents, kept;
    LF_TRY(lf_start_contents(patches, mesh, LF_SAMPLES, &contents));
    LF_TRY(
        lf_count_contents(mesh, &contents, desc->count, desc->count - desc->count % contents.size));
    LF_TRY(lf_check_block(device, patches->splines.size, "the set's knots"));
    LF_TRY(check_samples(patches, desc));

    uint64_t bytes = (uint64_t)desc->count * sizeof(loft_sample);
    lf_buffer source = {0};
    if (desc->buffer)
        LF_TRY(lf_borrow(device, desc->buffer, desc->buffer_offset, bytes, &source));
    LF_TRY(lf_mesh_begin(mesh, &contents, (uint64_t[LF_WORK_BUFFERS]){desc->buffer ? 0 : bytes},
                         &kept));
    if (!desc->buffer) {
        source = mesh->work[0];
        lf_replace(device, source, desc->samples, (size_t)bytes);
    }
    LF_TRY(lf_write_grid_indices(patches, mesh, &contents, &kept));
    LF_TRY(run(patches, mesh, &contents, source, desc->buffer ? desc->buffer_offset : 0));
    lf_mesh_finish(mesh, &contents);
    return LOFT_OK;
}

loft_status loft_evaluate_samples(loft_patches *patches, const loft_samples_desc *desc,
                                  loft_mesh *mesh)
{
    return patches ? LF_CALL(patches->context, evaluate(patches, desc, mesh)) : LOFT_ERROR_ARGUMENT;
}
