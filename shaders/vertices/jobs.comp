// Evaluates what a GL-shaped evaluator recorded. The CPU has cut it into tasks, and has worked out
// every parameter in double, so that mesh and point calls agree exactly.

#include "kernel.glsl"

uniform uint arg_words[JOBS_ARGS_WORDS];
JobsArgs args = read_jobs_args(arg_words, FIRST_ARG_WORD);

// Lines run along u. The numbers index the table of parameters.
struct Parameters {
    uint first_across, first_along;
    uint scatter;  // see lf_job
    bool constant; // the net is one point, and there are no parameters
};

#include "vertices/task.glsl"

TABLE(SLOT_TASKS, tasks);
TABLE(SLOT_PARAMETERS, parameter_table);

vec2 parameter_at(Parameters p, uint index)
{
    if (p.constant)
        return vec2(0.0, 1.0);
    Parameter parameter = fetch_parameter(parameter_table, index * PARAMETER_WORDS);
    return vec2(parameter.t, parameter.one_minus_t);
}

bool runs_along_u(Parameters p)
{
    return true;
}

vec2 parameter_across(Parameters p, uint line)
{
    return parameter_at(p, p.first_across + line * max(p.scatter, 1u));
}

vec2 parameter_along(Parameters p, uint line, uint vertex)
{
    return parameter_at(p, p.first_along + line * p.scatter + vertex);
}

bool may_store(uint slot)
{
    return true;
}

bool find_task(uint id, out Task task)
{
    if (id >= args.range.count)
        return false;
    TaskRecord record = load_task_record(tasks, args.task_entry + id * TASK_RECORD_ENTRIES);
    task.net = unpack_net(record.first_point + args.point_bias, record.orders);
    task.lines = halves_of(record.counts).x;
    task.run = halves_of(record.counts).y;
    task.slot = record.first_vertex - args.vertices.first;
    task.line_step = record.line_step;
    task.frame = unit_frame(0u);
    task.parameters = Parameters(record.first_v + args.parameter_bias,
                                 record.first_u + args.parameter_bias, record.scatter,
                                 (record.orders & TASK_UNIFORM) != 0u);
    return true;
}

#include "vertices/evaluate.glsl"
