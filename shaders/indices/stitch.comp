// Writes the indices of an adaptive mesh, and its draw commands.
//
// All triangles come from one operation, which zips two paths together, always advancing the one
// whose next midpoint comes first. A side is zipped to the nearest inner row, an inner row to the
// next, and in a cell without a ring a side to the opposite one. No triangle is longer than a step of
// one of its two paths, and both are fine enough for the band between them, so the error bound holds.
//
// One path may be given a lead, which makes the rungs between the two slant one way. That is how a
// cell's choice of diagonal is carried out.

#include "kernel.glsl"

uniform uint arg_words[STITCH_ARGS_WORDS];
StitchArgs args = read_stitch_args(arg_words, FIRST_ARG_WORD);

#include "sets/face_records.glsl"
#include "plan/items.glsl"
#include "plan/surface_output.glsl"
#if GRADED
#include "grading/graded_grid.glsl"
#endif

layout(std430, binding = SLOT_INDICES) writeonly buffer Indices { uint indices[]; };
layout(std430, binding = SLOT_INDICES) writeonly buffer IndexPairs { Pair index_pairs[]; };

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
    uint slot = primitive - args.primitives.first;
    uint first = args.primitives.first_word + uint(PRIMITIVE_SIZE) * slot;
    bool odd = (first & 1u) != 0u; // a line never is
    if (slot < args.primitives.count) {
        index_pairs[(first + 1u) >> 1] = pair_of(odd ? corners.yz : corners.xy);
        if (PRIMITIVE_SIZE == 3)
            indices[odd ? first : first + 2u] = odd ? corners.x : corners.z;
    }
}

