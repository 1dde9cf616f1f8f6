// One invocation: writes the draw command and the totals of the lines that trace.comp has found.

#include "kernel.glsl"

uniform uint arg_words[TALLY_ARGS_WORDS];
TallyArgs args = read_tally_args(arg_words, FIRST_ARG_WORD);

layout(std430, binding = SLOT_RUNS) readonly buffer Runs { uint run_words[]; };
layout(std430, binding = SLOT_COMMANDS) writeonly buffer Commands { uint command_words[]; };

void main()
{
    Tracing tracing = read_tracing(run_words, 0u);
    uint lines = min(tracing.lines, args.capacity);
    uint why = (lines < tracing.lines ? COARSENED_TO_FIT : 0u) | (tracing.runs == MOST_COUNTED ? RATE_LIMITED : 0u);
    Command command = Command(2u * lines, 1u, args.first_index, 0u, 0u);
    Totals totals = Totals(2u * lines, lines, why, float(tracing.lines), uvec2(lines, 0u));
    write_command(command_words, 0u, command);
    write_totals(command_words, COMMAND_WORDS, totals);
}
