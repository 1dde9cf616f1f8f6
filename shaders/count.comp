// Settles each item's rates and pattern, and sums its output within its chunk.

#include "kernel.glsl"
#define PLANNING
#include "plan.glsl"

TABLE(2, demands);
TABLE(4, measures);
TABLE(3, shape);

uint cells = arg(2), items = arg(3);
bool recount = arg(4) != 0u;
float scale = 1.0;

// Every user of an edge scales the same number in the same way, so they still agree.
uint scaled(uint demand)
{
    return max(uint(float(int(demand)) * scale), 1u);
}

uint edge_rate(uint edge)
{
    return scaled(word_of(demands, 1u + 2u * cells + edge));
}

Cell settle_cell(uint cell)
{
    uvec2 demand = uvec2(word_of(demands, 1u + 2u * cell), word_of(demands, 2u + 2u * cell));
    Cell c = Cell(uvec4(0u), uvec2(0u), 0u);
    if (demand.x == 0u || (FACES != 0 && PRIMITIVE_SIZE == 2))
        return c;

    c.flags = entry_of(measures, cell * MEASURE_ENTRIES).w;
    uvec4 edges = entry_of(measures, cell * MEASURE_ENTRIES + 2u);
    for (uint k = 0u; k < 4u; k++)
        c.sides[k] = has(c, 1u << k) ? 1u : edge_rate(edges[k]);
    if (has(c, CELL_CURVE)) // side 1 holds the last vertex
        return Cell(uvec4(c.sides.x, 1u, 0u, 0u), uvec2(1u), c.flags | 2u);
    c.inside = uvec2(has(c, CELL_ROWS_IN_STEP) ? c.sides.x : scaled(demand.x),
                     has(c, CELL_COLUMNS_IN_STEP) ? max(c.sides.y, c.sides.w) : scaled(demand.y));
    if (PRIMITIVE_SIZE == 2)
        return c;

    bvec2 flat_ = equal(max(c.inside, max(c.sides.xy, c.sides.zw)), uvec2(1u));
    if (!any(flat_) || bitCount(c.flags & 15u) > 1) {
        c.flags |= CELL_RING;
        c.inside = max(c.inside, 2u);
    } else if (!flat_.y) {
        c.flags |= CELL_ACROSS;
    }
    return c;
}

void main()
{
    uint chunk = invocation(), item = chunk * CHUNK, end = min(item + CHUNK, items);
    if (chunk >= arg(1))
        return;
    if (recount)
        scale = coarsening;

    uvec3 offsets = uvec3(0u);
    vec4 sums = vec4(0.0); // primitives, inner quadrilaterals, items with output
    do MASKED {
        Cell c;
        uvec3 count;
        uint quads = 0u;
        if (FACES == 0 || item < cells) {
            c = settle_cell(item);
            uvec2 inner = inner_size(c);
            quads = has(c, CELL_RING) ? (inner.x - 1u) * (inner.y - 1u) : 0u;
            count = uvec3(inner.x * inner.y + (FACES != 0 ? 0u : total_of(c.sides)),
                          total_of(side_primitives(c)) + 2u * quads,
                          total_of(side_units(c)) + inner.y * row_units(c));
        } else {
            // A side of a face owns the vertices between its nodes, and is a line if it is drawn.
            uvec2 edge = entry_of(shape, cells * CELL_ENTRIES + (item - cells) * SIDE_ENTRIES).zw;
            uint rate = PRIMITIVE_SIZE == 3 || edge.y != 0u ? edge_rate(edge.x) : 0u;
            uint lines = PRIMITIVE_SIZE == 2 ? rate : 0u;
            c = Cell(uvec4(lines, 0u, 0u, 0u), uvec2(rate), 0u);
            count = uvec3(max(rate, 1u) - 1u, lines, (lines + RUN - 1u) / RUN);
        }
        plan[2u * item] = pack_cell(c);
        plan[2u * item + 1u].xyz = offsets;
        offsets = saturating_add(offsets, count);
        sums.xyz += vec3(int(count.y), int(quads), count.y != 0u);
    } while (++item < end);
    chunks[2u * chunk].xyz = offsets;
    chunks[2u * chunk + 1u] = floatBitsToUint(sums);
}
