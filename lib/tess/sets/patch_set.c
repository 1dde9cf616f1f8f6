#include "tess/sets/patch_set.h"

#include "loft_shaders.h"
#include "tess/sets/survey.h"

enum {
    MEASURE_STEPS = 16, /* the cost of measuring, for each control point */
    SLOTS_A_PATCH = 8   /* at least, in the hash table of edges: twice its sides */
};

/* A sphere takes about so many triangles for each tolerance in its box's diagonal. */
#define TRIANGLES_A_TOLERANCE 3

void lf_count_patch_cells(loft_patches *set)
{
    const lf_device *device = &set->context->device;
    lf_cells *cells = &set->cells;
    cells->count = set->nets.count;
    cells->rate_slots = SLOTS_A_PATCH;
    while (cells->rate_slots < SLOTS_A_PATCH * cells->count)
        cells->rate_slots *= 2;
    cells->vertex_group_tasks = device->coalesced ? LF_GROUP_LINES : device->group_size;

    /* Only the GPU knows how patches bend, so these are guesses. */
    double count = cells->count, size = lf_box_diagonal(set->box);
    cells->size = (lf_size_terms){.least = 2 * count,
                                  .by_root = sqrt(count * size),
                                  .by_tolerance = TRIANGLES_A_TOLERANCE * size,
                                  .by_square = 2 * count};
}

void lf_release_patch_set(loft_patches *set)
{
    for (int map = 0; map < LF_MAPS; map++)
        lf_nets_free(set->context, lf_map_of_patches(set, map));
    lf_release(&set->context->device, &((lf_patch_set *)set)->edge_keys);
}

lf_nets *lf_map_of_patches(const loft_patches *set, int map)
{
    return &((lf_patch_set *)set)->maps[map];
}

/* ---- Ranges ---- */

uint32_t lf_patch_reach(const loft_patches *set, uint32_t patch)
{
    const lf_device *device = &set->context->device;
    uint32_t fit = LF_MIN(set->nets.count - patch, lf_items_in_block(device, sizeof(lf_survey)));
    fit = lf_nets_fit(device, &set->nets, patch, fit);
    for (int k = 0; set->kind->map && k < LF_MAPS; k++) {
        const lf_nets *map = set->kind->map(set, k);
        fit = map->components ? lf_nets_fit(device, map, patch, fit) : fit;
    }
    return patch + fit;
}

static uint32_t surface_of(const loft_patches *set, uint32_t patch)
{
    if (!set->surface_start)
        return patch;
    uint32_t low = 0, high = set->surfaces - 1;
    while (low < high) {
        uint32_t middle = high - (high - low) / 2;
        if (set->surface_start[middle] <= patch)
            low = middle;
        else
            high = middle - 1;
    }
    return low;
}

bool lf_list_patch_ranges(const loft_patches *set, uint32_t first, uint32_t end, lf_ranges *ranges)
{
    uint32_t end_patch = lf_surface_start(set, end);
    for (uint32_t from = lf_surface_start(set, first), to; from < end_patch; from = to) {
        if (!LF_RESERVE(&set->context->heap, *ranges, 1))
            return false;
        to = LF_MIN(lf_patch_reach(set, from), end_patch);
        uint32_t first_surface = surface_of(set, from), end_surface = surface_of(set, to - 1) + 1;
        uint32_t flags = (lf_surface_start(set, first_surface) < from ? LF_FIRST_IS_CUT : 0U) |
                         (lf_surface_start(set, end_surface) > to ? LF_LAST_IS_CUT : 0U);
        const lf_cell_range record = {.source = from,
                                      .cells = to - from,
                                      .first_cell = from,
                                      .first_surface = first_surface,
                                      .surfaces = end_surface - first_surface,
                                      .flags = flags};
        ranges->at[ranges->count++] = (lf_range){record, {from, to}};
    }
    return true;
}

/* ---- Measuring ---- */

size_t lf_list_patch_needs(loft_patches *set, bool surveyed, lf_wanted needs[LF_MOST_NEEDS])
{
    lf_cells *cells = &set->cells;
    const lf_wanted own[] = {
        {&cells->measures, (uint64_t)cells->count * sizeof(lf_measure)},
        {&cells->surveys, surveyed ? (uint64_t)cells->count * sizeof(lf_survey) : 0},
        {&cells->surface_starts, sizeof(uint32_t) * ((uint64_t)set->surfaces + 1)},
        {&((lf_patch_set *)set)->edge_keys, sizeof(uint32_t) * (uint64_t)cells->rate_slots},
    };
    memcpy(needs, own, sizeof own);
    return LF_COUNT(own);
}

