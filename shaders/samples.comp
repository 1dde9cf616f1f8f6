// Evaluates a list of (surface, u, v). Samples of patches in another slice or order class are
// left to another dispatch.

#include "kernel.glsl"

uniform uint arg_words[SAMPLES_ARGS_WORDS];
SamplesArgs args = read_samples_args(arg_words, FIRST_ARG_WORD);

// A task is one sample.
struct Parameters {
    vec2 u, v;
};

#include "task.glsl"
#include "set.glsl"
#include "spans.glsl"

layout(std430, binding = SLOT_SAMPLES) readonly buffer Samples { uint sample_words[]; };

bool runs_along_u(Parameters p)
{
    return true;
}

vec2 parameter_across(Parameters p, uint line)
{
    return p.v;
}

vec2 parameter_along(Parameters p, uint line, uint vertex)
{
    return p.u;
}

bool may_store(uint slot)
{
    return true;
}

bool find_task(uint id, out Task task)
{
    if (id >= args.range.count)
        return false;
    Sample wanted = read_sample(sample_words, args.sample_word + id * SAMPLE_WORDS);
    uint number = min(wanted.surface, args.surfaces - 1u);
    vec2 uv = vec2(wanted.u, wanted.v);
#if FRAMED
    SplineRecord spline = spline_record(number);
    uv -= spline.offset;
    Place u = locate(spline, 0, uv.x, false);
    Place v = locate(spline, 1, uv.y, false);
    number = spline.first_patch + v.span * spline.spans.x + u.span;
    task.parameters = Parameters(u.ts, v.ts);
#else
    task.parameters = Parameters(vec2(uv.x, 1.0 - uv.x), vec2(uv.y, 1.0 - uv.y));
#endif
    if (CURVES != 0)
        task.parameters.v = vec2(0.0, 1.0);
    if (number - args.set.first_patch >= args.set.patch_count)
        return false;

    task.net = patch_net(number);
    task.lines = task.run = 1u;
    task.slot = id;
    task.line_step = 0u;
    task.frame = patch_frame(number);
    return in_class(task.net);
}

#include "evaluate.glsl"
