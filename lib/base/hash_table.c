#include "base/hash_table.h"

enum { LEAST_CAPACITY = 16 };

/* Searches stay short while a quarter of the slots are free. */
static size_t capacity_for(const lf_hash_table *table, size_t extra)
{
    size_t capacity = table->capacity ? table->capacity : LEAST_CAPACITY;
    while (table->count + extra > capacity / 4 * 3)
        capacity *= 2;
    return capacity;
}

/* `slots` are zeroed. */
static void move_to(lf_hash_table *table, lf_hash_slot *slots, size_t capacity)
{
    const lf_hash_table old = *table;
    *table = (lf_hash_table){.slots = slots, .capacity = capacity};
    for (size_t place = 0; place < old.capacity; place++)
        if (old.slots[place].mark)
            lf_add_hash(table, old.slots[place].mark, old.slots[place].item);
}

bool lf_reserve_hashes(lf_heap *heap, lf_hash_table *table, size_t extra)
{
    size_t capacity = capacity_for(table, extra);
    if (capacity == table->capacity)
        return true;
    lf_hash_slot *old = table->slots, *slots = lf_alloc(heap, capacity, sizeof *slots);
    if (!slots)
        return false;
    move_to(table, slots, capacity);
    lf_free(heap, old);
    return true;
}

void lf_reserve_hashes_in(lf_arena *arena, lf_hash_table *table, size_t extra)
{
    size_t capacity = capacity_for(table, extra);
    if (capacity != table->capacity)
        move_to(table, lf_arena_alloc(arena, capacity, sizeof(lf_hash_slot)), capacity);
}

void lf_add_hash(lf_hash_table *table, uint64_t hash, size_t item)
{
    uint32_t mark = lf_hash_mark(hash);
    size_t last = table->capacity - 1, place = mark & last;
    while (table->slots[place].mark)
        place = (place + 1) & last;
    table->slots[place] = (lf_hash_slot){mark, (uint32_t)item};
    table->count++;
}

void lf_clear_hashes(lf_hash_table *table)
{
    if (table->count)
        memset(table->slots, 0, table->capacity * sizeof *table->slots);
    table->count = 0;
}