static void write_surface_starts(const loft_patches *patches)
{
    lf_filler filler;
    lf_start_filling(&filler, &patches->context->device, patches->cells.surface_starts);
    for (uint32_t surface = 0; surface <= patches->surfaces; surface++)
        lf_append(&filler, &(uint32_t){lf_surface_start(patches, surface)}, sizeof(uint32_t));
    lf_end_filling(&filler);
}

static loft_status measure(lf_patch_set *own)
{
    loft_patches *patches = &own->set;
    lf_device *device = &patches->context->device;
    const lf_cells *cells = &patches->cells;
    if (own->measured == patches->version + 1)
        return LOFT_OK;
    if (!own->measured)
        write_surface_starts(patches);
    const lf_nets *nets = &patches->nets;
    lf_measure_args args = {.rate_slots = cells->rate_slots};
    lf_dispatch dispatch = {.variant = {.shader = lf_shader_measure,
                                        .constants = {[LF_CURVES] = nets->curves},
                                        .task_cost = MEASURE_STEPS * nets->most_points},
                            .args = LF_ARGS(args),
                            .buffers = {[LF_BUFFER_EDGE_KEYS] = lf_whole(own->edge_keys)}};
    lf_clear(device, own->edge_keys, 0, own->edge_keys.size);
    for (uint32_t first = 0; first < nets->count; first += dispatch.tasks) {
        const lf_sources slice = {first, lf_patch_reach(patches, first)};
        dispatch.tasks = slice.end - first;
        args.set = lf_list_nets(device, &dispatch, nets, first, dispatch.tasks);
        args.measure_bias = lf_list_cells(patches, slice, &dispatch);
        LF_TRY(lf_run_kernel(device, &dispatch));
        lf_barrier_for_kernels();
    }
    own->measured = patches->version + 1;
    return LOFT_OK;
}

loft_status lf_measure_patches(loft_patches *set, bool surveyed)
{
    lf_patch_set *own = (lf_patch_set *)set;
    LF_TRY(measure(own));
    if (!surveyed)
        return LOFT_OK;
    LF_TRY(lf_survey_patches(set, own->surveyed ? own->surveyed - 1 : LF_NO_VERSION));
    own->surveyed = set->version + 1;
    return LOFT_OK;
}

lf_set_args lf_list_patch_surfaces(const loft_patches *set, lf_sources sources,
                                   lf_dispatch *dispatch)
{
    const lf_nets *nets = &set->nets;
    dispatch->variant.constants[LF_WEIGHTS] = nets->weights ? LF_WEIGHTS_RATIONAL : LF_WEIGHTS_NONE;
    return lf_list_nets(&set->context->device, dispatch, nets, sources.first,
                        sources.end - sources.first);
}

/* ---- Writing vertices ---- */

/* Any sample may be on any patch, so all of them run against each slice and class of the nets. */
loft_status lf_write_patch_samples(const loft_patches *set, const lf_nets *nets,
                                   lf_dispatch dispatch, lf_samples_args args)
{
    lf_device *device = &set->context->device;
    dispatch.variant.shader = lf_shader_samples;
    dispatch.args = LF_ARGS(args);
    for (uint32_t p = 0, fit; p < nets->count; p += fit) {
        fit = lf_nets_fit(device, nets, p, nets->count - p);
        args.set = set->kind->list_patches(set, nets, &dispatch, p, fit);
        for (int c = 0; c < LF_CLASSES; c++) {
            if (!lf_has_class(nets, c))
                continue;
            lf_specialise_for_samples(set->context, &dispatch.variant, c, nets->orders);
            LF_TRY(lf_run_kernel(device, &dispatch));
        }
    }
    return LOFT_OK;
}

loft_status lf_write_patch_cells(const loft_patches *set, const lf_nets *nets, lf_dispatch dispatch,
                                 lf_cell_output output)
{
    uint32_t first = output.sources.first, count = output.sources.end - first;
    lf_patches_args args = {.vertices = output.vertices,
                            .set = set->kind->list_patches(set, nets, &dispatch, first, count)};
    dispatch.variant.shader = lf_shader_patches;
    dispatch.variant.constants[LF_CURVES] = false; /* a side may run either way through the net */
    dispatch.args = LF_ARGS(args);
    for (int c = 0; c < LF_CLASSES; c++) {
        if (!lf_has_class(nets, c))
            continue;
        lf_specialise(set->context, &dispatch.variant, c, nets->orders, LF_LONGEST_RUN);
        LF_TRY(lf_run_kernel(&set->context->device, &dispatch));
    }
    return LOFT_OK;
}
