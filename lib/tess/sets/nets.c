#include "tess/sets/nets.h"

enum { POINT_BYTES = 4 * sizeof(float) };

static loft_status pack_orders(loft_error *error, bool curves, const uint32_t *order,
                               uint32_t patch, uint32_t *packed)
{
    uint32_t u = order[0], v = curves ? 1 : order[1];
    if (u < 1 || u > LOFT_MAX_ORDER || v < 1 || v > LOFT_MAX_ORDER)
        return LF_REFUSE(error, "patch %u has the orders %u x %u; each must be 1 to %d", patch, u,
                         v, LOFT_MAX_ORDER);
    *packed = lf_pack_orders(u, v);
    return LOFT_OK;
}

static loft_status build_tables(loft_context *context, lf_nets *nets, const uint32_t *orders)
{
    nets->table = lf_alloc(&context->heap, nets->count + 1, sizeof *nets->table);
    nets->members = nets->table ? lf_alloc(&context->heap, nets->count, 4) : NULL;
    if (!nets->members)
        return LOFT_ERROR_MEMORY;
    uint32_t next[LF_CLASSES];
    memcpy(next, nets->class_start, sizeof next);
    for (uint32_t p = 0; p < nets->count; p++) {
        uint32_t u = orders[2 * (size_t)p], v = nets->curves ? 1 : orders[2 * (size_t)p + 1];
        nets->table[p].orders = lf_pack_orders(u, v);
        nets->table[p + 1].first_point = nets->table[p].first_point + u * v;
        nets->members[next[lf_order_class(nets->table[p].orders)]++] = p;
    }
    LF_TRY(lf_fill(&context->device, &nets->table_buffer, nets->table,
                   (uint64_t)nets->count * sizeof *nets->table));
    return lf_fill(&context->device, &nets->members_buffer, nets->members,
                   (uint64_t)nets->count * 4);
}

loft_status lf_nets_allocate(loft_context *context, lf_nets *nets, const uint32_t order[2],
                             const uint32_t *orders)
{
    loft_error *error = &context->heap.error;
    if (nets->count == 0)
        return LF_REFUSE(error, "the count is 0; a set needs at least one patch");
    if (nets->count > LOFT_MAX_PATCHES)
        return LF_FAIL(error, LOFT_ERROR_LIMIT, "%u patches pass the limit of %d", nets->count,
                       LOFT_MAX_PATCHES);

    uint64_t points = 0;
    uint32_t alike = orders ? 1 : nets->count; /* patches that one pair of orders stands for */
    for (uint32_t p = 0; p < nets->count; p += alike) {
        uint32_t packed;
        LF_TRY(
            pack_orders(error, nets->curves, orders ? orders + 2 * (size_t)p : order, p, &packed));
        nets->orders = p == 0 || packed == nets->orders ? packed : 0;
        points += (uint64_t)alike * lf_order_u(packed) * lf_order_v(packed);
        nets->most_points = LF_MAX(nets->most_points, lf_order_u(packed) * lf_order_v(packed));
        for (int c = lf_order_class(packed); c < LF_CLASSES; c++)
            nets->class_start[c + 1] += alike;
    }
    LF_TRY(
        lf_reserve(&context->device, &(lf_wanted){&nets->points, points * POINT_BYTES}, 1, NULL));
    return nets->orders || !orders ? LOFT_OK : build_tables(context, nets, orders);
}

void lf_nets_free(loft_context *context, lf_nets *nets)
{
    lf_free(&context->heap, nets->table);
    lf_free(&context->heap, nets->members);
    lf_free(&context->heap, nets->boxes);
    lf_release(&context->device, &nets->points);
    lf_release(&context->device, &nets->table_buffer);
    lf_release(&context->device, &nets->members_buffer);
    *nets = (lf_nets){0};
}

lf_net_record lf_net_of(const lf_nets *nets, uint32_t patch)
{
    if (nets->table)
        return nets->table[patch];
    return (lf_net_record){patch * lf_order_u(nets->orders) * lf_order_v(nets->orders),
                           nets->orders};
}

uint32_t lf_member_at(const lf_nets *nets, int order_class, uint32_t patch)
{
    uint32_t low = nets->class_start[order_class], high = nets->class_start[order_class + 1];
    if (!nets->members)
        return LF_MIN(low + patch, high);
    while (low < high) {
        uint32_t middle = low + (high - low) / 2;
        if (nets->members[middle] < patch)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

uint32_t lf_nets_fit(const lf_device *device, const lf_nets *nets, uint32_t first, uint32_t count)
{
    uint32_t end = lf_net_of(nets, first).first_point + lf_items_in_block(device, POINT_BYTES);
    uint32_t low = 1, high = LF_MIN(count, lf_items_in_block(device, sizeof(lf_frame)));
    while (low < high) {
        uint32_t middle = high - (high - low) / 2;
        if (lf_net_of(nets, first + middle).first_point <= end)
            low = middle;
        else
            high = middle - 1;
    }
    return low;
}

lf_set_args lf_list_nets(const lf_device *device, lf_dispatch *dispatch, const lf_nets *nets,
                         uint32_t first, uint32_t count)
{
    lf_set_args args = {.first_patch = first, .patch_count = count, .orders = nets->orders};
    uint32_t start = lf_net_of(nets, first).first_point,
             end = lf_net_of(nets, first + count).first_point;
    args.point_bias = lf_slice_items(device, &dispatch->buffers[LF_BUFFER_POINTS], nets->points,
                                     start, end - start, POINT_BYTES);
    dispatch->variant.constants[LF_MIXED] = nets->table != NULL;
    if (nets->table)
        args.net_bias = lf_slice_items(device, &dispatch->buffers[LF_BUFFER_NETS],
                                       nets->table_buffer, first, count, sizeof(lf_net_record));
    return args;
}
