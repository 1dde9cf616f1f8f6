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
    lf_release(&set->context->device, &((lf_patch_set *)set)->edge_keys);
}

/* ---- Measuring ---- */

size_t lf_list_patch_needs(loft_patches *set, bool surveyed, lf_wanted needs[LF_MOST_NEEDS])
{
    lf_cells *cells = &set->cells;
    uint64_t survey_bytes = (uint64_t)cells->count * sizeof(lf_survey);
    bool surveys_fit = survey_bytes <= set->context->device.max_block; /* or it does without */
    const lf_wanted own[] = {
        {&set->nets.points, 0},
        {&set->splines, 0},
        {&cells->measures, (uint64_t)cells->count * sizeof(lf_measure)},
        {&cells->surveys, surveyed && surveys_fit ? survey_bytes : 0},
        {&cells->surface_starts, sizeof(uint32_t) * ((uint64_t)set->surfaces + 1)},
        {&((lf_patch_set *)set)->edge_keys, sizeof(uint32_t) * (uint64_t)cells->rate_slots},
    };
    memcpy(needs, own, sizeof own);
    return LF_COUNT(own);
}

static void write_surface_starts(const loft_patches *patches)
{
    uint32_t staged[LF_STAGING_BYTES / sizeof(uint32_t)];
    lf_discard(patches->cells.surface_starts);
    for (uint32_t first = 0, count; first <= patches->surfaces; first += count) {
        count = LF_MIN(patches->surfaces + 1 - first, (uint32_t)LF_COUNT(staged));
        for (uint32_t k = 0; k < count; k++)
            staged[k] = lf_surface_start(patches, first + k);
        lf_upload(&patches->context->device, patches->cells.surface_starts, first * sizeof *staged,
                  staged, count * sizeof *staged);
    }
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
                            .buffers = {[LF_BUFFER_MEASURES] = lf_whole(cells->measures),
                                        [LF_BUFFER_EDGE_KEYS] = lf_whole(own->edge_keys)},
                            .tasks = cells->count};
    args.set = lf_list_nets(device, &dispatch, nets, 0, nets->count);
    lf_clear(device, own->edge_keys, 0, own->edge_keys.size);
    LF_TRY(lf_run_kernel(device, &dispatch));
    lf_barrier_for_kernels();
    own->measured = patches->version + 1;
    return LOFT_OK;
}

loft_status lf_measure_patches(loft_patches *set, bool surveyed)
{
    lf_patch_set *own = (lf_patch_set *)set;
    LF_TRY(measure(own));
    if (!surveyed || !set->cells.surveys.name)
        return LOFT_OK;
    LF_TRY(lf_survey_patches(set, own->surveyed ? own->surveyed - 1 : LF_NO_VERSION));
    own->surveyed = set->version + 1;
    return LOFT_OK;
}

lf_set_args lf_list_patch_surfaces(const loft_patches *set, lf_dispatch *dispatch)
{
    const lf_nets *nets = &set->nets;
    dispatch->variant.constants[LF_WEIGHTS] = nets->weights ? LF_WEIGHTS_RATIONAL : LF_WEIGHTS_NONE;
    return lf_list_nets(&set->context->device, dispatch, nets, 0, nets->count);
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
    lf_patches_args args = {.vertices = output.vertices,
                            .set = set->kind->list_patches(set, nets, &dispatch, 0, nets->count)};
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
