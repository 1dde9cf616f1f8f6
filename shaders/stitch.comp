// Writes the indices of an adaptive mesh, and its draw commands.
//
// All triangles come from one operation, which zips two paths together, always advancing the one
// whose next midpoint comes first. A side is zipped to the nearest inner row, an inner row to the
// next, and in a cell without a ring a side to the opposite one. Sides are at least as fine as the
// inside, so no triangle is longer than a step of the inner grid, and the error bound holds.

#include "kernel.glsl"
#include "plan.glsl"
#include "store.glsl"

layout(std430, binding = 0) writeonly buffer Indices { uint indices[]; };
layout(std430, binding = 0) writeonly buffer IndexPairs { Pair index_pairs[]; };
layout(std430, binding = 1) writeonly buffer Commands { uint commands[]; };
TABLE(3, shape);
layout(std430, binding = 5) readonly buffer Starts { uint surface_starts[]; };

uint slice_first = arg(2), slice_count = arg(3), first_word = arg(4); // in primitives
uint cells = arg(5), items = arg(6), nodes = arg(7), surfaces = arg(8);
bool has_starts = arg(9) != 0u;

// Vertex i of `rate` is zeroth + i * step, except at the ends. Only [from, to] is used.
struct Path {
    uvec2 ends;
    uint zeroth, step, rate, from, to;
};

uint vertex_of(Path p, uint i)
{
    return i == 0u ? p.ends.x : i == p.rate ? p.ends.y : p.zeroth + i * p.step;
}

Path reversed(Path p)
{
    return Path(p.ends.yx, p.zeroth + p.rate * p.step, 0u - p.step, p.rate, p.from, p.to);
}

void put(uint primitive, uvec3 corners)
{
    uint slot = primitive - slice_first, first = first_word + uint(PRIMITIVE_SIZE) * slot;
    bool odd = (first & 1u) != 0u; // a line never is
    if (slot < slice_count) {
        index_pairs[(first + 1u) >> 1] = pair_of(odd ? corners.yz : corners.xy);
        if (PRIMITIVE_SIZE == 3)
            indices[odd ? first : first + 2u] = odd ? corners.x : corners.z;
    }
}

Path side_path(uint item, Cell c, uint first_vertex, uint k)
{
    uint rate = c.sides[k], to = has(c, 1u << k) ? 0u : rate;
#if FACES
    uvec4 corners = entry_of(shape, item * CELL_ENTRIES);
    Path p = Path(uvec2(corners[k], corners[(k + 1u) & 3u]), 0u, 1u, rate, 0u, to);
    if (rate > 1u) {
        uint side = entry_of(shape, item * CELL_ENTRIES + 4u)[k];
        p.zeroth = nodes + item_offsets(cells + (side >> 1)).x - 1u;
        if ((side & 1u) != 0u) {
            p.zeroth += rate;
            p.step = ~0u;
        }
    }
    return p;
#else
    uint start = first_vertex + sum_before(c.sides, k);
    return Path(uvec2(start, k == 3u ? first_vertex : start + rate), start, 1u, rate, 0u, to);
#endif
}

// The inner vertices next to side k, in its direction.
Path inner_path(Cell c, uint first_inner, uint k)
{
    uvec2 size = c.inside - 1u;
    uint corner = (k == 1u || k == 2u ? size.x - 1u : 0u) + (k >= 2u ? (size.y - 1u) * size.x : 0u);
    uint step = ((k & 1u) == 0u ? 1u : size.x) * (k >= 2u ? ~0u : 1u), rate = c.inside[k & 1u];
    return Path(uvec2(0u), first_inner + corner - step, step, rate, 1u, rate - 1u);
}

// Where the path on the left has got to when segment a of the one on the right is taken.
// Where the two meet in a point, the right one must take the step next to it.
uint left_at(Path right, Path left, bvec2 meet, uint a)
{
    uint b = ((2u * a + 1u) * left.rate + right.rate - 1u) / (2u * right.rate);
    if (a >= right.to || (meet.y && a + 1u == right.to))
        return left.to;
    return meet.x && a == right.from ? left.from : clamp(b, left.from, left.to);
}

