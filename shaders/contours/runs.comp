// One work group: numbers the runs of a mesh's draw commands, and sizes the dispatch of trace.comp.

#include "kernel.glsl"

uniform uint arg_words[RUNS_ARGS_WORDS];
RunsArgs args = read_runs_args(arg_words, FIRST_ARG_WORD);

#include "contours/runs.glsl"

shared uint lane_runs[GROUP_SIZE]; // each invocation sums some consecutive commands

uint with_runs_of(uint number, uint before)
{
    Command command = source_command(number);
    uint high, low;
    umulExtended(runs_of(command), command.instance_count, high, low);
    return high != 0u ? MOST_COUNTED : min(before + min(low, MOST_COUNTED), MOST_COUNTED);
}

void main()
{
    uint lane = gl_LocalInvocationID.x, share = (args.commands + GROUP_SIZE - 1u) / GROUP_SIZE;
    uint first = min(lane * share, args.commands), end = min(first + share, args.commands);
    uint runs = 0u;
    for (uint number = first; number < end; number++)
        runs = with_runs_of(number, runs);
    lane_runs[lane] = runs;
    wait_for_group();

    runs = 0u;
    for (uint other = 0u; other < lane; other++)
        runs = min(runs + lane_runs[other], MOST_COUNTED);
    for (uint number = first; number < end; number++) {
        runs_before(number) = runs;
        runs = with_runs_of(number, runs);
    }
    if (lane == GROUP_SIZE - 1u) {
        Tracing tracing = Tracing(groups_for(runs, args.group_tasks, args.max_groups), runs, 0u);
        write_tracing(run_words, 0u, tracing);
    }
}
