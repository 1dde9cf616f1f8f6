// Evaluates a list of (surface, u, v). Samples of patches in another slice or order class are
// left to another dispatch.

#include "kernel.glsl"

uniform uint arg_words[SAMPLES_ARGS_WORDS];
SamplesArgs args = read_samples_args(arg_words, FIRST_ARG_WORD);

// A task is one sample.
struct Parameters {
    vec2 u, v;
};

#include "vertices/task.glsl"
#include "sets/set.glsl"
#include "vertices/sample_list.glsl"
#if FRAMED
#include "vertices/sample_spans.glsl"
#endif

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
    LongSample wanted = read_long_sample(id);
    uint number = wanted.surface;
#if FROM_PLACES
    PlaceRecord place = read_place_record(sample_words, args.sample_word + id * PLACE_RECORD_WORDS);
    number = place.number;
    task.parameters = Parameters(place.u, place.v);
#elif FRAMED
    SplineRecord spline = spline_record(number);
    Place u = locate_long(spline, 0, wanted.u);
    Place v = locate_long(spline, 1, wanted.v);
    number = spline.first_patch + v.span * spline.spans.x + u.span;
    task.parameters = Parameters(u.ts, v.ts);
#else
    const vec2 one = vec2(1.0, 0.0);
    task.parameters = Parameters(vec2(wanted.u.x + wanted.u.y, long_difference(one, wanted.u)),
                                 vec2(wanted.v.x + wanted.v.y, long_difference(one, wanted.v)));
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

#include "vertices/evaluate.glsl"
