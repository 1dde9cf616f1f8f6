// Evaluates patches over a regular grid.

#include "kernel.glsl"

uniform uint arg_words[GRID_ARGS_WORDS];
GridArgs args = read_grid_args(arg_words, FIRST_ARG_WORD);

#include "task.glsl"
#include "set.glsl"

// The patches of this kernel's order class.
layout(std430, binding = SLOT_MEMBERS) readonly buffer Members { uint members[]; };

vec2 parameter_across(Task task, uint line)
{
    return fraction(task.start.x + line, task.rate.x, task.inverse_rate.x);
}

vec2 parameter_along(Task task, uint line, uint vertex)
{
    return fraction(task.start.y + vertex, task.rate.y, task.inverse_rate.y);
}

bool may_store(uint slot)
{
    return true;
}

#include "evaluate.glsl"

void main()
{
    uint id = invocation(args.range);
    if (id >= args.range.count)
        return;

    // Tiles go by u first, as vertices do, so that neighbouring columns write side by side.
    uint band = id / args.tiles.x, nth = band / args.tiles.y;
    uvec2 corner = uvec2(id - band * args.tiles.x, band - nth * args.tiles.y) * args.tile;
    uint number = MIXED != 0 ? members[args.first_member + nth] : args.set.first_patch + nth;
    uint columns = args.segments.x + 1u;
    uvec2 count = min(args.tile, uvec2(columns, args.rows) - corner);
    uvec2 start = corner + uvec2(0u, args.first_row), rate = max(args.segments, 1u);

    Task task;
    task.net = patch_net(number);
    task.along_u = ALONG_U != 0;
    task.count = task.along_u ? count.yx : count;
    task.start = task.along_u ? start.yx : start;
    task.rate = task.along_u ? rate.yx : rate;
    task.inverse_rate = 1.0 / vec2(task.rate);
    task.slot = ((number - args.set.first_patch) * args.rows + corner.y) * columns + corner.x;
    task.step = task.along_u ? uvec2(columns, 1u) : uvec2(1u, columns);
    task.frame = patch_frame(number);
    run(task);
}
