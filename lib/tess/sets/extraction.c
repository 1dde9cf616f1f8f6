#include "tess/sets/extraction.h"

#include "loft_shaders.h"
#include "tess/sets/points.h"

/* ---- The host's nets ---- */

static size_t count_points(const lf_nurbs *nurbs)
{
    return (size_t)nurbs->blends[0].count * nurbs->blends[1].count;
}

static uint64_t row_stride_of(const lf_control_nets *given, uint32_t surface)
{
    const loft_points *p = &given->points;
    return p->v_stride ? p->v_stride : p->u_stride * given->nurbs[surface].blends[0].count;
}

/* The elements from a surface's first to the end of its last. */
static uint64_t extent_of(const lf_control_nets *given, uint32_t surface)
{
    const lf_blends *blends = given->nurbs[surface].blends;
    return (blends[1].count - 1) * row_stride_of(given, surface) +
           (blends[0].count - 1) * (uint64_t)given->points.u_stride + given->components;
}

/* The elements from a surface's first to that of the next. */
static uint64_t step_after(const lf_control_nets *given, uint32_t surface)
{
    const loft_points *p = &given->points;
    return p->patch_stride ? p->patch_stride : p->u_stride * count_points(&given->nurbs[surface]);
}

loft_status lf_check_control_nets(lf_control_nets *given)
{
    lf_device *device = &given->set->context->device;
    loft_points *p = &given->points;
    LF_TRY(lf_check_strides(&device->heap->error, p, given->components));
    p->u_stride = p->u_stride ? p->u_stride : given->components;
    p->v_stride = given->set->nets.curves ? 0 : p->v_stride;
    if (p->v_stride && !p->patch_stride && given->count > 1)
        return LF_REFUSE(&device->heap->error,
                         "with several NURBS, a v_stride (%zu) needs a patch_stride", p->v_stride);
    if (!p->buffer)
        return lf_read_control_nets(given, NULL, NULL);
    uint64_t start = 0, end = 0;
    for (uint32_t s = given->first; s < given->first + given->count; s++) {
        LF_TRY(lf_check_block(device, sizeof(float) * extent_of(given, s) + device->alignment,
                              "one NURBS, with its strides,", "divide it"));
        end = LF_MAX(end, start + extent_of(given, s));
        start += step_after(given, s);
    }
    lf_buffer source;
    return lf_borrow(device, p->buffer, p->buffer_offset, sizeof(float) * end, &source);
}

loft_status lf_read_control_nets(const lf_control_nets *given, lf_point_taker *take, void *user)
{
    const loft_points *p = &given->points;
    uint64_t start = 0;
    for (uint32_t s = given->first; s < given->first + given->count; s++) {
        const uint32_t columns = given->nurbs[s].blends[0].count;
        for (size_t k = 0; k < count_points(&given->nurbs[s]); k++) {
            const uint64_t at =
                start + k / columns * row_stride_of(given, s) + k % columns * p->u_stride;
            double value[4] = {0};
            for (uint32_t c = 0; c < given->components; c++)
                value[c] = p->floats ? (double)p->floats[at + c] : p->doubles[at + c];
            if (!lf_in_range(lf_vec_of(value)) || !(fabs(value[3]) <= LF_MAX_COORDINATE))
                return LF_REFUSE(&given->set->context->heap.error,
                                 "NURBS %u, point %zu is (%g, %g, %g, %g); values must be finite, "
                                 "within %g",
                                 s, k, value[0], value[1], value[2], value[3], LF_MAX_COORDINATE);
            if (take)
                take(user, s, k, value);
        }
        start += step_after(given, s);
    }
    return LOFT_OK;
}

/* ---- The table of blends ---- */

typedef struct table_builder {
    const loft_patches *set;
    const lf_nurbs *nurbs;
    lf_arena arena;
    LF_ARRAY(uint32_t) words;
} table_builder;

static uint32_t add_rows(table_builder *b, const lf_axis *axis, const lf_blends *blends)
{
    const uint32_t start = (uint32_t)b->words.count, order = axis->order;
    for (size_t r = 0; r < (size_t)axis->spans * order; r++) {
        const double *row = blends->rows + r * order;
        uint32_t first = 0, end = order;
        while (first + 1 < end && row[first] == 0)
            first++;
        while (first + 1 < end && row[end - 1] == 0)
            end--;
        LF_PUSH(&b->arena, b->words, blends->first[r / order] + first);
        LF_PUSH(&b->arena, b->words, end - first);
        for (uint32_t k = first; k < first + order; k++)
            LF_PUSH(&b->arena, b->words, k < end ? lf_float_bits((float)row[k]) : 0);
    }
    return start;
}

/* Many NURBS, such as hairs, have the same knots. */
static bool have_same_rows(const lf_nurbs *a, const lf_nurbs *b, int d)
{
    const size_t spans = a->axis[d].spans, order = a->axis[d].order;
    return spans == b->axis[d].spans && order == b->axis[d].order &&
           lf_same_bits(a->blends[d].first, b->blends[d].first, spans * sizeof(uint32_t)) &&
           lf_same_bits(a->blends[d].rows, b->blends[d].rows,
                        spans * order * order * sizeof(double));
}

