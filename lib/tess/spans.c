#include "tess/spans.h"

#include "tess/kernel.h"

lf_span_table lf_span_table_new(lf_arena *arena, size_t splines, size_t spans)
{
    lf_span_table table = {.count = 2 * splines};
    table.entries = lf_arena_alloc(arena, table.count + spans, sizeof *table.entries);
    return table;
}

void lf_span_table_add(lf_span_table *table, const lf_axis axis[2])
{
    const uint32_t head[8] = {
        table->points,
        lf_pack_orders(axis[0].order, axis[1].order) | (uint32_t)axis[0].angular << 16 |
            (uint32_t)axis[1].angular << 17,
        (uint32_t)table->count,
        axis[0].spans,
        axis[1].spans,
        table->patches,
        lf_float_bits((float)axis[0].breaks[0]),
        lf_float_bits((float)axis[1].breaks[0]),
    };
    memcpy(table->entries + 2 * (size_t)table->splines++, head, sizeof head);
    table->patches += (uint32_t)lf_span_count(axis);
    table->points += (uint32_t)(lf_span_count(axis) * lf_span_size(axis));

    for (const lf_axis *a = axis; a < axis + 2; a++) {
        for (uint32_t s = 0; s < a->spans; s++) {
            float low = (float)(a->breaks[s] - a->breaks[0]);
            float high = (float)(a->breaks[s + 1] - a->breaks[0]);
            uint32_t *entry = table->entries[table->count++];
            entry[0] = lf_float_bits(low);
            entry[1] = lf_float_bits(high > low ? high : nextafterf(low, HUGE_VALF));
        }
    }
}
