// Evaluation along one line of a patch: contract the net once across the line, then blend the
// resulting row at each vertex. A vertex costs O(order).
//
// Shared edges get identical bits because both steps use blend(), which is symmetric: point i and
// point n - i are summed as a pair, outermost pair first, relative to the nearer end. At an end it
// returns that control point exactly, and equal points give that point exactly. Unused pairs have
// zero weight, so the result does not depend on PAIRS.

const int ROW = 2 * PAIRS;
const int PAIRS_ACROSS = CURVES != 0 ? 1 : PAIRS;

// Rows are folded: element 2i is point i and element 2i + 1 is point n - i.
struct Row {
    vec4 at[ROW];
};

// C(n, i) for each pair. The middle point of an odd order is its own partner, at half weight.
struct Binomials {
    int degree;
    float at[PAIRS];
};

struct Basis {
    vec2 ts;
    vec2 value[PAIRS], slope[PAIRS];
};

struct Blend {
    vec4 value, slope;
};

Binomials binomials(uint order)
{
    Binomials c;
    c.degree = int(order) - 1;
    int binomial = 1;
    for (int i = 0; i < PAIRS; i++) {
        c.at[i] = 2 * i > c.degree ? 0.0 : float(binomial) * (2 * i == c.degree ? 0.5 : 1.0);
        binomial = binomial * max(c.degree - i, 0) / (i + 1);
    }
    return c;
}

// B(i) = C (ts)^i s^(n - 2i), and B'(i) = C (ts)^(i - 1) s^(n - 2i) (i s - (n - i) t).
Basis basis(Binomials c, vec2 ts)
{
    int n = c.degree;
    precise vec2 powers[PAIRS];
    precise vec2 power = (n & 1) != 0 ? ts.yx : vec2(1.0), square = ts.yx * ts.yx;
    for (int k = 0; k < PAIRS; k++) {
        int i = PAIRS - 1 - k;
        power = 2 * i + 1 < n ? power * square : power;
        powers[i] = power;
    }

    Basis b;
    b.ts = ts;
    precise float product = ts.x * ts.y, scale = 1.0, total = 0.0;
    for (int i = 0; i < PAIRS; i++) {
        precise vec2 common_ = (c.at[i] * scale) * powers[i];
        precise vec2 value = i == 0 ? common_ : common_ * product;
        b.value[i] = 2 * i > n ? vec2(0.0) : value;
        total += b.value[i].x + b.value[i].y;
        vec2 factor = i == 0 ? vec2(0.0) : float(i) * ts.yx - float(n - i) * ts;
        b.slope[i] = 2 * i > n ? vec2(0.0) : common_ * vec2(factor.x, -factor.y);
        scale = i == 0 ? scale : scale * product;
    }
    b.slope[0] = vec2(-n, n) * (n > 1 ? powers[1] * ts.yx : vec2(1.0));

    // Rounding in t is raised to the power n; dividing by the sum removes it. Outside [0, 1] the
    // sum itself cancels, and would add more error than it removes.
    if (PAIRS > 2) {
        precise float unity = n > 3 && product > 0.0 ? 1.0 / total : 1.0;
        for (int i = 0; i < PAIRS; i++) {
            precise vec2 value = b.value[i] * unity;
            b.value[i] = value;
        }
    }
    return b;
}

Blend blend(Row row, Basis b, int pairs)
{
    precise vec4 middle = 0.5 * (row.at[0] + row.at[1]);
    vec4 anchor = b.ts.x < b.ts.y ? row.at[0] : b.ts.x > b.ts.y ? row.at[1] : middle;
    precise vec4 sum = vec4(0.0);
    vec4 slope = vec4(0.0);
    for (int i = 0; i < PAIRS; i++) {
        if (i < pairs) {
            precise vec4 low = row.at[2 * i] - anchor, high = row.at[2 * i + 1] - anchor;
#if WEIGHTS == WEIGHTS_RATIONAL
            low = vec4(low.xyz, 1.0) * row.at[2 * i].w;
            high = vec4(high.xyz, 1.0) * row.at[2 * i + 1].w;
#endif
            precise vec4 pair = b.value[i].x * low + b.value[i].y * high;
            vec4 pair_slope = b.slope[i].x * low + b.slope[i].y * high;
            sum = i == 0 ? pair : sum + pair;
            slope = i == 0 ? pair_slope : slope + pair_slope;
        }
    }
#if WEIGHTS == WEIGHTS_RATIONAL
    precise float inverse = 1.0 / sum.w;
    precise vec3 offset = sum.xyz * inverse;
    precise vec4 value = vec4(anchor.xyz + offset, sum.w);
    return Blend(value, vec4((slope.xyz - offset * slope.w) * inverse, slope.w));
#else
    precise vec4 value = anchor + sum;
    return Blend(value, slope);
#endif
}

// The point that element k of a folded row holds. Padding repeats a point of the row.
uint unfolded(int k, uint order)
{
    uint i = min(uint(k >> 1), order - 1u);
    return (k & 1) == 0 ? i : order - 1u - i;
}

// The points first, first + step, ... as a folded row.
Row load_row(uint first, uint step, uint order)
{
    Row row;
    for (int k = 0; k < ROW; k++)
        row.at[k] = k < 2 * PAIRS_ACROSS ? load_point(first + unfolded(k, order) * step) : vec4(0.0);
    return row;
}

// A net contracted across a line: the line's own control points, and their derivatives across it.
struct Line {
    Row points, slopes;
};

// The derivative across the line at a vertex `here`.
vec4 slope_across(Line line, Basis b, vec4 here)
{
    vec4 sum = vec4(0.0);
    for (int k = 0; k < ROW; k++) {
        vec4 slope = line.slopes.at[k];
#if WEIGHTS == WEIGHTS_RATIONAL
        vec4 p = line.points.at[k];
        slope.xyz = slope.xyz * p.w + (p.xyz - here.xyz) * slope.w;
#endif
        vec4 term = b.value[k >> 1][k & 1] * slope;
        sum = k == 0 ? term : sum + term;
    }
    return WEIGHTS == WEIGHTS_RATIONAL ? sum * (1.0 / here.w) : sum;
}
