/* Sets of Bezier patches. */
#include "spline/spline.h"
#include "tess/sets/patch_set.h"
#include "tess/sets/points.h"

/* ---- Steps ---- */

static loft_status update(loft_patches *patches, uint32_t first, uint32_t count,
                          const loft_points *points)
{
    loft_context *context = patches->context;
    lf_box box = LF_EMPTY_BOX;
    LF_TRY(lf_points_check(context, &patches->nets, first, count, points, &box));
    lf_patches_note_edit(patches, first, count);
    return lf_points_write(context, &patches->nets, first, count, points, patches->origin);
}

static loft_status fill_map(loft_patches *set, lf_nets *nets, const loft_map_desc *desc)
{
    lf_box box = LF_EMPTY_BOX;
    LF_TRY(lf_nets_allocate(set->context, nets, desc->order, desc->orders));
    LF_TRY(lf_points_check(set->context, nets, 0, nets->count, &desc->points, &box));
    return lf_points_write(set->context, nets, 0, nets->count, &desc->points, (lf_vec){0, 0, 0});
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
                                        .size = sizeof(lf_patch_set),
                                        .takes_edge_rates = true,
                                        .release = lf_release_patch_set,
                                        .find_box = find_box,
                                        .map = lf_map_of_patches,
                                        .fill_map = fill_map,
                                        .update = update,
                                        .list_patches = list_patches,
                                        .write_samples = lf_write_patch_samples,
                                        .list_ranges = lf_list_patch_ranges,
                                        .reach = lf_patch_reach,
                                        .list_needs = lf_list_patch_needs,
                                        .measure = lf_measure_patches,
                                        .list_cell_surfaces = lf_list_patch_surfaces,
                                        .write_cells = lf_write_patch_cells};

/* ---- Creating ---- */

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
