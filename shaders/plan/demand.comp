// Finds the rates that each cell needs, and raises the rates of its edges to them.

#include "kernel.glsl"

uniform uint arg_words[DEMAND_ARGS_WORDS];
DemandArgs args = read_demand_args(arg_words, FIRST_ARG_WORD);

#include "plan/cell.glsl"
#include "plan/part.glsl"
#include "plan/request.glsl"
#include "plan/view.glsl"

#if INSTANCED
TABLE(SLOT_PARTS, part_table);
TABLE(SLOT_CELL_PARTS, cell_parts);
TABLE(SLOT_MATRICES, matrices);

PartState state_of(uint part)
{
    return load_part_state(part_table, part_state_entry(args.instances.parts, part, level));
}

ViewArgs view_of_instance(uint instance)
{
    uint entry = args.instances.matrix_entry + 4u * instance;
    return seen_from_part(args.view, MATRIX_AT(matrices, entry));
}

// What a part's instances other than the leading one allow, or 0 if none of them is visible.
float allowed_by_others(PartState state)
{
    uint others = state.ties > 1u ? state.most : state.next_most;
    return others == 0u ? 0.0 : 1.0 / uintBitsToFloat(others);
}

// The leading instance is followed cell by cell. The others count as their whole box, and as the
// most demanding of them.
float allowed_in_cell(uint cell, Measure measure)
{
    uint part = word_of(cell_parts, cell);
    if (part == NONE)
        return 0.0;
    PartState state = state_of(part);
    if (state.most == 0u)
        return 0.0;
    float for_leader = allowed_in_box(view_of_instance(~state.leader), measure.low, measure.high);
    return stricter(for_leader, allowed_by_others(state));
}
#else
// 0 if the cell is culled.
float allowed_in_cell(uint cell, Measure measure)
{
    return allowed_in_box(args.view, measure.low, measure.high);
}
#endif

#if GRADED
#include "plan/queue.glsl"
#include "plan/close_views.glsl"
#endif

void main()
{
    uint id = invocation(args.range);
    if (id >= args.range.count)
        return;
    uint cell = args.first_cell + enter_level(id, args.cells);
    Measure measure = load_measure(measures, cell * MEASURE_STRIDE);

    float allowed = allowed_in_cell(cell, measure);
    if (allowed == 0.0)
        return;
    if (args.view.mode == BY_PIXELS)
        allowed = max(allowed, rounding_in(measure));

    Request request = request_of(cell, measure, 8.0 * allowed, true);
#if GRADED
    if (leave_to_grading(cell, measure, request, allowed))
        return;
#endif
    uvec2 rates = whole_rates(request.inside.xyxy).xy;
    if (request.flags != 0u)
        atomicOr(demands[flags_demand_word(cell)], request.flags);
    atomicMax(demands[inside_demand_word(cell, 0u)], rates.x);
    atomicMax(demands[inside_demand_word(cell, 1u)], rates.y);
    raise_sides(measure, request.sides);
}
