/* The table by which spans.glsl finds the span of a spline. */
#ifndef LF_SPAN_TABLE_H
#define LF_SPAN_TABLE_H

#include "shared/records.h"
#include "spline/spline.h"

typedef struct lf_span_table {
    unsigned char (*entries)[LF_ENTRY_BYTES];
    size_t count;                      /* of entries */
    uint32_t splines, patches, points; /* added so far */
    /* The next spline is a curve that is never sampled. It gets its spans in u, and nothing more.
     */
    bool bare_curve;
} lf_span_table;

/* `spans` is the sum over all the splines of their spans in u and their spans in v. */
lf_span_table lf_span_table_new(lf_arena *arena, size_t splines, size_t spans);

/* The entries that a spline takes among the spans. */
static inline size_t lf_span_entries(const lf_axis axis[2])
{
    return ((size_t)axis[0].spans + axis[1].spans + 2) * LF_ENTRIES(lf_span_record);
}

/* Adds the next spline. Parameters on the GPU count from its first breaks, and its points from
 * `centre`. */
void lf_span_table_add(lf_span_table *table, const lf_axis axis[2], lf_vec centre);

static inline float lf_span_length(const lf_axis *axis, uint32_t span)
{
    return (float)(axis->breaks[span + 1] - axis->breaks[span]);
}

#endif
