// Settles each item's rates and pattern, and sums its output within its chunk.

#include "kernel.glsl"

uniform uint arg_words[COUNT_ARGS_WORDS];
CountArgs args = read_count_args(arg_words, FIRST_ARG_WORD);

#include "plan/cell.glsl"
#include "plan/plan.glsl"

TABLE(SLOT_DEMANDS, demands);
TABLE(SLOT_RATES, slot_rates);
layout(std430, binding = SLOT_SUMS) buffer SumWords { uint sum_words[]; };
layout(std430, binding = SLOT_PLAN) writeonly buffer Plan { uint plan_words[]; };

float scale = 1.0;

// Every user of a slot scales the same number in the same way, so they still agree.
uint scaled(uint demand)
{
    return max(uint(float(int(demand)) * scale), 1u);
}

uint slot_rate(uint slot)
{
    return scaled(word_of(slot_rates, rate_word(slot)));
}

#if FACES && GRADED
#include "plan/folds.glsl"

// Takes a cell out of step, if that saves much and its sides are fine enough. It sees the demands
// before any coarsening, and so decides the same when the plan is counted again.
void consider_step(uint cell, inout uint flags, inout uvec2 demand)
{
    const float WORTH_LEAVING = 0.7; // of the squares
    FaceMeasure face = load_face_measure(measures, measure_entry(cell));
    vec4 sides;
    for (uint k = 0u; k < 4u; k++) {
        uint rate = word_of(slot_rates, rate_word(face.cell.rate_slots[k]));
        rate = (flags >> k & 1u) != 0u ? MAX_RATE : max(rate, 1u);
        sides[k] = float(rate);
    }
    vec2 coarser_sides = min(sides.xy, sides.zw);
    vec2 stepped = mix(vec2(demand), coarser_sides, in_step(flags));
    vec2 rates = max(vec2(demand), ceil(fold_rates(face, vec2(demand), false)));
    rates = max(rates, ceil(fold_rates(face, rates, false)));
    bool safe = may_leave_step(face) && all(lessThanEqual(fold_rates(face, rates, false), rates)) &&
                all(lessThanEqual(rates, coarser_sides));
    bool even = (flags & (CELL_GRADED | CELL_GRADED << 1)) == 0u;
    if (safe && even && rates.x * rates.y < WORTH_LEAVING * stepped.x * stepped.y) {
        demand = uvec2(rates);
        flags |= CELL_OUT_OF_STEP;
    }
    if ((flags & CELL_OUT_OF_STEP) != 0u)
        flags &= ~(CELL_ROWS_IN_STEP | CELL_COLUMNS_IN_STEP);
}
#endif

Rates settle_cell(uint cell)
{
    uvec2 demand = uvec2(word_of(demands, inside_demand_word(0u)),
                         word_of(demands, inside_demand_word(1u)));
    Rates c = Rates(uvec4(0u), uvec2(0u), 0u);
    if (demand.x == 0u || (FACES != 0 && PRIMITIVE_SIZE == 2))
        return c;

    Measure measure = load_measure(measures, measure_entry(cell));
    c.flags = measure.flags | word_of(demands, flags_demand_word());
#if FACES && GRADED
    consider_step(cell, c.flags, demand);
#endif
    for (uint k = 0u; k < 4u; k++) {
        c.sides[k] = 1u;
        if (!has(c, 1u << k))
            c.sides[k] = slot_rate(measure.rate_slots[k]);
    }
    if (has(c, CELL_CURVE)) // side 1 holds the last vertex
        return Rates(uvec4(c.sides.x, 1u, 0u, 0u), uvec2(1u), c.flags | 2u);
    c.inside = uvec2(scaled(demand.x), scaled(demand.y));
    if (has(c, CELL_ROWS_IN_STEP))
        c.inside.x = c.sides.x;
    if (has(c, CELL_COLUMNS_IN_STEP))
        c.inside.y = max(c.sides.y, c.sides.w);
    if (PRIMITIVE_SIZE == 2)
        return c;

    if (has(c, CELL_STAGGERED)) // n steps then hold n vertices, as n + 1 steps do in a plain grid
        c.inside += 1u;
    bvec2 flat_ = equal(max(c.inside, max(c.sides.xy, c.sides.zw)), uvec2(1u));
    if (!any(flat_) || bitCount(c.flags & CELL_COLLAPSED) > 1) {
        c.flags |= CELL_RING;
        c.inside = max(c.inside, 2u);
    } else if (!flat_.y) {
        c.flags |= CELL_ACROSS;
    }
    return c;
}

uint inner_quadrilaterals(Rates c)
{
    uvec2 inner = inner_size(c);
    return has(c, CELL_RING) ? (inner.x - 1u) * (inner.y - 1u) : 0u;
}

// A patch owns the vertices of its sides. In a face, the sides and nodes own them.
Amounts output_of_cell(Rates c)
{
    uvec2 inner = inner_size(c);
    uint on_sides = FACES != 0 ? 0u : total_of(c.sides);
    return Amounts(inner.x * inner.y + on_sides,
                   total_of(side_primitives(c)) + 2u * inner_quadrilaterals(c),
                   total_of(side_units(c)) + inner.y * row_units(c));
}

