// One invocation: sizes an indirect dispatch, from a count of tasks that an earlier kernel has written.

#include "kernel.glsl"

uniform uint arg_words[SIZE_ARGS_WORDS];
SizeArgs args = read_size_args(arg_words, FIRST_ARG_WORD);

layout(std430, binding = SLOT_COUNT) readonly buffer Count { uint count_words[]; };
layout(std430, binding = SLOT_GROUPS) writeonly buffer Groups { uint groups[]; };

void main()
{
    uint tasks = max(count_words[args.count_word], args.before) - args.before;
    groups[0] = min((tasks + args.group_tasks - 1u) / args.group_tasks, args.most_groups);
    groups[1] = 1u;
    groups[2] = 1u;
}
