/* Old programs send the same shapes in every frame. Each evaluator keeps those last used, and knows
 * them again by the bytes of their inputs. */
#include "base/hash.h"
#include "glu/shape.h"

/* The least recently used shapes go while either limit is passed; never the one in use. */
enum { MOST_SHAPES = 2048, MOST_BYTES = 64 << 20, BUCKETS = 1024 };

typedef struct cache {
    lf_attachment attachment;
    lf_shape *buckets[BUCKETS];
    size_t count, bytes;
    uint64_t clock;
} cache;

static void drop(lf_heap *heap, cache *c, lf_shape **link)
{
    lf_shape *shape = *link;
    *link = shape->next;
    c->count--;
    c->bytes -= shape->bytes;
    lf_empty_shape(shape);
    lf_free(heap, shape);
}

static void drop_oldest(lf_heap *heap, cache *c)
{
    lf_shape **oldest = NULL;
    for (size_t b = 0; b < BUCKETS; b++)
        for (lf_shape **link = &c->buckets[b]; *link; link = &(*link)->next)
            if (!oldest || (*link)->last_use < (*oldest)->last_use)
                oldest = link;
    if (oldest)
        drop(heap, c, oldest);
}

static void release(void *eval, void *attachment)
{
    cache *c = attachment;
    for (size_t b = 0; b < BUCKETS; b++)
        while (c->buckets[b])
            drop(&((loft_eval *)eval)->context->heap, c, &c->buckets[b]);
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
    while (c->count > 1 && (c->count > MOST_SHAPES || c->bytes > most_bytes))
        drop_oldest(heap, c);
}

static loft_status add(loft_eval *eval, lf_shape wanted, lf_shape **result)
{
    cache *c = lf_attached(eval->attachments, &cache_kind);
    lf_heap *heap = &eval->context->heap;
    size_t before = heap->used;
    lf_shape *shape = lf_alloc(heap, 1, sizeof *shape + wanted.input_bytes);
    if (!shape)
        return lf_leave(eval->context, LOFT_ERROR_MEMORY);
    lf_shape **bucket = &c->buckets[wanted.hash % BUCKETS];
    *shape = wanted;
    shape->arena.heap = heap;
    shape->inputs = memcpy(shape + 1, wanted.inputs, wanted.input_bytes);
    shape->next = *bucket;
    *bucket = shape;
    c->count++;
    loft_status status = lf_build_shape(eval->context, shape);
    if (status != LOFT_OK) {
        drop(heap, c, bucket);
        return status;
    }
    lf_shape_grew(eval, shape, before);
    *result = shape;
    return LOFT_OK;
}

loft_status lf_find_shape(loft_eval *eval, const unsigned char *inputs, size_t bytes,
                          lf_shape **shape)
{
    cache *c = lf_attach(&eval->context->heap, &eval->attachments, &cache_kind);
    if (!c)
        return lf_leave(eval->context, LOFT_ERROR_MEMORY);
    uint64_t hash = lf_hash_words(inputs, bytes);
    for (lf_shape *known = c->buckets[hash % BUCKETS]; known; known = known->next) {
        if (known->hash == hash && known->input_bytes == bytes &&
            !memcmp(known->inputs, inputs, bytes)) {
            known->last_use = ++c->clock;
            *shape = known;
            return LOFT_OK;
        }
    }
    return add(
        eval,
        (lf_shape){.inputs = inputs, .input_bytes = bytes, .hash = hash, .last_use = ++c->clock},
        shape);
}
