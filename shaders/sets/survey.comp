// Samples how each patch curves, on a grid in (u, v), and raises its lf_survey to what it finds.
// Several invocations share a patch's samples. docs/tolerance.md explains what the figures are for.

#include "kernel.glsl"

uniform uint arg_words[SURVEY_ARGS_WORDS];
SurveyArgs args = read_survey_args(arg_words, FIRST_ARG_WORD);

#include "sets/net.glsl"
#include "sets/set.glsl"
#include "sets/spot.glsl"
#include "sets/aspects.glsl"

TABLE(SLOT_MEASURES, measures);
layout(std430, binding = SLOT_SURVEYS) buffer Surveys { uint survey_words[]; };

// A patch's grid of samples.
struct Grid {
    uvec2 steps;
    uint collapsed; // a bit for each side
    float scale;    // brings the patch to a size of 1
    float first_aspect;
};

uint first_word; // of this patch's survey

// Floats that are not negative have the order of their bits. What is not a number is the largest.
void raise(uint word, float value)
{
    uint bits = floatBitsToUint(abs(value));
    if (COALESCED == 0 || bits > survey_words[first_word + word])
        atomicMax(survey_words[first_word + word], bits);
}

// Takes in a spot of the side that runs in direction d, if it is on one.
void survey_side(Grid grid, Spot spot, int d, vec3 normal, bool steady)
{
    uint across = spot.index[1 - d];
    uint side = across == 0u ? (d == 0 ? 0u : 3u) : (d == 0 ? 2u : 1u);
    if ((across != 0u && across != grid.steps[1 - d]) || (grid.collapsed >> side & 1u) != 0u)
        return;
    vec3 tangent = d == 0 ? spot.jet.du : spot.jet.dv;
    vec3 second = d == 0 ? spot.jet.duu : spot.jet.dvv;
    vec3 none = vec3(0.0);
    float turn = turn_near(spot, tangent, d == 0 ? second : none, d == 0 ? none : second);
    if (!(turn <= MOST_TURN)) {
        raise(SURVEY_SIDE_BEND_AT + side, length(second));
        return;
    }
    float speed = length(tangent);
    float bend = length(cross(tangent, second)) / speed;
    float slip = dot(tangent, second) / speed;
    raise(SURVEY_SIDE_BEND_AT + side, bend * peak_factor(turn));
    raise(SURVEY_SIDE_CUBIC_AT + uint(d), slip * bend / speed);
    if (!steady)
        return;

    // A side is hollow where it curves away from the patch. Chords there leave the patch.
    vec3 inward = (d == 0 ? spot.jet.dv : spot.jet.du) * (across == 0u ? 1.0 : -1.0);
    vec3 aside = cross(normal, tangent) / speed;
    float hollow = max(-dot(second, aside) / dot(inward, aside), 0.0);
    raise(SURVEY_HOLLOW_AT + uint(d), hollow);
    float lean = dot(inward, tangent) / (speed * speed); // in lengths of the side
    raise(SURVEY_HOLLOW_LEAN_AT + uint(d), hollow * lean * lean);
}

// The most that |a s^2 + 2 b s t + c t^2| reaches for s and t in [-1, 1], at each of four aspects.
vec4 errors_by_aspect(vec3 form, vec4 aspects)
{
    vec4 a = abs(form.x) / aspects, b = vec4(abs(form.y)), c = abs(form.z) * aspects;
    if (form.x * form.z >= 0.0)
        return a + c + 2.0 * b;
    vec4 along_u = a + mix(2.0 * b - c, b * b / c, lessThan(b, c));
    vec4 along_v = c + mix(2.0 * b - a, b * b / a, lessThan(b, a));
    return max(along_u, along_v);
}

// `form` has the parts of the second derivatives uu, uv and vv that take the surface off a triangle.
// `inner` is 0 for a direction in which the bending hardly counts, since the spot is at a line's end.
void survey_form(Grid grid, vec3 form, vec2 inner, inout Curving most)
{
    most.above = max(most.above, form);
    most.below = max(most.below, -form);
    most.inverse_least = max(most.inverse_least, 1.0 / max(abs(form), 1e-20));

    vec4 aspects = grid.first_aspect * pow(vec4(ASPECT_RATIO), vec4(0.0, 1.0, 2.0, 3.0));
    most.by_aspect = max(most.by_aspect, errors_by_aspect(form, aspects));
    form *= vec3(inner.x, inner.x * inner.y, inner.y);
    most.inner_by_aspect = max(most.inner_by_aspect, errors_by_aspect(form, aspects));
}

