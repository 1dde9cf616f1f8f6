// Evaluates patches over a regular grid.

#include "kernel.glsl"
#include "task.glsl"
#include "set.glsl"

// The patches of this kernel's order class.
layout(std430, binding = 4) readonly buffer Members { uint members[]; };

uint first_member = arg(12);
uvec2 segments = uvec2(arg(13), arg(14));
uint first_row = arg(15), rows = arg(16); // the slice may hold only a band of one patch
uvec2 tile = uvec2(arg(17), arg(18));     // vertices of one invocation, in u and v
uvec2 tiles = uvec2(arg(19), arg(20));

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
    uint id = invocation();
    if (id >= arg(1))
        return;

    // Tiles go by u first, as vertices do, so that neighbouring columns write side by side.
    uint band = id / tiles.x, nth = band / tiles.y;
    uvec2 corner = uvec2(id - band * tiles.x, band - nth * tiles.y) * tile;
    uint number = MIXED != 0 ? members[first_member + nth] : first_patch + nth;
    uint columns = segments.x + 1u;
    uvec2 count = min(tile, uvec2(columns, rows) - corner);
    uvec2 start = corner + uvec2(0u, first_row), rate = max(segments, 1u);

    Task task;
    task.net = patch_net(number);
    task.along_u = ALONG_U != 0;
    task.count = task.along_u ? count.yx : count;
    task.start = task.along_u ? start.yx : start;
    task.rate = task.along_u ? rate.yx : rate;
    task.inverse_rate = 1.0 / vec2(task.rate);
    task.slot = ((number - first_patch) * rows + corner.y) * columns + corner.x;
    task.step = task.along_u ? uvec2(columns, 1u) : uvec2(1u, columns);
    patch_frame(number, task.frame, task.surface);
    run(task);
}
