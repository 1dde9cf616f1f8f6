// Finds the span of a spline that holds a parameter.

// Spline s has entries 2s and 2s + 1, which Spline unpacks. Its spans in u, then in v, follow
// from entry `table`, each as (low, high). They are relative to `offset`, to keep their digits.
TABLE(5, splines);

struct Spline {
    uint first_point, orders, table;
    uvec2 spans;
    uint first_patch;
    vec2 offset;
};

const uint ANGULAR_U = 1u << 16, ANGULAR_V = 1u << 17; // in `orders`

Spline load_spline(uint number)
{
    uvec4 a = entry_of(splines, 2u * number), b = entry_of(splines, 2u * number + 1u);
    return Spline(a.x, a.y, a.z, uvec2(a.w, b.x), b.y, uintBitsToFloat(b.zw));
}

struct Place {
    uint span;
    vec2 ts;
    float width;
};

// A parameter on a break belongs to the span above it, unless `below`.
Place locate(uint table, uint spans, float x, bool below)
{
    uint span = 0u, left = spans;
    do MASKED {
        uint skip = left >> 1;
        float low = skip > 0u ? uintBitsToFloat(entry_of(splines, table + span + skip).x) : 0.0;
        span += (below ? x > low : x >= low) ? skip : 0u;
        left -= skip;
    } while (left > 1u);
    vec2 ends = uintBitsToFloat(entry_of(splines, table + span).xy);
    float width = ends.y - ends.x;
    precise vec2 ts = vec2(x - ends.x, ends.y - x) / width;
    return Place(span, mix(ts, vec2(1.0), equal(ts.yx, vec2(0.0))), width);
}
