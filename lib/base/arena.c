#include "base/arena.h"

#include "base/maths.h"

/* Each slab is twice the one before, from the first size to the last: most faces need little. */
enum { FIRST_SLAB_BYTES = 2048, SLAB_BYTES = 16384, ALIGNMENT = sizeof(double) };

struct lf_slab {
    struct lf_slab *next;
    _Alignas(ALIGNMENT) unsigned char bytes[];
};

loft_status lf_arena_try(lf_arena *arena, void (*work)(void *), void *data)
{
    jmp_buf exit;
    jmp_buf *const outer = arena->heap->exit;
    arena->heap->exit = &exit;
    if (setjmp(exit)) {
        arena->heap->exit = outer;
        return arena->heap->error.status;
    }
    work(data);
    arena->heap->exit = outer;
    return LOFT_OK;
}

void lf_raise_again(lf_arena *arena)
{
    longjmp(*arena->heap->exit, 1);
}

void lf_raise(lf_arena *arena, loft_status status, const char *format, ...)
{
    va_list values;
    va_start(values, format);
    lf_set_error_v(&arena->heap->error, status, format, values);
    va_end(values);
    lf_raise_again(arena);
}

void *lf_arena_alloc_unset(lf_arena *arena, size_t count, size_t size)
{
    if (count > (SIZE_MAX / 4) / size)
        lf_raise(arena, LOFT_ERROR_MEMORY, "%zu items of %zu bytes cannot be addressed", count,
                 size);
    size_t bytes = (count * size + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
    if (bytes > arena->left || !arena->slabs) {
        size_t usual = LF_MIN(LF_MAX(2 * arena->slab_bytes, FIRST_SLAB_BYTES), SLAB_BYTES);
        size_t room = bytes > usual / 2 ? bytes : usual;
        struct lf_slab *slab = lf_alloc_unset(arena->heap, 1, sizeof *slab + room);
        if (!slab)
            lf_raise_again(arena);
        /* A large block gets a slab of its own, behind the one that still has room. */
        bool own = room == bytes && arena->slabs;
        struct lf_slab **link = own ? &arena->slabs->next : &arena->slabs;
        slab->next = *link;
        *link = slab;
        if (own)
            return slab->bytes;
        arena->left = room;
        arena->slab_bytes = usual;
    }
    arena->left -= bytes;
    return arena->slabs->bytes + arena->left;
}

void *lf_arena_alloc(lf_arena *arena, size_t count, size_t size)
{
    void *items = lf_arena_alloc_unset(arena, count, size);
    return memset(items, 0, count * size);
}

void *lf_arena_copy(lf_arena *arena, const void *items, size_t count, size_t size)
{
    void *copy = lf_arena_alloc_unset(arena, count, size);
    return count ? memcpy(copy, items, count * size) : copy;
}

void *lf_arena_grow(lf_arena *arena, void *items, size_t *capacity, size_t size)
{
    size_t wanted = *capacity ? 2 * *capacity : 8;
    char *moved = lf_arena_alloc_unset(arena, wanted, size);
    if (*capacity)
        memcpy(moved, items, *capacity * size);
    memset(moved + *capacity * size, 0, (wanted - *capacity) * size);
    *capacity = wanted;
    return moved;
}

void lf_arena_free(lf_arena *arena)
{
    while (arena->slabs) {
        struct lf_slab *slab = arena->slabs;
        arena->slabs = slab->next;
        lf_free(arena->heap, slab);
    }
    arena->left = arena->slab_bytes = 0;
}

size_t lf_arena_adopt(lf_arena *arena, lf_arena *other)
{
    size_t bytes = 0;
    struct lf_slab **link = arena->slabs ? &arena->slabs->next : &arena->slabs;
    while (other->slabs) {
        struct lf_slab *slab = other->slabs;
        other->slabs = slab->next;
        slab->next = *link;
        *link = slab;
        bytes += lf_block_bytes(slab);
    }
    other->left = other->slab_bytes = 0;
    return bytes;
}
