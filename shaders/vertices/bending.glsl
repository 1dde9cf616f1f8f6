// Writes a vertex's tangent, second derivatives and curvature.

#include "sets/second_jet.glsl"

// At a pole or a cusp the curvature is a limit, and is taken this far inside the patch. Further in it
// would be another point's, and nearer it would be mostly the rounding of the control points.
const float CURVATURE_INSET = 1.0 / 512.0;

// A point of a net, and how the surface's own parameters run there.
struct BendingSite {
    Net net;
    vec2 u, v;     // each as (t, 1 - t)
    vec2 width;    // the derivatives of the own parameters by t
    vec2 speeding; // the second derivatives of t by the own parameters, over the first
    bool is_reversed;
};

void store_vector(uint slot, int word, vec4 vector, int size)
{
    uint first = args.vertices.first_word + slot * args.vertices.stride_words + uint(word);
    for (int k = 0; k < size; k++)
        out_words[first + uint(k)] = floatBitsToUint(vector[k]);
}

void store_second_derivatives(uint slot, BendingSite site, SecondJet jet)
{
    vec2 width = site.width;
    store_vector(slot, AT_SECOND, vec4((jet.duu / width.x + jet.du * site.speeding.x) / width.x, 0.0), 3);
    store_vector(slot, AT_SECOND + 3, vec4(jet.duv / width.x / width.y, 0.0), 3);
    store_vector(slot, AT_SECOND + 6, vec4((jet.dvv / width.y + jet.dv * site.speeding.y) / width.y, 0.0), 3);
}

// Brings a jet's largest number to 1, so that no product overflows. Gives the factor.
float normalise_size(inout SecondJet jet)
{
    vec3 most = max(max(abs(jet.du), abs(jet.dv)), max(abs(jet.duv), max(abs(jet.duu), abs(jet.dvv))));
    float factor = 1.0 / max(largest(most), 1e-30);
    jet = SecondJet(jet.du * factor, jet.dv * factor, jet.duu * factor, jet.duv * factor, jet.dvv * factor, vec2(0.0));
    return factor;
}

vec3 unit_or(vec3 v, vec3 otherwise)
{
    vec3 scaled = rescaled(v);
    return scaled == vec3(0.0) ? otherwise : normalize(scaled);
}

vec3 any_perpendicular(vec3 unit)
{
    return normalize(abs(unit.z) > 0.5 ? vec3(unit.z, 0.0, -unit.x) : vec3(-unit.y, unit.x, 0.0));
}

// du, or where that vanishes its direction just inside. It is 0 if its derivatives vanish too.
vec3 tangent_of(SecondJet jet, vec2 inwards)
{
    const float ROUNDING = 1e-6;
    vec3 growth = inwards.x * jet.duu + inwards.y * jet.duv;
    if (largest(jet.du) > ROUNDING * max(largest(growth), ROUNDING))
        return jet.du;
    return largest(growth) > ROUNDING ? growth : vec3(0.0);
}

// The directions in which the area, or a curve's speed, would vanish within the inset.
bvec2 near_singular(SecondJet jet, bool is_curve)
{
    if (is_curve)
        return bvec2(length(jet.du) <= CURVATURE_INSET * length(jet.duu), false);
    vec2 change = CURVATURE_INSET * vec2(length(area_by_u(jet)), length(area_by_v(jet)));
    return lessThanEqual(vec2(length(cross(jet.du, jet.dv))), change);
}

mat2x4 curvature_of_curve(SecondJet jet, vec3 tangent)
{
    vec3 binormal = cross(tangent, jet.duu);
    float curvature = length(binormal) / max(dot(jet.du, jet.du), 1e-30);
    vec3 normal = unit_or(cross(binormal, tangent), any_perpendicular(tangent));
    return mat2x4(vec4(normal, curvature), vec4(cross(tangent, normal), 0.0));
}

// In the frame of the tangent and its perpendicular, the second fundamental form is [a b; b c]. Its
// eigenvalues and eigenvectors are the principal curvatures and directions.
mat2x4 curvature_of_surface(SecondJet jet, vec3 tangent, bool is_reversed)
{
    vec3 normal = unit_or(cross(tangent, rescaled(jet.dv)), any_perpendicular(tangent));
    vec3 aside = cross(normal, tangent);
    normal = is_reversed ? -normal : normal;
    vec3 form = -normal * mat3(jet.duu, jet.duv, jet.dvv);
    float speed = max(length(jet.du), 1e-9), height = max(dot(jet.dv, aside), 1e-9);
    float skew = dot(jet.dv, tangent) / speed;
    float a = form.x / (speed * speed);
    float b = (form.y - form.x * skew) / (speed * height);
    float c = (form.z - skew * (2.0 * form.y - form.x * skew)) / (height * height);

    float half_gap = 0.5 * (a - c), spread = length(vec2(half_gap, b));
    vec2 most_bent = half_gap >= 0.0 ? vec2(half_gap + spread, b) : vec2(b, spread - half_gap);
    vec3 first = unit_or(most_bent.x * tangent + most_bent.y * aside, tangent);
    return mat2x4(vec4(first, 0.5 * (a + c) + spread), vec4(cross(normal, first), 0.5 * (a + c) - spread));
}

// The jet is taken at the site, and if that is singular again at the inset.
void write_bending(uint slot, BendingSite site)
{
    bool is_curve = site.net.order.y == 1u, is_inset = false, again;
    bvec2 flip = bvec2(site.u.x > site.u.y, site.v.x > site.v.y);
    vec2 from_corner = min(vec2(site.u.x, site.v.x), vec2(site.u.y, site.v.y));
    vec3 tangent = vec3(0.0);
    do MASKED {
        SecondJet jet = second_jet_from(site.net, flip, from_corner, 1.0);
        if (AT_SECOND >= 0 && !is_inset)
            store_second_derivatives(slot, site, jet);
        float factor = normalise_size(jet);
        if (tangent == vec3(0.0))
            tangent = is_inset ? jet.du : tangent_of(jet, 1.0 - 2.0 * vec2(flip));
        bvec2 singular = near_singular(jet, is_curve);
        again = any(singular) && !is_inset;
        if (AT_CURVATURE >= 0 && !again) {
            vec3 along = unit_or(jet.du, vec3(1.0, 0.0, 0.0));
            mat2x4 curvature = curvature_of_curve(jet, along);
            if (!is_curve)
                curvature = curvature_of_surface(jet, along, site.is_reversed);
            for (int k = 0; k < 2; k++)
                store_vector(slot, AT_CURVATURE + 4 * k, curvature[k] * vec4(1.0, 1.0, 1.0, factor), 4);
        }
        from_corner += CURVATURE_INSET * vec2(singular);
        is_inset = true;
    } while (again);
    if (AT_TANGENT >= 0)
        store_vector(slot, AT_TANGENT, vec4(unit_or(tangent, vec3(1.0, 0.0, 0.0)), 0.0), 3);
}
