/* Shares the bodies among the threads, and frees each as soon as it is finished.
 *
 * There are two phases. The first opens each body, to learn the size of the whole model. The second
 * finishes it. In each, a worker takes one body after another, the largest first. A body that is
 * too large a share of the work for that is prepared beforehand, by all the threads together. */
#include "trim/schedule/prepare.h"

#include "trim/schedule/find_bodies.h"

#include <stdlib.h>

enum {
    WORK_A_THREAD = 16, /* starting a thread takes about as long, so small models get none */
    /* A body is shared unless each thread has this many times its work to do. */
    LEAST_BODIES_A_THREAD = 3,
    /* Bodies stay open between the phases up to this face. Later ones are opened again. */
    MOST_KEPT_OPEN = 4096,
    /* A host's pool may keep the caller's thread from working, and so from telling of progress. It
     * gets the work in so many rounds. */
    ROUNDS_OF_A_HOOK = 16
};

typedef struct open_body {
    lf_heap own_heap; /* unless all the bodies use the caller's */
    lf_arena arena;
    loft_faces_desc faces;
    lf_preparation p;
} open_body;

typedef struct body_job {
    lf_body_span span;
    lf_prepared_body *result;
    open_body *open; /* or NULL */
    lf_model_extent extent;
} body_job;

typedef struct job job;

typedef struct worker {
    job *job;
    lf_heap own_heap, *heap; /* that, or the caller's */
    lf_arena results;
    size_t peak; /* the most memory that one of its bodies took */

    body_job *body; /* that it is working on */
    double done;    /* of that body's work, as the job knows it */
    lf_pool *pool;  /* that the body has */
} worker;

struct job {
    const loft_faces_desc *desc;
    const lf_prepare_options *options;
    lf_prepared_faces *prepared;
    lf_arena *arena, scratch, finding;
    lf_pool pool;
    lf_thread_id caller;
    uint32_t threads;
    worker *workers;
    body_job *bodies; /* the largest first */
    uint32_t count, shared;
    double all_work, model_size;
    bool finishing; /* the second phase */

    lf_monitor monitor; /* guards the rest */
    uint32_t next, end; /* of the bodies in this round */
    double done, goal;  /* work, over both phases */
    loft_error error;   /* the first */
};

/* ---- One body ---- */

static bool stays_open(const job *j, const body_job *b)
{
    return j->count == 1 || b->span.first + b->span.count <= MOST_KEPT_OPEN ||
           j->options->observer.before || j->options->observer.after;
}

static bool on_body_progress(void *user, double share)
{
    worker *w = user;
    job *j = w->job;
    double done = share * w->body->span.work;
    lf_lock(&j->monitor);
    j->done += lf_max(done - w->done, 0);
    double all_done = lf_min(j->done / j->goal, 1);
    bool go_on = j->error.status == LOFT_OK;
    lf_unlock(&j->monitor);
    w->done = lf_max(w->done, done);
    const loft_progress *host = &j->options->progress;
    return go_on &&
           (!host->report || !lf_is_this_thread(j->caller) || host->report(host->user, all_done));
}

static void run_phase(void *data)
{
    worker *w = data;
    lf_preparation *p = &w->body->open->p;
    if (!p->faces)
        w->body->extent = lf_open_body(p);
    if (!w->job->finishing)
        return;
    p->topology.model_size = w->job->model_size;
    p->topology.origin = w->job->prepared->origin;
    lf_finish_body(p, &w->results, w->body->result);
}

static open_body *new_open_body(const worker *w)
{
    const job *j = w->job;
    open_body *o = lf_alloc(w->heap, 1, sizeof *o);
    if (!o)
        return NULL;
    o->own_heap.allocator = w->heap->allocator;
    o->arena.heap = j->options->parallel ? &o->own_heap : w->heap;
    o->faces = (loft_faces_desc){.count = w->body->span.count,
                                 .faces = j->desc->faces + w->body->span.first};
    o->p = (lf_preparation){.arena = &o->arena,
                            .desc = &o->faces,
                            .first_face = w->body->span.first,
                            .parallel = j->options->parallel,
                            .observer = j->options->observer};
    return o;
}

