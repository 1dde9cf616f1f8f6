/* Union-find over the numbers 0, 1, 2 and so on. Each set is named by one member, its root. */
#ifndef LF_DISJOINT_SETS_H
#define LF_DISJOINT_SETS_H

#include "base/arena.h"

typedef struct lf_disjoint_sets {
    LF_ARRAY(uint32_t) parents; /* a root is its own */
} lf_disjoint_sets;

/* Adds the next number, as a set of its own, and gives it. */
static inline uint32_t lf_add_set(lf_arena *arena, lf_disjoint_sets *sets)
{
    uint32_t member = (uint32_t)sets->parents.count;
    LF_PUSH(arena, sets->parents, member);
    return member;
}

/* It halves the path on the way, which keeps later searches short. */
static inline uint32_t lf_find_root(lf_disjoint_sets *sets, uint32_t member)
{
    uint32_t *parents = sets->parents.at;
    while (parents[member] != member) {
        parents[member] = parents[parents[member]];
        member = parents[member];
    }
    return member;
}

/* Makes two sets one, with the root `kept`. */
static inline void lf_join_roots(lf_disjoint_sets *sets, uint32_t kept, uint32_t other)
{
    sets->parents.at[other] = kept;
}

#endif
