/* Records what happens to one face, and replays it. */
#include "debug/dump.h"

#include "trim/cell.h"

static uint32_t count_trims(const loft_face *face)
{
    uint32_t count = 0;
    for (uint32_t l = 0; l < face->loop_count; l++)
        count += face->loops[l].count;
    return count;
}

/* For each trim of a face that has been read: its edge, or NULL if the host gave none. */
static lf_edge **edges_of_trims(const lf_face *face)
{
    lf_edge **edges = lf_arena_alloc(face->arena, count_trims(face->desc), sizeof(lf_edge *));
    lf_edge **next = edges;
    for (uint32_t l = 0; l < face->desc->loop_count; l++) {
        const loft_loop *loop = &face->desc->loops[l];
        for (uint32_t k = 0; k < loop->count; k++)
            *next++ =
                loop->trims[k].edge ? lf_find_host_edge(face->topology, loop->trims[k].edge) : NULL;
    }
    return edges;
}

/* FNV-1a. */
static uint64_t digest_bytes(uint64_t digest, const void *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++)
        digest = (digest ^ ((const unsigned char *)bytes)[i]) * 0x100000001B3U;
    return digest;
}

static outcome outcome_of(const lf_face *face)
{
    if (lf_is_left_out(face))
        return (outcome){.error = face->error,
                         .digest = digest_bytes(1, face->error, strlen(face->error))};
    outcome result = {.cells = face->base.cells.count, .digest = 1};
    for (size_t i = 0; i < face->base.cells.count; i++) {
        const lf_cell *cell = &face->base.cells.at[i];
        result.digest = digest_bytes(result.digest, cell->corners, sizeof cell->corners);
        result.digest =
            digest_bytes(result.digest, cell->fold_rates.least, sizeof cell->fold_rates.least);
    }
    return result;
}

/* ---- Recording ---- */

typedef struct recorder {
    lf_arena *arena;
    uint32_t number;
    dump dump;
    outcome result;
    bool running;    /* a stage has begun and not ended, as when it must wait */
    lf_edge **edges; /* of each trim */
    lf_edge *seen;   /* a copy of each, as the face last left it */
} recorder;

static void note_changes(recorder *r, dump_step *step, uint32_t trim)
{
    const lf_edge *edge = r->edges[trim], *seen = &r->seen[trim];
    for (size_t k = 1; k + 1 < edge->cuts.count; k++) {
        double t = edge->cuts.at[k].t;
        if (!seen->cuts.count || seen->cuts.at[lf_cut_before(seen, t)].t != t)
            LF_PUSH(r->arena, step->cuts, (foreign_cut){trim, t});
    }
    if (step->stage == LF_CUT_AT_TURNS && edge->cut_at_turns)
        LF_PUSH(r->arena, step->cut_at_turns, trim);
}

static void before_stage(void *user, const lf_preparation *p, const lf_face *face, lf_stage stage)
{
    recorder *r = user;
    if (p->first_face + face->number != r->number)
        return;
    r->dump.steps.count -= r->running;
    r->running = true;
    dump_step step = {.stage = stage};
    for (uint32_t trim = 0, trims = r->edges ? count_trims(face->desc) : 0; trim < trims; trim++)
        if (r->edges[trim])
            note_changes(r, &step, trim);
    LF_PUSH(r->arena, r->dump.steps, step);
    r->dump.model_size = p->topology.model_size;
}

static void after_stage(void *user, const lf_preparation *p, const lf_face *face, lf_stage stage)
{
    recorder *r = user;
    if (p->first_face + face->number != r->number)
        return;
    r->running = false;
    r->result = outcome_of(face);
    if (lf_is_left_out(face)) {
        r->result.error = lf_arena_copy(r->arena, face->error, strlen(face->error) + 1, 1);
        return;
    }
    uint32_t trims = count_trims(face->desc);
    if (stage == LF_READ_LOOPS) { /* which cuts nothing, so all the cuts so far are foreign */
        r->edges = edges_of_trims(face);
        r->seen = lf_arena_alloc(r->arena, trims, sizeof *r->seen);
        return;
    }
    for (uint32_t trim = 0; trim < trims; trim++) {
        const lf_edge *edge = r->edges[trim];
        if (!edge)
            continue;
        r->seen[trim] = *edge;
        r->seen[trim].cuts.at =
            lf_arena_copy(r->arena, edge->cuts.at, edge->cuts.count, sizeof(lf_cut));
    }
}

