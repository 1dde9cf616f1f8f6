// The constants that specialise a kernel. The library defines all of them ahead of the source
// (lib/gpu/program.h has the same list); these defaults are the variant that the build validates.
#ifndef SPECIALISED
#define GROUP_SIZE 32
#define HIDE_ARGS 0
#define FETCH 0
#define PAIRS 2          // a kernel handles orders up to 2 * PAIRS
#define FIXED_ORDER 0    // nonzero: every net has this order, which folds the basis
#define CURVES 0         // nets are one row
#define WEIGHTS 1        // what the fourth number of a control point is; see below
#define MIXED 1          // nets differ in order, so they are looked up in a table
#define FRAMED 1         // patches are spans of NURBS, with parameter ranges of their own
#define ALONG_U 1        // grids: an invocation walks rows rather than columns
#define FACES 0          // adaptive passes: cells belong to trimmed faces
#define PRIMITIVE_SIZE 3 // indices a primitive
#define STORE_WIDTH 2    // every vertex is aligned to this many words: 1, 2 or 4
#define STORE_DOUBLES 0
#define VERTEX_WORDS 16  // words from the start of a vertex to the end of its last attribute
#define VALUE_SIZE 3     // components of the evaluated value: a position or a mapped attribute
#define PACK_NORMAL 0
#define AT_VALUE 0       // word offsets in a vertex; -1 leaves the attribute out
#define AT_NORMAL 3
#define AT_UV 6
#define AT_DU 8
#define AT_DV 11
#define AT_SURFACE 14
#endif

#define WEIGHTS_NONE 0        // a fourth component, if any, is data like the rest
#define WEIGHTS_RATIONAL 1    // (x, y, z) is the point itself and w its positive weight
#define WEIGHTS_HOMOGENEOUS 2 // (wx, wy, wz, w) in and out, as GL's VERTEX_4; any sign of w

layout(local_size_x = GROUP_SIZE) in;

// Each kernel names the arguments that it takes; a C struct beside its dispatch mirrors them.
// Argument 0 is the number of the dispatch's first invocation and argument 1 is the total.
uniform uint args[56];

// zink compiles a kernel again for each value of a uniform that steers a branch, and in Mesa 22.3
// then runs the wrong copy. It leaves alone a uniform whose index is not a constant; z is always 0.
#define arg(k) args[uint(k) + (HIDE_ARGS != 0 ? gl_WorkGroupID.z : 0u)]

// A table that a kernel only reads, in entries of 16 bytes. lib/gpu/views.h says why llvmpipe
// fetches them through a texture.
#if FETCH
#define TABLE(slot, name) layout(binding = slot) uniform usamplerBuffer name
#define entry_of(name, index) texelFetch(name, int(index))
#else
#define TABLE(slot, name) layout(std430, binding = slot) readonly buffer Table##slot { uvec4 name[]; }
#define entry_of(name, index) name[index]
#endif
#define word_of(name, index) entry_of(name, (index) >> 2)[(index) & 3u]
#define pair_in(name, index) half_of(entry_of(name, (index) >> 1), index)

uvec2 half_of(uvec4 entry, uint index)
{
    return (index & 1u) == 0u ? entry.xy : entry.zw;
}

// Direct dispatches are cut along x. Indirect ones cannot be cut, and spill into y.
uint invocation()
{
    uint group = gl_WorkGroupID.y * gl_NumWorkGroups.x + gl_WorkGroupID.x;
    return arg(0) + group * uint(GROUP_SIZE) + gl_LocalInvocationID.x;
}

// Hot loops test at the bottom: llvmpipe runs the whole body of a `for` once more than it should,
// with every lane masked. It also runs both sides of a branch, and ends all the loops of an
// invocation after 65,535 turns in total.
//
// It keeps computing for lanes that have left a loop, with loads that give zero, and a value from
// such a turn can outlive the loop. Assignments inside a branch are masked properly, so a loop whose
// length differs between lanes and whose results depend on loads is written `do MASKED {`.
#define MASKED if (arg(1) != ~0u)

float largest(vec3 v)
{
    v = abs(v);
    return max(v.x, max(v.y, v.z));
}
