#include "tess/sets/set.h"

#include "tess/sets/points.h"

static void destroy(loft_patches *patches)
{
    loft_context *context = patches->context;
    lf_nets_free(context, &patches->nets);
    for (int map = 0; map < LF_MAPS; map++)
        lf_nets_free(context, &patches->maps[map]);
    lf_cells *cells = &patches->cells;
    lf_buffer *buffers[] = {&patches->frames,   &patches->splines, &patches->surface_starts,
                            &cells->measures,   &cells->records,   &cells->edge_keys,
                            &cells->demands,    &cells->plan,      &cells->sums,
                            &cells->host_rates, &cells->surveys,   &patches->face_surfaces};
    for (size_t i = 0; i < LF_COUNT(buffers); i++)
        lf_release(&context->device, buffers[i]);
    lf_arena_free(&patches->arena);
    lf_object_free(context, patches);
}

static loft_status create(loft_context *context, lf_set_builder *build, const void *desc,
                          loft_patches **result)
{
    if (!desc || !result)
        return LF_REFUSE(&context->heap.error, "the descriptor or the result pointer is NULL");
    loft_patches *patches = lf_object_new(context, sizeof *patches);
    if (!patches)
        return LOFT_ERROR_MEMORY;
    patches->context = context;
    patches->id = ++context->last_id;
    patches->arena.heap = &context->heap;
    patches->box = LF_EMPTY_BOX;
    loft_status status = build(patches, desc);
    if (status == LOFT_OK)
        *result = patches;
    else
        destroy(patches);
    return status;
}

loft_status lf_patches_create(loft_context *context, lf_set_builder *build, const void *desc,
                              loft_patches **patches)
{
    if (patches)
        *patches = NULL;
    return context ? LF_CALL(context, create(context, build, desc, patches)) : LOFT_ERROR_ARGUMENT;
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

lf_set_args lf_list_patches(const loft_patches *patches, lf_dispatch *dispatch, const lf_nets *nets,
                            uint32_t first, uint32_t count)
{
    lf_device *device = &patches->context->device;
    lf_set_args args = lf_list_nets(device, dispatch, nets, first, count);
    size_t entries = LF_ENTRIES(lf_frame);
    if (dispatch->variant.constants[LF_FRAMED])
        args.frame_bias =
            lf_slice_items(device, &dispatch->buffers[LF_BUFFER_FRAMES], patches->frames,
                           first * entries, count * entries, LF_ENTRY_BYTES);
    return args;
}

static loft_status build_bezier(loft_patches *patches, const void *data)
{
    const loft_patches_desc *desc = data;
    loft_context *context = patches->context;
    LF_TRY(LF_CHECK_RESERVED(&context->heap.error, desc));
    if ((unsigned)desc->weights > LOFT_WEIGHTS_PREMULTIPLIED)
        return LF_REFUSE(&context->heap.error, "weights is %d, which is no loft_weights",
                         (int)desc->weights);
    lf_nets *nets = &patches->nets;
    *nets = (lf_nets){.count = desc->count,
                      .components = desc->weights ? 4 : 3,
                      .curves = desc->curves,
                      .weights = desc->weights};
    patches->surfaces = desc->count;
    LF_TRY(lf_nets_allocate(context, nets, desc->order, desc->orders));
    LF_TRY(lf_points_check(context, nets, 0, desc->count, &desc->points, &patches->box));
    lf_vec automatic = lf_choose_origin(desc->points.doubles ? patches->box : LF_EMPTY_BOX);
    LF_TRY(lf_patches_set_origin(patches, desc->origin, automatic));
    return lf_points_write(context, nets, 0, desc->count, &desc->points, patches->origin);
}

loft_status loft_patches_create(loft_context *context, const loft_patches_desc *desc,
                                loft_patches **patches)
{
    return lf_patches_create(context, build_bezier, desc, patches);
}

static loft_status need_bezier(const loft_patches *patches)
{
    if (patches->kind != LF_SET_BEZIER)
        return LF_REFUSE(&patches->context->heap.error,
                         "this call is for sets of Bezier patches, but the set holds %s",
                         patches->kind == LF_SET_NURBS ? "NURBS" : "trimmed faces");
    return LOFT_OK;
}

static loft_status update(loft_patches *patches, uint32_t first, uint32_t count,
                          const loft_points *points)
{
    loft_context *context = patches->context;
    LF_TRY(need_bezier(patches));
    if (first > patches->surfaces || count > patches->surfaces - first)
        return LF_REFUSE(&context->heap.error, "%u patches from %u on pass the set's %u", count,
                         first, patches->surfaces);
    lf_box box = LF_EMPTY_BOX;
    LF_TRY(lf_points_check(context, &patches->nets, first, count, points, &box));
    lf_patches_note_edit(patches, first, count);
    return lf_points_write(context, &patches->nets, first, count, points, patches->origin);
}

loft_status loft_patches_update(loft_patches *patches, uint32_t first, uint32_t count,
                                const loft_points *points)
{
    if (!patches)
        return LOFT_ERROR_ARGUMENT;
    return LF_CALL(patches->context, update(patches, first, count, points));
}

static loft_status fill_map(loft_context *context, lf_nets *nets, const loft_map_desc *desc)
{
    lf_box box = LF_EMPTY_BOX;
    LF_TRY(lf_nets_allocate(context, nets, desc->order, desc->orders));
    LF_TRY(lf_points_check(context, nets, 0, nets->count, &desc->points, &box));
    return lf_points_write(context, nets, 0, nets->count, &desc->points, (lf_vec){0, 0, 0});
}

static loft_status set_map(loft_patches *patches, const loft_map_desc *desc)
{
    static const uint32_t sizes[LF_MAPS] = {4, 3, 2, 1};
    loft_context *context = patches->context;
    loft_error *error = &context->heap.error;
    LF_TRY(need_bezier(patches));
    if (!desc)
        return LF_REFUSE(error, "the descriptor is NULL");
    LF_TRY(LF_CHECK_RESERVED(error, desc));
    if ((unsigned)desc->map >= LF_MAPS)
        return LF_REFUSE(error, "map is %d, which is no loft_map", (int)desc->map);
    uint32_t size = desc->components ? desc->components : sizes[desc->map];
    if (desc->map == LOFT_MAP_TEXCOORD ? size > 4 : size != sizes[desc->map])
        return LF_REFUSE(error, "this map cannot have %u components", size);

    lf_nets fresh = {
        .count = patches->surfaces, .components = size, .curves = patches->nets.curves};
    loft_status status = fill_map(context, &fresh, desc);
    lf_nets_free(context, status == LOFT_OK ? &patches->maps[desc->map] : &fresh);
    if (status == LOFT_OK) {
        patches->maps[desc->map] = fresh;
        lf_patches_note_edit(patches, 0, patches->surfaces);
    }
    return status;
}

loft_status loft_patches_set_map(loft_patches *patches, const loft_map_desc *desc)
{
    return patches ? LF_CALL(patches->context, set_map(patches, desc)) : LOFT_ERROR_ARGUMENT;
}

void loft_patches_get_info(const loft_patches *patches, loft_patches_info *info)
{
    if (!patches || !info)
        return;
    *info = (loft_patches_info){.surfaces = patches->surfaces, .patches = patches->nets.count};
    lf_vec_store(patches->origin, info->origin);
    if (patches->box.low.x <= patches->box.high.x) {
        lf_vec_store(patches->box.low, info->low);
        lf_vec_store(patches->box.high, info->high);
    }
}
