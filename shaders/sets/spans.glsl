// Finds the span of a spline that holds a parameter.

#if FACES
SplineRecord spline_at(uint entry)
{
    SplineRecord spline = load_spline_record(splines, entry);
    spline.first_point += entry;
    spline.span_entry += entry;
    return spline;
}
#else
TABLE(SLOT_SPLINES, splines);

SplineRecord spline_record(uint number)
{
    return load_spline_record(splines, number * SPLINE_RECORD_ENTRIES);
}
#endif

// A parameter within one span.
struct Place {
    uint span;
    vec2 ts;
    float width;
};

uint first_span_entry(SplineRecord spline, int d)
{
    return spline.span_entry + (d == 0 ? 0u : (spline.spans.x + 1u) * SPAN_RECORD_ENTRIES);
}

// Searches direction `d` of a spline. A parameter on a break belongs to the span above it, unless
// `below`.
Place locate(SplineRecord spline, int d, float x, bool below)
{
    uint first = first_span_entry(spline, d);
    uint span = 0u, left = spline.spans[d];
    do MASKED {
        uint skip = left >> 1;
        uint middle = first + (span + skip) * SPAN_RECORD_ENTRIES;
        float low = skip > 0u ? load_span_record(splines, middle).low : 0.0;
        span += (below ? x > low : x >= low) ? skip : 0u;
        left -= skip;
    } while (left > 1u);
    SpanRecord found = load_span_record(splines, first + span * SPAN_RECORD_ENTRIES);
    float width = found.high - found.low;
    precise vec2 ts = vec2(x - found.low, found.high - x) / width;
    return Place(span, mix(ts, vec2(1.0), equal(ts.yx, vec2(0.0))), width);
}
