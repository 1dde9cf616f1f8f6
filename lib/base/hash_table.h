/* A hash table of item numbers, with open addressing.
 *
 * The items stay in an array of the caller's, who also hashes and compares them:
 *
 *     lf_hash_search search = lf_search_hash(&table, hash);
 *     for (uint32_t item; lf_next_candidate(&search, &item);)
 *         if (is_same(items[item], wanted))
 *             return item;
 *
 * A zeroed table is empty. Its memory is either all from a heap, or all from an arena. To remove
 * items, clear it and add the rest again. */
#ifndef LF_HASH_TABLE_H
#define LF_HASH_TABLE_H

#include "base/arena.h"
#include "base/hash.h"

typedef struct lf_hash_slot {
    uint32_t mark; /* of an item's hash, or 0 if the slot is free */
    uint32_t item;
} lf_hash_slot;

typedef struct lf_hash_table {
    lf_hash_slot *slots;
    size_t capacity; /* 0, or a power of two */
    size_t count;
} lf_hash_table;

typedef struct lf_hash_search {
    const lf_hash_table *table;
    uint32_t mark;
    size_t place;
} lf_hash_search;

static inline uint32_t lf_hash_mark(uint64_t hash)
{
    return (uint32_t)hash ? (uint32_t)hash : 1;
}

static inline lf_hash_search lf_search_hash(const lf_hash_table *table, uint64_t hash)
{
    return (lf_hash_search){table, lf_hash_mark(hash), lf_hash_mark(hash)};
}

/* Gives each item in turn that may have the hash, and then false. */
static inline bool lf_next_candidate(lf_hash_search *search, uint32_t *item)
{
    const lf_hash_table *table = search->table;
    while (table->count) {
        lf_hash_slot slot = table->slots[search->place++ & (table->capacity - 1)];
        if (!slot.mark)
            break;
        if (slot.mark == search->mark) {
            *item = slot.item;
            return true;
        }
    }
    return false;
}

/* Each makes room for `extra` more items. The first is false for want of memory. */
bool lf_reserve_hashes(lf_heap *heap, lf_hash_table *table, size_t extra);
void lf_reserve_hashes_in(lf_arena *arena, lf_hash_table *table, size_t extra);

/* There must be room. */
void lf_add_hash(lf_hash_table *table, uint64_t hash, size_t item);

/* Empties it, and keeps the room. */
void lf_clear_hashes(lf_hash_table *table);

#endif
