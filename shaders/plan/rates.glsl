// The rates that keep a cell within a tolerance. docs/tolerance.md gives the reasons.
//
// An "error" here is 8 times a distance, and `allowed` is 8 times the tolerance.

#include "sets/aspects.glsl"

// ---- From upper bounds of the second derivatives uu, uv and vv ----

// The least n with a / n^2 + 2 b / n <= room.
float solve(float a, float b, float room)
{
    return ceil(max((b + sqrt(b * b + a * room)) / room, 1.0));
}

// A triangle within 1 / nu by 1 / nv has an error of at most uu / nu^2 + 2 uv / (nu nv) + vv / nv^2
// (Filip, Magedson and Markot). `bend` comes divided by the allowed error. Rounding one rate up
// leaves room to lower the other.
vec2 rates_for(vec3 bend)
{
    bend = min(bend, 1e16);
    float nv = ceil(max(sqrt(2.0 * bend.z + 2.0 * bend.y * best_rate_ratio(bend)), 1.0));
    float nu = solve(bend.x, bend.y / nv, 1.0 - bend.z / (nv * nv));
    float room = 1.0 - bend.x / (nu * nu);
    if (room > 1e-3)
        nv = min(nv, solve(bend.z, bend.y / nu, room));
    return vec2(nu, nv);
}

// What a cell asks for.
struct Request {
    vec2 inside;
    vec4 sides;
    uint flags;
};

Request even_request(vec2 rates)
{
    return Request(rates, rates.xyxy, 0u);
}

#if !FACES
// ---- From a survey ----

// A factor on what was sampled, for the peaks between the samples.
const float SAMPLING_MARGIN = 1.05;
// The shares of the terms of third and fourth order that count as error.
const float ODD_CUBIC_SHARE = 0.6, EVEN_CUBIC_SHARE = 0.1, SIDE_CUBIC_SHARE = 0.8;
const float QUARTIC_SHARE = 0.125;
// Of a chord. Bending that falls away from its end causes at most the error of its value this far in.
const float END_SHARE = 0.3;
// A factor on how hollow a side is, for a patch that narrows away from it.
const float HOLLOW_MARGIN = 1.5;

// Whether the diagonal from (0, 0) to (1, 1) is the one along which twist cancels bending.
bool rising_is_better(Curving c)
{
    float dome = sqrt(c.above.x * c.above.z) - sqrt(c.below.x * c.below.z);
    return dome * (c.above.y - c.below.y) < 0.0;
}

// The most of terms.x s^2 + terms.y s t + terms.z t^2, where one of s and t is 1 and the other is
// in [0, 1].
float most_in_quadrant(vec3 terms)
{
    vec2 peak = clamp(-0.5 * terms.y / min(terms.xz, -1e-30), 0.0, 1.0);
    vec2 on_edges = terms.zx + max((terms.xz * peak + terms.y) * peak, max(terms.xz + terms.y, 0.0));
    return max(on_edges.x, on_edges.y);
}

// The most error of a side that slants along the better diagonal. `powers` is (hu^2, 2 hu hv, hv^2).
float slanting_error(Curving c, vec3 powers)
{
    // A part that keeps one sign stays as far from 0 as its least size.
    vec3 high = mix(c.above, -1.0 / c.inverse_least, equal(c.above, vec3(0.0)));
    vec3 low = -mix(c.below, -1.0 / c.inverse_least, equal(c.below, vec3(0.0)));
    vec2 twist = rising_is_better(c) ? vec2(high.y, -low.y) : vec2(-low.y, high.y);
    return max(most_in_quadrant(vec3(high.x, twist.x, high.z) * powers),
               most_in_quadrant(vec3(-low.x, twist.y, -low.z) * powers));
}

// The error of any triangle within `h`, between the survey's four aspects. Its logarithm is convex
// in theirs, so a straight line lies above it; and its slope is within 1 either way.
float error_by_aspect(Survey s, vec2 h)
{
    float place = log2(h.y / (h.x * s.first_aspect)) / log2(ASPECT_RATIO);
    float within = clamp(place, 0.0, 3.0);
    vec4 shares = max(1.0 - abs(within - vec4(0.0, 1.0, 2.0, 3.0)), 0.0);

    // A chord's error is a mean of the bending under it, in which its ends hardly count.
    vec2 reach = END_SHARE * h / s.step;
    vec4 errors = mix(s.inside.by_aspect, s.inside.inner_by_aspect, min(min(reach.x, reach.y), 1.0));
    float beyond = abs(place - within) * log2(ASPECT_RATIO);
    return h.x * h.y * exp2(dot(shares, log2(errors + 1e-30)) + beyond);
}

// The error along the normal of any triangle within `h`, or of those of a staggered grid.
float normal_error(Survey s, vec2 h, bool staggered)
{
    Curving c = s.inside;
    vec3 powers = vec3(h.x * h.x, 2.0 * h.x * h.y, h.y * h.y);
    float bending = max(dot(c.above.xz, powers.xz), dot(c.below.xz, powers.xz));
    float second = min(bending + max(c.above.y, c.below.y) * powers.y, error_by_aspect(s, h));
    if (staggered) {
        // Its sides slant along the better diagonal, or else are within half a step.
        const float MIDDLE_OVER_SIDE = 4.0 / 3.0; // at most, in any triangle (Jung's theorem)
        second = min(second, MIDDLE_OVER_SIDE * max(slanting_error(c, powers), 0.25 * second));
    }
    float third = dot(c.cubic, powers.xxzz * h.xyxy);
    float fourth = dot(c.quartic, powers.xz * powers.xz);
    return length(vec2(second, ODD_CUBIC_SHARE * third)) + EVEN_CUBIC_SHARE * third +
           QUARTIC_SHARE * fourth;
}

