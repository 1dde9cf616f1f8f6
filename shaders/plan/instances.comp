// Culls instances, and lists the visible ones for drawing. It has four steps:
//
//     RANK     each instance finds its demand, and raises the most of its part
//     CHOOSE   each part gets its leading instance, and the next highest demand
//     COMMAND  each part gets its two draw commands, once the mesh is written
//     LIST     each visible instance copies its matrix to where those commands read it

#include "kernel.glsl"

uniform uint arg_words[INSTANCES_ARGS_WORDS];
InstancesArgs args = read_instances_args(arg_words, FIRST_ARG_WORD);

#include "plan/part.glsl"
#include "plan/view.glsl"

#if STEP == STEP_LIST
TABLE(SLOT_PARTS, part_table);
TABLE(SLOT_INSTANCE_STATES, state_table);
#else
layout(std430, binding = SLOT_PARTS) buffer Parts { uint part_words[]; };
#endif

#if STEP == STEP_RANK || STEP == STEP_LIST
TABLE(SLOT_MATRICES, matrices);

mat4 placement_of(uint instance)
{
    uint entry = args.instances.matrix_entry + 4u * instance;
    return MATRIX_AT(matrices, entry);
}
#endif

#if STEP == STEP_RANK
layout(std430, binding = SLOT_INSTANCE_STATES) buffer States { uint state_words[]; };

void run(uint instance)
{
    uint at = instance * INSTANCE_STATE_WORDS, number = state_words[at + INSTANCE_STATE_PART_AT];
    PartRecord part = read_part_record(part_words, number * PART_RECORD_WORDS);
    mat4 placement = placement_of(instance);
    float handedness = handedness_of(placement);
    float allowed = allowed_in_box(seen_from_part(args.view, placement), of_ordered_bits(part.low),
                                   of_ordered_bits(part.high));
    bool visible = handedness != 0.0 && allowed > 0.0 && part.low.x <= part.high.x;
    uint demand = visible ? floatBitsToUint(clamp(1.0 / allowed, 1e-30, 1e37)) : 0u;
    state_words[at + INSTANCE_STATE_DEMAND_AT] = demand;
    if (!visible)
        return;
    uint state = part_state_word(args.instances.parts, number), mirrored = uint(handedness < 0.0);
    atomicMax(part_words[state + PART_STATE_MOST_AT], demand);
    state_words[at + INSTANCE_STATE_PLACE_AT] =
        atomicAdd(part_words[state + PART_STATE_VISIBLE_AT + mirrored], 1u);
    state_words[at + INSTANCE_STATE_MIRRORED_AT] = mirrored;
}

#elif STEP == STEP_CHOOSE
TABLE(SLOT_INSTANCE_STATES, state_table);

void run(uint instance)
{
    InstanceState own = load_instance_state(state_table, instance * INSTANCE_STATE_ENTRIES);
    uint state = part_state_word(args.instances.parts, own.part);
    if (own.demand == 0u)
        return;
    if (own.demand == part_words[state + PART_STATE_MOST_AT]) {
        atomicMax(part_words[state + PART_STATE_LEADER_AT], ~instance);
        atomicAdd(part_words[state + PART_STATE_TIES_AT], 1u);
    } else {
        atomicMax(part_words[state + PART_STATE_NEXT_MOST_AT], own.demand);
    }
}

#elif STEP == STEP_COMMAND
layout(std430, binding = SLOT_COMMANDS) buffer Commands { uint command_words[]; };
layout(std430, binding = SLOT_PART_COMMANDS) writeonly buffer PartCommands { uint part_commands[]; };

void count_drawn(uint primitives, uint instances)
{
    uint at = (args.surfaces + 1u) * COMMAND_WORDS + TOTALS_DRAWN_AT, high, low;
    umulExtended(primitives, instances, high, low);
    uint before = atomicAdd(command_words[at], low);
    atomicAdd(command_words[at + 1u], high + uint(before + low < before));
}

void run(uint number)
{
    PartRecord part = read_part_record(part_words, number * PART_RECORD_WORDS);
    uvec2 visible = read_part_state(part_words, part_state_word(args.instances.parts, number)).visible;
    Command command = read_command(command_words, (part.first_surface + 1u) * COMMAND_WORDS);
    Command last = read_command(command_words, part.end_surface * COMMAND_WORDS);
    command.index_count = last.first_index + last.index_count - command.first_index;
    for (uint mirrored = 0u; mirrored < 2u; mirrored++) {
        command.instance_count = visible[mirrored];
        command.base_instance = part.first_listed + mirrored * visible.x;
        write_command(part_commands, (mirrored * args.instances.parts + number) * COMMAND_WORDS, command);
    }
    count_drawn(command.index_count / args.primitive_size, visible.x + visible.y);
}

#else
layout(std430, binding = SLOT_VISIBLE_INSTANCES) writeonly buffer List { Four list[]; };

Four four_of(uvec4 words)
{
    return Four(pair_of(words.xy), pair_of(words.zw));
}

void run(uint instance)
{
    InstanceState own = load_instance_state(state_table, instance * INSTANCE_STATE_ENTRIES);
    if (own.demand == 0u)
        return;
    uint state_entry = args.instances.parts * PART_RECORD_ENTRIES + own.part * PART_STATE_ENTRIES;
    uint place = load_part_record(part_table, own.part * PART_RECORD_ENTRIES).first_listed + own.place +
                 (own.mirrored ? load_part_state(part_table, state_entry).visible.x : 0u);
    mat4 placement = placement_of(instance);
    for (uint k = 0u; k < 4u; k++)
        list[place * VISIBLE_INSTANCE_ENTRIES + k] = four_of(floatBitsToUint(placement[k]));
    list[place * VISIBLE_INSTANCE_ENTRIES + 4u] = four_of(uvec4(instance, 0u, 0u, 0u));
}
#endif

void main()
{
    uint id = invocation(args.range);
    if (id < args.range.count)
        run(id);
}
