// All that the kernels do differently for a driver's quirks. Each #else is the plain form, which
// GPUs get. lib/gpu/quirks.c has the reasons, and the versions that need them.

#include "shared/quirks.h"

// Where a kernel's arguments start in `arg_words`. Loft's groups always have a z of 0.
#if QUIRKS & QUIRK_HIDE_ARGUMENTS
#define FIRST_ARG_WORD gl_WorkGroupID.z
#else
#define FIRST_ARG_WORD 0u
#endif

// A TABLE is a buffer that a kernel only reads, in entries of 16 bytes.
#if QUIRKS & QUIRK_FETCH_TABLES
#define TABLE(slot, name) layout(binding = slot) uniform usamplerBuffer name
#define entry_of(name, index) texelFetch(name, int(index))
#else
#define TABLE(slot, name) layout(std430, binding = slot) readonly buffer Table_##name { uvec4 name[]; }
#define entry_of(name, index) name[index]
#endif

// The types that carry two and four words to memory in one store. Where stores are dear, even a
// vertex at an odd word goes in pairs.
#if QUIRKS & QUIRK_STORE_DOUBLES
#define PAIRS_AT_ANY_COST 1
#define Pair double
#define Four dvec2
#define pair_of(words) packDouble2x32(words)
#else
#define PAIRS_AT_ANY_COST 0
#define Pair uvec2
#define Four uvec4
#define pair_of(words) (words)
#endif

// Write `do MASKED { ... } while (...)` for a loop whose length differs between invocations, and
// whose results depend on loads. The condition always holds, but the compiler cannot know that.
#if QUIRKS & QUIRK_MASK_LOOPS
#define MASKED if (args.range.count != ~0u)
#else
#define MASKED
#endif

// How many points of a row net_jet() and second_jet() take in one iteration of their loops.
#if (QUIRKS & QUIRK_CAP_LOOPS) && PAIRS > 8
#define POINTS_AN_ITERATION 4u
#else
#define POINTS_AN_ITERATION 1u
#endif
