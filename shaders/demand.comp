// Finds the rates that each cell needs, and raises the rates of its edges to them.

#include "kernel.glsl"

uniform uint arg_words[DEMAND_ARGS_WORDS];
DemandArgs args = read_demand_args(arg_words, FIRST_ARG_WORD);

#include "cell.glsl"

TABLE(SLOT_MEASURES, measures);
layout(std430, binding = SLOT_SURFACE_STARTS) readonly buffer Starts { uint surface_starts[]; };
layout(std430, binding = SLOT_HOST_DATA) readonly buffer HostRates { uint host_rates[]; };
layout(std430, binding = SLOT_DEMANDS) buffer Demands { uint demands[]; };

// The most that a plane's function reaches in a box.
float reach(vec4 plane, vec3 low, vec3 high)
{
    return dot(plane.xyz, mix(low, high, greaterThan(plane.xyz, vec3(0.0)))) + plane.w;
}

// The least w of the visible part of a cell, or 0 if none is visible.
float visible_depth(vec3 low, vec3 high)
{
    vec4 w = args.row_w, rows[3] = vec4[](args.row_x, args.row_y, args.row_z);
    bool outside = false;
    for (int k = 0; k < 3; k++)
        outside = outside || min(reach(w + rows[k], low, high), reach(w - rows[k], low, high)) < 0.0;
    return outside ? 0.0 : max(-reach(-w, low, high), args.nearest_w);
}

// The least n with a / n^2 + 2 b / n <= room.
float solve(float a, float b, float room)
{
    return ceil(max((b + sqrt(b * b + a * room)) / room, 1.0));
}

// A triangle within 1 / nu by 1 / nv is off by at most (uu / nu^2 + 2 uv / (nu nv) + vv / nv^2) / 8
// (Filip, Magedson and Markot). `bend` comes divided by 8 times the tolerance. The product nu nv
// is least when both ends of the sum are equal; rounding up then leaves room to lower the other.
vec2 rates_for(vec3 bend)
{
    bend = min(bend, 1e16);
    float aspect = sqrt((bend.z + 0.01 * bend.y + 1e-9) / (bend.x + 0.01 * bend.y + 1e-9));
    float nv = ceil(max(sqrt(2.0 * bend.z + 2.0 * bend.y * aspect), 1.0));
    float nu = solve(bend.x, bend.y / nv, 1.0 - bend.z / (nv * nv));
    float room = 1.0 - bend.x / (nu * nu);
    return vec2(nu, room > 1e-3 ? min(nv, solve(bend.z, bend.y / nu, room)) : nv);
}

// Anything that is not a number becomes 1.
uvec4 whole_rates(vec4 rates)
{
    if (any(greaterThan(rates, vec4(MAX_RATE))))
        demands[RATE_LIMITED_WORD] = 1u;
    return clamp(uvec4(mix(vec4(1.0), min(ceil(rates), MAX_RATE), greaterThan(rates, vec4(1.0)))), 1u, MAX_RATE);
}

void main()
{
    uvec2 range = uvec2(args.first_surface, args.end_surface);
    if (args.has_starts)
        range = uvec2(surface_starts[range.x], surface_starts[range.y]);
    uint id = invocation(args.range), cell = range.x + id;
    if (id >= args.range.count || cell >= range.y)
        return;
    Measure measure = load_measure(measures, cell * MEASURE_STRIDE);

    float allowed = args.tolerance;
    if (args.mode == BY_PIXELS) {
        float depth = visible_depth(measure.low, measure.high);
        if (depth == 0.0)
            return;
        allowed *= depth;
    }

    vec2 inside = max(rates_for(measure.bend / (8.0 * allowed)), measure.turn * args.inverse_angle);
#if FACES
    FaceMeasure face = load_face_measure(measures, cell * MEASURE_STRIDE);
    vec4 sides = max(sqrt(face.side_bend / (8.0 * allowed)), face.side_turn * args.inverse_angle);

    // What keeps triangles from folding: see lib/trim/fold_rates.c.
    inside = max(inside, face.least);
    uvec2 step_flags = uvec2(CELL_ROWS_IN_STEP, CELL_COLUMNS_IN_STEP);
    bvec2 in_step = notEqual(measure.flags & step_flags, uvec2(0u));
    inside = mix(inside, max(inside, max(sides.xy, sides.zw)), in_step);
    vec2 other = max(ceil(inside.yx), 2.0); // a ring has two segments at least
    inside = max(inside, max(sqrt(measure.bow * other), face.wedge * other));
    sides = max(sides, inside.xyxy);
#else
    vec4 sides = inside.xyxy;
    if (args.mode == BY_HOST) {
        for (uint k = 0u; k < 4u; k++)
            sides[k] = float(host_rates[4u * cell + k]);
        inside = max(sides.xy, sides.zw);
    }
#endif

    uvec2 rates = whole_rates(inside.xyxy).xy;
    atomicMax(demands[inside_demand_word(cell, 0u)], rates.x);
    atomicMax(demands[inside_demand_word(cell, 1u)], rates.y);
    uvec4 side_rates = whole_rates(sides);
    const uint ALL_BUT_SIDE_0 = 14u;
    uint skipped = measure.flags | ((measure.flags & CELL_CURVE) != 0u ? ALL_BUT_SIDE_0 : 0u);
    for (uint k = 0u; k < 4u; k++)
        if ((skipped >> k & 1u) == 0u && side_rates[k] > 1u)
            atomicMax(demands[slot_demand_word(args.cells, measure.rate_slots[k])], side_rates[k]);
}
