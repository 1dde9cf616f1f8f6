/* Patch sets from NURBS. */
#include "spline/span_table.h"
#include "tess/sets/nurbs_set.h"
#include "tess/sets/points.h"

/* ---- Steps ---- */

static void release(loft_patches *set)
{
    lf_release(&set->context->device, &((lf_nurbs_set *)set)->frames);
    lf_release(&set->context->device, &((lf_nurbs_set *)set)->blends);
    lf_release_patch_set(set);
}

/* Positions and normals are the same in any parameters. */
static bool needs_frames(const lf_variant *variant)
{
    const int *constants = variant->constants;
    return constants[LF_FRAMED] || constants[LF_AT_UV] >= 0 || constants[LF_AT_DU] >= 0 ||
           constants[LF_AT_DV] >= 0 || constants[LF_AT_SURFACE] >= 0 ||
           constants[LF_POINTWISE] == LF_POINTWISE_BENDING;
}

static lf_set_args list_patches(const loft_patches *set, const lf_nets *nets, lf_dispatch *dispatch,
                                uint32_t first, uint32_t count)
{
    const lf_device *device = &set->context->device;
    lf_set_args args = lf_list_nets(device, dispatch, nets, first, count);
    if (needs_frames(&dispatch->variant)) {
        size_t entries = LF_ENTRIES(lf_frame);
        dispatch->variant.constants[LF_FRAMED] = true;
        args.frame_bias = lf_slice_items(device, &dispatch->buffers[LF_BUFFER_FRAMES],
                                         ((const lf_nurbs_set *)set)->frames, first * entries,
                                         count * entries, LF_ENTRY_BYTES);
    }
    return args;
}

static bool find_box(const loft_patches *set, uint32_t first, uint32_t count, lf_box *box)
{
    const lf_nurbs_set *own = (const lf_nurbs_set *)set;
    if (memchr(own->is_on_gpu + first, true, count))
        return false;
    for (const lf_nurbs *nurbs = own->nurbs + first; count--; nurbs++)
        for (size_t k = 0; k < (size_t)nurbs->blends[0].count * nurbs->blends[1].count; k++)
            lf_box_add(box, nurbs->net[k].at);
    return true;
}

static loft_status prepare_samples(loft_patches *set)
{
    return lf_check_block(&set->context->device, set->splines.size, "the table of the set's knots",
                          LF_SET_CURE);
}

/* The kernel has to find each sample's span. */
static loft_status write_samples(const loft_patches *set, const lf_nets *nets, lf_dispatch dispatch,
                                 lf_samples_args args)
{
    dispatch.variant.constants[LF_FRAMED] = true;
    dispatch.buffers[LF_BUFFER_SPLINES] = lf_whole(set->splines);
    return lf_write_patch_samples(set, nets, dispatch, args);
}

const lf_set_kind lf_nurbs_kind = {.contents = "NURBS",
                                   .size = sizeof(lf_nurbs_set),
                                   .takes_edge_rates = true,
                                   .release = release,
                                   .find_box = find_box,
                                   .map = lf_map_of_patches,
                                   .fill_map = lf_fill_nurbs_map,
                                   .update = lf_update_nurbs,
                                   .list_patches = list_patches,
                                   .prepare_samples = prepare_samples,
                                   .write_samples = write_samples,
                                   .list_ranges = lf_list_patch_ranges,
                                   .reach = lf_patch_reach,
                                   .list_needs = lf_list_patch_needs,
                                   .measure = lf_measure_patches,
                                   .list_cell_surfaces = lf_list_patch_surfaces,
                                   .write_cells = lf_write_patch_cells};

/* ---- Creating ---- */

typedef struct builder {
    loft_patches *patches;
    lf_nurbs_set *own; /* the same set */
    const loft_nurbs_desc *desc;
    uint32_t surface; /* being prepared */
    const double *zeros;
    size_t zero_count;
    lf_arena scratch;
    uint32_t *orders;
    lf_frame *frames;
    lf_span_table table;
} builder;

static bool is_curve(const loft_nurbs *nurbs)
{
    return !nurbs->order[1] && !nurbs->count[1];
}

