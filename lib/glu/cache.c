/* Old programs send the same shapes in every frame. Each evaluator keeps those last used, and knows
 * them again by the bytes of their inputs. */
#include "base/hash_table.h"
#include "glu/shape.h"

/* The least recently used shapes go while either limit is passed; never the one in use. */
enum { MOST_SHAPES = 2048, MOST_BYTES = 64 << 20 };

/* A shape keeps its address while others come and go. */
typedef struct entry {
    lf_shape *shape;
    uint64_t hash, last_use;
} entry;

typedef struct cache {
    lf_attachment attachment;
    LF_ARRAY(entry) entries;
    lf_hash_table by_inputs; /* of those */
    size_t bytes;
    uint64_t clock;
} cache;

static void free_shape(lf_heap *heap, lf_shape *shape)
{
    lf_empty_shape(shape);
    lf_free(heap, shape);
}

static void drop_oldest(lf_heap *heap, cache *c)
{
    entry *oldest = c->entries.at;
    for (entry *e = c->entries.at; e < LF_END(c->entries); e++)
        oldest = e->last_use < oldest->last_use ? e : oldest;
    c->bytes -= oldest->shape->bytes;
    free_shape(heap, oldest->shape);
    *oldest = c->entries.at[--c->entries.count];
    lf_clear_hashes(&c->by_inputs);
    for (size_t k = 0; k < c->entries.count; k++)
        lf_add_hash(&c->by_inputs, c->entries.at[k].hash, k);
}

static void release(void *eval, void *attachment)
{
    lf_heap *heap = &((loft_eval *)eval)->context->heap;
    cache *c = attachment;
    for (size_t k = 0; k < c->entries.count; k++)
        free_shape(heap, c->entries.at[k].shape);
    lf_free(heap, c->entries.at);
    lf_free(heap, c->by_inputs.slots);
}

static const lf_attachment_kind cache_kind = {sizeof(cache), release};

void lf_shape_grew(loft_eval *eval, lf_shape *shape, size_t heap_before)
{
    cache *c = lf_attached(eval->attachments, &cache_kind);
    lf_heap *heap = &eval->context->heap;
    size_t bytes = LF_MAX(shape->bytes + heap->used, heap_before) - heap_before;
    c->bytes = c->bytes - shape->bytes + bytes;
    shape->bytes = bytes;
    size_t most_bytes = heap->budget ? LF_MIN(heap->budget / 4, MOST_BYTES) : MOST_BYTES;
    while (c->entries.count > 1 && (c->entries.count > MOST_SHAPES || c->bytes > most_bytes))
        drop_oldest(heap, c);
}

lf_shape *lf_find_shape(loft_eval *eval, lf_glu_inputs inputs)
{
    cache *c = lf_attached(eval->attachments, &cache_kind);
    if (!c)
        return NULL;
    lf_hash_search search = lf_search_hash(&c->by_inputs, lf_hash_words(inputs.at, inputs.bytes));
    for (uint32_t item; lf_next_candidate(&search, &item);) {
        entry *known = &c->entries.at[item];
        const lf_glu_inputs *kept = &known->shape->inputs;
        if (kept->bytes == inputs.bytes && !memcmp(kept->at, inputs.at, inputs.bytes)) {
            known->last_use = known->shape->last_use = ++c->clock;
            return known->shape;
        }
    }
    return NULL;
}

loft_status lf_add_shape(loft_eval *eval, lf_glu_inputs inputs, lf_shape **result)
{
    lf_heap *heap = &eval->context->heap;
    cache *c = lf_attach(heap, &eval->attachments, &cache_kind);
    if (!c || !LF_RESERVE(heap, c->entries, 1) || !lf_reserve_hashes(heap, &c->by_inputs, 1))
        return lf_leave(eval->context, LOFT_ERROR_MEMORY);
    size_t before = heap->used;
    lf_shape *shape = lf_alloc(heap, 1, sizeof *shape + inputs.bytes);
    if (!shape)
        return lf_leave(eval->context, LOFT_ERROR_MEMORY);
    shape->arena.heap = heap;
    shape->inputs = (lf_glu_inputs){memcpy(shape + 1, inputs.at, inputs.bytes), inputs.bytes};
    shape->last_use = ++c->clock;
    loft_status status = lf_build_shape(eval->context, shape);
    if (status != LOFT_OK) {
        free_shape(heap, shape);
        return status;
    }
    uint64_t hash = lf_hash_words(inputs.at, inputs.bytes);
    lf_add_hash(&c->by_inputs, hash, c->entries.count);
    c->entries.at[c->entries.count++] = (entry){shape, hash, shape->last_use};
    lf_shape_grew(eval, shape, before);
    *result = shape;
    return LOFT_OK;
}
