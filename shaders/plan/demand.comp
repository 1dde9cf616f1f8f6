// Finds the rates that each cell needs, and raises the rates of its edges to them.

#include "kernel.glsl"

uniform uint arg_words[DEMAND_ARGS_WORDS];
DemandArgs args = read_demand_args(arg_words, FIRST_ARG_WORD);

#include "plan/cell.glsl"
#include "plan/part.glsl"
#include "plan/request.glsl"
#include "plan/view.glsl"
#if LIMITED
#include "plan/speeds.glsl"
#endif

float allowed_by_view(ViewArgs view, Measure measure)
{
    return allowed_in_box(view, measure.low - args.rules.margin, measure.high + args.rules.margin);
}

#if INSTANCED
#include "plan/part_table.glsl"

TABLE(SLOT_FOLLOWED, followed);

ViewArgs view_of_followed(uint entry)
{
    return seen_from_part(args.view, MATRIX_AT(followed, entry));
}

// 0 for no demand.
float allowed_by(uint demand)
{
    return demand == 0u ? 0.0 : 1.0 / uintBitsToFloat(demand);
}

// What a part's instances other than the leading one allow, or 0 if none of them is visible.
float allowed_by_others(PartState state)
{
    return allowed_by(state.ties > 1u ? state.most : state.next_most);
}

// The leading instance is followed cell by cell. The others count as their whole box, and as the
// most demanding of them.
float allowed_in_cell(Measure measure)
{
    ViewArgs leader = view_of_followed(leader_entry(args.instances, own_range.state));
    return stricter(allowed_by_view(leader, measure), allowed_by_others(state_of(own_range.state)));
}
#else
// 0 if the cell is culled.
float allowed_in_cell(Measure measure)
{
    return allowed_by_view(args.view, measure);
}
#endif

#if GRADED
#include "grading/queue.glsl"
#include "grading/close_views.glsl"
#endif

void main()
{
    uint id = invocation(args.range);
    uint task = window_start().cells + args.first_cell + id;
    if (id >= args.range.count || task >= window_end().cells)
        return;
    FIND_RANGE(range_number, start_of(probe).cells, task)
    enter_range(range_number);
    uint cell = enter_cell(task - start_of(range_number).cells);
    Measure measure = load_measure(measures, measure_entry(cell));

    float allowed = allowed_in_cell(measure);
    bool is_unseen = allowed == 0.0;
    if (is_unseen && !args.rules.keeps_closed)
        return;
    if (is_unseen)
        allowed = max(distance(measure.low, measure.high), 1e-30);
    if (args.view.mode == BY_PIXELS)
        allowed = max(allowed, rounding_in(measure));

#if LIMITED
    cell_speeds = speeds_of(cell, measure);
#endif
    Request request = request_of(cell, measure, 8.0 * allowed, true);
#if GRADED
    // The top bit of the flags is 0. Loading the measure again frees its registers during the search.
    measure = load_measure(measures, measure_entry(cell) + (request.flags >> 31));
    if (leave_to_grading(cell, measure, request, allowed, is_unseen))
        return;
#endif
    uvec2 rates = whole_rates(request.inside.xyxy).xy;
    if (request.flags != 0u)
        atomicOr(demands[flags_demand_word()], request.flags);
    atomicMax(demands[inside_demand_word(0u)], rates.x);
    atomicMax(demands[inside_demand_word(1u)], rates.y);
    raise_sides(measure, request.sides);
}