static void close_body(worker *w, body_job *b)
{
    b->open->p.pool = w->pool;
    lf_close_body(&b->open->p);
    w->peak = LF_MAX(w->peak, b->open->own_heap.peak);
    lf_arena_free(&b->open->arena);
    lf_free(w->heap, b->open);
    b->open = NULL;
}

static void note_failure(job *j, const loft_error *error)
{
    lf_lock(&j->monitor);
    if (j->error.status == LOFT_OK)
        j->error = *error;
    lf_unlock(&j->monitor);
}

static void work_on(worker *w, body_job *b)
{
    job *j = w->job;
    w->body = b;
    b->open = b->open ? b->open : new_open_body(w);
    if (!b->open) {
        note_failure(j, &w->heap->error);
        return;
    }
    lf_preparation *p = &b->open->p;
    p->pool = w->pool;
    p->progress = (loft_progress){on_body_progress, w};
    w->done = p->done * b->span.work;

    /* The results are charged to the body's heap, so that a failure leaves by its way out. */
    lf_heap *heap = p->arena->heap;
    w->results.heap = heap;
    if (lf_arena_try(p->arena, run_phase, w) != LOFT_OK)
        note_failure(j, &heap->error);
    if (j->finishing || !stays_open(j, b))
        close_body(w, b);
}

/* ---- All the bodies ---- */

static body_job *take_body(job *j)
{
    lf_lock(&j->monitor);
    bool some = j->next < j->end && j->error.status == LOFT_OK;
    body_job *b = some ? &j->bodies[j->next++] : NULL;
    lf_unlock(&j->monitor);
    return b;
}

static void work_on_round(job *j, worker *w, lf_pool *pool)
{
    w->pool = pool;
    for (body_job *b; (b = take_body(j));)
        work_on(w, b);
}

static void work_alone(void *data, uint32_t index)
{
    job *j = data;
    lf_pool no_threads = {0};
    work_on_round(j, &j->workers[index], &no_threads);
}

static loft_status tell_host(job *j, double done)
{
    const loft_progress *host = &j->options->progress;
    loft_error *error = &j->arena->heap->error;
    if (j->error.status != LOFT_OK) {
        *error = j->error;
        return error->status;
    }
    if (host->report && !host->report(host->user, lf_min(done, 1)))
        return LF_FAIL(error, LOFT_ERROR_CANCELLED, LF_CANCELLED_TEXT);
    return LOFT_OK;
}

static loft_status run_on_all_bodies(job *j)
{
    j->next = 0;
    j->end = j->shared;
    work_on_round(j, j->workers, &j->pool);
    const double round_work = j->pool.hook.run ? j->all_work / ROUNDS_OF_A_HOOK : HUGE_VAL;
    while (j->end < j->count && j->error.status == LOFT_OK) {
        uint32_t least_end = j->end + LEAST_BODIES_A_THREAD * j->threads;
        for (double work = 0; j->end < j->count && (work < round_work || j->end < least_end);)
            work += j->bodies[j->end++].span.work;
        lf_pool_run(&j->pool, work_alone, j, LF_MIN(j->threads, j->end - j->next));
        LF_TRY(tell_host(j, j->done / j->goal));
    }
    return tell_host(j, j->done / j->goal);
}

static int compare_work(const void *a, const void *b)
{
    const lf_body_span *p = &((const body_job *)a)->span, *q = &((const body_job *)b)->span;
    if (p->work != q->work)
        return p->work < q->work ? 1 : -1;
    return (p->first > q->first) - (p->first < q->first);
}

