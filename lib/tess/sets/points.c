#include "tess/sets/points.h"

#include "loft_shaders.h"

static float rounded(double value, double noise)
{
    return fabs(value) <= noise ? 0.0F : (float)value;
}

void lf_write_point(lf_point_writer *writer, lf_vec at, double fourth)
{
    float *out = writer->staged[writer->held++];
    at = lf_sub(at, writer->origin);
    out[0] = rounded(at.x, writer->noise);
    out[1] = rounded(at.y, writer->noise);
    out[2] = rounded(at.z, writer->noise);
    out[3] = (float)fourth;
    if (writer->held == LF_COUNT(writer->staged))
        lf_flush_points(writer);
}

static void note_weight(lf_nets *nets, float weight)
{
    nets->least_weight = nets->least_weight > 0 ? LF_MIN(nets->least_weight, weight) : weight;
    nets->most_weight = LF_MAX(nets->most_weight, weight);
}

void lf_flush_points(lf_point_writer *writer)
{
    const size_t size = sizeof writer->staged[0];
    size_t offset = writer->next * size, bytes = writer->held * size;
    lf_nets *nets = writer->nets;
    for (size_t k = 0; nets->weights && k < writer->held; k++)
        note_weight(nets, writer->staged[k][3]);
    if (writer->in_use)
        lf_update(writer->device, nets->points, offset, writer->staged, bytes);
    else
        lf_upload(writer->device, nets->points, offset, writer->staged, bytes);
    writer->next += writer->held;
    writer->held = 0;
}

/* The host's strides, with those that are the same for all patches filled in. */
static loft_points with_strides(const lf_nets *nets, const loft_points *points)
{
    loft_points full = *points;
    if (!full.u_stride)
        full.u_stride = nets->components;
    if (nets->curves)
        full.v_stride = 0;
    if (full.v_stride && !full.patch_stride)
        full.patch_stride = LF_MAX(full.v_stride * lf_order_v(nets->orders),
                                   full.u_stride * lf_order_u(nets->orders));
    return full;
}

/* The element at which point (i, j) of a patch starts, where patch `first` starts at 0. */
static uint64_t element(const lf_nets *nets, const loft_points *points, uint32_t first,
                        uint32_t patch, uint32_t i, uint32_t j)
{
    lf_net_record net = lf_net_of(nets, patch);
    uint64_t u = points->u_stride,
             row = points->v_stride ? points->v_stride : u * lf_order_u(net.orders);
    uint64_t start = points->patch_stride
                         ? (uint64_t)(patch - first) * points->patch_stride
                         : (net.first_point - lf_net_of(nets, first).first_point) * u;
    return start + j * row + i * u;
}

static uint64_t end_of_patch(const lf_nets *nets, const loft_points *points, uint32_t first,
                             uint32_t patch)
{
    uint32_t orders = lf_net_of(nets, patch).orders;
    return element(nets, points, first, patch, lf_order_u(orders) - 1, lf_order_v(orders) - 1) +
           nets->components;
}

static void read_point(const lf_nets *nets, const loft_points *points, uint64_t at, double p[4])
{
    p[1] = p[2] = 0;
    p[3] = 1;
    for (uint32_t c = 0; c < nets->components; c++)
        p[c] = points->floats ? (double)points->floats[at + c] : points->doubles[at + c];
    for (int c = 0; c < 3 && nets->weights == LOFT_WEIGHTS_PREMULTIPLIED; c++)
        p[c] /= p[3];
}

static loft_status check_patch(loft_error *error, const lf_nets *nets, const loft_points *points,
                               uint32_t first, uint32_t patch, lf_box *box)
{
    uint32_t orders = lf_net_of(nets, patch).orders;
    for (uint32_t j = 0; j < lf_order_v(orders); j++) {
        uint64_t at = element(nets, points, first, patch, 0, j);
        for (uint32_t i = 0; i < lf_order_u(orders); i++, at += points->u_stride) {
            double p[4] = {0};
            read_point(nets, points, at, p);
            if (nets->weights && !(p[3] >= LF_MIN_WEIGHT && p[3] <= LF_MAX_WEIGHT))
                return LF_REFUSE(error,
                                 "patch %u, point (%u, %u) has the weight %g; it must be positive, "
                                 "%g to %g",
                                 patch, i, j, p[3], LF_MIN_WEIGHT, LF_MAX_WEIGHT);
            if (!lf_in_range(lf_vec_of(p)) || !(fabs(p[3]) <= LF_MAX_COORDINATE))
                return LF_REFUSE(error,
                                 "patch %u, point (%u, %u) is (%g, %g, %g, %g); values must be "
                                 "finite, within %g",
                                 patch, i, j, p[0], p[1], p[2], p[3], LF_MAX_COORDINATE);
            lf_box_add(box, lf_vec_of(p));
        }
    }
    return LOFT_OK;
}

static loft_status check_buffer(loft_context *context, const lf_nets *nets, uint32_t first,
                                uint32_t count, const loft_points *points)
{
    uint64_t end = 0;
    for (uint32_t p = nets->table ? first : first + count - 1; p < first + count; p++) {
        uint64_t bytes = 4 * end_of_patch(nets, points, p, p);
        LF_TRY(lf_check_block(&context->device, bytes + context->device.alignment,
                              "one patch, with its strides,", "put its points closer together"));
        end = LF_MAX(end, end_of_patch(nets, points, first, p));
    }
    lf_buffer source;
    return lf_borrow(&context->device, points->buffer, points->buffer_offset, 4 * end, &source);
}