Path side_path(uint item, Rates c, uint first_vertex, uint k)
{
    uint rate = c.sides[k], to = has(c, 1u << k) ? 0u : rate;
#if FACES
    CellRecord cell = load_cell_record(face_records, plan_item(item).source);
    Path p = Path(uvec2(cell.nodes[k], cell.nodes[(k + 1u) & 3u]), 0u, 1u, rate, 0u, to);
    if (rate > 1u) {
        uint side = cell.sides[k];
        uint side_item = chunk_with(item).side_zero + (side >> 1);
        p.zeroth = args.counts.nodes + output_before(side_item).vertices - 1u;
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
Path inner_path(Rates c, uint first_inner, uint k)
{
    uvec2 size = c.inside - 1u;
    uint corner = (k == 1u || k == 2u ? size.x - 1u : 0u) + (k >= 2u ? (size.y - 1u) * size.x : 0u);
    uint step = ((k & 1u) == 0u ? 1u : size.x) * (k >= 2u ? ~0u : 1u), rate = c.inside[k & 1u];
    return Path(uvec2(0u), first_inner + corner - step, step, rate, 1u, rate - 1u);
}

// Two paths and the triangles between them. They may meet in a point at their start (x) or end (y).
struct Strip {
    Path right, left;
    bvec2 meet;
    int left_rate; // the steps of the left path that would make up the cell's width
    int lead;      // of the right path, in units of 1 / (2 right.rate left_rate)
    bool clockwise;
    uint first_primitive;
    uint intervals; // of the left path's grading, or 0 if its steps are even
    bool backwards; // it runs against that grading
};

// Whether the middle of segment a of the right path is no later than that of segment b of the left.
bool is_earlier(Strip s, uint a, uint b)
{
#if GRADED
    if (s.intervals != 0u) {
        uint middle = graded_middle(s.intervals, s.backwards ? s.left.rate - 1u - b : b, s.left.rate);
        return (2u * a + 1u) * (CELL_UNITS / 2u) <= (s.backwards ? CELL_UNITS - middle : middle) * s.right.rate;
    }
#endif
    return int(2u * a + 1u) * s.left_rate <= int((2u * b + 1u) * s.right.rate) + s.lead;
}

// Whether segment a of the right path is taken before segment b of the left one.
// Where the two meet in a point, the right one must take the step next to it.
bool right_comes_first(Strip s, uint a, uint b)
{
    bool forced = s.meet.x && a == s.right.from;
    bool held = s.meet.y && a + 1u == s.right.to;
    return forced || (!held && is_earlier(s, a, b));
}

// Writes the triangle that follows the rung from vertex a on the right to b on the left.
void put_triangle(Strip s, uint a, uint b, bool on_right)
{
    uint next = on_right ? vertex_of(s.right, a + 1u) : vertex_of(s.left, b + 1u);
    uvec3 corners = uvec3(vertex_of(s.right, a), next, vertex_of(s.left, b));
    uint number = (a - s.right.from) + (b - s.left.from);
    put(s.first_primitive + number, s.clockwise ? corners.xzy : corners);
}

#if COALESCED
// Writes triangle n alone. It finds the rung by bisection, as in "Merge Path" (Odeh and others).
void zip(Strip s, uint n)
{
    uint low = n - min(n, s.left.to - s.left.from); // the right path's share of the first n
    uint high = min(n, s.right.to - s.right.from);
    while (low < high) {
        uint middle = (low + high) >> 1;
        if (right_comes_first(s, s.right.from + middle, s.left.from + (n - 1u - middle)))
            low = middle + 1u;
        else
            high = middle;
    }
    uint a = s.right.from + low, b = s.left.from + (n - low);
    put_triangle(s, a, b, a < s.right.to && (b == s.left.to || right_comes_first(s, a, b)));
}
#else
// Where the left path has got to when segment a of the right one is taken.
uint left_at(Strip s, uint a)
{
    int reached = int(2u * a + 1u) * s.left_rate - s.lead + int(s.right.rate) - 1;
    uint b = uint(max(reached, 0)) / (2u * s.right.rate);
#if GRADED
    if (s.intervals != 0u) {
        b = s.left.from;
        for (uint end = s.left.to; b < end;) {
            uint middle = (b + end) >> 1;
            bool earlier = is_earlier(s, a, middle);
            end = earlier ? middle : end;
            b = earlier ? b : middle + 1u;
        }
    }
#endif
    if (a >= s.right.to || (s.meet.y && a + 1u == s.right.to))
        return s.left.to;
    return s.meet.x && a == s.right.from ? s.left.from : clamp(b, s.left.from, s.left.to);
}

// Writes the triangles along one run of the right path.
void zip(Strip s, uint run)
{
    uint a = min(s.right.from + run * RUN, s.right.to), a_end = min(a + RUN, s.right.to);
    uint b = run == 0u ? s.left.from : left_at(s, a), b_end = left_at(s, a_end);
    if (a == a_end && b == b_end)
        return;
    do {
        bool on_right = a < a_end && (b == b_end || right_comes_first(s, a, b));
        put_triangle(s, a, b, on_right);
        a += uint(on_right);
        b += uint(!on_right);
    } while (a < a_end || b < b_end);
}
#endif

// In a staggered cell, the rungs from side k slant along the chosen diagonal. They slant forwards if
// the path whose segment starts first is taken, and backwards if it is the one whose segment ends
// first. An inner vertex b is at (2 b - 1) / (2 left_rate).
void slant_rungs(inout Strip s, Rates c, uint k)
{
    bool forwards = has(c, CELL_RISING) == ((k & 1u) == 0u);
    s.left_rate -= 1;
    s.lead = forwards ? s.left_rate - 2 * int(s.right.rate) : -s.left_rate;
}

// `place` is a side or an inner row, and the number of a task there.
void write_triangles(uint item, Rates c, Amounts before, uvec2 place)
{
    uint k = min(place.x, 3u);
    uint first_inner = args.counts.nodes + before.vertices + (FACES != 0 ? 0u : total_of(c.sides));
    Strip s;
    s.right = side_path(item, c, before.vertices, k);
    s.meet = bvec2(false);
    s.lead = 0;
    s.intervals = 0u;
    s.backwards = k >= 2u;
    s.clockwise = has(c, CELL_REVERSED);
    s.first_primitive = before.primitives + sum_before(side_primitives(c), place.x);
    if (place.x >= 4u) {
        uint row = place.x - 4u, width = c.inside.x - 1u;
        if (row + 2u == c.inside.y)
            return;
        s.right = s.left = inner_path(c, first_inner + row * width, 0u);
        s.left.zeroth += width;
        s.lead = has(c, CELL_RISING) ? -1 : 0; // it only breaks the ties
        s.first_primitive += row * row_triangles(c);
    } else if (has(c, CELL_RING)) {
        s.left = inner_path(c, first_inner, k);
#if GRADED
        s.intervals = is_graded(c, k & 1u) ? intervals_of(c, k & 1u) : 0u;
        // A side may be coarser than the inside. An inner segment and the pole would then make no area.
        s.meet = bvec2(has(c, 1u << ((k + 3u) & 3u)), has(c, 1u << ((k + 1u) & 3u)));
#endif
    } else if (k == uint(has(c, CELL_ACROSS))) {
        s.meet = bvec2(has(c, 1u << ((k + 3u) & 3u)), has(c, 2u << k));
        s.left = reversed(side_path(item, c, before.vertices, k + 2u));
        s.left.from += uint(s.meet.x);
        s.left.to -= uint(s.meet.y);
    } else {
        return;
    }
    s.left_rate = int(s.left.rate);
    if (has(c, CELL_STAGGERED) && place.x < 4u)
        slant_rungs(s, c, k);
    zip(s, place.y);
}

void write_lines(uint item, Rates c, Amounts before, uvec2 place)
{
#if FACES
    uvec2 ends = load_side_record(face_records, plan_item(item).source).nodes;
    Path p = Path(ends, args.counts.nodes + before.vertices - 1u, 1u, c.sides.x, 0u, c.sides.x);
    if (args.counts.own_ends) {
        p.zeroth = before.vertices;
        p.ends = p.zeroth + uvec2(0u, p.rate);
    }
#else
    Path p = side_path(item, c, before.vertices, place.x);
#endif
    const uint TASK_LINES = COALESCED != 0 ? 1u : RUN;
    uint primitive = before.primitives + sum_before(side_primitives(c), place.x);
    for (uint i = place.y * TASK_LINES; i < min((place.y + 1u) * TASK_LINES, p.to); i++)
        put(primitive + i, uvec3(vertex_of(p, i), vertex_of(p, i + 1u), 0u));
}

// A task is one primitive if the kernel is COALESCED, and otherwise one unit of the plan.
void main()
{
    uint id = invocation(args.range);
    Assignment own = assignment();
    if (id == 0u && args.writes_totals)
        write_totals_and_first_command();
    if (id < own.surfaces.y - own.surfaces.x)
        write_surface_command(own.surfaces.x + id);
    uint task = own.index_tasks.x + id;
    if (task >= own.index_tasks.y)
        return;
#if COALESCED
    uint item = item_of_primitive(task);
    Amounts before = output_before(item);
    Rates c = rates_of(item);
    uvec2 place = place_of_primitive(c, task - before.primitives);
#else
    uint item = item_of_unit(task);
    Amounts before = output_before(item);
    Rates c = rates_of(item);
    uvec2 place = place_of_unit(c, task - before.units);
#endif
#if PRIMITIVE_SIZE == 3
    write_triangles(item, c, before, place);
#else
    write_lines(item, c, before, place);
#endif
}
