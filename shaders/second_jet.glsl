// The first and second derivatives of a patch at one point, for any order.

struct SecondJet {
    vec3 du, dv, duu, duv, dvv;
    vec2 weight_slope; // of the logarithm of the weight, by u and v
};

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

// Lengths are multiplied by `scale`. Sums are relative to the nearest corner, so that the small
// derivatives beside a pole keep their digits.
SecondJet second_jet(Net net, vec2 uv, float scale)
{
    bvec2 flip = greaterThan(uv, vec2(0.5));
    vec2 t = mix(uv, 1.0 - uv, flip), s = 1.0 - t;
    uint corner = net.first + (flip.x ? net.order.x - 1u : 0u) +
                  (flip.y ? (net.order.y - 1u) * net.order.x : 0u);
    uvec2 step = uvec2(flip.x ? ~0u : 1u, flip.y ? 0u - net.order.x : net.order.x);
    vec4 anchor = load_point(corner);

    Horner2 whole = NO_HORNER2; // (w p, w), by v
    vec4 by_u = vec4(0.0), by_uv = vec4(0.0), by_uu = vec4(0.0);
    vec3 row_power = vec3(1.0, 0.0, 0.0);
    uint j = 0u;
    do MASKED {
        Horner2 row = NO_HORNER2;
        vec3 power = vec3(1.0, 0.0, 0.0);
        uint i = 0u;
        do MASKED {
            vec4 p = load_point(corner + j * step.y + i * step.x);
            vec4 weighted = vec4((p.xyz - anchor.xyz) * scale, 1.0) * (p.w / anchor.w);
            horner2_step(row, weighted, power, s.x);
            power = next_power2(power, i, net.order.x, t.x);
        } while (++i < net.order.x);
        horner2_step(whole, row.sum, row_power, s.y);
        by_uv = by_uv * s.y - by_u + row.slope * row_power.y;
        by_u = by_u * s.y + row.slope * row_power.x;
        by_uu = by_uu * s.y + row.bend * row_power.x;
        row_power = next_power2(row_power, j, net.order.y, t.y);
    } while (++j < net.order.y);

    // The quotient rule, from (w p)' = w' p + w p'.
    float inverse = 1.0 / whole.sum.w;
    vec3 p = whole.sum.xyz * inverse;
    vec3 du = (by_u.xyz - p * by_u.w) * inverse;
    vec3 dv = (whole.slope.xyz - p * whole.slope.w) * inverse;
    vec3 duu = (by_uu.xyz - p * by_uu.w - 2.0 * du * by_u.w) * inverse;
    vec3 dvv = (whole.bend.xyz - p * whole.bend.w - 2.0 * dv * whole.slope.w) * inverse;
    vec3 duv = (by_uv.xyz - p * by_uv.w - du * whole.slope.w - dv * by_u.w) * inverse;
    vec2 sense = mix(vec2(1.0), vec2(-1.0), flip);
    return SecondJet(du * sense.x, dv * sense.y, duu, duv * (sense.x * sense.y), dvv,
                     vec2(by_u.w, whole.slope.w) * inverse);
}
