#include "eval/repeats.h"

#include "base/hash_table.h"

enum {
    MOST_VERTICES = 16384, /* of a draw; in a larger one, the fixed costs matter little */
    MOST_BYTES = 32 << 20, /* of all the kept draws */
    MOST_KEPT = 8192,
    /* The first draws are kept at once, so a small program allocates only in its first frame. Later
     * ones are kept when they come a second time, so patches that move waste no more than this. */
    KEPT_AT_ONCE = 256,
    /* Draws. One that has not come for so many is forgotten, whether it was kept or only seen. When
     * there is no room, new ones are not kept: replacing old ones would lose every draw of a frame
     * that is too large. */
    MEMORY_SPAN = 16384
};

typedef struct kept_draw {
    uint64_t hash, last_use;
    size_t bytes; /* of memory, with its mesh's */
    loft_mesh *mesh;
    size_t words;
    uint32_t *key;
} kept_draw;

struct lf_repeats {
    LF_ARRAY(kept_draw) kept;
    lf_hash_table by_key; /* of those */
    size_t bytes;
    uint64_t ever_kept;
    uint64_t clock;         /* counts draws */
    lf_hash_table seen;     /* the hashes of recent draws, with no items */
    LF_ARRAY(uint32_t) key; /* of the draw at hand */
};

/* ---- Keys ---- */

static void append(lf_repeats *r, const void *items, size_t bytes)
{
    if (bytes)
        memcpy(r->key.at + r->key.count, items, bytes);
    r->key.count += bytes / sizeof(uint32_t);
}

/* A key has everything that decides what lf_run_jobs() makes. */
static bool write_key(lf_heap *heap, lf_repeats *r, const lf_jobs *jobs)
{
    enum { JOB_WORDS = 11, ARRAYS = 4, HEAD_WORDS = 4 + ARRAYS };
    const void *const arrays[ARRAYS] = {jobs->points.at, jobs->parameters.at, jobs->ranges.at,
                                        jobs->indices.at};
    const size_t bytes[ARRAYS] = {
        jobs->points.count * sizeof(lf_float4), jobs->parameters.count * sizeof(lf_parameter),
        jobs->ranges.count * sizeof(lf_index_range), jobs->indices.count * sizeof(uint32_t)};
    uint32_t head[HEAD_WORDS] = {jobs->vertices, jobs->homogeneous, (uint32_t)jobs->jobs.count};
    for (int c = 0; c < LF_CHANNELS; c++)
        head[3] |= (uint32_t)jobs->varying[c] << c;
    size_t words = HEAD_WORDS + JOB_WORDS * jobs->jobs.count;
    for (int a = 0; a < ARRAYS; a++) {
        head[4 + a] = (uint32_t)bytes[a];
        words += bytes[a] / sizeof(uint32_t);
    }
    r->key.count = 0;
    if (!LF_RESERVE(heap, r->key, words))
        return false;

    append(r, head, sizeof head);
    for (size_t k = 0; k < jobs->jobs.count; k++) {
        const lf_job *job = &jobs->jobs.at[k];
        const uint32_t fields[JOB_WORDS] = {
            job->channel, job->auto_normal,  job->uniform, job->scatter, job->first_point,
            job->orders,  job->first_vertex, job->size[0], job->size[1], job->u,
            job->v};
        append(r, fields, sizeof fields);
    }
    for (int a = 0; a < ARRAYS; a++)
        append(r, arrays[a], bytes[a]);
    return true;
}

/* Whether a draw with this hash came lately. It has from now on, unless there is no memory. */
static bool was_seen(lf_heap *heap, lf_repeats *r, uint64_t hash)
{
    lf_hash_search search = lf_search_hash(&r->seen, hash);
    if (lf_next_candidate(&search, &(uint32_t){0}))
        return true;
    if (lf_reserve_hashes(heap, &r->seen, MEMORY_SPAN - r->seen.count))
        lf_add_hash(&r->seen, hash, 0);
    return false;
}

/* ---- Kept draws ---- */

/* There must be room. */
static void add(lf_repeats *r, kept_draw draw)
{
    lf_add_hash(&r->by_key, draw.hash, r->kept.count);
    r->kept.at[r->kept.count++] = draw;
}

