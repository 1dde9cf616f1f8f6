// The types that carry two and four words to memory in one store.

// llvmpipe pays for each component that it stores, whatever its width, so two words travel as
// one double there. Elsewhere a double need not keep arbitrary bits.
#if STORE_DOUBLES
#define Pair double
#define Four dvec2
#define pair_of(words) packDouble2x32(words)
#else
#define Pair uvec2
#define Four uvec4
#define pair_of(words) (words)
#endif
