// Culls instances, and lists the visible ones for drawing. It has five steps:
//
//     SPREAD   only with several levels: each part learns which classes its instances are in
//     RANK     each instance finds its demand and its level, and raises the most of that level
//     CHOOSE   each level of a part gets its leading instance, and the next highest demand
//     COMMAND  each level of a part gets its two draw commands, once the mesh is planned
//     LIST     each visible instance copies its matrix to where those commands read it

#include "kernel.glsl"

uniform uint arg_words[INSTANCES_ARGS_WORDS];
InstancesArgs args = read_instances_args(arg_words, FIRST_ARG_WORD);

#if STEP == STEP_COMMAND
#include "plan/plan.glsl"
#include "plan/surface_output.glsl"
#else
#include "plan/cell.glsl"
#endif
#include "plan/part.glsl"
#include "plan/view.glsl"

#if STEP == STEP_LIST || STEP == STEP_COMMAND
TABLE(SLOT_PARTS, part_table);

PartState state_of(uint part, uint part_level)
{
    return load_part_state(part_table, part_state_entry(args.instances.parts, part, part_level));
}

// Where the plain or the mirrored instances of a part's level start, in the list of visible ones.
uint first_listed(uint part, uint part_level, bool mirrored)
{
    uint place = load_part_record(part_table, part * PART_RECORD_ENTRIES).first_listed;
    for (uint finer = 0u; finer < part_level; finer++)
        place += state_of(part, finer).visible.x + state_of(part, finer).visible.y;
    return place + (mirrored ? state_of(part, part_level).visible.x : 0u);
}
#else
layout(std430, binding = SLOT_PARTS) buffer Parts { uint part_words[]; };
#endif

#if STEP == STEP_SPREAD || STEP == STEP_RANK || STEP == STEP_LIST
TABLE(SLOT_MATRICES, matrices);

mat4 placement_of(uint instance)
{
    uint entry = args.instances.matrix_entry + 4u * instance;
    return MATRIX_AT(matrices, entry);
}
#endif

#if STEP == STEP_SPREAD || STEP == STEP_RANK
layout(std430, binding = SLOT_INSTANCE_STATES) buffer States { uint state_words[]; };

#include "plan/levels.glsl"

// Finds an instance's demand and handedness. With levels, `level` gets its class for now.
void look_at(uint instance, inout InstanceState own)
{
    PartRecord part = read_part_record(part_words, own.part * PART_RECORD_WORDS);
    vec3 low = of_ordered_bits(part.low), high = of_ordered_bits(part.high);
    mat4 placement = placement_of(instance);
    float handedness = handedness_of(placement);
    float allowed = allowed_in_box(seen_from_part(args.view, placement), low, high);
    bool visible = handedness != 0.0 && allowed > 0.0 && part.low.x <= part.high.x;
    own.demand = visible ? floatBitsToUint(clamp(1.0 / allowed, 1e-30, 1e37)) : 0u;
    own.mirrored = handedness < 0.0;
    own.level = visible && LEVELS > 1u ? class_of(largest(high - low) / allowed) : 0u;
}

void run(uint instance)
{
    InstanceState own = read_instance_state(state_words, instance * INSTANCE_STATE_WORDS);
    uint classes_word = part_state_word(args.instances.parts, own.part, 0u) + PART_STATE_CLASSES_AT;
    if (STEP == STEP_SPREAD || LEVELS == 1u)
        look_at(instance, own);
    if (own.demand != 0u && STEP == STEP_SPREAD) {
        atomicOr(part_words[classes_word], 1u << own.level);
    } else if (own.demand != 0u) {
        own.level = LEVELS > 1u ? level_of(own.level, part_words[classes_word]) : 0u;
        uint state = part_state_word(args.instances.parts, own.part, own.level);
        atomicMax(part_words[state + PART_STATE_MOST_AT], own.demand);
        own.place = atomicAdd(part_words[state + PART_STATE_VISIBLE_AT + uint(own.mirrored)], 1u);
    }
    write_instance_state(state_words, instance * INSTANCE_STATE_WORDS, own);
}

#elif STEP == STEP_CHOOSE
TABLE(SLOT_INSTANCE_STATES, state_table);

void run(uint instance)
{
    InstanceState own = load_instance_state(state_table, instance * INSTANCE_STATE_ENTRIES);
    uint state = part_state_word(args.instances.parts, own.part, own.level);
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

void run(uint id)
{
    uint parts = args.instances.parts, number = enter_level(id, parts);
    PartRecord part = load_part_record(part_table, number * PART_RECORD_ENTRIES);
    uvec2 visible = state_of(number, level).visible;
    Command command = command_for(part.first_surface, part.end_surface);
    for (uint mirrored = 0u; mirrored < 2u; mirrored++) {
        command.instance_count = visible[mirrored];
        command.base_instance = first_listed(number, level, mirrored != 0u);
        write_command(part_commands, (mirrored * LEVELS * parts + id) * COMMAND_WORDS, command);
    }
    count_drawn(command.index_count / uint(PRIMITIVE_SIZE), visible.x + visible.y);
}

#else
TABLE(SLOT_INSTANCE_STATES, state_table);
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
    uint place = first_listed(own.part, own.level, own.mirrored) + own.place;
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