static void drop_unused_since(lf_heap *heap, lf_repeats *r, uint64_t time)
{
    size_t count = r->kept.count;
    r->kept.count = 0;
    lf_clear_hashes(&r->by_key);
    for (size_t k = 0; k < count; k++) {
        const kept_draw draw = r->kept.at[k];
        if (draw.last_use >= time) {
            add(r, draw);
        } else {
            r->bytes -= draw.bytes;
            lf_mesh_destroy(draw.mesh);
            lf_free(heap, draw.key);
        }
    }
}

static loft_status evaluate(loft_context *context, lf_jobs *jobs, loft_mesh **result)
{
    loft_mesh *mesh;
    LF_TRY(lf_mesh_create(context, NULL, &mesh));
    loft_status status = lf_run_jobs(jobs, mesh);
    if (status != LOFT_OK) {
        lf_mesh_destroy(mesh);
        return status;
    }
    *result = mesh;
    return LOFT_OK;
}

static loft_status keep(loft_context *context, lf_repeats *r, lf_jobs *jobs, uint64_t hash,
                        loft_mesh **mesh)
{
    lf_heap *heap = &context->heap;
    if (!LF_RESERVE(heap, r->kept, 1) || !lf_reserve_hashes(heap, &r->by_key, 1))
        return LOFT_ERROR_MEMORY;
    size_t before = heap->used;
    uint32_t *key = lf_alloc_unset(heap, r->key.count, sizeof *key);
    loft_status status = key ? evaluate(context, jobs, mesh) : LOFT_ERROR_MEMORY;
    if (status != LOFT_OK) {
        lf_free(heap, key);
        return status;
    }
    memcpy(key, r->key.at, r->key.count * sizeof *key);
    size_t bytes = heap->used - before;
    add(r, (kept_draw){hash, r->clock, bytes, *mesh, r->key.count, key});
    r->ever_kept++;
    r->bytes += bytes;
    return LOFT_OK;
}

loft_status lf_find_repeat(loft_context *context, lf_repeats **repeats, lf_jobs *jobs,
                           loft_mesh **mesh)
{
    *mesh = NULL;
    lf_heap *heap = &context->heap;
    if (heap->budget || jobs->vertices > MOST_VERTICES) /* a budget is for what the host asks */
        return LOFT_OK;
    if (!*repeats)
        *repeats = lf_alloc(heap, 1, sizeof **repeats);
    lf_repeats *r = *repeats;
    if (!r || !write_key(heap, r, jobs))
        return LOFT_ERROR_MEMORY;
    if (++r->clock % MEMORY_SPAN == 0) {
        lf_clear_hashes(&r->seen);
        drop_unused_since(heap, r, r->clock - MEMORY_SPAN);
    }

    size_t key_bytes = r->key.count * sizeof(uint32_t);
    uint64_t hash = lf_hash_words(r->key.at, key_bytes);
    lf_hash_search search = lf_search_hash(&r->by_key, hash);
    for (uint32_t item; lf_next_candidate(&search, &item);) {
        kept_draw *draw = &r->kept.at[item];
        if (draw->hash == hash && draw->words == r->key.count &&
            lf_same_bits(draw->key, r->key.at, key_bytes)) {
            draw->last_use = r->clock;
            *mesh = draw->mesh;
            return LOFT_OK;
        }
    }
    bool has_room = r->kept.count < MOST_KEPT && r->bytes < MOST_BYTES;
    bool is_likely_again = r->ever_kept < KEPT_AT_ONCE || was_seen(heap, r, hash);
    return has_room && is_likely_again ? keep(context, r, jobs, hash, mesh) : LOFT_OK;
}

void lf_repeats_destroy(loft_context *context, lf_repeats *repeats)
{
    if (!repeats)
        return;
    drop_unused_since(&context->heap, repeats, UINT64_MAX);
    lf_free(&context->heap, repeats->kept.at);
    lf_free(&context->heap, repeats->by_key.slots);
    lf_free(&context->heap, repeats->seen.slots);
    lf_free(&context->heap, repeats->key.at);
    lf_free(&context->heap, repeats);
}
