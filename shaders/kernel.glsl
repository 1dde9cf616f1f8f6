// What every kernel starts with. The kernel then declares its arguments:
//
//     uniform uint arg_words[NAME_ARGS_WORDS];
//     NameArgs args = read_name_args(arg_words, FIRST_ARG_WORD);

#include "shared/constants.h"
#include "shared/records.h"
#include "shared/arguments.h"

layout(local_size_x = GROUP_SIZE) in;

// zink compiles a kernel again for each value of a uniform that steers a branch, and in Mesa 22.3
// then runs the wrong copy. It leaves alone a uniform whose index is not a constant; z is always 0.
#define FIRST_ARG_WORD (HIDE_ARGS != 0 ? gl_WorkGroupID.z : 0u)

// A table that a kernel only reads, in entries of 16 bytes. lib/gpu/views.h says why llvmpipe
// fetches them through a texture.
#if FETCH
#define TABLE(slot, name) layout(binding = slot) uniform usamplerBuffer name
#define entry_of(name, index) texelFetch(name, int(index))
#else
#define TABLE(slot, name) layout(std430, binding = slot) readonly buffer Table_##name { uvec4 name[]; }
#define entry_of(name, index) name[index]
#endif
#define word_of(name, index) entry_of(name, (index) >> 2)[(index) & 3u]

// Direct dispatches are cut along x. Indirect ones cannot be cut, and spill into y.
uint invocation(RangeArgs range)
{
    uint group = gl_WorkGroupID.y * gl_NumWorkGroups.x + gl_WorkGroupID.x;
    return range.first_invocation + group * uint(GROUP_SIZE) + gl_LocalInvocationID.x;
}

// Hot loops test at the bottom: llvmpipe runs the whole body of a `for` once more than it should,
// with every lane masked. It also runs both sides of a branch, and ends all the loops of an
// invocation after 65,535 turns in total.
//
// It keeps computing for lanes that have left a loop, with loads that give zero, and a value from
// such a turn can outlive the loop. Assignments inside a branch are masked properly, so a loop whose
// length differs between lanes and whose results depend on loads is written `do MASKED {`.
#define MASKED if (args.range.invocations != ~0u)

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
