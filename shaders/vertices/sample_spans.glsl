// Finds the span that holds a sample. sample_list.glsl says what a long number is.

#include "sets/spans.glsl"

// How far a parameter is past a break. The float nearest to the break stands for the break itself,
// unless that would move it by a noticeable share of `width`.
float distance_past(vec2 x, vec2 start, float width)
{
    const float noticeable = 4e-6;
    float past = long_difference(x, start);
    precise float nearest = start.x + start.y;
    bool stands_for_it = IN_DOUBLE == 0 && x.x == nearest && abs(past) < noticeable * width;
    return stands_for_it ? 0.0 : past;
}

// As locate(), for a long number in the spline's own parameters.
Place locate_long(SplineRecord spline, int d, vec2 x)
{
    uint first = first_span_entry(spline, d);
    uint span = 0u, left = spline.spans[d];
    do MASKED {
        uint skip = left >> 1;
        SpanRecord middle = load_span_record(splines, first + (span + skip) * SPAN_RECORD_ENTRIES);
        span += distance_past(x, middle.start, middle.high - middle.low) >= 0.0 ? skip : 0u;
        left -= skip;
    } while (left > 1u);
    vec2 start = load_span_record(splines, first + span * SPAN_RECORD_ENTRIES).start;
    vec2 end = load_span_record(splines, first + (span + 1u) * SPAN_RECORD_ENTRIES).start;
    float width = max(long_difference(end, start), 1e-37);
    precise vec2 ts = vec2(distance_past(x, start, width), -distance_past(x, end, width)) / width;
    return Place(span, mix(ts, vec2(1.0), equal(ts.yx, vec2(0.0))), width);
}
