// The plan of an adaptive mesh: each item's rates, and where its output goes.
//
// Items are the cells, followed for faces by the sides. Offsets are summed within chunks of items,
// and then over the chunks. A unit is the work of one invocation: a run along a side or a row.

#include "cell.glsl"

const uint CHUNK = 16u, RUN = 64u;

// Two entries an item: its packed Cell, and its offsets in the chunk (vertex, primitive, unit).
#ifdef PLANNING
layout(std430, binding = 6) writeonly buffer Plan { uvec4 plan[]; };

layout(std430, binding = 7) buffer Sums {
    uvec4 totals;        // vertices, primitives, whether it was coarsened, primitives wanted (float)
    uvec4 recount_groups, retotal_groups, vertex_groups, index_groups; // indirect dispatches
    uint total_units;
    float coarsening;    // a factor on every rate
    uvec4 chunks[];      // two entries a chunk: offsets, and the same sums as floats
};
#else
TABLE(6, plan);
TABLE(7, sums);
#define totals entry_of(sums, 0u)
#define total_units entry_of(sums, 5u).x
#define chunk_offsets(chunk) entry_of(sums, 6u + 2u * (chunk))
#endif

struct Cell {
    uvec4 sides;
    uvec2 inside;
    uint flags;
};

uvec4 pack_cell(Cell c)
{
    return uvec4(c.sides.xz | c.sides.yw << 16, c.inside.x | c.inside.y << 16, c.flags);
}

Cell unpack_cell(uvec4 p)
{
    return Cell(uvec4(p.x, p.x >> 16, p.y, p.y >> 16) & 65535u, uvec2(p.z, p.z >> 16) & 65535u, p.w);
}

bool has(Cell c, uint flag)
{
    return (c.flags & flag) != 0u;
}

uvec4 collapsed_sides(Cell c)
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
uvec2 inner_size(Cell c)
{
    return has(c, CELL_RING) ? c.inside - 1u : uvec2(0u);
}

// The triangles, or lines, that each side's units write.
uvec4 side_primitives(Cell c)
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
uvec4 side_units(Cell c)
{
    uvec4 units = (c.sides + RUN - 1u) / RUN;
    return FACES != 0 ? units * uvec4(notEqual(side_primitives(c), uvec4(0u))) : units;
}

uint row_units(Cell c)
{
    return (inner_size(c).x + RUN - 1u) / RUN;
}

#ifndef PLANNING
uvec3 item_offsets(uint item)
{
    return chunk_offsets(item / CHUNK).xyz + entry_of(plan, 2u * item + 1u).xyz;
}

// The last item whose offset `which` is at most `wanted`.
#define FIND_ITEM(name, which)                                                       \
    uint name(uint wanted, uint items)                                               \
    {                                                                                \
        uint chunk = 0u, left = (items + CHUNK - 1u) / CHUNK;                        \
        do {                                                                         \
            uint skip = left >> 1;                                                   \
            chunk += chunk_offsets(chunk + skip).which <= wanted ? skip : 0u;       \
            left -= skip;                                                            \
        } while (left > 1u);                                                         \
        wanted -= chunk_offsets(chunk).which;                                       \
        uint item = chunk * CHUNK, skip = CHUNK / 2u;                                \
        do {                                                                         \
            uint next = min(item + skip, items - 1u);                                \
            item = entry_of(plan, 2u * next + 1u).which <= wanted ? next : item;      \
        } while ((skip >>= 1) != 0u);                                                \
        return item;                                                                 \
    }
FIND_ITEM(item_of_vertex, x)
FIND_ITEM(item_of_unit, z)
#endif

// Which run of which side (0 to 3), or of which inner row (4 on), a cell's unit is.
uvec2 place_of_unit(Cell c, uint unit)
{
    uvec4 units = side_units(c);
    uint side = uint(unit >= units.x) + uint(unit >= sum_before(units, 2u)) +
                uint(unit >= sum_before(units, 3u)) + uint(unit >= total_of(units));
    unit -= sum_before(units, side);
    uint per_row = max(row_units(c), 1u), row = side == 4u ? unit / per_row : 0u;
    return uvec2(side + row, unit - row * per_row);
}

uvec3 saturating_add(uvec3 a, uvec3 b)
{
    return min(a + b, 0x7fffffffu);
}
