/* Memory that is freed all at once, for long preparations on the CPU.
 *
 * Inside lf_arena_try(), a failed allocation leaves the work by longjmp, whichever arena of that
 * heap it was in. Arenas own all that the work allocated, so nothing leaks and the algorithms need
 * no paths for want of memory. Readers and writers of files also leave that way at a fault, by
 * lf_raise(). */
#ifndef LF_ARENA_H
#define LF_ARENA_H

#include "base/heap.h"

#include <string.h>

typedef struct lf_arena {
    lf_heap *heap;
    struct lf_slab *slabs;
    size_t slab_bytes, left; /* of the newest slab: its size, and what is free */
} lf_arena;

/* Runs `work`, and gives the status that it raised, if any. Calls may nest. */
loft_status lf_arena_try(lf_arena *arena, void (*work)(void *), void *data);

_Noreturn void lf_raise(lf_arena *arena, loft_status status, const char *format, ...)
    LF_PRINTF(3, 4);
/* Raises the error that the heap already holds. */
_Noreturn void lf_raise_again(lf_arena *arena);

/* Raises the heap's error, unless `status` is LOFT_OK. */
static inline void lf_raise_if(lf_arena *arena, loft_status status)
{
    if (status != LOFT_OK)
        lf_raise_again(arena);
}

/* Zeroed memory. */
void *lf_arena_alloc(lf_arena *arena, size_t count, size_t size);
/* The same, not zeroed. */
void *lf_arena_alloc_unset(lf_arena *arena, size_t count, size_t size);
void *lf_arena_copy(lf_arena *arena, const void *items, size_t count, size_t size);
void lf_arena_free(lf_arena *arena);
/* Takes over all the memory of another arena, whose heap has the same allocator, and gives its
 * size. Neither heap's count changes. */
size_t lf_arena_adopt(lf_arena *arena, lf_arena *other);

void *lf_arena_grow(lf_arena *arena, void *items, size_t *capacity, size_t size);

/* Appends to an LF_ARRAY. Pointers into it go stale, though their memory stays readable. */
#define LF_PUSH(arena, array, ...)                                                                 \
    do {                                                                                           \
        if ((array).count == (array).capacity)                                                     \
            (array).at = lf_arena_grow(arena, (array).at, &(array).capacity, sizeof *(array).at);  \
        (array).at[(array).count] = (__VA_ARGS__);                                                 \
        (array).count++;                                                                           \
    } while (0)

/* Puts an item at index `place`, and moves the later ones up. */
#define LF_INSERT(arena, array, place, ...)                                                        \
    do {                                                                                           \
        LF_PUSH(arena, array, __VA_ARGS__);                                                        \
        memmove((array).at + (place) + 1, (array).at + (place),                                    \
                ((array).count - 1 - (place)) * sizeof *(array).at);                               \
        (array).at[place] = (__VA_ARGS__);                                                         \
    } while (0)

/* Starts an empty LF_ARRAY, with zeroed room for `room` items. */
#define LF_START_ARRAY(arena, array, room)                                                         \
    do {                                                                                           \
        (array).count = 0;                                                                         \
        (array).capacity = (room);                                                                 \
        (array).at = lf_arena_alloc(arena, (array).capacity, sizeof *(array).at);                  \
    } while (0)

#endif
