#include "trim/schedule/waves.h"

/* Faces. The host hears of progress after each wave. The search for one passes over no more than
 * the second number, since very many faces may share an edge. */
enum { MOST_IN_WAVE = 512, MOST_PASSED_OVER = 1024 };

void lf_open_workspaces(lf_preparation *p)
{
    lf_heap *callers = p->arena->heap;
    p->queue = lf_arena_alloc(p->arena, p->desc->count, sizeof *p->queue);
    p->workspaces = lf_arena_alloc(p->arena, p->desc->count, sizeof *p->workspaces);
    for (uint32_t f = 0; f < p->desc->count; f++) {
        lf_workspace *w = &p->workspaces[f];
        w->heap.allocator = callers->allocator;
        w->arena.heap = p->parallel ? &w->heap : callers;
        w->draft.arena = &w->arena;
        w->draft.model = &p->topology;
        p->faces[f].arena = &w->arena;
        p->faces[f].scratch.heap = w->arena.heap;
    }
}

static void free_face(void *data, uint32_t f)
{
    lf_preparation *p = data;
    lf_arena_free(&p->faces[f].scratch);
    lf_arena_free(&p->workspaces[f].arena);
}

void lf_close_body(lf_preparation *p)
{
    if (!p->workspaces)
        return;
    lf_heap *callers = p->arena->heap;
    size_t peak = callers->used;
    for (uint32_t f = 0; f < p->desc->count; f++)
        peak += p->workspaces[f].heap.peak;
    callers->peak = LF_MAX(callers->peak, peak);
    lf_pool_run(p->pool, free_face, p, p->desc->count);
}

void lf_report_progress(lf_preparation *p, double done)
{
    const loft_progress *progress = &p->progress;
    p->done = lf_max(p->done, done);
    if (progress->report && !progress->report(progress->user, p->done))
        lf_raise(p->arena, LOFT_ERROR_CANCELLED, LF_CANCELLED_TEXT);
}

/* ---- One face ---- */

typedef struct face_call {
    lf_preparation *p;
    lf_face *face;
    const lf_work *work;
} face_call;

static void call_work(void *data)
{
    const face_call *call = data;
    lf_workspace *w = &call->p->workspaces[call->face->number];
    w->outcome = call->work->run(call->p, call->face, call->work->goal);
}

/* A failed allocation cannot jump from one thread to another, so it is caught here. */
static void try_work(lf_preparation *p, lf_face *face, const lf_work *work)
{
    p->workspaces[face->number].status =
        lf_arena_try(face->arena, call_work, &(face_call){p, face, work});
}

static void raise_if_failed(lf_preparation *p, const lf_face *face)
{
    if (p->workspaces[face->number].status == LOFT_OK)
        return;
    if (face->arena->heap != p->arena->heap)
        p->arena->heap->error = face->arena->heap->error;
    lf_raise_again(p->arena);
}

void lf_run_alone(lf_preparation *p, lf_face *face, const lf_work *work)
{
    face->topology = &p->topology;
    try_work(p, face, work);
    raise_if_failed(p, face);
}

static void commit(lf_preparation *p, lf_face *face)
{
    lf_topology *draft = face->topology;
    bool has_new_vertices = draft->vertices.count > 0;
    uint32_t first = lf_commit_draft(&p->topology, draft);
    if (!has_new_vertices)
        return;
    for (uint32_t l = 0; face->region.wraps && l < face->desc->loop_count; l++)
        face->region.wraps[l].model_vertex =
            lf_committed_vertex(face->region.wraps[l].model_vertex, first);
    for (size_t v = 0; face->base.winding && v < face->base.vertices.count; v++) {
        uint32_t *vertex = &face->base.vertices.at[v].model_vertex;
        *vertex = lf_committed_vertex(*vertex, first);
    }
}

/* ---- Waves ---- */

typedef struct wave {
    lf_preparation *p;
    const lf_work *work;
    uint32_t count;
    lf_face *faces[MOST_IN_WAVE];
    lf_face *by_cost[MOST_IN_WAVE]; /* the same, the slowest kinds first */
} wave;

static void work_in_draft(void *data, uint32_t index)
{
    const wave *w = data;
    lf_face *face = w->by_cost[index];
    lf_topology *draft = &w->p->workspaces[face->number].draft;
    draft->model_size = w->p->topology.model_size;
    draft->origin = w->p->topology.origin;
    face->topology = draft;
    try_work(w->p, face, w->work);
}

/* Takes a face's edges for this wave, unless another face has one. */
static bool claim(const lf_face *face, uint32_t number)
{
    for (size_t u = 0; u < face->region.uses.count; u++)
        if (face->region.uses.at[u].edge->wave == number)
            return false;
    for (size_t u = 0; u < face->region.uses.count; u++)
        face->region.uses.at[u].edge->wave = number;
    return true;
}

/* Fills a wave from the queue's front. Those that it passes over stay there. Gives the new front.
 */
static uint32_t fill(wave *w, uint32_t front, uint32_t end)
{
    lf_preparation *p = w->p;
    uint32_t passed[MOST_PASSED_OVER], passed_count = 0, number = ++p->waves;
    for (w->count = 0; front < end && w->count < MOST_IN_WAVE && passed_count < MOST_PASSED_OVER;
         front++) {
        lf_face *face = &p->faces[p->queue[front]];
        if (!w->work->may_cut || !w->work->may_cut(face) || claim(face, number))
            w->faces[w->count++] = face;
        else
            passed[passed_count++] = face->number;
    }
    front -= passed_count;
    memcpy(p->queue + front, passed, passed_count * sizeof *passed);
    return front;
}

static void order_by_cost(wave *w)
{
    enum { MANY_USES = 16 };
    uint32_t slow = 0, quick = w->count;
    for (uint32_t i = 0; i < w->count; i++) {
        lf_face *face = w->faces[i];
        bool is_slow =
            face->desc->surface.kind == LOFT_SURFACE_NURBS || face->region.uses.count > MANY_USES;
        w->by_cost[is_slow ? slow++ : --quick] = face;
    }
}

static void run_wave(wave *w)
{
    lf_preparation *p = w->p;
    order_by_cost(w);
    lf_pool_run(p->pool, work_in_draft, w, w->count);
    for (uint32_t i = 0; i < w->count; i++) {
        raise_if_failed(p, w->faces[i]);
        commit(p, w->faces[i]);
    }
    for (uint32_t i = 0; i < w->count; i++)
        if (p->workspaces[w->faces[i]->number].outcome == LF_WAIT)
            lf_run_alone(p, w->faces[i], w->work);
}

void lf_run_waves(lf_preparation *p, const lf_work *work)
{
    uint32_t end = 0;
    for (uint32_t f = 0; f < p->desc->count; f++)
        if (!lf_is_left_out(&p->faces[f]) && (!work->is_due || work->is_due(&p->faces[f])))
            p->queue[end++] = f;
    p->queued = end;
    wave w;
    w.p = p;
    w.work = work;
    double start = p->done;
    for (uint32_t front = 0; front < end;) {
        front = fill(&w, front, end);
        run_wave(&w);
        lf_report_progress(p, start + (work->done - start) * front / end);
    }
}