static void list_bodies(job *j)
{
    const lf_body_spans spans = lf_find_bodies(&j->scratch, &j->finding, j->desc);
    lf_arena_free(&j->finding);
    j->prepared->body_count = (uint32_t)spans.count;
    j->prepared->bodies = lf_arena_alloc(j->arena, spans.count, sizeof *j->prepared->bodies);
    j->bodies = lf_arena_alloc(&j->scratch, spans.count, sizeof *j->bodies);
    j->count = (uint32_t)spans.count;
    for (uint32_t k = 0; k < j->count; k++) {
        body_job *b = &j->bodies[k];
        *b = (body_job){.span = spans.at[k], .result = &j->prepared->bodies[k]};
        j->all_work += b->span.work;
        j->goal += b->span.work * (stays_open(j, b) ? 1 : 1 + LF_OPENING_SHARE);
    }
    qsort(j->bodies, j->count, sizeof *j->bodies, compare_work);
}

static void start_workers(job *j)
{
    lf_heap *callers = j->arena->heap;
    double useful = j->options->parallel ? j->all_work / WORK_A_THREAD : 1;
    lf_pool_open(&j->pool, j->options->tasks, (uint32_t)lf_min(useful, LF_MOST_THREADS));
    uint32_t threads = lf_pool_threads(&j->pool);
    j->workers = lf_arena_alloc(&j->scratch, threads, sizeof *j->workers);
    j->threads = threads;
    for (worker *w = j->workers; w < j->workers + threads; w++) {
        w->job = j;
        w->own_heap.allocator = callers->allocator;
        w->heap = j->options->parallel ? &w->own_heap : callers;
    }
    double most_alone = j->all_work / (LEAST_BODIES_A_THREAD * threads);
    while (j->shared < j->count && j->bodies[j->shared].span.work > most_alone)
        j->shared++;
}

static void measure_model(job *j)
{
    lf_box box = LF_EMPTY_BOX;
    double largest_face = 0;
    for (const body_job *b = j->bodies; b < j->bodies + j->count; b++) {
        lf_box_include(&box, b->extent.vertices);
        largest_face = lf_max(largest_face, b->extent.largest_face);
    }
    if (!lf_box_is_empty(box)) /* a sphere's few vertices say little of its size */
        lf_box_add(&box, lf_add(box.low, lf_scale((lf_vec){1, 1, 1}, largest_face / 2)));
    j->model_size = lf_box_diagonal(box);
    j->prepared->origin = j->desc->origin ? lf_vec_of(j->desc->origin) : lf_choose_origin(box);
}

static void run_job(void *data)
{
    job *j = data;
    lf_raise_if(j->arena, tell_host(j, 0));
    list_bodies(j);
    start_workers(j);
    lf_raise_if(j->arena, run_on_all_bodies(j));
    measure_model(j);
    j->finishing = true;
    lf_raise_if(j->arena, run_on_all_bodies(j));
    lf_raise_if(j->arena, tell_host(j, 1));
}

/* Hands the results to the caller's arena, and frees what a failure has left open. */
static void end_workers(job *j)
{
    lf_heap *callers = j->arena->heap;
    size_t working = 0;
    for (body_job *b = j->bodies; b < j->bodies + j->count; b++) {
        if (!b->open)
            continue;
        j->workers->pool = &j->pool;
        close_body(j->workers, b);
    }
    for (worker *w = j->workers; w < j->workers + j->threads; w++) {
        size_t bytes = lf_arena_adopt(j->arena, &w->results);
        callers->used += j->options->parallel ? bytes : 0;
        working += w->peak;
    }
    callers->peak = LF_MAX(callers->peak, callers->used + working);
}

loft_status lf_prepare_faces(lf_arena *arena, const loft_faces_desc *desc,
                             const lf_prepare_options *options, lf_prepared_faces *prepared)
{
    *prepared = (lf_prepared_faces){.faces = desc->count};
    job j = {.desc = desc,
             .options = options,
             .prepared = prepared,
             .arena = arena,
             .scratch.heap = arena->heap,
             .finding.heap = arena->heap,
             .caller = lf_this_thread()};
    lf_monitor_open(&j.monitor);
    loft_status status = lf_arena_try(arena, run_job, &j);
    if (j.workers)
        end_workers(&j);
    lf_pool_close(&j.pool);
    lf_monitor_close(&j.monitor);
    lf_arena_free(&j.finding);
    lf_arena_free(&j.scratch);
    return status;
}
