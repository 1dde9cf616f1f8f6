// Evaluates the vertices of adaptive patches. A patch has its sides' vertices first, going round
// counter-clockwise, and then its inner rows.

#include "kernel.glsl"

uniform uint arg_words[PATCHES_ARGS_WORDS];
PatchesArgs args = read_patches_args(arg_words, FIRST_ARG_WORD);

#include "task.glsl"
#include "set.glsl"
#include "plan.glsl"

vec2 parameter_across(Task task, uint line)
{
    return fraction(task.start.x, task.rate.x, task.inverse_rate.x);
}

vec2 parameter_along(Task task, uint line, uint vertex)
{
    return fraction(task.start.y + vertex, task.rate.y, task.inverse_rate.y);
}

bool may_store(uint slot)
{
    return slot < args.vertices.count;
}

#include "evaluate.glsl"

void main()
{
    uint unit = invocation(args.range);
    if (unit >= plan_sums().units)
        return;
    uint number = item_of_unit(unit, args.set.patch_count);
    Amounts before = output_before(number);
    Rates c = rates_of(number);
    uvec2 place = place_of_unit(c, unit - before.units);
    uint side = place.x, done = place.y * RUN;

    Task task;
    task.net = patch_net(number);
    task.step = uvec2(0u, 1u);
    task.slot = before.vertices - args.vertices.first + sum_before(c.sides, side) + done;
    if (side < 4u) {
        uint rate = c.sides[side];
        task.along_u = (side & 1u) == 0u;
        task.count = uvec2(1u, min(rate - done, RUN));
        task.rate = uvec2(1u, rate);
        task.start = uvec2(side == 1u || side == 2u, done);
        if (side >= 2u) { // these run against their parameter
            task.start.y = rate - done - (task.count.y - 1u);
            task.slot += task.count.y - 1u;
            task.step.y = ~0u;
        }
    } else {
        uint width = c.inside.x - 1u;
        task.along_u = true;
        task.count = uvec2(1u, min(width - done, RUN));
        task.rate = c.inside.yx;
        task.start = uvec2(side - 3u, done + 1u);
        task.slot += (side - 4u) * width;
    }
    task.inverse_rate = 1.0 / vec2(task.rate);
    task.frame = patch_frame(number);
    if (in_class(task.net) && task.slot + RUN < args.vertices.count + 2u * RUN)
        run(task);
}
