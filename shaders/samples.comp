// Evaluates a list of (surface, u, v). Samples of patches in another slice or order class are
// left to another dispatch.

#include "kernel.glsl"
#include "task.glsl"
#include "set.glsl"
#include "spans.glsl"

layout(std430, binding = 4) readonly buffer Samples { uint samples[]; };
uint sample_word = arg(12), surfaces = arg(13);

vec2 sample_u, sample_v;

vec2 parameter_across(Task task, uint line)
{
    return sample_v;
}

vec2 parameter_along(Task task, uint line, uint vertex)
{
    return sample_u;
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

    uint word = sample_word + 3u * id, number = min(samples[word], surfaces - 1u);
    vec2 uv = uintBitsToFloat(uvec2(samples[word + 1u], samples[word + 2u]));
#if FRAMED
    Spline spline = load_spline(number);
    uv -= spline.offset;
    Place u = locate(spline.table, spline.spans.x, uv.x, false);
    Place v = locate(spline.table + spline.spans.x, spline.spans.y, uv.y, false);
    number = spline.first_patch + v.span * spline.spans.x + u.span;
    sample_u = u.ts;
    sample_v = v.ts;
#else
    sample_u = vec2(uv.x, 1.0 - uv.x);
    sample_v = vec2(uv.y, 1.0 - uv.y);
#endif
    if (CURVES != 0)
        sample_v = vec2(0.0, 1.0);
    if (number - first_patch >= patch_count)
        return;

    Task task;
    task.net = patch_net(number);
    task.along_u = true;
    task.count = uvec2(1u);
    task.slot = id;
    task.step = uvec2(0u);
    patch_frame(number, task.frame, task.surface);
    if (in_class(task.net))
        run(task);
}
