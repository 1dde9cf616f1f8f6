/* Memory from the host's allocator, under a budget, with checked sizes. */
#ifndef LF_HEAP_H
#define LF_HEAP_H

#include "base/error.h"

#include <setjmp.h>

/* A zeroed heap uses malloc and has no budget. Failures are described in `error`. */
typedef struct lf_heap {
    loft_allocator allocator;
    size_t budget, used, peak;
    loft_error error;
    jmp_buf *exit; /* for all the arenas on it: see arena.h */
} lf_heap;

/* Counts memory that lives elsewhere, such as a GL buffer, against the budget. */
loft_status lf_charge(lf_heap *heap, size_t bytes);
void lf_refund(lf_heap *heap, size_t bytes);

/* Zeroed memory for `count` items, or NULL with the heap's error set. */
void *lf_alloc(lf_heap *heap, size_t count, size_t size);
/* The same, not zeroed. */
void *lf_alloc_unset(lf_heap *heap, size_t count, size_t size);
void lf_free(lf_heap *heap, void *block);
/* What a block counts for in `used`. */
size_t lf_block_bytes(const void *block);

#define LF_ARRAY(type)                                                                             \
    struct {                                                                                       \
        type *at;                                                                                  \
        size_t count, capacity;                                                                    \
    }

/* Past the last item. An empty array may be NULL, to which C allows no addition. */
#define LF_END(array) ((array).count ? (array).at + (array).count : (array).at)

/* Makes room for `extra` more items, and is false if there is none. */
#define LF_RESERVE(heap, array, extra)                                                             \
    ((array).capacity - (array).count >= (extra) ||                                                \
     ((array).at =                                                                                 \
          lf_grow(heap, (array).at, (array).count, &(array).capacity, extra, sizeof *(array).at),  \
      (array).capacity - (array).count >= (extra)))

/* The moved items, or on failure the old ones with `capacity` unchanged. */
void *lf_grow(lf_heap *heap, void *items, size_t count, size_t *capacity, size_t extra,
              size_t size);

#endif
