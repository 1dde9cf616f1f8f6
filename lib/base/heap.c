#include "base/heap.h"

#include <stdlib.h>
#include <string.h>

/* Each block remembers its size, for the budget and for the host's release function. Loft's types
 * need no more alignment than a double has, which any heap gives. */
typedef union header {
    size_t bytes;
    double alignment;
} header;

loft_status lf_charge(lf_heap *heap, size_t bytes)
{
    if (heap->budget && bytes > heap->budget - heap->used)
        return LF_FAIL(&heap->error, LOFT_ERROR_MEMORY,
                       "%zu more bytes would pass the memory budget of %zu, with %zu in use", bytes,
                       heap->budget, heap->used);
    heap->used += bytes;
    if (heap->used > heap->peak)
        heap->peak = heap->used;
    return LOFT_OK;
}

void lf_refund(lf_heap *heap, size_t bytes)
{
    heap->used -= bytes;
}

void *lf_alloc_unset(lf_heap *heap, size_t count, size_t size)
{
    if (size && count > (SIZE_MAX / 2) / size) {
        lf_set_error(&heap->error, LOFT_ERROR_MEMORY, "%zu items of %zu bytes cannot be addressed",
                     count, size);
        return NULL;
    }
    size_t bytes = count * size + sizeof(header);
    if (lf_charge(heap, bytes) != LOFT_OK)
        return NULL;
    const loft_allocator *hook = &heap->allocator;
    header *block = hook->allocate ? hook->allocate(hook->user, bytes) : malloc(bytes);
    if (!block) {
        lf_refund(heap, bytes);
        lf_set_error(&heap->error, LOFT_ERROR_MEMORY, "out of memory for %zu bytes", bytes);
        return NULL;
    }
    block->bytes = bytes;
    return block + 1;
}

void *lf_alloc(lf_heap *heap, size_t count, size_t size)
{
    void *block = lf_alloc_unset(heap, count, size);
    return block ? memset(block, 0, count * size) : NULL;
}

void lf_free(lf_heap *heap, void *block)
{
    if (!block)
        return;
    header *start = (header *)block - 1;
    loft_allocator hook = heap->allocator; /* the heap may live in the block */
    lf_refund(heap, start->bytes);
    if (hook.release)
        hook.release(hook.user, start, start->bytes);
    else
        free(start);
}

size_t lf_block_bytes(const void *block)
{
    return ((const header *)block - 1)->bytes;
}

void *lf_grow(lf_heap *heap, void *items, size_t count, size_t *capacity, size_t extra, size_t size)
{
    size_t wanted = extra > SIZE_MAX - count ? SIZE_MAX : count + extra;
    if (wanted < 2 * *capacity + 8)
        wanted = 2 * *capacity + 8;
    void *moved = lf_alloc_unset(heap, wanted, size);
    if (!moved)
        return items;
    if (count)
        memcpy(moved, items, count * size);
    lf_free(heap, items);
    *capacity = wanted;
    return moved;
}