dump record_face(lf_arena *arena, const loft_faces_desc *desc, uint32_t number, outcome *result)
{
    if (number >= desc->count)
        lf_raise(arena, LOFT_ERROR_ARGUMENT, "there is no face %u among %u", number, desc->count);
    recorder r = {.arena = arena, .number = number, .dump.face = desc->faces[number]};
    lf_prepared_faces prepared;
    if (lf_prepare_faces(arena, desc,
                         &(lf_prepare_options){.observer = {before_stage, after_stage, &r}},
                         &prepared) != LOFT_OK)
        lf_raise_again(arena);
    *result = r.result;
    return r.dump;
}

/* ---- Replaying ---- */

typedef struct replay {
    const dump *dump;
    lf_preparation p;
    lf_edge **edges;
    outcome result;
} replay;

static lf_edge *edge_of_trim(const replay *r, uint32_t trim)
{
    if (!r->edges || trim >= count_trims(&r->dump->face) || !r->edges[trim])
        lf_raise(r->p.arena, LOFT_ERROR_FORMAT, "a step names trim %u, which has no edge", trim);
    return r->edges[trim];
}

static void repeat_cut(replay *r, foreign_cut cut)
{
    lf_edge *edge = edge_of_trim(r, cut.trim);
    if (!(cut.t > 0 && cut.t < 1))
        lf_raise(r->p.arena, LOFT_ERROR_FORMAT, "a cut is at %g, which is not within its edge",
                 cut.t);
    if (edge->cuts.at[lf_cut_before(edge, cut.t)].t == cut.t) /* a seam has two trims */
        return;
    uint32_t vertex = edge->path
                          ? lf_new_model_vertex(&r->p.topology, lf_path_point(edge->path, cut.t))
                          : edge->cuts.at[0].model_vertex;
    lf_add_cut(&r->p.topology, edge, cut.t, vertex);
}

/* A face takes its stages in order, but may be sent back to triangulating until it is joined. */
static bool can_run(const lf_face *face, lf_stage stage)
{
    if (stage == LF_TRIANGULATE)
        return face->stage >= LF_TRIANGULATE && face->stage <= LF_JOIN_LOOSE_PIECES;
    return stage == face->stage && (stage < LF_TRIANGULATE || lf_is_triangulated(face));
}

static void run_steps(void *data)
{
    replay *r = data;
    lf_begin_preparation(&r->p);
    r->p.topology.model_size = r->dump->model_size;
    lf_face *face = r->p.faces;
    for (size_t i = 0; i < r->dump->steps.count && !lf_is_left_out(face); i++) {
        const dump_step *step = &r->dump->steps.at[i];
        for (size_t k = 0; k < step->cuts.count; k++)
            repeat_cut(r, step->cuts.at[k]);
        for (size_t k = 0; k < step->cut_at_turns.count; k++)
            edge_of_trim(r, step->cut_at_turns.at[k])->cut_at_turns = true;
        if (!can_run(face, step->stage))
            lf_raise(r->p.arena, LOFT_ERROR_FORMAT, "the face is not ready for step %zu, %s", i + 1,
                     lf_stage_name(step->stage));
        face->stage = step->stage;
        lf_run_stage(&r->p, face);
        if (step->stage == LF_READ_LOOPS && !lf_is_left_out(face))
            r->edges = edges_of_trims(face);
    }
    r->result = outcome_of(face);
}

outcome replay_face(lf_arena *arena, const dump *d, lf_observer observer)
{
    const loft_faces_desc desc = {.count = 1, .faces = &d->face};
    replay r = {.dump = d, .p = {.arena = arena, .desc = &desc, .observer = observer}};
    loft_status status = lf_arena_try(arena, run_steps, &r);
    if (r.p.faces)
        lf_arena_free(&r.p.faces->scratch);
    if (status != LOFT_OK)
        lf_raise_again(arena);
    return r.result;
}