static void build_table(void *data)
{
    table_builder *b = data;
    const size_t record_words = sizeof(lf_blend_record) / sizeof(uint32_t);
    for (size_t k = 0; k < b->set->surfaces * record_words; k++)
        LF_PUSH(&b->arena, b->words, 0);
    lf_blend_record record = {0};
    for (uint32_t s = 0; s < b->set->surfaces; s++) {
        const lf_nurbs *nurbs = &b->nurbs[s];
        record.first_patch = b->set->surface_start[s];
        record.spans_in_u = nurbs->axis[0].spans;
        for (int d = 0; d < 2; d++) {
            record.points[d] = nurbs->blends[d].count;
            if (s == 0 || !have_same_rows(nurbs - 1, nurbs, d))
                record.row_words[d] = add_rows(b, &nurbs->axis[d], &nurbs->blends[d]);
        }
        record.weight_word = nurbs->rational ? (uint32_t)b->words.count : LF_NONE;
        for (size_t k = 0; nurbs->rational && k < count_points(nurbs); k++)
            LF_PUSH(&b->arena, b->words, lf_float_bits((float)nurbs->net[k].weight));
        memcpy(b->words.at + s * record_words, &record, sizeof record);
        record.points_before += (uint32_t)count_points(nurbs);
        lf_raise_if(&b->arena, lf_check_block(&b->set->context->device, 4 * b->words.count,
                                              "the table of the set's blends", LF_SET_CURE));
    }
}

loft_status lf_write_blends(const loft_patches *set, const lf_nurbs *nurbs, lf_buffer *blends)
{
    table_builder b = {set, nurbs, .arena.heap = &set->context->heap};
    loft_status status = lf_arena_try(&b.arena, build_table, &b);
    if (status == LOFT_OK)
        status = lf_fill(&set->context->device, blends, b.words.at, 4 * (uint64_t)b.words.count);
    lf_arena_free(&b.arena);
    return status;
}

/* ---- Extracting ---- */

/* The dispatch lists the host's points, which those surfaces start at. */
static loft_status extract_surfaces(const lf_control_nets *given, const lf_nets *nets,
                                    lf_dispatch dispatch, lf_extract_args args, uint32_t end)
{
    const loft_patches *set = given->set;
    lf_device *device = &set->context->device;
    const uint32_t end_patch = set->surface_start[end];
    dispatch.args = LF_ARGS(args);
    for (uint32_t p = set->surface_start[args.first_surface], fit; p < end_patch; p += fit) {
        fit =
            lf_nets_fit(device, nets, p, LF_MIN(end_patch - p, UINT32_MAX / 2 / nets->most_points));
        args.set = set->kind->list_patches(set, nets, &dispatch, p, fit);
        dispatch.tasks = fit * nets->most_points;
        LF_TRY(lf_run_kernel(device, &dispatch));
    }
    return LOFT_OK;
}

loft_status lf_extract(const lf_control_nets *given, lf_buffer blends, const lf_nets *nets)
{
    lf_device *device = &given->set->context->device;
    const loft_points *p = &given->points;
    lf_extract_args args = {.most_points = nets->most_points,
                            .components = given->components,
                            .u_stride = (uint32_t)p->u_stride,
                            .v_stride = (uint32_t)p->v_stride,
                            .patch_stride = (uint32_t)p->patch_stride};
    lf_dispatch dispatch = {
        .variant = {.shader = lf_shader_extract,
                    .constants = {[LF_FRAMED] = true,
                                  [LF_WEIGHTS] =
                                      nets->weights ? LF_WEIGHTS_RATIONAL : LF_WEIGHTS_NONE},
                    .task_cost = nets->most_points},
        .buffers[LF_BUFFER_BLENDS] = lf_whole(blends)};
    lf_barrier_for_kernels();
    uint64_t start = 0;
    for (uint32_t s = given->first, end = s + given->count; s < end;) {
        const size_t offset = p->buffer_offset + sizeof(float) * (size_t)start;
        uint64_t within = 0, extent = 0; /* of as many surfaces as fit a slice */
        args.first_surface = s;
        do {
            extent = LF_MAX(extent, within + extent_of(given, s));
            within += step_after(given, s++);
        } while (s < end &&
                 within + extent_of(given, s) <= lf_items_in_block(device, sizeof(float)));
        start += within;
        lf_buffer source;
        LF_TRY(lf_borrow(device, p->buffer, offset, sizeof(float) * extent, &source));
        args.source_word = lf_slice_bytes(device, &dispatch.buffers[LF_BUFFER_HOST_POINTS], source,
                                          offset, sizeof(float) * (size_t)extent) /
                           4;
        LF_TRY(extract_surfaces(given, nets, dispatch, args, s));
    }
    lf_barrier_for_all();
    return LOFT_OK;
}
