// Finds the rates that each cell needs, and raises the rates of its edges to them.

#include "kernel.glsl"

uniform uint arg_words[DEMAND_ARGS_WORDS];
DemandArgs args = read_demand_args(arg_words, FIRST_ARG_WORD);

#include "plan/cell.glsl"
#include "plan/part.glsl"
#include "plan/rates.glsl"
#include "plan/view.glsl"

TABLE(SLOT_MEASURES, measures);
layout(std430, binding = SLOT_DEMANDS) buffer Demands { uint demands[]; };

#if INSTANCED
TABLE(SLOT_PARTS, part_table);
TABLE(SLOT_CELL_PARTS, cell_parts);
TABLE(SLOT_MATRICES, matrices);

// The leading instance is followed cell by cell. The others count as their whole box, and as the
// most demanding of them.
float allowed_in_cell(uint cell, Measure measure)
{
    uint part = word_of(cell_parts, cell);
    if (part == NONE)
        return 0.0;
    uint entry = args.instances.parts * PART_RECORD_ENTRIES + part * PART_STATE_ENTRIES;
    PartState state = load_part_state(part_table, entry);
    if (state.most == 0u)
        return 0.0;
    entry = args.instances.matrix_entry + 4u * ~state.leader;
    ViewArgs view = seen_from_part(args.view, MATRIX_AT(matrices, entry));
    float for_leader = allowed_in_box(view, measure.low, measure.high);
    uint others = state.ties > 1u ? state.most : state.next_most;
    if (others == 0u)
        return for_leader;
    float for_others = 1.0 / uintBitsToFloat(others);
    return for_leader > 0.0 ? min(for_leader, for_others) : for_others;
}
#else
// 0 if the cell is culled.
float allowed_in_cell(uint cell, Measure measure)
{
    return allowed_in_box(args.view, measure.low, measure.high);
}
#endif

#if STEPPED
TABLE(SLOT_FACE_RECORDS, face_records);

vec4 rates_for_steps(uint cell)
{
    uvec4 nodes = load_cell_record(face_records, cell_entry(cell)).nodes;
    vec2 corners[4];
    vec4 rates;
    for (int k = 0; k < 4; k++)
        corners[k] = load_locus(face_records, args.first_node_entry + nodes[k] * NODE_RECORD_ENTRIES).from;
    for (int k = 0; k < 4; k++) {
        vec2 steps = abs(corners[k] - corners[(k + 1) % 4]) * args.steps;
        rates[k] = max(steps.x, steps.y);
    }
    return rates;
}
#endif

#if FACES
Request request_of(uint cell, Measure measure, float allowed)
{
    FaceMeasure face = load_face_measure(measures, cell * MEASURE_STRIDE);
    vec2 inside = max(rates_for(measure.bend / allowed), measure.turn * args.inverse_angle);
    vec4 sides = max(sqrt(face.side_bend / allowed), face.side_turn * args.inverse_angle);
#if STEPPED
    vec4 for_steps = rates_for_steps(cell);
    inside = max(inside, max(for_steps.xy, for_steps.zw));
#endif

    // What keeps triangles from folding: see lib/trim/cells/fold_rates.c.
    inside = max(inside, face.least);
    uvec2 step_flags = uvec2(CELL_ROWS_IN_STEP, CELL_COLUMNS_IN_STEP);
    bvec2 in_step = notEqual(measure.flags & step_flags, uvec2(0u));
    inside = mix(inside, max(inside, max(sides.xy, sides.zw)), in_step);
    vec2 other = max(ceil(inside.yx), 2.0); // a ring has two segments at least
    inside = max(inside, max(sqrt(measure.bow * other), face.wedge * other));
    return Request(inside, max(sides, inside.xyxy), 0u);
}
#elif RATES_FROM == RATES_FROM_HOST
layout(std430, binding = SLOT_HOST_RATES) readonly buffer HostRates { uint host_rates[]; };

Request request_of(uint cell, Measure measure, float allowed)
{
    vec4 sides;
    for (uint k = 0u; k < 4u; k++)
        sides[k] = float(host_rates[4u * cell + k]);
    return Request(max(sides.xy, sides.zw), sides, 0u);
}
#else
#if RATES_FROM == RATES_FROM_SURVEYS
TABLE(SLOT_SURVEYS, surveys);
#endif

Request request_of(uint cell, Measure measure, float allowed)
{
    vec2 for_angle = max(ceil(measure.turn * args.inverse_angle), 1.0);
    Request proven = even_request(max(rates_for(measure.bend / allowed), for_angle));
#if RATES_FROM == RATES_FROM_SURVEYS
    Survey survey = load_survey(surveys, cell * SURVEY_ENTRIES);
    float size = max(largest(measure.high - measure.low), 1e-30);
    return surveyed_request(proven, survey, measure.flags, allowed / size, for_angle);
#else
    return proven;
#endif
}
#endif

// Anything that is not a number becomes 1.
uvec4 whole_rates(vec4 rates)
{
    if (any(greaterThan(rates, vec4(MAX_RATE))))
        demands[RATE_LIMITED_WORD] = 1u;
    return clamp(uvec4(mix(vec4(1.0), min(ceil(rates), MAX_RATE), greaterThan(rates, vec4(1.0)))), 1u, MAX_RATE);
}

void main()
{
    uint id = invocation(args.range), cell = args.first_cell + id;
    if (id >= args.range.count)
        return;
    Measure measure = load_measure(measures, cell * MEASURE_STRIDE);

    float allowed = allowed_in_cell(cell, measure);
    if (allowed == 0.0)
        return;

    Request request = request_of(cell, measure, 8.0 * allowed);
    uvec2 rates = whole_rates(request.inside.xyxy).xy;
    if (request.flags != 0u)
        atomicOr(demands[flags_demand_word(cell)], request.flags);
    atomicMax(demands[inside_demand_word(cell, 0u)], rates.x);
    atomicMax(demands[inside_demand_word(cell, 1u)], rates.y);
    uvec4 side_rates = whole_rates(request.sides);
    const uint ALL_BUT_SIDE_0 = 14u;
    uint skipped = measure.flags | ((measure.flags & CELL_CURVE) != 0u ? ALL_BUT_SIDE_0 : 0u);
    for (uint k = 0u; k < 4u; k++)
        if ((skipped >> k & 1u) == 0u && side_rates[k] > 1u)
            atomicMax(demands[slot_demand_word(args.cells, measure.rate_slots[k])], side_rates[k]);
}
