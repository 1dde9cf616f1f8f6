// Gives the same normal to vertices that are alike: at one position, with nearly the same normal.
//
//     ENTER   each kind of alike vertices takes one key of a hash table, which names the first of them
//     ADOPT   each vertex takes the normal of that first one, which nothing writes
//
// Which key a kind gets depends on timing, but its first vertex does not.

#include "kernel.glsl"

uniform uint arg_words[SMOOTH_ARGS_WORDS];
SmoothArgs args = read_smooth_args(arg_words, FIRST_ARG_WORD);

layout(std430, binding = SLOT_VERTICES) buffer Vertices { uint vertex_words[]; };
layout(std430, binding = SLOT_VERTEX_KEYS) buffer Keys { uint keys[]; }; // a vertex's complement, or 0
layout(std430, binding = SLOT_COMMANDS) readonly buffer Commands { uint command_words[]; };

const float MOST_ANGLE = radians(0.5); // more is a crease
const uint MOST_TRIES = 256u;          // only the tip of a cone has so many normals
const uint NORMAL_WORDS = PACK_NORMAL != 0 ? 1u : 3u;

uint first_word(uint vertex)
{
    return args.vertices.first_word + vertex * args.vertices.stride_words;
}

vec3 vector_at(uint word)
{
    return uintBitsToFloat(uvec3(vertex_words[word], vertex_words[word + 1u], vertex_words[word + 2u]));
}

vec3 position_of(uint vertex)
{
    return vector_at(first_word(vertex) + args.vertices.position_at);
}

vec3 normal_of(uint vertex)
{
    uint word = first_word(vertex) + args.vertices.normal_at;
#if PACK_NORMAL
    return unpack_normal(vertex_words[word]);
#else
    return vector_at(word);
#endif
}

uint hash_of(vec3 position)
{
    uvec3 bits = floatBitsToUint(position) * uvec3(notEqual(position, vec3(0.0))); // -0 is 0
    return scramble(scramble(scramble(bits.x) + bits.y) + bits.z);
}

void main()
{
    uint vertex = invocation(args.range);
    uint count = args.count_word == NONE ? args.range.count : command_words[args.count_word];
    if (vertex >= min(count, args.range.count))
        return;
    vec3 position = position_of(vertex), normal = normal_of(vertex);
    if (normal == vec3(0.0)) // its face was removed
        return;

    uint key = hash_of(position), first, tries = 0u;
    bool is_alike;
    do MASKED {
        key = (key + 1u) & (args.keys - 1u);
        uint found = keys[key];
        if (STEP == STEP_ENTER && found == 0u)
            found = atomicCompSwap(keys[key], 0u, ~vertex);
        first = found == 0u ? vertex : ~found;
        is_alike = position_of(first) == position && distance(normal_of(first), normal) < MOST_ANGLE;
    } while (!is_alike && first != vertex && ++tries < MOST_TRIES);

    if (!is_alike || first == vertex)
        return;
    if (STEP == STEP_ENTER)
        atomicMax(keys[key], ~vertex);
    for (uint k = 0u; STEP == STEP_ADOPT && k < NORMAL_WORDS; k++) {
        uint at = args.vertices.normal_at + k;
        vertex_words[first_word(vertex) + at] = vertex_words[first_word(first) + at];
    }
}
