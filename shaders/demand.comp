// Finds the rates that each cell needs, and raises the rates of its edges to them.

#include "kernel.glsl"
#include "cell.glsl"

TABLE(4, measures);
layout(std430, binding = 5) readonly buffer Starts { uint surface_starts[]; };
layout(std430, binding = 1) readonly buffer HostRates { uint host_rates[]; };

// A flag that some rate hit the limit; then two rates for each cell; then one for each edge.
layout(std430, binding = 2) buffer Demands { uint demands[]; };

const uint BY_TOLERANCE = 0u, BY_PIXELS = 1u, BY_HOST = 2u;
uint mode = arg(2), cells = arg(3);
uint first_surface = arg(4), end_surface = arg(5);
bool has_starts = arg(6) != 0u;
float tolerance = uintBitsToFloat(arg(7)); // with pixels, at a depth of w = 1
float inverse_angle = uintBitsToFloat(arg(8)), nearest_w = uintBitsToFloat(arg(9));

vec4 matrix_row(uint row)
{
    return uintBitsToFloat(uvec4(arg(10u + row), arg(14u + row), arg(18u + row), arg(22u + row)));
}

// The most that a plane's function reaches in a box.
float reach(vec4 plane, vec3 low, vec3 high)
{
    return dot(plane.xyz, mix(low, high, greaterThan(plane.xyz, vec3(0.0)))) + plane.w;
}

// The least w of the visible part of a cell, or 0 if none is visible.
float visible_depth(uint entry)
{
    vec3 low = uintBitsToFloat(entry_of(measures, entry + 3u).xyz), high = uintBitsToFloat(entry_of(measures, entry + 4u).xyz);
    vec4 w = matrix_row(3u);
    bool outside = false;
    for (uint row = 0u; row < 3u; row++)
        outside = outside || min(reach(w + matrix_row(row), low, high),
                                 reach(w - matrix_row(row), low, high)) < 0.0;
    return outside ? 0.0 : max(-reach(-w, low, high), nearest_w);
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
        demands[0] = 1u;
    return clamp(uvec4(mix(vec4(1.0), min(ceil(rates), MAX_RATE), greaterThan(rates, vec4(1.0)))), 1u, MAX_RATE);
}

void main()
{
    uvec2 range = uvec2(first_surface, end_surface);
    if (has_starts)
        range = uvec2(surface_starts[range.x], surface_starts[range.y]);
    uint cell = range.x + invocation(), entry = cell * MEASURE_ENTRIES;
    if (invocation() >= arg(1) || cell >= range.y)
        return;

    float allowed = tolerance;
    if (mode == BY_PIXELS) {
        float depth = visible_depth(entry);
        if (depth == 0.0)
            return;
        allowed *= depth;
    }

    uvec4 head = entry_of(measures, entry);
    vec4 turn = uintBitsToFloat(entry_of(measures, entry + 1u));
    vec2 inside = max(rates_for(uintBitsToFloat(head.xyz) / (8.0 * allowed)), turn.xy * inverse_angle);
#if FACES
    vec4 sides = max(sqrt(uintBitsToFloat(entry_of(measures, entry + 5u)) / (8.0 * allowed)),
                     uintBitsToFloat(entry_of(measures, entry + 6u)) * inverse_angle);
    // What keeps triangles from folding: see lib/trim/fold_rates.c. A ring has two segments at least.
    vec4 fold = uintBitsToFloat(entry_of(measures, entry + 7u));
    inside = max(inside, fold.zw);
    bvec2 in_step = notEqual(head.w & uvec2(CELL_ROWS_IN_STEP, CELL_COLUMNS_IN_STEP), uvec2(0u));
    inside = mix(inside, max(inside, max(sides.xy, sides.zw)), in_step);
    vec2 other = max(ceil(inside.yx), 2.0);
    inside = max(inside, max(sqrt(turn.zw * other), fold.xy * other));
    sides = max(sides, inside.xyxy);
#else
    vec4 sides = inside.xyxy;
    if (mode == BY_HOST) {
        for (uint k = 0u; k < 4u; k++)
            sides[k] = float(host_rates[4u * cell + k]);
        inside = max(sides.xy, sides.zw);
    }
#endif

    uvec2 rates = whole_rates(inside.xyxy).xy;
    atomicMax(demands[1u + 2u * cell], rates.x);
    atomicMax(demands[2u + 2u * cell], rates.y);
    uvec4 edges = entry_of(measures, entry + 2u), side_rates = whole_rates(sides);
    uint skipped = head.w | ((head.w & CELL_CURVE) != 0u ? 14u : 0u);
    for (uint k = 0u; k < 4u; k++)
        if ((skipped >> k & 1u) == 0u && side_rates[k] > 1u)
            atomicMax(demands[1u + 2u * cells + edges[k]], side_rates[k]);
}
