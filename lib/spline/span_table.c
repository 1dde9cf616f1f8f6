#include "spline/span_table.h"

lf_span_table lf_span_table_new(lf_arena *arena, size_t splines, size_t spans)
{
    lf_span_table table = {.count = splines * LF_ENTRIES(lf_spline_record)};
    size_t entries = table.count + (spans + 2 * splines) * LF_ENTRIES(lf_span_record);
    table.entries = lf_arena_alloc(arena, entries, sizeof *table.entries);
    return table;
}

/* Keeps the first bits of a double's significand, which has 53. */
static double first_bits(double x, int count)
{
    uint64_t bits;
    memcpy(&bits, &x, sizeof bits);
    bits &= UINT64_MAX << (53 - count);
    memcpy(&x, &bits, sizeof x);
    return x;
}

static void add_spans(lf_span_table *table, const lf_axis *axis)
{
    for (uint32_t s = 0; s < axis->spans + !table->bare_curve; s++) {
        double start = axis->breaks[s], end = axis->breaks[LF_MIN(s + 1, axis->spans)];
        double head = first_bits(start, 24); /* as split_double() in sample_list.glsl */
        lf_span_record span = {.low = (float)(start - axis->breaks[0]),
                               .high = (float)(end - axis->breaks[0]),
                               .start = {(float)head, (float)(first_bits(start, 48) - head)}};
        if (!(span.high > span.low)) /* kernels divide by the width */
            span.high = nextafterf(span.low, HUGE_VALF);
        memcpy(table->entries + table->count, &span, sizeof span);
        table->count += LF_ENTRIES(lf_span_record);
    }
}

void lf_span_table_add(lf_span_table *table, const lf_axis axis[2], lf_vec centre)
{
    uint32_t flags = (axis[0].angular ? LF_ANGULAR_U : 0U) | (axis[1].angular ? LF_ANGULAR_V : 0U);
    const lf_spline_record record = {
        .first_point = table->points,
        .orders = axis[0].order | axis[1].order << LF_ORDER_BITS | flags,
        .span_entry = (uint32_t)table->count,
        .spans = {axis[0].spans, axis[1].spans},
        .first_patch = table->patches,
        .offset = {(float)axis[0].breaks[0], (float)axis[1].breaks[0]},
        .centre = {(float)centre.x, (float)centre.y, (float)centre.z},
    };
    memcpy(table->entries + table->splines * LF_ENTRIES(lf_spline_record), &record, sizeof record);
    table->splines++;
    table->patches += (uint32_t)lf_span_count(axis);
    table->points += (uint32_t)(lf_span_count(axis) * lf_span_size(axis));
    add_spans(table, &axis[0]);
    if (!table->bare_curve)
        add_spans(table, &axis[1]);
}
