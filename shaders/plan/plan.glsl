// The plan of an adaptive mesh: each item's rates, and where its output goes.

#include "plan/cell.glsl"

const uint RUN = 64u; // the most vertices or segments in one unit of work

// The settled rates of a cell. An item that is a side has its rate in both parts of `inside`.
struct Rates {
    uvec4 sides;
    uvec2 inside;
    uint flags;
};

uint all_items(CellCounts counts)
{
    return LEVELS * counts.items;
}

bool has(Rates c, uint flag)
{
    return (c.flags & flag) != 0u;
}

uvec4 collapsed_sides(Rates c)
{
    return uvec4(c.flags) >> uvec4(0u, 1u, 2u, 3u) & 1u;
}

uint total_of(uvec4 v)
{
    return v.x + v.y + v.z + v.w;
}

// The sum of the first k components.
uint sum_before(uvec4 v, uint k)
{
    return total_of(v * uvec4(lessThan(uvec4(0u, 1u, 2u, 3u), uvec4(k))));
}

// Vertices inside a ring, in u and v.
uvec2 inner_size(Rates c)
{
    return has(c, CELL_RING) ? c.inside - 1u : uvec2(0u);
}

// The triangles, or lines, that each side's units write.
uvec4 side_primitives(Rates c)
{
    uvec4 own = c.sides * (1u - collapsed_sides(c));
    if (PRIMITIVE_SIZE == 2 || c.sides.x == 0u)
        return own;
    if (has(c, CELL_RING))
        return own + (c.inside.xyxy - 2u);
    uvec4 ends = collapsed_sides(c);
    return has(c, CELL_ACROSS) ? uvec4(0u, own.y + own.w - ends.x - ends.z, 0u, 0u)
                               : uvec4(own.x + own.z - ends.y - ends.w, 0u, 0u, 0u);
}

// A patch's units also write its vertices, so there every side has some.
uvec4 side_units(Rates c)
{
    uvec4 units = (c.sides + RUN - 1u) / RUN;
    return FACES != 0 ? units * uvec4(notEqual(side_primitives(c), uvec4(0u))) : units;
}

uint row_units(Rates c)
{
    return (inner_size(c).x + RUN - 1u) / RUN;
}

#ifdef PLANNING
layout(std430, binding = SLOT_SUMS) buffer SumWords { uint sum_words[]; };

uint chunk_word(uint chunk)
{
    return SUMS_WORDS + chunk * CHUNK_WORDS;
}
#else
TABLE(SLOT_PLAN, plan);
TABLE(SLOT_SUMS, sums);

Sums plan_sums()
{
    return load_sums(sums, 0u);
}

PlanItem plan_item(uint item)
{
    return load_plan_item(plan, item * PLAN_ITEM_ENTRIES);
}

Rates rates_of(uint item)
{
    PlanItem planned = plan_item(item);
    uvec4 sides = uvec4(halves_of(planned.side_rates.x), halves_of(planned.side_rates.y));
    return Rates(sides, halves_of(planned.inside_rates), planned.flags);
}

Amounts output_before_chunk(uint chunk)
{
    return load_chunk(sums, SUMS_ENTRIES + chunk * CHUNK_ENTRIES).amounts;
}

// The output of all the earlier items, which is where this one's starts.
Amounts output_before(uint item)
{
    Amounts chunks = output_before_chunk(item / CHUNK_ITEMS), within = plan_item(item).before;
    return Amounts(chunks.vertices + within.vertices, chunks.primitives + within.primitives,
                   chunks.units + within.units);
}

// The item that has vertex, primitive or unit number `wanted`: a binary search of the chunks, then of one.
#define FIND_ITEM(name, amount)                                                  \
    uint name(uint wanted, uint items)                                           \
    {                                                                            \
        uint chunk = 0u, left = (items + CHUNK_ITEMS - 1u) / CHUNK_ITEMS;        \
        do {                                                                     \
            uint skip = left >> 1;                                               \
            chunk += output_before_chunk(chunk + skip).amount <= wanted ? skip : 0u; \
            left -= skip;                                                        \
        } while (left > 1u);                                                     \
        wanted -= output_before_chunk(chunk).amount;                             \
        uint item = chunk * CHUNK_ITEMS, skip = CHUNK_ITEMS / 2u;                \
        do {                                                                     \
            uint next = min(item + skip, items - 1u);                            \
            item = plan_item(next).before.amount <= wanted ? next : item;        \
        } while ((skip >>= 1) != 0u);                                            \
        return item;                                                             \
    }
FIND_ITEM(item_of_vertex, vertices)
FIND_ITEM(item_of_primitive, primitives)
FIND_ITEM(item_of_unit, units)
#endif

// Which side (0 to 3) or inner row (4 on) has thing number `n` of a cell, and its number there.
// The sides have `on_sides` things, and each row has `per_row`.
uvec2 place_among(uint n, uvec4 on_sides, uint per_row)
{
    uint side = uint(n >= on_sides.x) + uint(n >= sum_before(on_sides, 2u)) +
                uint(n >= sum_before(on_sides, 3u)) + uint(n >= total_of(on_sides));
    n -= sum_before(on_sides, side);
    uint row = side == 4u ? n / max(per_row, 1u) : 0u;
    return uvec2(side + row, n - row * per_row);
}

uvec2 place_of_unit(Rates c, uint unit)
{
    return place_among(unit, side_units(c), row_units(c));
}

// The triangles between one inner row and the next.
uint row_triangles(Rates c)
{
    return 2u * (c.inside.x - 2u);
}

uvec2 place_of_primitive(Rates c, uint primitive)
{
    return place_among(primitive, side_primitives(c), row_triangles(c));
}

// Sums stop at 2^31 - 1, which no capacity reaches.
Amounts saturating_add(Amounts a, Amounts b)
{
    uvec3 sum = uvec3(a.vertices + b.vertices, a.primitives + b.primitives, a.units + b.units);
    sum = min(sum, 0x7fffffffu);
    return Amounts(sum.x, sum.y, sum.z);
}

Wishes add(Wishes a, Wishes b)
{
    return Wishes(a.primitives + b.primitives, a.inner_quadrilaterals + b.inner_quadrilaterals,
                  a.items + b.items);
}
