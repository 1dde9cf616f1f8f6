/* Runs a face's next stage, and moves the face on by what came of it. */
#include "trim/schedule/preparation.h"

#include <stdio.h>

static lf_outcome (*const stages[LF_STAGE_COUNT])(lf_face *) = {
    [LF_READ_LOOPS] = lf_read_loops,
    [LF_CLOSE_BOUNDARY] = lf_close_boundary,
    [LF_LAY_LATTICE] = lf_lay_lattice,
    [LF_CUT_AT_LATTICE] = lf_cut_at_lattice,
    [LF_CUT_AT_TURNS] = lf_cut_at_turns,
    [LF_TRIANGULATE] = lf_triangulate,
    [LF_FORM_CELLS] = lf_form_cells,
    [LF_REFINE] = lf_refine,
    [LF_ZIP] = lf_zip,
    [LF_JOIN_LOOSE_PIECES] = lf_join_loose_pieces,
    [LF_CLAIM_EDGES] = lf_claim_edges,
    [LF_WRITE_RECORDS] = lf_write_records,
};

void lf_begin_preparation(lf_preparation *p)
{
    p->topology = (lf_topology){.arena = p->arena};
    p->faces = lf_arena_alloc(p->arena, p->desc->count, sizeof *p->faces);
    for (uint32_t f = 0; f < p->desc->count; f++) {
        lf_face *face = &p->faces[f];
        face->topology = &p->topology;
        face->arena = p->arena;
        face->desc = &p->desc->faces[f];
        face->number = f;
        if (face->desc->flags & LOFT_NO_GEOMETRY)
            face->stage = LF_LEFT_OUT;
        face->scratch.heap = p->arena->heap;
    }
}

static const char *keep_text(lf_arena *arena, const char *lead, const char *text)
{
    size_t size = strlen(lead) + strlen(text) + 1;
    char *kept = lf_arena_alloc(arena, size, 1);
    snprintf(kept, size, "%s%s", lead, text);
    return kept;
}

/* The cuts that the face has made stay, since its neighbours have them. */
static void take_next_method(lf_face *face, const char *why)
{
    static const char *const leads[] = {[LF_PLAIN] = "the plain method meshed it, since ",
                                        [LF_FLAT] = "flat triangles span its loops, since "};
    lf_method next = (lf_method)(face->method + 1);
    if (leads[next])
        face->note = keep_text(face->arena, leads[next], why);
    face->method = next;
    face->stage = LF_READ_LOOPS;
    face->region = (lf_region){0};
    face->lattice = (lf_lattice){0};
    face->spent = (lf_spending){0};
    face->known_folds = (lf_known_folds){0};
    lf_arena_free(&face->scratch);
    face->base = (lf_base){0};
}

static lf_outcome call_stage(lf_face *face)
{
    lf_outcome outcome = stages[face->stage](face);
    if (face->bad_cut)
        LF_STEP_OR_LEAVE_OUT(lf_check_boundary_point(lf_reason_of(face), *face->bad_cut));
    if (outcome != LF_NEXT_METHOD)
        return outcome;
    lf_method last = lf_has_shared_edge(face) ? LF_FLAT : LF_UNOPENED;
    return face->method < last ? LF_NEXT_METHOD : LF_LEAVE_OUT;
}

lf_outcome lf_run_stage(lf_preparation *p, lf_face *face)
{
    const lf_observer *observer = &p->observer;
    lf_stage stage = face->stage;
    if (observer->before)
        observer->before(observer->user, p, face, stage);
    lf_outcome outcome = call_stage(face);
    switch (outcome) {
    case LF_DONE:
        face->stage = (lf_stage)(stage + 1);
        break;
    case LF_WAIT:
        return LF_WAIT;
    case LF_NEXT_METHOD:
        take_next_method(face, lf_reason_of(face)->message);
        break;
    case LF_LEAVE_OUT:
        face->stage = LF_LEFT_OUT;
        face->error = keep_text(face->arena, "", lf_reason_of(face)->message);
        break;
    }
    if (observer->after)
        observer->after(observer->user, p, face, stage);
    return outcome;
}
