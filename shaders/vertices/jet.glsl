// One point of a net of any order, with both derivatives, in rolled loops. It is slower than
// line.glsl and more careful: every sum is relative to the nearest corner, so a derivative that
// should vanish does, and one that is merely tiny keeps its digits.
//
// The faces on a model edge evaluate its curve here, in several programs. All the arithmetic of the
// point is `precise`, so they get the same bits. tests/tools/precise.sh checks that.

struct Jet {
    vec3 point, du, dv;
};

// Horner's rule for a Bernstein sum and its derivative. `term` is C(n, i) t^i and its derivative.
struct Horner {
    vec4 sum, slope;
};

void horner_step(inout Horner h, vec4 p, vec2 term, float s)
{
    h.slope = h.slope * s - h.sum + p * term.y;
    precise vec4 sum = h.sum * s + p * term.x;
    h.sum = sum;
}

vec2 next_power(vec2 term, uint i, uint order, float t)
{
    precise float ratio = float(int(order - 1u - i)) / float(int(i + 1u));
    precise float power = ratio * (term.x * t);
    return vec2(power, ratio * (term.y * t + term.x));
}

// (w (p - anchor), w). Differences within `noise` are rounding in the input, and count as none.
vec4 weighted_offset(vec4 p, vec3 anchor, float noise)
{
#if WEIGHTS == WEIGHTS_HOMOGENEOUS
    if (p.w == 0.0)
        return p;
    p.xyz /= p.w;
#elif WEIGHTS == WEIGHTS_NONE
    p.w = 1.0;
#endif
    precise vec3 offset = p.xyz - anchor, weighted = offset * p.w;
    weighted = largest(offset) <= noise ? vec3(0.0) : weighted;
    return vec4(weighted, p.w);
}

// `nudge` moves the parameters that far towards the middle of the patch.
Jet net_jet(Net net, vec2 u, vec2 v, float nudge)
{
    bvec2 flip = bvec2(u.x > u.y, v.x > v.y);
    precise vec4 nudged = vec4(flip.x ? u.yx : u, flip.y ? v.yx : v) + vec2(nudge, -nudge).xyxy;
    u = nudged.xy;
    v = nudged.zw;
    uint corner = net.first + (flip.x ? net.order.x - 1u : 0u) +
                  (flip.y ? (net.order.y - 1u) * net.order.x : 0u);
    uvec2 step = uvec2(flip.x ? ~0u : 1u, flip.y ? 0u - net.order.x : net.order.x);

    Horner total = Horner(vec4(0.0), vec4(0.0));
    vec4 across = vec4(0.0);
    vec3 origin = vec3(0.0), origin_offset = vec3(0.0);
    vec2 row_term = vec2(1.0, 0.0);
    uint j = 0u;
    do {
        Horner row = Horner(vec4(0.0), vec4(0.0));
        vec3 anchor = vec3(0.0);
        float noise = 0.0;
        vec2 term = vec2(1.0, 0.0);
        uint turn = 0u;
        do {
            for (uint k = 0u; k < POINTS_AN_ITERATION; k++) {
                uint i = turn + k;
                if (i < net.order.x) {
                    vec4 p = load_point(corner + j * step.y + i * step.x);
                    if (i == 0u) {
                        bool divide = WEIGHTS == WEIGHTS_HOMOGENEOUS && p.w != 0.0;
                        anchor = divide ? p.xyz / p.w : p.xyz;
                        noise = nudge > 0.0 ? 2.4e-7 * largest(anchor) : 0.0;
                    }
                    horner_step(row, weighted_offset(p, anchor, noise), term, u.y);
                    term = next_power(term, i, net.order.x, u.x);
                }
            }
        } while ((turn += POINTS_AN_ITERATION) < net.order.x);
        // A homogeneous row may have no weight at all; it is then a direction.
        vec3 offset = row.sum.w != 0.0 ? row.sum.xyz / row.sum.w : vec3(0.0);
        if (j == 0u) {
            origin = anchor;
            origin_offset = offset;
        }
        vec3 shift = largest(anchor - origin) <= noise ? vec3(0.0) : anchor - origin;
        precise vec3 q = row.sum.w != 0.0 ? (shift + (offset - origin_offset)) * row.sum.w : row.sum.xyz;
        horner_step(total, vec4(q, row.sum.w), row_term, v.y);
        vec3 slope = row.slope.xyz + row.slope.w * (shift - origin_offset);
        across = across * v.y + vec4(slope, row.slope.w) * row_term.x;
        row_term = next_power(row_term, j, net.order.y, v.x);
    } while (++j < net.order.y);

    float inverse = 1.0 / total.sum.w;
    vec3 offset = total.sum.xyz * inverse;
    precise vec3 point = origin + (origin_offset + offset);
    return Jet(point, (across.xyz - offset * across.w) * (flip.x ? -inverse : inverse),
               (total.slope.xyz - offset * total.slope.w) * (flip.y ? -inverse : inverse));
}

