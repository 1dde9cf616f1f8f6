// Copies a mesh's draw commands to the host's buffer, one an invocation.

#include "kernel.glsl"

uniform uint arg_words[PUBLISH_ARGS_WORDS];
PublishArgs args = read_publish_args(arg_words, FIRST_ARG_WORD);

layout(std430, binding = SLOT_COMMANDS) readonly buffer Own { uint own_words[]; };
layout(std430, binding = SLOT_HOST_COMMANDS) writeonly buffer Hosts { uint host_words[]; };

void main()
{
    uint id = invocation(args.range);
    if (id >= args.range.count)
        return;
    Command command = read_command(own_words, (args.first_command + id) * COMMAND_WORDS);
    command.base_vertex += args.base_vertex;
    command.base_instance += args.base_instance;
    write_command(host_words, args.host_word + id * COMMAND_WORDS, command);
}
