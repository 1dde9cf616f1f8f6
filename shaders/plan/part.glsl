// Where the kernels find parts and instances. shared/records.h defines the records.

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

uint part_state_word(uint parts, uint part)
{
    return parts * PART_RECORD_WORDS + part * PART_STATE_WORDS;
}

#define MATRIX_AT(table, entry)                                                                \
    mat4(uintBitsToFloat(entry_of(table, entry)), uintBitsToFloat(entry_of(table, entry + 1u)), \
         uintBitsToFloat(entry_of(table, entry + 2u)), uintBitsToFloat(entry_of(table, entry + 3u)))