/* Zeros stand in for points that are in a buffer. A net that is too large is refused unread. */
static loft_nurbs with_points(builder *b, loft_nurbs nurbs)
{
    const uint64_t count = (uint64_t)nurbs.count[0] * LF_MAX(nurbs.count[1], 1);
    if (!b->desc->points)
        return nurbs;
    if (count <= LOFT_MAX_PATCHES && count > b->zero_count) {
        b->zero_count = 2 * (size_t)count;
        b->zeros = lf_arena_alloc(&b->patches->arena, b->zero_count, sizeof(double[3]));
    }
    nurbs.points = b->zeros ? b->zeros : &b->own->noise;
    return nurbs;
}

static void prepare_surfaces(void *data)
{
    builder *b = data;
    loft_patches *patches = b->patches;
    lf_arena *arena = &patches->arena;
    b->own->nurbs = lf_arena_alloc(arena, patches->surfaces, sizeof *b->own->nurbs);
    b->own->is_on_gpu = lf_arena_alloc(arena, patches->surfaces, sizeof(bool));
    patches->surface_start = lf_arena_alloc(arena, patches->surfaces + 1, sizeof(uint32_t));
    for (; b->surface < patches->surfaces; b->surface++) {
        const loft_nurbs desc = with_points(b, b->desc->nurbs[b->surface]);
        if (is_curve(&desc) != patches->nets.curves)
            lf_raise(arena, LOFT_ERROR_ARGUMENT, "a set holds curves or surfaces, not both");
        lf_nurbs *nurbs = &b->own->nurbs[b->surface];
        lf_raise_if(arena, lf_nurbs_prepare(arena, &desc, nurbs));
        if (lf_span_count(nurbs->axis) > LOFT_MAX_PATCHES - patches->nets.count)
            lf_raise(arena, LOFT_ERROR_LIMIT, "the spans pass the limit of %d", LOFT_MAX_PATCHES);
        patches->nets.count += (uint32_t)lf_span_count(nurbs->axis);
        patches->surface_start[b->surface + 1] = patches->nets.count;
        if (nurbs->rational)
            patches->nets.weights = LOFT_WEIGHTS_PLAIN;
        if (!b->desc->points)
            lf_box_include(&patches->box, nurbs->box);
    }
}

static void build_tables(void *data)
{
    builder *b = data;
    const loft_patches *patches = b->patches;
    size_t spans = 0, patch = 0;
    for (uint32_t s = 0; s < patches->surfaces; s++)
        spans += b->own->nurbs[s].axis[0].spans + b->own->nurbs[s].axis[1].spans;
    b->table = lf_span_table_new(&b->scratch, patches->surfaces, spans);
    b->orders = lf_arena_alloc(&b->scratch, patches->nets.count, 2 * sizeof *b->orders);
    b->frames = lf_arena_alloc(&b->scratch, patches->nets.count, sizeof *b->frames);

    for (uint32_t s = 0; s < patches->surfaces; s++) {
        const lf_axis *u = &b->own->nurbs[s].axis[0], *v = u + 1;
        lf_span_table_add(&b->table, u, (lf_vec){0, 0, 0});
        for (uint32_t j = 0; j < v->spans; j++) {
            for (uint32_t i = 0; i < u->spans; i++, patch++) {
                b->orders[2 * patch] = u->order;
                b->orders[2 * patch + 1] = v->order;
                b->frames[patch] =
                    (lf_frame){.low = {(float)u->breaks[i], (float)v->breaks[j]},
                               .high = {(float)u->breaks[i + 1], (float)v->breaks[j + 1]},
                               .width = {lf_span_length(u, i), lf_span_length(v, j)},
                               .surface = s};
            }
        }
    }
}

