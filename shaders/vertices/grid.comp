// Evaluates patches over a regular grid.

#include "kernel.glsl"

uniform uint arg_words[GRID_ARGS_WORDS];
GridArgs args = read_grid_args(arg_words, FIRST_ARG_WORD);

// In each vector, x is u and y is v. Lines are rows.
struct Parameters {
    uvec2 start;       // the column and row of the first vertex
    vec2 inverse_rate; // keeps the division out of the loop
};

#include "vertices/task.glsl"
#include "sets/set.glsl"

#if MIXED
// The patches of this kernel's order class.
layout(std430, binding = SLOT_MEMBERS) readonly buffer Members { uint members[]; };
#endif

uvec2 rate = max(args.segments, 1u);

bool runs_along_u(Parameters p)
{
    return true;
}

vec2 parameter_across(Parameters p, uint line)
{
    return fraction(p.start.y + line, rate.y, p.inverse_rate.y);
}

vec2 parameter_along(Parameters p, uint line, uint vertex)
{
    return fraction(p.start.x + vertex, rate.x, p.inverse_rate.x);
}

bool may_store(uint slot)
{
    return true;
}

// A task is a tile. Tiles go by u first, as vertices do.
bool find_task(uint id, out Task task)
{
    if (id >= args.range.count)
        return false;
    uint band = id / args.tiles.x, nth = band / args.tiles.y;
    uvec2 corner = uvec2(id - band * args.tiles.x, band - nth * args.tiles.y) * args.tile;
#if MIXED
    uint number = members[args.first_member + nth];
#else
    uint number = args.set.first_patch + nth;
#endif
    uint width = args.segments.x + 1u;

    task.net = patch_net(number);
    task.lines = min(args.tile.y, args.rows - corner.y);
    task.run = min(args.tile.x, width - corner.x);
    task.slot = ((number - args.set.first_patch) * args.rows + corner.y) * width + corner.x;
    task.line_step = width;
    task.frame = patch_frame(number);
    task.parameters = Parameters(corner + uvec2(0u, args.first_row), 1.0 / vec2(rate));
    return true;
}

#include "vertices/evaluate.glsl"
