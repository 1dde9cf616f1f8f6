// Reads the items of a finished plan, in the window that its assignment is for.

#include "plan/plan.glsl"
#include "plan/sums.glsl"

TABLE(SLOT_PLAN, plan);

Assignment assignment()
{
    return plan_sums().assignment;
}

PlanItem plan_item(uint item)
{
    return load_plan_item(plan, item * PLAN_ITEM_ENTRIES);
}

Chunk chunk_with(uint item)
{
    return plan_chunk(assignment().first_chunk + item / CHUNK_ITEMS);
}

Rates rates_of(uint item)
{
    PlanItem planned = plan_item(item);
    uvec4 sides = uvec4(halves_of(planned.side_rates.x), halves_of(planned.side_rates.y));
    return Rates(sides, halves_of(planned.inside_rates), planned.flags);
}

// The output of all the earlier items, which is where this one's starts.
Amounts output_before(uint item)
{
    Amounts chunks = chunk_with(item).amounts, within = plan_item(item).before;
    return Amounts(chunks.vertices + within.vertices, chunks.primitives + within.primitives,
                   chunks.units + within.units);
}

// The item that has vertex, primitive or unit number `wanted`: a search of the chunks, then of one.
#define FIND_ITEM(name, amount)                                                                \
    uint name(uint wanted)                                                                     \
    {                                                                                          \
        Assignment own = assignment();                                                         \
        BISECT(chunk, own.first_chunk, own.chunks, plan_chunk(probe).amounts.amount, wanted)   \
        wanted -= plan_chunk(chunk).amounts.amount;                                            \
        uint first = (chunk - own.first_chunk) * CHUNK_ITEMS;                                  \
        BISECT(item, first, CHUNK_ITEMS, plan_item(probe).before.amount, wanted)               \
        return item;                                                                           \
    }
FIND_ITEM(item_of_vertex, vertices)
FIND_ITEM(item_of_primitive, primitives)
FIND_ITEM(item_of_unit, units)