void lf_write_spans(loft_patches *patches, uint32_t surface, uint32_t first, uint32_t count,
                    bool in_use)
{
    const lf_nurbs_set *own = (const lf_nurbs_set *)patches;
    const lf_nurbs *nurbs = &own->nurbs[surface];
    lf_point points[LOFT_MAX_ORDER * LOFT_MAX_ORDER];
    lf_point_writer writer; /* left uninitialised: its staging array is large */
    writer.device = &patches->context->device;
    writer.nets = &patches->nets;
    writer.in_use = in_use;
    writer.origin = patches->origin;
    writer.noise = own->noise;
    writer.next = lf_net_of(&patches->nets, patches->surface_start[surface] + first).first_point;
    writer.held = 0;
    for (uint32_t s = first; s < first + count; s++) {
        lf_nurbs_span(nurbs, s % nurbs->axis[0].spans, s / nurbs->axis[0].spans, points);
        for (size_t i = 0; i < lf_span_size(nurbs->axis); i++)
            lf_write_point(&writer, points[i].at, nurbs->rational ? points[i].weight : 1);
    }
    lf_flush_points(&writer);
}

static loft_status upload(builder *b)
{
    loft_patches *patches = b->patches;
    lf_device *device = &patches->context->device;
    LF_TRY(lf_arena_try(&b->scratch, build_tables, b));
    LF_TRY(lf_nets_allocate(patches->context, &patches->nets, NULL, b->orders));
    LF_TRY(lf_fill(device, &b->own->frames, b->frames, patches->nets.count * sizeof(lf_frame)));
    LF_TRY(lf_fill(device, &patches->splines, b->table.entries, LF_ENTRY_BYTES * b->table.count));
    lf_count_patch_cells(patches);
    for (uint32_t s = 0; s < patches->surfaces; s++)
        lf_write_spans(patches, s, 0, patches->surface_start[s + 1] - patches->surface_start[s],
                       false);
    return LOFT_OK;
}

static loft_status build(loft_patches *patches, const void *data)
{
    const loft_nurbs_desc *desc = data;
    loft_error *error = &patches->context->heap.error;
    LF_TRY(LF_CHECK_RESERVED(error, desc));
    if (!desc->count || !desc->nurbs)
        return LF_REFUSE(error, "a set needs at least one curve or surface");
    if (desc->count > LOFT_MAX_PATCHES)
        return LF_FAIL(error, LOFT_ERROR_LIMIT, "%u NURBS pass the limit of %d", desc->count,
                       LOFT_MAX_PATCHES);
    if (desc->points && !desc->points->buffer)
        return LF_REFUSE(error, "the descriptor's points must be in a GL buffer");
    patches->box_is_unknown = desc->points != NULL;
    patches->surfaces = desc->count;
    patches->nets.curves = is_curve(desc->nurbs);

    builder b = {.patches = patches,
                 .own = (lf_nurbs_set *)patches,
                 .desc = desc,
                 .scratch.heap = patches->arena.heap};
    loft_status status = lf_arena_try(&patches->arena, prepare_surfaces, &b);
    if (status != LOFT_OK) {
        lf_error_prefix(error, "%s %u", patches->nets.curves ? "curve" : "surface", b.surface);
        return status;
    }
    LF_TRY(lf_patches_set_origin(patches, desc->origin, lf_choose_origin(patches->box)));
    /* Near zero a float would keep the rounding of sin(2 pi) or of a blend, and open a seam. */
    b.own->noise = 1e-12 * lf_box_diagonal(patches->box) + 1e-14 * lf_length(patches->origin);
    status = upload(&b);
    lf_arena_free(&b.scratch);
    LF_TRY(status);
    return desc->points ? lf_update_nurbs(patches, 0, desc->count, desc->points) : LOFT_OK;
}

loft_status loft_patches_create_nurbs(loft_context *context, const loft_nurbs_desc *desc,
                                      loft_patches **patches)
{
    return lf_patches_create(context, &lf_nurbs_kind, build, desc, patches);
}

void loft_hermite_to_bezier(const double *hermite, size_t stride, double *bezier)
{
    if (!hermite || !bezier)
        return;
    for (size_t c = 0; c < 3; c++) {
        double start = hermite[c], end = hermite[stride + c];
        double start_slope = hermite[2 * stride + c], end_slope = hermite[3 * stride + c];
        bezier[c] = start;
        bezier[stride + c] = start + start_slope / 3;
        bezier[2 * stride + c] = end - end_slope / 3;
        bezier[3 * stride + c] = end;
    }
}
