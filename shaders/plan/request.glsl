// What a cell asks for at some error, and how that is entered in the buffer of demands.
//
// request_of() takes 8 times the distance that is allowed. With `may_stagger`, the answer may be a
// staggered grid.

#include "plan/rates.glsl"
#include "plan/folds.glsl"

layout(std430, binding = SLOT_DEMANDS) buffer Demands { uint demands[]; };
layout(std430, binding = SLOT_RATES) buffer SlotRates { uint slot_rates[]; };

// How far the floats of a cell's vertices may be off. Less error than this cannot be had.
float rounding_in(Measure measure)
{
    const float SHARE_OF_COORDINATES = 2e-7;
    return SHARE_OF_COORDINATES * max(largest(measure.low), largest(measure.high));
}

// For lines that turn and bend so much. The angle cuts no segment so short that it is far below both
// the allowed error and the set's size. Otherwise specks would take most of an assembly's triangles.
vec4 rates_for_angle(vec4 turn, vec4 bend, float allowed)
{
    const float SHARE_OF_ERROR = 0.1;
    float shortest = max(min(SHARE_OF_ERROR * allowed / 8.0, args.rules.tiny), 1e-30);
    vec4 lengths = bend / max(turn, 1e-6); // as of arcs
    return min(turn * args.rules.inverse_angle, lengths / shortest);
}

// A twist turns the normal too.
vec2 inner_rates_for_angle(Measure measure, float allowed)
{
    return rates_for_angle(measure.turn.xyxy, max(measure.bend.xzxz, measure.bend.y), allowed).xy;
}

#if LIMITED
#ifdef GROUP_TAKES_ONE_CELL
shared vec2 cell_speeds; // which saves registers
#else
vec2 cell_speeds; // see speeds.glsl
#endif

// An edge spans at most one step in each direction, so each direction gets half of its length.
vec2 rates_for_length(float allowed)
{
    float by_error = args.rules.longest_in_errors * (allowed / 8.0);
    float longest = args.rules.longest_in_errors < 1e30 ? min(args.rules.longest, by_error) : args.rules.longest;
    float directions = CURVES != 0 ? 1.0 : 2.0;
    return min(ceil(directions * cell_speeds / longest), 2.0 * float(MAX_RATE));
}
#else
vec2 rates_for_length(float allowed)
{
    return vec2(0.0);
}
#endif

#if STEPPED
vec4 rates_for_steps(uint cell)
{
    uvec4 nodes = load_cell_record(face_records, cell).nodes;
    uint node_zero = own_range.node_zero + args.window.bias;
    vec2 corners[4];
    vec4 rates;
    for (int k = 0; k < 4; k++)
        corners[k] = load_locus(face_records, node_zero + nodes[k] * NODE_RECORD_ENTRIES).from;
    for (int k = 0; k < 4; k++) {
        vec2 steps = abs(corners[k] - corners[(k + 1) % 4]) * args.steps;
        rates[k] = max(steps.x, steps.y);
    }
    return rates;
}
#endif

#if FACES
Request request_of(uint cell, Measure measure, float allowed, bool may_stagger)
{
    FaceMeasure face = load_face_measure(measures, measure_entry(cell));
    vec2 inside = max(rates_for(measure.bend / allowed), inner_rates_for_angle(measure, allowed));
    vec4 sides = max(sqrt(face.side_bend / allowed), rates_for_angle(face.side_turn, face.side_bend, allowed));
#if STEPPED
    vec4 for_steps = rates_for_steps(cell);
    inside = max(inside, max(for_steps.xy, for_steps.zw));
#endif

    inside = max(max(inside, face.least), rates_for_length(allowed));
    inside = mix(inside, max(inside, max(sides.xy, sides.zw)), in_step(measure.flags));
    inside = max(inside, fold_rates(face, ceil(inside), true));
    return Request(inside, max(sides, inside.xyxy), 0u);
}
#elif RATES_FROM == RATES_FROM_HOST
layout(std430, binding = SLOT_HOST_RATES) readonly buffer HostRates { uint host_rates[]; };

Request request_of(uint cell, Measure measure, float allowed, bool may_stagger)
{
    vec4 sides;
    for (uint k = 0u; k < 4u; k++)
        sides[k] = float(host_rates[4u * cell + args.window.rate_bias + k]);
    sides = max(sides, rates_for_length(allowed).xyxy);
    return Request(max(sides.xy, sides.zw), sides, 0u);
}
#else
#if RATES_FROM == RATES_FROM_SURVEYS
TABLE(SLOT_SURVEYS, surveys);
#endif

Request request_of(uint cell, Measure measure, float allowed, bool may_stagger)
{
    vec2 least = max(ceil(inner_rates_for_angle(measure, allowed)), max(rates_for_length(allowed), 1.0));
    Request proven = even_request(max(rates_for(measure.bend / allowed), least));
#if RATES_FROM == RATES_FROM_SURVEYS
    Survey survey = load_survey(surveys, survey_entry(cell));
    float size = max(largest(measure.high - measure.low), 1e-30);
    return surveyed_request(proven, survey, measure.flags, allowed / size, least, may_stagger && LIMITED == 0);
#else
    return proven;
#endif
}
#endif

// Anything that is not a number becomes 1.
uvec4 whole_rates_within_limit(vec4 rates)
{
    return clamp(uvec4(mix(vec4(1.0), min(ceil(rates), MAX_RATE), greaterThan(rates, vec4(1.0)))), 1u, MAX_RATE);
}

// The same, and notes if the limit was reached.
uvec4 whole_rates(vec4 rates)
{
    if (any(greaterThan(rates, vec4(MAX_RATE))))
        demands[RATE_LIMITED_WORD] = 1u;
    return whole_rates_within_limit(rates);
}

void raise_sides(Measure measure, vec4 rates)
{
    uvec4 side_rates = whole_rates(rates);
    const uint ALL_BUT_SIDE_0 = 14u;
    uint skipped = measure.flags | ((measure.flags & CELL_CURVE) != 0u ? ALL_BUT_SIDE_0 : 0u);
    for (uint k = 0u; k < 4u; k++)
        if ((skipped >> k & 1u) == 0u && side_rates[k] >= args.rules.least_noted)
            atomicMax(slot_rates[rate_word(measure.rate_slots[k])], side_rates[k]);
}