#if CUBIC
// The step from a control point to another. One that is only rounding in the input counts as none.
vec3 step_between(uint from, uint to)
{
    vec3 start = load_point(from).xyz, step = load_point(to).xyz - start;
    return largest(step) <= 2.4e-7 * largest(start) ? vec3(0.0) : step;
}

// Only the directions of the derivatives that net_jet() gives, in much less code. Each is a sum of
// steps between neighbouring control points, so a tiny one keeps its digits here too.
Jet nudged_jet(Net net, vec2 u, vec2 v, float nudge)
{
    vec2 inwards = mix(vec2(nudge), vec2(-nudge), bvec2(u.x > u.y, v.x > v.y));
    vec2 t = vec2(u.x, v.x) + inwards, s = vec2(u.y, v.y) - inwards;
    Jet jet = Jet(vec3(0.0), vec3(0.0), vec3(0.0));
    uint n = 0u;
    do {
        uint i = n >> 2, j = n & 3u; // step i of row j, and of column j
        vec2 along = i == 0u ? s * s : i == 1u ? 2.0 * t * s : t * t;
        vec2 across = (j < 2u ? s * s : t * t) * ((j & 1u) == 0u ? s : t) * (j == 1u || j == 2u ? 3.0 : 1.0);
        uint in_row = net.first + 4u * j + i, in_column = net.first + 4u * i + j;
        jet.du += along.x * across.y * step_between(in_row, in_row + 1u);
        jet.dv += along.y * across.x * step_between(in_column, in_column + 4u);
    } while (++n < 3u * net.order.x);
    return jet;
}
#else
#define nudged_jet net_jet
#endif

// v scaled so that its largest component is 1, or zero if that cannot be done.
vec3 rescaled(vec3 v)
{
    float size = largest(v);
    return size > 1e-37 && size < 1e37 && !any(isnan(v)) ? v / size : vec3(0.0);
}

// The normal where du x dv vanishes: its limit from inside the patch. Each try goes further in,
// until the tangents are clearly apart. A patch with no area gets some unit vector.
vec3 limit_normal(Net net, vec2 u, vec2 v)
{
    vec3 best = vec3(0.0), tangent = vec3(0.0);
    float nudge = exp2(-20.0);
    do {
        Jet jet = nudged_jet(net, u, v, nudge);
        vec3 du = rescaled(jet.du), dv = rescaled(jet.dv), normal = cross(du, dv);
        best = largest(normal) > largest(best) ? normal : best;
        tangent = largest(du) > 0.0 ? du : dv;
    } while ((nudge *= 256.0) < 0.1 && largest(best) < 2e-5);
    if (largest(best) < 1e-7)
        best = abs(tangent.z) > 0.5 ? vec3(tangent.z, 0.0, -tangent.x)
                                    : cross(tangent, vec3(-tangent.y, tangent.x, 0.0));
    return largest(best) > 0.0 ? normalize(rescaled(best)) : vec3(0.0, 0.0, 1.0);
}