#if FACES
// A side of a face owns the vertices between its nodes, and is a row of lines if it is drawn and seen.
Rates settle_side(uint entry, out Amounts own)
{
    SideRecord side = load_side_record(face_records, entry);
    uint demand = word_of(slot_rates, rate_word(side.rate_slot));
    bool is_wanted = side.line != 0u && (args.kinds_left_out >> (side.line >> EDGE_KIND_SHIFT) & 1u) == 0u;
    uint rate = PRIMITIVE_SIZE == 3 || (is_wanted && demand != 0u) ? scaled(demand) : 0u;
    uint lines = PRIMITIVE_SIZE == 2 ? rate : 0u;
    uint vertices = rate == 0u ? 0u : args.counts.own_ends ? rate + 1u : rate - 1u;
    own = Amounts(vertices, lines, (lines + RUN - 1u) / RUN);
    return Rates(uvec4(lines, 0u, 0u, 0u), uvec2(rate), ITEM_IS_SIDE);
}
#endif

// What one item adds to its chunk.
struct Share {
    Amounts amounts;
    Wishes wishes;
};

const Share NO_SHARE = Share(Amounts(0u, 0u, 0u), Wishes(0.0, 0.0, 0.0));

Share add(Share a, Share b)
{
    return Share(saturating_add(a.amounts, b.amounts), add(a.wishes, b.wishes));
}

// Settles an item of the invocation's range, and leaves `before` unset.
PlanItem settle(uint nth, out Share share)
{
    Rates c = Rates(uvec4(0u), uvec2(0u), 0u);
    Amounts own = NO_SHARE.amounts;
    PlanItem planned;
    planned.source = 0u;
    if (nth < own_range.cells) {
        planned.source = enter_cell(nth);
        c = settle_cell(planned.source);
        own = output_of_cell(c);
    }
#if FACES
    uint side = nth - own_range.cells;
    if (side < own_range.sides) {
        planned.source = own_range.side_source + args.window.bias + side * SIDE_RECORD_ENTRIES;
        c = settle_side(planned.source, own);
    }
#endif
    share = Share(own, Wishes(float(int(own.primitives)), float(int(inner_quadrilaterals(c))),
                              float(own.primitives != 0u)));
    planned.side_rates = uvec2(word_of_halves(c.sides.xy), word_of_halves(c.sides.zw));
    planned.inside_rates = word_of_halves(c.inside);
    planned.flags = c.flags;
    return planned;
}

uint chunks_in_window()
{
    return window_end().chunks - window_start().chunks;
}

// Enters the range that has a chunk of the window, and gives the first item of that range.
uint enter_chunk(uint chunk)
{
    uint first = window_start().chunks;
    FIND_RANGE(number, start_of(probe).chunks, first + chunk)
    enter_range(number);
    if (args.recount)
        scale = read_sums(sum_words, 0u).coarsening;
    return (start_of(number).chunks - first) * CHUNK_ITEMS;
}

void put_chunk(uint number, uint first_item, Share sum)
{
    Chunk chunk;
    chunk.amounts = sum.amounts;
    chunk.wishes = sum.wishes;
    chunk.side_zero = first_item + own_range.cells - own_range.first_side;
    chunk.node_zero = own_range.node_zero + args.window.bias;
    write_chunk(sum_words, chunk_word(window_start().chunks + number), chunk);
}

// A task is a chunk of the window.
#if COALESCED
// An invocation takes one item. The group's size is a multiple of CHUNK_ITEMS.
shared Share lane_shares[GROUP_SIZE];

void main()
{
    uint lane = gl_LocalInvocationID.x;
    uint item = args.range.first * CHUNK_ITEMS + group_number() * GROUP_SIZE + lane;
    uint chunk = item / CHUNK_ITEMS, first_item = 0u;
    Share share = NO_SHARE;
    PlanItem planned = PlanItem(uvec2(0u), 0u, 0u, NO_SHARE.amounts, 0u);
    if (chunk < chunks_in_window()) {
        first_item = enter_chunk(chunk);
        planned = settle(item - first_item, share);
    }
    lane_shares[lane] = share;
    wait_for_group();
    if (chunk >= chunks_in_window())
        return;

    Share before = NO_SHARE;
    for (uint other = lane - lane % CHUNK_ITEMS; other < lane; other++)
        before = add(before, lane_shares[other]);
    planned.before = before.amounts;
    write_plan_item(plan_words, item * PLAN_ITEM_WORDS, planned);
    if ((item + 1u) % CHUNK_ITEMS == 0u)
        put_chunk(chunk, first_item, add(before, share));
}
#else
void main()
{
    uint chunk = invocation(args.range);
    if (chunk >= chunks_in_window())
        return;
    uint first_item = enter_chunk(chunk), item = chunk * CHUNK_ITEMS;
    Share sum = NO_SHARE;
    do MASKED {
        Share share;
        PlanItem planned = settle(item - first_item, share);
        planned.before = sum.amounts;
        write_plan_item(plan_words, item * PLAN_ITEM_WORDS, planned);
        sum = add(sum, share);
    } while (++item % CHUNK_ITEMS != 0u);
    put_chunk(chunk, first_item, sum);
}
#endif
