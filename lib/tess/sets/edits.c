/* The calls that change the points or the maps of a set of patches or NURBS. */
#include "tess/sets/set.h"

static loft_status need_points(const loft_patches *patches)
{
    if (!patches->kind->update)
        return LF_REFUSE(&patches->context->heap.error,
                         "this call is for sets of Bezier patches or NURBS, but the set holds %s",
                         patches->kind->contents);
    return LOFT_OK;
}

static loft_status update(loft_patches *patches, uint32_t first, uint32_t count,
                          const loft_points *points)
{
    LF_TRY(need_points(patches));
    if (first > patches->surfaces || count > patches->surfaces - first)
        return LF_REFUSE(&patches->context->heap.error, "%u %s from %u on pass the set's %u", count,
                         patches->surface_start ? "NURBS" : "patches", first, patches->surfaces);
    return patches->kind->update(patches, first, count, points);
}

loft_status loft_patches_update(loft_patches *patches, uint32_t first, uint32_t count,
                                const loft_points *points)
{
    if (!patches)
        return LOFT_ERROR_ARGUMENT;
    return LF_CALL(patches->context, update(patches, first, count, points));
}

static loft_status set_map(loft_patches *patches, const loft_map_desc *desc)
{
    static const uint32_t sizes[LF_MAPS] = {4, 3, 2, 1};
    loft_context *context = patches->context;
    loft_error *error = &context->heap.error;
    LF_TRY(need_points(patches));
    if (!desc)
        return LF_REFUSE(error, "the descriptor is NULL");
    LF_TRY(LF_CHECK_RESERVED(error, desc));
    if ((unsigned)desc->map >= LF_MAPS)
        return LF_REFUSE(error, "map is %d, which is no loft_map", (int)desc->map);
    uint32_t size = desc->components ? desc->components : sizes[desc->map];
    if (desc->map == LOFT_MAP_TEXCOORD ? size > 4 : size != sizes[desc->map])
        return LF_REFUSE(error, "this map cannot have %u components", size);

    lf_nets *slot = patches->kind->map(patches, (int)desc->map);
    lf_nets fresh = {
        .count = patches->nets.count, .components = size, .curves = patches->nets.curves};
    loft_status status = patches->kind->fill_map(patches, &fresh, desc);
    lf_nets_free(context, status == LOFT_OK ? slot : &fresh);
    if (status == LOFT_OK) {
        *slot = fresh;
        patches->revision++;
        lf_patches_note_edit(patches, 0, patches->nets.count);
    }
    return status;
}

loft_status loft_patches_set_map(loft_patches *patches, const loft_map_desc *desc)
{
    return patches ? LF_CALL(patches->context, set_map(patches, desc)) : LOFT_ERROR_ARGUMENT;
}