// The rates max(base, ceil(k direction)), for the least whole k up to `most` at which they suffice.
vec2 least_rates(Survey s, bool staggered, float allowed, vec2 base, vec2 direction, float most)
{
    float fails = 0.0, holds = most;
    do MASKED {
        float k = ceil(0.5 * (fails + holds));
        bool enough = normal_error(s, 1.0 / max(base, ceil(k * direction)), staggered) <= allowed;
        holds = enough ? k : holds;
        fails = enough ? fails : k;
    } while (holds - fails > 1.0);
    return max(base, ceil(holds * direction));
}

// Finds rates of the best aspect, and then lowers each in turn as far as the other allows.
vec2 rates_by_normal(Survey s, bool staggered, float allowed)
{
    float aspect = best_rate_ratio(max(s.inside.above, s.inside.below) / allowed);
    vec2 rates = vec2(2.0 * float(MAX_RATE));
    vec2 base = vec2(1.0), direction = min(vec2(1.0 / aspect, aspect), 1.0);
    int turn = 0;
    do MASKED {
        rates = least_rates(s, staggered, allowed, base, direction, dot(rates, floor(direction)));
        bool lower_u = (turn == 0) == (aspect < 1.0); // the higher rate first: its steps are finer
        direction = lower_u ? vec2(1.0, 0.0) : vec2(0.0, 1.0);
        base = mix(rates, vec2(1.0), bvec2(direction));
    } while (++turn < 3);
    return rates;
}

// Raises rates until no triangle beside a hollow side folds out over it. With h along the side and
// g as the depth of the first row, that is (reach h + lean g)^2 <= g.
vec2 keep_inside(Survey s, vec2 rates, bool staggered)
{
    vec2 reach = sqrt(0.5 * HOLLOW_MARGIN * s.hollow);
    vec2 lean = sqrt(0.5 * HOLLOW_MARGIN * s.hollow_lean);
    rates = max(rates, ceil(4.0 * lean * lean).yx);
    for (int round = 0; round < 4; round++) {
        vec2 depth = (staggered ? 0.5 : 1.0) / max(rates.yx, 2.0); // a ring has two segments at least
        rates = max(rates, ceil(reach / (sqrt(depth) - lean * depth)));
    }
    return rates;
}

// The least n with bend / n^2 + cubic / n^3 <= allowed, or a little more.
vec4 side_rates(Survey s, float allowed)
{
    vec4 bend = s.side_bend / allowed, cubic = SIDE_CUBIC_SHARE * s.side_cubic.xyxy / allowed;
    vec4 too_few = max(max(sqrt(bend), pow(cubic + 1e-9, vec4(1.0 / 3.0))), 1.0);
    return ceil(sqrt(min(bend + cubic / too_few, s.inside.whole.xzxz / allowed)));
}

Request request_by_normal(Survey s, bool staggered, float allowed, vec2 least)
{
    vec2 inside = CURVES != 0 ? least : max(rates_by_normal(s, staggered, allowed), least);
    inside = keep_inside(s, inside, staggered);
    vec4 sides = max(side_rates(s, allowed), (staggered ? 2.0 : 1.0) * inside.xyxy);
    return Request(inside, sides, staggered ? CELL_STAGGERED : 0u);
}

float triangles_of(Request r)
{
    vec2 inner = r.inside - ((r.flags & CELL_STAGGERED) != 0u ? 0.0 : 1.0); // vertices
    return 2.0 * inner.x * inner.y + dot(r.sides, vec4(1.0));
}

// The second is taken only if its figures are numbers, and its rates are within the limit.
Request cheaper(Request a, Request b)
{
    bool usable = all(lessThanEqual(b.sides, vec4(MAX_RATE)));
    return usable && triangles_of(b) < triangles_of(a) ? b : a;
}

// The cheapest request that the survey can vouch for, or else `proven`. A survey's lengths are in
// sizes of the patch, and so is `allowed`. No rate is below `least`.
Request surveyed_request(Request proven, Survey s, uint cell_flags, float allowed, vec2 least,
                         bool may_stagger)
{
    if (s.unresolved)
        return proven;
    allowed /= SAMPLING_MARGIN;

    // Where the chords of a thin strip stray further than it is wide, unequal sides would fold it.
    vec2 side_bend = max(s.side_bend.xy, s.side_bend.zw);
    vec2 for_width = ceil(sqrt(side_bend / max(s.inside.speed.yx, 1e-30)));
    least = CURVES != 0 ? least : max(least, min(for_width, proven.inside));

    // These rates keep the tolerance even if a thin patch folds, but a fold would show.
    vec2 by_whole = max(rates_for(s.inside.whole / allowed), least);
    vec2 unfolded = keep_inside(s, by_whole, false);
    by_whole = max(by_whole, mix(proven.inside, unfolded, lessThan(unfolded, proven.inside)));
    Request best = cheaper(proven, even_request(by_whole));

    int turn = 0, turns = may_stagger && CURVES == 0 && (cell_flags & CELL_COLLAPSED) == 0u ? 2 : 1;
    do MASKED {
        best = cheaper(best, request_by_normal(s, turn == 1, allowed, least));
    } while (++turn < turns);
    best.flags |= rising_is_better(s.inside) ? CELL_RISING : 0u;
    return best;
}
#endif
