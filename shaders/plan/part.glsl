// Where the kernels find parts and instances. shared/records.h defines the records.
//
// With LOFT_LEVELS a part has several meshes, its levels, of which level 0 is the finest. Each visible
// instance belongs to one, and a level is planned for its own instances as if it were a part.

// Floats as words in the same order, so that atomicMin() and atomicMax() work on them.
uvec3 ordered_bits(vec3 v)
{
    uvec3 bits = floatBitsToUint(v);
    return bits ^ (uvec3(ivec3(bits) >> 31) | 0x80000000u);
}

vec3 of_ordered_bits(uvec3 bits)
{
    return uintBitsToFloat(bits ^ (uvec3(~ivec3(bits) >> 31) | 0x80000000u));
}

uint large_count_word(PartArgs parts)
{
    return parts.parts * PART_RECORD_WORDS;
}

uint part_state_word(PartArgs parts, uint state)
{
    return large_count_word(parts) + 4u + state * PART_STATE_WORDS;
}

// In the buffer of followed instances.
uint large_entry(uint nth)
{
    return nth * VISIBLE_INSTANCE_ENTRIES;
}

uint leader_entry(PartArgs parts, uint state)
{
    return large_entry(parts.large_room) + state * MATRIX_ENTRIES;
}

#define MATRIX_AT(table, entry)                                                                \
    mat4(uintBitsToFloat(entry_of(table, entry)), uintBitsToFloat(entry_of(table, entry + 1u)), \
         uintBitsToFloat(entry_of(table, entry + 2u)), uintBitsToFloat(entry_of(table, entry + 3u)))
