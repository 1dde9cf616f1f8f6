// What every kernel starts with. The kernel then declares its arguments:
//
//     uniform uint arg_words[NAME_ARGS_WORDS];
//     NameArgs args = read_name_args(arg_words, FIRST_ARG_WORD);

#include "shared/constants.h"
#include "shared/records.h"
#include "shared/arguments.h"
#include "quirks.glsl"

layout(local_size_x = GROUP_SIZE) in;

#define word_of(name, index) entry_of(name, (index) >> 2)[(index) & 3u]

// Direct dispatches are cut along x. Indirect ones cannot be cut, and spill into y.
uint group_number()
{
    return gl_WorkGroupID.y * gl_NumWorkGroups.x + gl_WorkGroupID.x;
}

// The task of this invocation, in a kernel whose invocations take one each.
uint invocation(RangeArgs range)
{
    return range.first + group_number() * uint(GROUP_SIZE) + gl_LocalInvocationID.x;
}

// The size of an indirect dispatch.
uvec3 groups_for(uint tasks, uint group_tasks, uint max_groups)
{
    uint groups = (tasks + group_tasks - 1u) / group_tasks;
    uint rows = max((groups + max_groups - 1u) / max_groups, 1u);
    return uvec3((groups + rows - 1u) / rows, rows, 1u);
}

#define WRITE_GROUPS(words, first, tasks, group_tasks, max_groups) \
    {                                                              \
        uvec3 size = groups_for(tasks, group_tasks, max_groups);   \
        words[first] = size.x;                                     \
        words[(first) + 1u] = size.y;                              \
        words[(first) + 2u] = size.z;                              \
    }

// Sets `found` to the last of the `count` numbers from `first` on whose `key` is at most `wanted`. The
// key is an expression of `probe`. Invocations with the same count take the same number of steps.
#define BISECT(found, first, count, key, wanted)  \
    uint found = (first);                         \
    {                                             \
        uint left = (count);                      \
        do {                                      \
            uint probe = found + (left >> 1);     \
            found = (key) <= (wanted) ? probe : found; \
            left -= left >> 1;                    \
        } while (left > 1u);                      \
    }

// Waits until every invocation of the group is here, and sees what they wrote to shared memory.
#if GROUP_SIZE > 1
#define wait_for_group() memoryBarrierShared(); barrier()
#else
#define wait_for_group()
#endif

uvec2 halves_of(uint word)
{
    return uvec2(word & HALF_MASK, word >> HALF_BITS);
}

uint word_of_halves(uvec2 halves)
{
    return halves.x | halves.y << HALF_BITS;
}

float largest(vec3 v)
{
    v = abs(v);
    return max(v.x, max(v.y, v.z));
}

uint scramble(uint h)
{
    h = (h ^ h >> 16) * 0x7feb352du;
    h = (h ^ h >> 15) * 0x846ca68bu;
    return h ^ h >> 16;
}

// GL_INT_2_10_10_10_REV, normalised.
uint pack_normal(vec3 normal)
{
    uvec3 bits = uvec3(ivec3(round(normal * 511.0))) & 1023u;
    return bits.x | bits.y << 10 | bits.z << 20;
}

vec3 unpack_normal(uint word)
{
    return vec3(ivec3(word) << ivec3(22, 12, 2) >> 22) / 511.0;
}
