// Evaluation along one line of a patch: contract the net once across the line, then blend the
// resulting row at each vertex. A vertex costs O(order).
//
// Both steps use one sum. With s = 1 - t, it takes point i and point n - i together, as pair i:
//
//     sum over i of (t s)^i C(n, i) (s^(n - 2i) P(i) + t^(n - 2i) P(n - i))
//
// It is Horner's rule in t s, from the innermost pair outwards, so it needs few registers at any
// order. Shared edges get identical bits because it is symmetric, and relative to the nearer end.
// At an end it returns that control point exactly, and equal points give that point exactly. Unused
// pairs have zero weight, so the result does not depend on PAIRS.

const int ROW = 2 * PAIRS;
const int PAIRS_ACROSS = CURVES != 0 ? 1 : PAIRS;

// Rows are folded: element 2i is point i and element 2i + 1 is point n - i. This gives the point
// that element k holds. Padding repeats a point of the row.
uint unfolded(int k, uint order)
{
    uint i = min(uint(k >> 1), order - 1u);
    return (k & 1) == 0 ? i : order - 1u - i;
}

// The elements of a folded row that are not padding.
int folded_length(uint order)
{
    return 2 * ((int(order) + 1) / 2);
}

// ---- The Bernstein basis ----

// C(29, 14) would take partial sums of large coordinates past the range of floats. So each pair's
// binomial is divided by GAIN^i, and t s is multiplied by GAIN. A power of two changes no bit of the
// result. This is the largest that keeps GAIN t s within 1, so small coordinates do not underflow.
const float GAIN = 4.0;

// C(n, i) / GAIN^i for each pair. The middle point of an odd order is its own partner, at half
// weight.
struct Binomials {
    int degree;
    float at[PAIRS];
};

Binomials binomials(uint order)
{
    Binomials c;
    c.degree = int(order) - 1;
    int binomial = 1;
    float scale = 1.0;
    for (int i = 0; i < PAIRS; i++) {
        c.at[i] = 2 * i > c.degree ? 0.0 : float(binomial) * (2 * i == c.degree ? 0.5 * scale : scale);
        binomial = binomial * max(c.degree - i, 0) / (i + 1);
        scale /= GAIN;
    }
    return c;
}

// The weights of one pair's two points, in the value and in its derivative.
struct Term {
    vec2 value, slope;
    vec2 carry; // Horner's factors on the value so far, and on the derivative so far
};

// The basis at one parameter, part of the way through its pairs.
struct Basis {
    vec2 ts;
    int degree;
    vec2 power;  // (s, t)^(n - 2i), for the latest pair i
    float total; // the sum of the weights so far
};

Basis start_basis(int degree, vec2 ts)
{
    return Basis(ts, degree, (degree & 1) != 0 ? ts.yx : vec2(1.0), 0.0);
}

// Call it for each pair, down to 0. The derivative of (t s)^i s^(n - 2i) is
// (t s)^(i - 1) s^(n - 2i) (i s - (n - i) t), so pair 0 has a form of its own.
Term next_term(inout Basis b, int i, float binomial)
{
    int n = b.degree;
    vec2 ts = b.ts;
    precise float product = GAIN * (ts.x * ts.y);
    precise vec2 power = 2 * i + 1 < n ? b.power * (ts.yx * ts.yx) : b.power;
    precise vec2 value = binomial * power;
    precise float total = b.total * product + (value.x + value.y);
    vec2 linear = (GAIN * float(i)) * ts.yx - (GAIN * float(n - i)) * ts;
    vec2 outer_slope = vec2(-n, n) * (n > 1 ? b.power * ts.yx : vec2(1.0));
    vec2 slope = i == 0 ? outer_slope : value * vec2(linear.x, -linear.y);
    b.power = power;
    b.total = total;
    return Term(value, slope, vec2(product, i == 0 ? 1.0 : product));
}

