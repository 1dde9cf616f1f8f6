// Evaluates what a GL-shaped evaluator recorded. The CPU has cut it into tasks, and has worked out
// every parameter in double, so that mesh and point calls agree exactly.

#include "kernel.glsl"

uniform uint arg_words[JOBS_ARGS_WORDS];
JobsArgs args = read_jobs_args(arg_words, FIRST_ARG_WORD);

#include "task.glsl"

TABLE(SLOT_TASKS, tasks);
TABLE(SLOT_PARAMETERS, parameters);

bool uniform_task; // its net is one point, and it has no parameters

vec2 parameter_at(uint index)
{
    if (uniform_task)
        return vec2(0.0, 1.0);
    Parameter parameter = fetch_parameter(parameters, index * PARAMETER_WORDS);
    return vec2(parameter.t, parameter.one_minus_t);
}

// Here `rate` is the step in the table from one line's parameters to the next line's.
vec2 parameter_across(Task task, uint line)
{
    return parameter_at(task.start.x + line * task.rate.x);
}

vec2 parameter_along(Task task, uint line, uint vertex)
{
    return parameter_at(task.start.y + line * task.rate.y + vertex);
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
    TaskRecord record = load_task_record(tasks, args.task_entry + id * TASK_RECORD_ENTRIES);
    uint scatter = record.orders >> TASK_SCATTER_SHIFT;
    uniform_task = (record.orders & TASK_UNIFORM) != 0u;

    Task task;
    task.net = unpack_net(record.first_point + args.point_bias, record.orders);
    task.along_u = (record.orders & TASK_ALONG_U) != 0u;
    task.count = halves_of(record.counts);
    task.slot = record.first_vertex - args.vertices.first;
    task.start = uvec2(record.first_across, record.first_along) + args.parameter_bias;
    task.rate = uvec2(max(scatter, 1u), scatter);
    task.step = uvec2(record.line_step, record.vertex_step);
    task.frame = unit_frame(0u);
    run(task);
}