loft_status lf_check_strides(loft_error *error, const loft_points *points, uint32_t components)
{
    if (!points || !!points->floats + !!points->doubles + !!points->buffer != 1)
        return LF_REFUSE(error, "give the points as exactly one of floats, doubles and buffer");
    if (LF_MAX(LF_MAX(points->u_stride, points->v_stride), points->patch_stride) > INT32_MAX)
        return LF_REFUSE(error, "the strides %zu, %zu and %zu must each be below 2^31",
                         points->u_stride, points->v_stride, points->patch_stride);
    if (points->u_stride && points->u_stride < components)
        return LF_REFUSE(error, "u_stride is %zu, but a point has %u components", points->u_stride,
                         components);
    return LOFT_OK;
}

loft_status lf_points_check(loft_context *context, const lf_nets *nets, uint32_t first,
                            uint32_t count, const loft_points *points, lf_box *box)
{
    loft_error *error = &context->heap.error;
    LF_TRY(lf_check_strides(error, points, nets->components));
    loft_points full = with_strides(nets, points);
    if (full.v_stride && !full.patch_stride)
        return LF_REFUSE(error, "with mixed orders, a v_stride (%zu) needs a patch_stride",
                         full.v_stride);
    if (full.buffer)
        return count ? check_buffer(context, nets, first, count, &full) : LOFT_OK;
    for (uint32_t p = first; p < first + count; p++)
        LF_TRY(check_patch(error, nets, &full, first, p, box));
    return LOFT_OK;
}

/* How many of `count` patches have their source in one slice, and the elements that they span. */
static uint32_t source_fit(const lf_device *device, const lf_nets *nets, const loft_points *points,
                           uint32_t first, uint32_t count, uint64_t *span)
{
    uint32_t fit = 0;
    for (*span = 0; fit < count; fit++) {
        uint64_t end = end_of_patch(nets, points, first, first + fit);
        if (end > lf_items_in_block(device, 4))
            break;
        *span = LF_MAX(*span, end);
    }
    return fit;
}

static loft_status import(lf_device *device, const lf_nets *nets, uint32_t first, uint32_t count,
                          const loft_points *points)
{
    lf_barrier_for_kernels();
    for (uint32_t p = first, fit; p < first + count; p += fit) {
        uint64_t span;
        fit = source_fit(device, nets, points, p, lf_nets_fit(device, nets, p, first + count - p),
                         &span);
        size_t offset = points->buffer_offset + 4 * (size_t)element(nets, points, first, p, 0, 0);
        lf_buffer source;
        LF_TRY(lf_borrow(device, points->buffer, offset, 4 * span, &source));
        lf_dispatch dispatch = {.variant.shader = lf_shader_import, .tasks = fit};
        uint32_t lead = lf_slice_bytes(device, &dispatch.buffers[LF_BUFFER_HOST_POINTS], source,
                                       offset, 4 * span);
        lf_import_args args = {
            .set = lf_list_nets(device, &dispatch, nets, p, fit),
            .first_point = lf_net_of(nets, p).first_point,
            .source_word = lead / 4,
            .components = nets->components,
            .u_stride = (uint32_t)points->u_stride,
            .v_stride = (uint32_t)points->v_stride,
            .patch_stride = (uint32_t)points->patch_stride,
            .premultiplied = nets->weights == LOFT_WEIGHTS_PREMULTIPLIED,
        };
        dispatch.args = LF_ARGS(args);
        LF_TRY(lf_run_kernel(device, &dispatch));
    }
    lf_barrier_for_all();
    return LOFT_OK;
}

static lf_net_box net_box_of(lf_box box, lf_vec origin)
{
    lf_vec low = lf_sub(box.low, origin), high = lf_sub(box.high, origin);
    return (lf_net_box){{(float)low.x, (float)low.y, (float)low.z},
                        {(float)high.x, (float)high.y, (float)high.z}};
}

loft_status lf_points_write(loft_context *context, lf_nets *nets, uint32_t first, uint32_t count,
                            const loft_points *points, lf_vec origin)
{
    loft_points full = with_strides(nets, points);
    if (full.buffer) {
        for (uint32_t patch = first; nets->boxes && patch < first + count; patch++)
            nets->boxes[patch] = (lf_net_box){.low = {1}};
        note_weight(nets, (float)LF_MIN_WEIGHT);
        note_weight(nets, (float)LF_MAX_WEIGHT);
        return import(&context->device, nets, first, count, &full);
    }

    bool whole = count == nets->count;
    if (whole)
        lf_discard(nets->points);
    lf_point_writer writer = {.device = &context->device,
                              .nets = nets,
                              .in_use = !whole,
                              .origin = origin,
                              .next = lf_net_of(nets, first).first_point};
    for (uint32_t patch = first; patch < first + count; patch++) {
        uint32_t orders = lf_net_of(nets, patch).orders;
        lf_box box = LF_EMPTY_BOX;
        for (uint32_t j = 0; j < lf_order_v(orders); j++) {
            uint64_t at = element(nets, &full, first, patch, 0, j);
            for (uint32_t i = 0; i < lf_order_u(orders); i++, at += full.u_stride) {
                double p[4] = {0};
                read_point(nets, &full, at, p);
                lf_write_point(&writer, lf_vec_of(p), p[3]);
                lf_box_add(&box, lf_vec_of(p));
            }
        }
        if (nets->boxes)
            nets->boxes[patch] = net_box_of(box, origin);
    }
    lf_flush_points(&writer);
    return LOFT_OK;
}
