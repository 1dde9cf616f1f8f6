// The buffer of runs, and the commands that they are of. shared/records.h has its layout.

layout(std430, binding = SLOT_RUNS) buffer Runs { uint run_words[]; };
layout(std430, binding = SLOT_SOURCE_COMMANDS) readonly buffer SourceCommands { uint source_commands[]; };

#define runs_before(number) run_words[TRACING_WORDS + (number)]

Command source_command(uint number)
{
    return read_command(source_commands, number * COMMAND_WORDS);
}

// In one of its instances.
uint runs_of(Command command)
{
    return (command.index_count / 3u + args.run_triangles - 1u) / args.run_triangles;
}
