/* Changes the points and the maps of a set of NURBS. */
#include "tess/sets/extraction.h"
#include "tess/sets/nurbs_set.h"
#include "tess/sets/points.h"

/* ---- Points ---- */

static loft_status move_point(loft_patches *patches, uint32_t surface, uint32_t point,
                              const double *position)
{
    loft_error *error = &patches->context->heap.error;
    if (patches->kind != &lf_nurbs_kind)
        return LF_REFUSE(error, "only a set of NURBS has points to move one by one");
    if (surface >= patches->surfaces)
        return LF_REFUSE(error, "there is no surface %u among %u", surface, patches->surfaces);
    if (((lf_nurbs_set *)patches)->is_on_gpu[surface])
        return LF_REFUSE(error, "the points of surface %u came from a GL buffer", surface);
    lf_nurbs *nurbs = &((lf_nurbs_set *)patches)->nurbs[surface];
    uint32_t columns = nurbs->blends[0].count, spans = nurbs->axis[0].spans;
    if (point / columns >= nurbs->blends[1].count)
        return LF_REFUSE(error, "surface %u has no control point %u", surface, point);
    if (!position || !lf_in_range(lf_vec_of(position)))
        return LF_REFUSE(error, "the position for point %u is missing or not finite", point);

    nurbs->net[point].at = lf_vec_of(position);
    for (uint32_t j = 0; j < nurbs->axis[1].spans; j++) {
        if (!lf_nurbs_touches(nurbs, 1, j, point / columns))
            continue;
        for (uint32_t i = 0, run = 0; i <= spans; i++) {
            if (i < spans && lf_nurbs_touches(nurbs, 0, i, point % columns)) {
                run++;
            } else if (run) {
                uint32_t first = j * spans + i - run;
                lf_write_spans(patches, surface, first, run, true);
                lf_patches_note_edit(patches, patches->surface_start[surface] + first, run);
                run = 0;
            }
        }
    }
    return LOFT_OK;
}

loft_status loft_patches_move_point(loft_patches *patches, uint32_t surface, uint32_t point,
                                    const double *position)
{
    if (!patches)
        return LOFT_ERROR_ARGUMENT;
    return LF_CALL(patches->context, move_point(patches, surface, point, position));
}

static void keep_point(void *set, uint32_t surface, size_t point, const double value[4])
{
    ((lf_nurbs_set *)set)->nurbs[surface].net[point].at = lf_vec_of(value);
}

loft_status lf_update_nurbs(loft_patches *set, uint32_t first, uint32_t count,
                            const loft_points *points)
{
    lf_nurbs_set *own = (lf_nurbs_set *)set;
    const uint32_t *starts = set->surface_start;
    LF_TRY(lf_check_strides(&set->context->heap.error, points, 3));
    lf_control_nets given = {set, own->nurbs, 3, first, count, *points};
    LF_TRY(lf_check_control_nets(&given));
    if (points->buffer && !own->blends.name)
        LF_TRY(lf_write_blends(set, own->nurbs, &own->blends));
    lf_patches_note_edit(set, starts[first], starts[first + count] - starts[first]);
    memset(own->is_on_gpu + first, points->buffer != 0, count);
    if (points->buffer)
        return lf_extract(&given, own->blends, &set->nets);
    LF_TRY(lf_read_control_nets(&given, keep_point, own));
    for (uint32_t s = first; s < first + count; s++)
        lf_write_spans(set, s, 0, starts[s + 1] - starts[s], true);
    return LOFT_OK;
}

/* ---- Maps ---- */

/* A map is extracted on the GPU, even if it comes from memory. */
typedef struct map_builder {
    loft_patches *set;
    lf_nets *nets;
    const loft_map_desc *desc;
    lf_arena arena;
    LF_ARRAY(float) values; /* packed */
    lf_buffer blends, uploaded;
} map_builder;

/* How the map of one surface is blended. */
static lf_nurbs blends_of_map(map_builder *b, uint32_t surface)
{
    const loft_map_desc *desc = b->desc;
    const uint32_t *order = desc->orders ? desc->orders + 2 * (size_t)surface : desc->order;
    lf_nurbs map = ((lf_nurbs_set *)b->set)->nurbs[surface];
    map.rational = false;
    if (!desc->orders && !order[0] && !order[1])
        return map;
    for (int d = 0; d < (b->nets->curves ? 1 : 2); d++) {
        if (order[d] < 1 || order[d] > LOFT_MAX_ORDER)
            lf_raise(&b->arena, LOFT_ERROR_ARGUMENT,
                     "the map of NURBS %u has the orders %u x %u; each must be 1 to %d", surface,
                     order[0], order[1], LOFT_MAX_ORDER);
        map.axis[d].order = order[d];
        map.blends[d] = lf_blends_of_bezier(&b->arena, &map.axis[d], order[d]);
    }
    return map;
}

static void pack_value(void *builder, uint32_t surface, size_t point, const double value[4])
{
    map_builder *b = builder;
    (void)surface, (void)point; /* they come in order */
    for (uint32_t c = 0; c < b->nets->components; c++)
        LF_PUSH(&b->arena, b->values, (float)value[c]);
}

static void build_map(void *data)
{
    map_builder *b = data;
    const loft_patches *set = b->set;
    lf_arena *arena = &b->arena;
    lf_nurbs *maps = lf_arena_alloc(arena, set->surfaces, sizeof *maps);
    uint32_t(*orders)[2] = lf_arena_alloc(arena, b->nets->count, sizeof *orders);
    for (uint32_t s = 0; s < set->surfaces; s++) {
        maps[s] = blends_of_map(b, s);
        for (uint32_t p = set->surface_start[s]; p < set->surface_start[s + 1]; p++)
            for (int d = 0; d < 2; d++)
                orders[p][d] = maps[s].axis[d].order;
    }
    lf_control_nets given = {set, maps, b->nets->components, 0, set->surfaces, b->desc->points};
    lf_raise_if(arena, lf_check_control_nets(&given));
    if (!given.points.buffer) {
        lf_raise_if(arena, lf_read_control_nets(&given, pack_value, b));
        lf_raise_if(arena, lf_fill(&set->context->device, &b->uploaded, b->values.at,
                                   sizeof(float) * (uint64_t)b->values.count));
        given.points = (loft_points){.buffer = b->uploaded.name};
        lf_raise_if(arena, lf_check_control_nets(&given));
    }
    lf_raise_if(arena, lf_nets_allocate(set->context, b->nets, NULL, orders[0]));
    lf_raise_if(arena, lf_write_blends(set, maps, &b->blends));
    lf_raise_if(arena, lf_extract(&given, b->blends, b->nets));
}

loft_status lf_fill_nurbs_map(loft_patches *set, lf_nets *nets, const loft_map_desc *desc)
{
    map_builder b = {set, nets, desc, .arena.heap = &set->context->heap};
    const loft_status status = lf_arena_try(&b.arena, build_map, &b);
    lf_arena_free(&b.arena);
    lf_release(&set->context->device, &b.blends);
    lf_release(&set->context->device, &b.uploaded);
    return status;
}
