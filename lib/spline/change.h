/* How much a surface changes along its spans, as its control points show. No feature can hide from
 * those, as one can from samples. */
#ifndef LF_CHANGE_H
#define LF_CHANGE_H

#include "spline/spline.h"

typedef struct lf_span_range {
    uint32_t first, last;
} lf_span_range;

/* About the most that the tangents turn along one span of a direction, in radians, plus the change
 * in the logarithm of the weight. That is for all the spans `across` it, and as if the quickest
 * change held all along the span. */
double lf_change_in_span(const lf_spline *surface, int direction, uint32_t span,
                         lf_span_range across);

#endif