void zip(Path right, Path left, bvec2 meet, uint run, uint primitive, bool clockwise)
{
    uint a = min(right.from + run * RUN, right.to), a_end = min(a + RUN, right.to);
    uint b = run == 0u ? left.from : left_at(right, left, meet, a);
    uint b_end = left_at(right, left, meet, a_end);
    primitive += (a - right.from) + (b - left.from);
    if (a == a_end && b == b_end)
        return;
    do {
        bool forced = b == b_end || (meet.x && a == right.from), held = meet.y && a + 1u == right.to;
        bool on_right = a < a_end && (forced || (!held && (2u * a + 1u) * left.rate <= (2u * b + 1u) * right.rate));
        uvec3 corners = uvec3(vertex_of(right, a), on_right ? vertex_of(right, a + 1u) : vertex_of(left, b + 1u),
                              vertex_of(left, b));
        put(primitive++, clockwise ? corners.xzy : corners);
        a += uint(on_right);
        b += uint(!on_right);
    } while (a < a_end || b < b_end);
}

void write_triangles(uint item, Cell c, uvec3 offsets, uvec2 place)
{
    uint k = min(place.x, 3u), first_inner = nodes + offsets.x + (FACES != 0 ? 0u : total_of(c.sides));
    uint primitive = offsets.y + sum_before(side_primitives(c), place.x);
    bvec2 meet = bvec2(false);
    Path right = side_path(item, c, offsets.x, k), left;
    if (place.x >= 4u) {
        uint row = place.x - 4u, width = c.inside.x - 1u;
        if (row + 2u == c.inside.y)
            return;
        right = left = inner_path(c, first_inner + row * width, 0u);
        left.zeroth += width;
        primitive += row * 2u * (width - 1u);
    } else if (has(c, CELL_RING)) {
        left = inner_path(c, first_inner, k);
    } else if (k == uint(has(c, CELL_ACROSS))) {
        meet = bvec2(has(c, 1u << ((k + 3u) & 3u)), has(c, 2u << k));
        left = reversed(side_path(item, c, offsets.x, k + 2u));
        left.from += uint(meet.x);
        left.to -= uint(meet.y);
    } else {
        return;
    }
    zip(right, left, meet, place.y, primitive, has(c, CELL_REVERSED));
}

void write_lines(uint item, Cell c, uvec3 offsets, uvec2 place)
{
#if FACES
    uvec2 ends = entry_of(shape, cells * CELL_ENTRIES + (item - cells) * SIDE_ENTRIES).xy;
    Path p = Path(ends, nodes + offsets.x - 1u, 1u, c.sides.x, 0u, c.sides.x);
#else
    Path p = side_path(item, c, offsets.x, place.x);
#endif
    uint primitive = offsets.y + sum_before(side_primitives(c), place.x);
    for (uint i = place.y * RUN; i < min((place.y + 1u) * RUN, p.to); i++)
        put(primitive + i, uvec3(vertex_of(p, i), vertex_of(p, i + 1u), 0u));
}

uint first_primitive_of(uint surface)
{
    // The starts of faces' sides follow the starts of their cells.
    bool by_sides = FACES != 0 && PRIMITIVE_SIZE == 2;
    uint item = has_starts ? surface_starts[surface + (by_sides ? surfaces + 1u : 0u)] : surface;
    return item < items ? min(item_offsets(item).y, totals.y) : totals.y;
}

// Command 0 draws everything, command s + 1 draws surface s, and the totals follow.
void write_command(uint number)
{
    uint first = first_primitive_of(max(number, 1u) - 1u);
    uint end = number == 0u ? totals.y : first_primitive_of(number);
    uint words[5] = uint[]((end - first) * uint(PRIMITIVE_SIZE), 1u, first * uint(PRIMITIVE_SIZE), 0u, 0u);
    for (uint k = 0u; k < 5u; k++)
        commands[5u * number + k] = words[k];
    if (number == 0u)
        for (uint k = 0u; k < 4u; k++)
            commands[5u * (surfaces + 1u) + k] = totals[k];
}

void main()
{
    uint unit = invocation();
    if (unit <= surfaces)
        write_command(unit);
    if (unit >= total_units)
        return;
    uint item = item_of_unit(unit, items);
    uvec3 offsets = item_offsets(item);
    Cell c = unpack_cell(entry_of(plan, 2u * item));
    uvec2 place = place_of_unit(c, unit - offsets.z);
#if PRIMITIVE_SIZE == 3
    write_triangles(item, c, offsets, place);
#else
    write_lines(item, c, offsets, place);
#endif
}
