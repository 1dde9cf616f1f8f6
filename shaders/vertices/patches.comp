// Evaluates the vertices of adaptive patches. A patch has its sides' vertices first, going round
// counter-clockwise, and then its inner rows.

#include "kernel.glsl"

uniform uint arg_words[PATCHES_ARGS_WORDS];
PatchesArgs args = read_patches_args(arg_words, FIRST_ARG_WORD);

// A task is one unit of the plan: a run on one line.
struct Parameters {
    bool along_u;
    vec2 across;
    uint start, step; // vertex i is at (start + i * step) / rate, and the step is 1, 2 or -1
    uint rate;
    float inverse_rate; // keeps the division out of the loop
#if GRADED
    uint intervals;     // of the grading along the line, or 0
#endif
};

#include "vertices/task.glsl"
#include "sets/set.glsl"
#include "plan/items.glsl"
#if GRADED
#include "grading/graded_grid.glsl"
#endif

bool runs_along_u(Parameters p)
{
    return p.along_u;
}

vec2 parameter_across(Parameters p, uint line)
{
    return p.across;
}

vec2 parameter_along(Parameters p, uint line, uint vertex)
{
#if GRADED
    if (p.intervals != 0u)
        return graded_fraction(p.intervals, p.start + vertex, p.rate);
#endif
    return fraction(p.start + vertex * p.step, p.rate, p.inverse_rate);
}

bool may_store(uint slot)
{
    return slot < args.vertices.count;
}

bool find_task(uint id, out Task task)
{
    uint unit = assignment().vertex_tasks.x + id;
    if (unit >= assignment().vertex_tasks.y)
        return false;
    uint item = item_of_unit(unit);
    uint number = plan_item(item).source;
    Amounts before = output_before(item);
    Rates c = rates_of(item);
    uvec2 place = place_of_unit(c, unit - before.units);
    uint side = place.x, done = place.y * RUN;

    Parameters p;
    task.slot = before.vertices - args.vertices.first + sum_before(c.sides, side) + done;
    if (side < 4u) {
        bool backwards = side >= 2u;
        p.along_u = (side & 1u) == 0u;
        p.across = side == 1u || side == 2u ? vec2(1.0, 0.0) : vec2(0.0, 1.0);
        p.rate = c.sides[side];
        p.start = backwards ? p.rate - done : done;
        p.step = backwards ? ~0u : 1u;
        task.run = min(p.rate - done, RUN);
    } else {
        uint row = side - 4u, width = c.inside.x - 1u;
        p.along_u = true;
        // Vertex i, from 1, is at i / rate in a plain grid, and at (2 i - 1) / (2 width) if staggered.
        bool staggered = has(c, CELL_STAGGERED);
        uvec2 rate = staggered ? 2u * (c.inside - 1u) : c.inside;
        p.step = staggered ? 2u : 1u;
        p.across = fraction(row * p.step + 1u, rate.y);
        p.rate = rate.x;
        p.start = done * p.step + 1u;
        task.run = min(width - done, RUN);
        task.slot += row * width;
    }
#if GRADED
    p.intervals = side >= 4u && is_graded(c, 0u) ? intervals_of(c, 0u) : 0u;
    if (side >= 4u && is_graded(c, 1u))
        p.across = graded_fraction(intervals_of(c, 1u), side - 3u, c.inside.y);
#endif
    p.inverse_rate = 1.0 / float(int(p.rate));
    task.parameters = p;
    task.net = patch_net(number);
    task.lines = 1u;
    task.line_step = 0u;
    task.frame = patch_frame(number);
    bool touches_slice = task.slot + RUN < args.vertices.count + RUN;
    return in_class(task.net) && touches_slice;
}

#include "vertices/evaluate.glsl"
