// Writes the two draw commands of each level of a part, once the mesh is planned. A task is a range.

#include "kernel.glsl"

uniform uint arg_words[PART_COMMANDS_ARGS_WORDS];
PartCommandsArgs args = read_part_commands_args(arg_words, FIRST_ARG_WORD);

#include "plan/ranges.glsl"
#include "plan/sums.glsl"
#include "plan/part.glsl"
#include "plan/part_table.glsl"

layout(std430, binding = SLOT_COMMANDS) buffer Commands { uint command_words[]; };
layout(std430, binding = SLOT_PART_COMMANDS) writeonly buffer PartCommands { uint part_commands[]; };

void count_drawn(uint primitives, uint instances)
{
    uint at = (args.surfaces + 1u) * COMMAND_WORDS + TOTALS_DRAWN_AT, high, low;
    umulExtended(primitives, instances, high, low);
    uint before = atomicAdd(command_words[at], low);
    atomicAdd(command_words[at + 1u], high + uint(before + low < before));
}

uint first_primitive_of(uint number)
{
    return plan_chunk(start_of(number).chunks).amounts.primitives;
}

void main()
{
    uint number = invocation(args.range);
    if (number >= args.range.count)
        return;
    CellRange range = cell_range(number);
    uvec2 visible = state_of(range.state).visible;
    if (range.part_ranges == 0u || visible == uvec2(0u))
        return;
    Command command = command_for(first_primitive_of(number), first_primitive_of(number + range.part_ranges),
                                  args.first_index);
    for (uint mirrored = 0u; mirrored < 2u; mirrored++) {
        uint place = (mirrored * LEVELS + range.level) * args.instances.parts + range.part;
        command.instance_count = visible[mirrored];
        command.base_instance = first_listed(range.part, range.level, mirrored != 0u);
        write_command(part_commands, place * COMMAND_WORDS, command);
    }
    count_drawn(command.index_count / uint(PRIMITIVE_SIZE), visible.x + visible.y);
}