// Rounding in t is raised to the power n. This factor makes the weights sum to 1, which removes it.
// Outside [0, 1] the sum itself cancels, and would add more error than it removes.
float unity(Basis b)
{
    precise float inverse = 1.0 / b.total;
    return PAIRS > 2 && b.degree > 3 && b.ts.x * b.ts.y > 0.0 ? inverse : 1.0;
}

// ---- Blending a row ----

// A point of a curve, and its derivative.
struct Blend {
    vec4 value, slope;
};

// A blend in the making. `value` is relative to `anchor`, the nearer end of the row.
struct Sum {
    vec4 anchor, value, slope;
};

// `first` and `last` are the ends of the row.
Sum start_sum(vec2 ts, vec4 first, vec4 last)
{
    precise vec4 middle = 0.5 * (first + last);
    return Sum(ts.x < ts.y ? first : ts.x > ts.y ? last : middle, vec4(0.0), vec4(0.0));
}

// `fresh` says that this is the first pair, which only saves work.
void add_pair(inout Sum sum, Term term, vec4 low, vec4 high, bool fresh)
{
    precise vec4 first = low - sum.anchor, second = high - sum.anchor;
#if WEIGHTS == WEIGHTS_RATIONAL
    first = vec4(first.xyz, 1.0) * low.w;
    second = vec4(second.xyz, 1.0) * high.w;
#endif
    precise vec4 pair = term.value.x * first + term.value.y * second;
    precise vec4 value = fresh ? pair : sum.value * term.carry.x + pair;
    vec4 pair_slope = term.slope.x * first + term.slope.y * second;
    sum.value = value;
    sum.slope = fresh ? pair_slope : sum.slope * term.carry.y + pair_slope;
}

// From the anchor to the blended point, of a rational row.
vec3 rational_offset(Sum sum)
{
    precise float inverse = 1.0 / sum.value.w;
    precise vec3 offset = sum.value.xyz * inverse;
    return offset;
}

Blend finish_sum(Sum sum, float unity)
{
#if WEIGHTS == WEIGHTS_RATIONAL
    vec3 offset = rational_offset(sum);
    precise vec4 value = vec4(sum.anchor.xyz + offset, sum.value.w * unity);
    vec3 slope = (sum.slope.xyz - offset * sum.slope.w) * (1.0 / sum.value.w);
    return Blend(value, vec4(slope, sum.slope.w * unity));
#else
    precise vec4 value = sum.anchor + sum.value * unity;
    return Blend(value, sum.slope * unity);
#endif
}

// ---- Blending a line ----
//
// A net that is contracted across a line leaves a Blend for each column: a control point of the
// line, and its derivative across the line.

struct LineSum {
    Sum along;
    vec4 across;
};

LineSum start_line_sum(vec2 ts, Blend first, Blend last)
{
    return LineSum(start_sum(ts, first.value, last.value), vec4(0.0));
}

// A column's derivative across the line. If it is rational: that of (w (p - anchor), w).
vec4 weighted_slope(Blend column, vec4 anchor)
{
#if WEIGHTS == WEIGHTS_RATIONAL
    vec3 offset = column.value.xyz - anchor.xyz;
    return vec4(column.slope.xyz * column.value.w + offset * column.slope.w, column.slope.w);
#else
    return column.slope;
#endif
}

void add_columns(inout LineSum sum, Term term, Blend low, Blend high, bool fresh)
{
    add_pair(sum.along, term, low.value, high.value, fresh);
    vec4 pair = term.value.x * weighted_slope(low, sum.along.anchor) +
                term.value.y * weighted_slope(high, sum.along.anchor);
    sum.across = fresh ? pair : sum.across * term.carry.x + pair;
}

LinePoint finish_line_sum(LineSum sum, float unity)
{
    Blend here = finish_sum(sum.along, unity);
#if WEIGHTS == WEIGHTS_RATIONAL
    vec3 across = sum.across.xyz - rational_offset(sum.along) * sum.across.w;
    return LinePoint(here.value, here.slope, vec4(across * (1.0 / sum.along.value.w), 0.0));
#else
    return LinePoint(here.value, here.slope, sum.across * unity);
#endif
}