void survey_higher_orders(SecondJet jet, vec3 normal, vec3 form, inout Curving most)
{
    // With these, a vector in the tangent plane is (v . dual_u) du + (v . dual_v) dv.
    float area = dot(normal, cross(jet.du, jet.dv));
    vec3 dual_u = cross(jet.dv, normal) / area, dual_v = cross(normal, jet.du) / area;
    vec3 turn_u = form.x * dual_u + form.y * dual_v; // the normal's derivatives, but for their sign
    vec3 turn_v = form.y * dual_u + form.z * dual_v;
    vec4 cubic = vec4(dot(turn_u, jet.duu), dot(turn_v, jet.duu) + 2.0 * dot(turn_u, jet.duv),
                      dot(turn_u, jet.dvv) + 2.0 * dot(turn_v, jet.duv), dot(turn_v, jet.dvv));
    most.cubic = max(most.cubic, abs(cubic));
    vec2 bow = vec2(dot(dual_v, jet.duu), dot(dual_u, jet.dvv));
    most.quartic = max(most.quartic, abs(form.zx) * bow * bow);
}

void survey_spot(Grid grid, Spot spot, inout Curving most)
{
    SecondJet jet = spot.jet;
    if (!(weight_change_near(spot) <= MOST_WEIGHT_CHANGE))
        survey_words[first_word + SURVEY_UNRESOLVED_AT] = 1u;
    vec3 whole = vec3(length(jet.duu), length(jet.duv), length(jet.dvv));
    most.whole = max(most.whole, whole);
    most.speed = max(most.speed, vec2(length(jet.du), length(jet.dv)));
#if CURVES
    survey_side(grid, spot, 0, vec3(0.0), false);
#else
    vec3 area = cross(jet.du, jet.dv), normal = normalize(area);
    float turn = turn_near(spot, area, area_by_u(jet), area_by_v(jet));
    bool steady = turn <= MOST_TURN;
    if (steady) {
        vec3 form = vec3(dot(normal, jet.duu), dot(normal, jet.duv), dot(normal, jet.dvv));
        vec2 inner = vec2(greaterThan(min(spot.below, spot.above), vec2(0.0)));
        survey_form(grid, form * peak_factor(turn), inner, most);
        survey_higher_orders(jet, normal, form, most);
    } else { // the normal may point any way near here
        survey_form(grid, whole, vec2(1.0), most);
        most.below = max(most.below, whole);
    }
    survey_side(grid, spot, 0, normal, steady);
    survey_side(grid, spot, 1, normal, steady);
#endif
}

// Uneven weights crowd a patch's features together, so they get more steps.
uvec2 survey_steps(uvec2 order, float weight_ratio)
{
    vec2 wanted = vec2(order - 1u) * (float(SURVEY_STEPS_PER_DEGREE) * sqrt(weight_ratio));
    uvec2 steps = uvec2(min(wanted, vec2(SURVEY_MOST_STEPS)));
    return clamp(steps + (steps & 1u), SURVEY_LEAST_STEPS, SURVEY_MOST_STEPS); // even, for the middle
}

Grid lay_grid(uint number, Net net)
{
    Measure measure = load_measure(measures, number * MEASURE_ENTRIES + args.measure_bias);
    uvec2 steps = survey_steps(net.order, measure.weight_ratio);
    float size = max(largest(measure.high - measure.low), 1e-30);
    return Grid(uvec2(steps.x, CURVES != 0 ? 0u : steps.y), measure.flags & CELL_COLLAPSED, 1.0 / size,
                first_aspect(measure));
}

const Curving NO_CURVING = Curving(vec2(0.0), vec3(0.0), vec3(0.0), vec3(0.0), vec3(0.0), vec4(0.0),
                                   vec4(0.0), vec4(0.0), vec2(0.0));

void hand_in(Curving most)
{
    uint words[CURVING_WORDS];
    write_curving(words, 0u, most);
    for (uint word = 0u; word < CURVING_WORDS; word++)
        raise(SURVEY_INSIDE_AT + word, uintBitsToFloat(words[word]));
}

void main()
{
    uint id = invocation(args.range);
    if (id >= args.range.count)
        return;
    uint number = args.set.first_patch + id / args.shares, k = id % args.shares;
    Net net = patch_net(number);
    Grid grid = lay_grid(number, net);
    uint columns = grid.steps.x + 1u, count = columns * (grid.steps.y + 1u);
    if (k >= count)
        return;
    first_word = 4u * (number * SURVEY_ENTRIES + args.survey_bias);

    Curving most = NO_CURVING;
    do MASKED {
        Spot spot;
        spot.index = uvec2(k % columns, k / columns);
        vec2 steps = vec2(max(grid.steps, 1u));
        vec2 at = clamp(vec2(spot.index), vec2(INSET), steps - INSET);
        spot.below = 0.5 * vec2(greaterThan(spot.index, uvec2(0u))) / steps;
        spot.above = 0.5 * vec2(lessThan(spot.index, grid.steps)) / steps;
        spot.jet = second_jet(net, at / steps, grid.scale);
        survey_spot(grid, spot, most);
#if COALESCED // a GPU has no registers to spare, and quick atomic operations
        hand_in(most);
        most = NO_CURVING;
#endif
    } while ((k += args.shares) < count);
#if !COALESCED
    hand_in(most);
#endif
    raise(SURVEY_STEP_AT, 1.0 / float(grid.steps.x));
    raise(SURVEY_STEP_AT + 1u, 1.0 / float(max(grid.steps.y, 1u)));
    raise(SURVEY_FIRST_ASPECT_AT, grid.first_aspect);
}
