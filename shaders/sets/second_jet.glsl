// The first and second derivatives of a patch at one point, for any order.

struct SecondJet {
    vec3 du, dv, duu, duv, dvv;
    vec2 weight_slope; // of the logarithm of the weight, by u and v
};

// A net as seen from one corner. Sums are relative to the nearest, so that the small derivatives
// beside a pole keep their digits.
struct CornerView {
    uint corner;
    uvec2 step;
    vec4 anchor; // the corner's point
    float scale; // of lengths
};

// (w (p - anchor), w), with the anchor's weight as 1.
vec4 weighted_point(CornerView view, uint i, uint j)
{
    vec4 p = load_point(view.corner + j * view.step.y + i * view.step.x);
    return vec4((p.xyz - view.anchor.xyz) * view.scale, 1.0) * (p.w / view.anchor.w);
}

// The blend of those points, and its derivatives.
struct WeightedJet {
    vec4 value, u, v, uu, uv, vv;
};

#if FIXED_ORDER == 4 && !CURVES
// Each cubic Bernstein polynomial, with its two derivatives.
vec3[4] cubic_basis(float t)
{
    float s = 1.0 - t;
    return vec3[](vec3(s * s * s, -3.0 * s * s, 6.0 * s),
                  vec3(3.0 * t * s * s, 3.0 * s * (s - 2.0 * t), 6.0 * (t - 2.0 * s)),
                  vec3(3.0 * t * t * s, 3.0 * t * (2.0 * s - t), 6.0 * (s - 2.0 * t)),
                  vec3(t * t * t, 3.0 * t * t, 6.0 * t));
}

WeightedJet blend_net(CornerView view, uvec2 order, vec2 t)
{
    vec3 in_u[4] = cubic_basis(t.x), in_v[4] = cubic_basis(t.y);
    WeightedJet h = WeightedJet(vec4(0.0), vec4(0.0), vec4(0.0), vec4(0.0), vec4(0.0), vec4(0.0));
    // A count that the compiler cannot know keeps this loop rolled, or a GPU runs out of registers.
    uint rows = COALESCED != 0 ? args.set.orders >> ORDER_BITS & ORDER_MASK : 4u;
    for (uint j = 0u; j < rows; j++) {
        vec4 value = vec4(0.0), slope = vec4(0.0), bend = vec4(0.0);
        for (uint i = 0u; i < 4u; i++) {
            vec4 p = weighted_point(view, i, j);
            value += in_u[i].x * p;
            slope += in_u[i].y * p;
            bend += in_u[i].z * p;
        }
        h.value += in_v[j].x * value;
        h.u += in_v[j].x * slope;
        h.uu += in_v[j].x * bend;
        h.v += in_v[j].y * value;
        h.uv += in_v[j].y * slope;
        h.vv += in_v[j].z * value;
    }
    return h;
}
#else
// Horner's rule for a Bernstein sum and its first two derivatives.
struct Horner2 {
    vec4 sum, slope, bend;
};

const Horner2 NO_HORNER2 = Horner2(vec4(0.0), vec4(0.0), vec4(0.0));

// `power` is C(n, i) t^i and its two derivatives, and s is 1 - t.
void horner2_step(inout Horner2 h, vec4 p, vec3 power, float s)
{
    h.bend = h.bend * s - 2.0 * h.slope + p * power.z;
    h.slope = h.slope * s - h.sum + p * power.y;
    h.sum = h.sum * s + p * power.x;
}

vec3 next_power2(vec3 power, uint i, uint order, float t)
{
    float ratio = float(int(order - 1u - i)) / float(int(i + 1u));
    return ratio * (power * t + vec3(0.0, power.x, 2.0 * power.y));
}

WeightedJet blend_net(CornerView view, uvec2 order, vec2 t)
{
    vec2 s = 1.0 - t;
    Horner2 whole = NO_HORNER2; // by v
    vec4 by_u = vec4(0.0), by_uv = vec4(0.0), by_uu = vec4(0.0);
    vec3 row_power = vec3(1.0, 0.0, 0.0);
    uint j = 0u;
    do MASKED {
        Horner2 row = NO_HORNER2;
        vec3 power = vec3(1.0, 0.0, 0.0);
        uint turn = 0u;
        do MASKED {
            for (uint k = 0u; k < POINTS_AN_ITERATION; k++) {
                if (turn + k < order.x) {
                    horner2_step(row, weighted_point(view, turn + k, j), power, s.x);
                    power = next_power2(power, turn + k, order.x, t.x);
                }
            }
        } while ((turn += POINTS_AN_ITERATION) < order.x);
        horner2_step(whole, row.sum, row_power, s.y);
        by_uv = by_uv * s.y - by_u + row.slope * row_power.y;
        by_u = by_u * s.y + row.slope * row_power.x;
        by_uu = by_uu * s.y + row.bend * row_power.x;
        row_power = next_power2(row_power, j, order.y, t.y);
    } while (++j < order.y);
    return WeightedJet(whole.sum, by_u, whole.slope, by_uu, by_uv, whole.bend);
}
#endif

// The quotient rule, from (w p)' = w' p + w p'.
SecondJet divide_by_weight(WeightedJet h)
{
#if WEIGHTS == WEIGHTS_NONE
    return SecondJet(h.u.xyz, h.v.xyz, h.uu.xyz, h.uv.xyz, h.vv.xyz, vec2(0.0));
#else
    float inverse = 1.0 / h.value.w;
    vec3 p = h.value.xyz * inverse;
    vec3 du = (h.u.xyz - p * h.u.w) * inverse;
    vec3 dv = (h.v.xyz - p * h.v.w) * inverse;
    vec3 duu = (h.uu.xyz - p * h.uu.w - 2.0 * du * h.u.w) * inverse;
    vec3 dvv = (h.vv.xyz - p * h.vv.w - 2.0 * dv * h.v.w) * inverse;
    vec3 duv = (h.uv.xyz - p * h.uv.w - du * h.v.w - dv * h.u.w) * inverse;
    return SecondJet(du, dv, duu, duv, dvv, vec2(h.u.w, h.v.w) * inverse);
#endif
}

// The parameters count from a corner: from 1 where `flip` is set. Lengths are multiplied by `scale`.
SecondJet second_jet_from(Net net, bvec2 flip, vec2 from_corner, float scale)
{
    CornerView view;
    view.corner = net.first + (flip.x ? net.order.x - 1u : 0u) +
                  (flip.y ? (net.order.y - 1u) * net.order.x : 0u);
    view.step = uvec2(flip.x ? ~0u : 1u, flip.y ? 0u - net.order.x : net.order.x);
    view.anchor = load_point(view.corner);
    view.scale = scale;

    SecondJet jet = divide_by_weight(blend_net(view, net.order, from_corner));
    vec2 sense = mix(vec2(1.0), vec2(-1.0), flip);
    jet.du *= sense.x;
    jet.dv *= sense.y;
    jet.duv *= sense.x * sense.y;
    return jet;
}

SecondJet second_jet(Net net, vec2 uv, float scale)
{
    bvec2 flip = greaterThan(uv, vec2(0.5));
    return second_jet_from(net, flip, mix(uv, 1.0 - uv, flip), scale);
}

// The derivatives of du x dv.
vec3 area_by_u(SecondJet jet)
{
    return cross(jet.duu, jet.dv) + cross(jet.du, jet.duv);
}

vec3 area_by_v(SecondJet jet)
{
    return cross(jet.duv, jet.dv) + cross(jet.du, jet.dvv);
}
