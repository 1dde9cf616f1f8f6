// Culls instances, and lists the visible ones for drawing. It has five steps:
//
//     SPREAD   only with several levels: each part learns which classes its instances are in
//     RANK     each instance finds its demand and its level, and raises the most of that level
//     CHOOSE   each level of a part gets its leading instance, and the next highest demand
//     FOLLOW   leaders and large instances copy their matrices to where demand.comp reads them
//     LIST     each visible instance copies its matrix to where the draw commands read it

#include "kernel.glsl"

uniform uint arg_words[INSTANCES_ARGS_WORDS];
InstancesArgs args = read_instances_args(arg_words, FIRST_ARG_WORD);

#include "plan/layout.glsl"
#include "plan/part.glsl"
#include "plan/view.glsl"

// An `id` counts from the first instance that is bound.
uint state_entry(uint id)
{
    return args.state_entry + id * INSTANCE_STATE_ENTRIES;
}

#if STEP != STEP_CHOOSE
TABLE(SLOT_MATRICES, matrices);

mat4 placement_of(uint id)
{
    uint entry = args.matrix_entry + id * MATRIX_ENTRIES;
    return MATRIX_AT(matrices, entry);
}
#endif

#if STEP != STEP_LIST
layout(std430, binding = SLOT_PARTS) buffer Parts { uint part_words[]; };

PartRecord part_record(uint part)
{
    return read_part_record(part_words, part * PART_RECORD_WORDS);
}

uint state_word_of(uint part, uint part_level)
{
    return part_state_word(args.instances, part_record(part).first_state + part_level);
}
#endif

#if STEP == STEP_SPREAD || STEP == STEP_RANK
layout(std430, binding = SLOT_INSTANCE_STATES) buffer States { uint state_words[]; };

#include "plan/levels.glsl"

// Finds an instance's demand, handedness and size. With levels, `level` gets its class for now.
void look_at(uint id, inout InstanceState own)
{
    PartRecord part = part_record(own.part);
    vec3 low = of_ordered_bits(part.low), high = of_ordered_bits(part.high);
    mat4 placement = placement_of(id);
    float handedness = handedness_of(placement);
    ViewArgs view = seen_from_part(args.view, placement);
    float allowed = allowed_in_box(view, low - args.margin, high + args.margin), size = largest(high - low);
    float diagonal = size * length((high - low) / max(size, 1e-30));
    bool visible = handedness != 0.0 && allowed > 0.0 && part.low.x <= part.high.x &&
                   !(diagonal < args.least_detail * allowed);
    own.demand = visible ? floatBitsToUint(clamp(1.0 / allowed, 1e-30, 1e37)) : 0u;
    own.mirrored = handedness < 0.0;
    own.large = view.mode == BY_PIXELS && diagonal > args.screen_detail * allowed && is_close(view, low, high);
    own.level = visible && LEVELS > 1u ? class_of(size / allowed) : 0u;
}

void run(uint id)
{
    InstanceState own = read_instance_state(state_words, 4u * state_entry(id));
    if (own.part == NONE)
        return;
    uint classes_word = state_word_of(own.part, 0u) + PART_STATE_CLASSES_AT;
    if (STEP == STEP_SPREAD || LEVELS == 1u)
        look_at(id, own);
    if (own.demand != 0u && STEP == STEP_SPREAD) {
        atomicOr(part_words[classes_word], 1u << own.level);
    } else if (own.demand != 0u) {
        own.level = LEVELS > 1u ? level_of(own.level, part_words[classes_word]) : 0u;
        uint state = state_word_of(own.part, own.level);
        atomicMax(part_words[state + PART_STATE_MOST_AT], own.demand);
        own.place = atomicAdd(part_words[state + PART_STATE_VISIBLE_AT + uint(own.mirrored)], 1u);
    }
    write_instance_state(state_words, 4u * state_entry(id), own);
}

#else
TABLE(SLOT_INSTANCE_STATES, state_table);

#if STEP == STEP_CHOOSE
void take_visible(uint id, InstanceState own)
{
    uint state = state_word_of(own.part, own.level);
    if (own.demand == part_words[state + PART_STATE_MOST_AT]) {
        atomicMax(part_words[state + PART_STATE_LEADER_AT], ~(args.first_instance + id));
        atomicAdd(part_words[state + PART_STATE_TIES_AT], 1u);
    } else {
        atomicMax(part_words[state + PART_STATE_NEXT_MOST_AT], own.demand);
    }
}

#else
#if STEP == STEP_FOLLOW
layout(std430, binding = SLOT_FOLLOWED) writeonly buffer Copies { Four copies[]; };
#else
layout(std430, binding = SLOT_VISIBLE_INSTANCES) writeonly buffer Copies { Four copies[]; };
#endif

Four four_of(uvec4 words)
{
    return Four(pair_of(words.xy), pair_of(words.zw));
}

void copy_matrix(uint id, uint entry)
{
    mat4 placement = placement_of(id);
    for (uint k = 0u; k < MATRIX_ENTRIES; k++)
        copies[entry + k] = four_of(floatBitsToUint(placement[k]));
}

// As an lf_visible_instance.
void copy_with_number(uint id, uint entry, uint number)
{
    copy_matrix(id, entry);
    copies[entry + MATRIX_ENTRIES] = four_of(uvec4(number, 0u, 0u, 0u));
}

#if STEP == STEP_FOLLOW
void take_visible(uint id, InstanceState own)
{
    uint state = part_record(own.part).first_state + own.level, word = part_state_word(args.instances, state);
    if (~part_words[word + PART_STATE_LEADER_AT] == args.first_instance + id) {
        copy_matrix(id, leader_entry(args.instances, state));
    } else if (own.large) {
        uint nth = atomicAdd(part_words[large_count_word(args.instances)], 1u);
        if (nth < args.instances.large_room)
            copy_with_number(id, large_entry(nth), state);
    } else {
        atomicMax(part_words[word + PART_STATE_MOST_SMALL_AT], own.demand);
    }
}
#else
#include "plan/part_table.glsl"

void take_visible(uint id, InstanceState own)
{
    uint slot = first_listed(own.part, own.level, own.mirrored) + own.place - args.list.first;
    if (slot < args.list.count)
        copy_with_number(id, args.list.first_word / 4u + slot * VISIBLE_INSTANCE_ENTRIES, args.first_instance + id);
}
#endif
#endif

void run(uint id)
{
    InstanceState own = load_instance_state(state_table, state_entry(id));
    if (own.demand != 0u)
        take_visible(id, own);
}
#endif

void main()
{
    uint id = invocation(args.range);
    if (id < args.range.count)
        run(id);
}
