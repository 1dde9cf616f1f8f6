// The plan of an adaptive mesh: each item's rates, and where its output goes.

#include "plan/layout.glsl"

const uint RUN = 64u; // the most vertices or segments in one unit of work

// The settled rates of a cell. An item that is a side has its rate in both parts of `inside`.
struct Rates {
    uvec4 sides;
    uvec2 inside;
    uint flags;
};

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
