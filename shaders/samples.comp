// Evaluates a list of (surface, u, v). Samples of patches in another slice or order class are
// left to another dispatch.

#include "kernel.glsl"

uniform uint arg_words[SAMPLES_ARGS_WORDS];
SamplesArgs args = read_samples_args(arg_words, FIRST_ARG_WORD);

#include "task.glsl"
#include "set.glsl"
#include "spans.glsl"

layout(std430, binding = SLOT_SAMPLES) readonly buffer Samples { uint sample_words[]; };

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
    uint id = invocation(args.range);
    if (id >= args.range.count)
        return;

    Sample wanted = read_sample(sample_words, args.sample_word + id * SAMPLE_WORDS);
    uint number = min(wanted.surface, args.surfaces - 1u);
    vec2 uv = vec2(wanted.u, wanted.v);
#if FRAMED
    SplineRecord spline = spline_record(number);
    uv -= spline.offset;
    Place u = locate(spline, 0, uv.x, false);
    Place v = locate(spline, 1, uv.y, false);
    number = spline.first_patch + v.span * spline.spans.x + u.span;
    sample_u = u.ts;
    sample_v = v.ts;
#else
    sample_u = vec2(uv.x, 1.0 - uv.x);
    sample_v = vec2(uv.y, 1.0 - uv.y);
#endif
    if (CURVES != 0)
        sample_v = vec2(0.0, 1.0);
    if (number - args.set.first_patch >= args.set.patch_count)
        return;

    Task task;
    task.net = patch_net(number);
    task.along_u = true;
    task.count = uvec2(1u);
    task.slot = id;
    task.step = uvec2(0u);
    task.frame = patch_frame(number);
    if (in_class(task.net))
        run(task);
}
