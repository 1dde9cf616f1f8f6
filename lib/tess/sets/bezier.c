/* Sets of Bezier patches. */
#include "spline/spline.h"
#include "tess/sets/patch_set.h"
#include "tess/sets/points.h"

typedef struct bezier_set {
    lf_patch_set patches;
    lf_nets maps[LF_MAPS];
} bezier_set;

/* ---- Steps ---- */

static void release(loft_patches *set)
{
    for (int map = 0; map < LF_MAPS; map++)
        lf_nets_free(set->context, &((bezier_set *)set)->maps[map]);
    lf_release_patch_set(set);
}

static const lf_nets *map_of(const loft_patches *set, int map)
{
    return &((const bezier_set *)set)->maps[map];
}

static lf_set_args list_patches(const loft_patches *set, const lf_nets *nets, lf_dispatch *dispatch,
                                uint32_t first, uint32_t count)
{
    return lf_list_nets(&set->context->device, dispatch, nets, first, count);
}

static bool find_box(const loft_patches *set, uint32_t first, uint32_t count, lf_box *box)
{
    for (const lf_net_box *own = set->nets.boxes + first; count--; own++) {
        if (own->low[0] > own->high[0])
            return false;
        const float *ends[2] = {own->low, own->high};
        for (int k = 0; k < 2; k++)
            lf_box_add(box, lf_add(set->origin, (lf_vec){ends[k][0], ends[k][1], ends[k][2]}));
    }
    return true;
}

static const lf_set_kind bezier_kind = {.contents = "Bezier patches",
                                        .size = sizeof(bezier_set),
                                        .takes_edge_rates = true,
                                        .release = release,
                                        .find_box = find_box,
                                        .map = map_of,
                                        .list_patches = list_patches,
                                        .write_samples = lf_write_patch_samples,
                                        .list_ranges = lf_list_patch_ranges,
                                        .reach = lf_patch_reach,
                                        .list_needs = lf_list_patch_needs,
                                        .measure = lf_measure_patches,
                                        .list_cell_surfaces = lf_list_patch_surfaces,
                                        .write_cells = lf_write_patch_cells};

/* ---- Creating and editing ---- */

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
    nets->boxes = lf_alloc_unset(&context->heap, nets->count, sizeof *nets->boxes);
    if (!nets->boxes)
        return LOFT_ERROR_MEMORY;
    patches->box_is_unknown = desc->points.buffer != 0;
    lf_count_patch_cells(patches);
    lf_vec automatic = lf_choose_origin(desc->points.doubles ? patches->box : LF_EMPTY_BOX);
    LF_TRY(lf_patches_set_origin(patches, desc->origin, automatic));
    return lf_points_write(context, nets, 0, desc->count, &desc->points, patches->origin);
}

loft_status loft_patches_create(loft_context *context, const loft_patches_desc *desc,
                                loft_patches **patches)
{
    return lf_patches_create(context, &bezier_kind, build_bezier, desc, patches);
}

static loft_status need_bezier(const loft_patches *patches)
{
    if (patches->kind != &bezier_kind)
        return LF_REFUSE(&patches->context->heap.error,
                         "this call is for sets of Bezier patches, but the set holds %s",
                         patches->kind->contents);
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

    lf_nets *slot = &((bezier_set *)patches)->maps[desc->map];
    lf_nets fresh = {
        .count = patches->surfaces, .components = size, .curves = patches->nets.curves};
    loft_status status = fill_map(context, &fresh, desc);
    lf_nets_free(context, status == LOFT_OK ? slot : &fresh);
    if (status == LOFT_OK) {
        *slot = fresh;
        patches->revision++;
        lf_patches_note_edit(patches, 0, patches->surfaces);
    }
    return status;
}

loft_status loft_patches_set_map(loft_patches *patches, const loft_map_desc *desc)
{
    return patches ? LF_CALL(patches->context, set_map(patches, desc)) : LOFT_ERROR_ARGUMENT;
}
