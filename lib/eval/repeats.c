#include "eval/repeats.h"

#include "base/hash.h"

enum {
    MOST_VERTICES = 16384, /* of a draw; in a larger one, the fixed costs matter little */
    MOST_BYTES = 32 << 20, /* of all the kept draws */
    MOST_KEPT = 8192,
    /* The first draws are kept at once, so a small program allocates only in its first frame. Later
     * ones are kept when they come a second time, so patches that move waste no more than this. */
    KEPT_AT_ONCE = 256,
    BUCKETS = 4096,
    /* Draws. One that has not come for so many is forgotten, whether it was kept or only seen. When
     * there is no room, new ones are not kept: replacing old ones would lose every draw of a frame
     * that is too large. */
    MEMORY_SPAN = 16384,
    SEEN_SLOTS = 2 * MEMORY_SPAN
};

typedef struct kept_draw {
    struct kept_draw *next; /* in its bucket */
    uint64_t hash, last_use;
    size_t bytes; /* of memory, with its mesh's */
    loft_mesh *mesh;
    size_t words;
    uint32_t key[];
} kept_draw;

struct lf_repeats {
    kept_draw *buckets[BUCKETS];
    size_t count, bytes;
    uint64_t ever_kept;
    uint64_t clock;            /* counts draws */
    uint32_t seen[SEEN_SLOTS]; /* the hashes of recent draws, with open addressing; 0 is free */
    LF_ARRAY(uint32_t) key;    /* of the draw at hand */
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
    const void *const arrays[ARRAYS] = {jobs->points.at, jobs->parameters.at, jobs->runs.at,
                                        jobs->indices.at};
    const size_t bytes[ARRAYS] = {
        jobs->points.count * sizeof(lf_float4), jobs->parameters.count * sizeof(lf_parameter),
        jobs->runs.count * sizeof(lf_run), jobs->indices.count * sizeof(uint32_t)};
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

/* Whether a draw with this hash came lately. It has, from now on. */
static bool was_seen(lf_repeats *r, uint64_t hash)
{
    uint32_t mark = (uint32_t)(hash >> 32) | 1;
    size_t slot = hash % SEEN_SLOTS;
    while (r->seen[slot] && r->seen[slot] != mark)
        slot = (slot + 1) % SEEN_SLOTS;
    bool seen = r->seen[slot] != 0;
    r->seen[slot] = mark;
    return seen;
}

/* ---- Kept draws ---- */

static void drop_unused_since(lf_heap *heap, lf_repeats *r, uint64_t time)
{
    for (size_t b = 0; b < BUCKETS; b++) {
        for (kept_draw **link = &r->buckets[b]; *link;) {
            kept_draw *draw = *link;
            if (draw->last_use >= time) {
                link = &draw->next;
                continue;
            }
            *link = draw->next;
            r->count--;
            r->bytes -= draw->bytes;
            lf_mesh_destroy(draw->mesh);
            lf_free(heap, draw);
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
    size_t before = heap->used, key_bytes = r->key.count * sizeof(uint32_t);
    kept_draw *draw = lf_alloc_unset(heap, 1, sizeof *draw + key_bytes);
    loft_status status = draw ? evaluate(context, jobs, mesh) : LOFT_ERROR_MEMORY;
    if (status != LOFT_OK) {
        lf_free(heap, draw);
        return status;
    }
    kept_draw **bucket = &r->buckets[hash % BUCKETS];
    *draw = (kept_draw){*bucket, hash, r->clock, heap->used - before, *mesh, r->key.count};
    memcpy(draw->key, r->key.at, key_bytes);
    *bucket = draw;
    r->count++;
    r->ever_kept++;
    r->bytes += draw->bytes;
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
        memset(r->seen, 0, sizeof r->seen);
        drop_unused_since(heap, r, r->clock - MEMORY_SPAN);
    }

    size_t key_bytes = r->key.count * sizeof(uint32_t);
    uint64_t hash = lf_hash_words(r->key.at, key_bytes);
    for (kept_draw *draw = r->buckets[hash % BUCKETS]; draw; draw = draw->next) {
        if (draw->hash == hash && draw->words == r->key.count &&
            lf_same_bits(draw->key, r->key.at, key_bytes)) {
            draw->last_use = r->clock;
            *mesh = draw->mesh;
            return LOFT_OK;
        }
    }
    bool has_room = r->count < MOST_KEPT && r->bytes < MOST_BYTES;
    bool is_likely_again = r->ever_kept < KEPT_AT_ONCE || was_seen(r, hash);
    return has_room && is_likely_again ? keep(context, r, jobs, hash, mesh) : LOFT_OK;
}

void lf_repeats_destroy(loft_context *context, lf_repeats *repeats)
{
    if (!repeats)
        return;
    drop_unused_since(&context->heap, repeats, UINT64_MAX);
    lf_free(&context->heap, repeats->key.at);
    lf_free(&context->heap, repeats);
}
