/* Runs one stage on one face, and deals with its failure. */
#include "trim/prepare.h"

#include <stdio.h>

typedef struct stage_call {
    lf_face *face;
    lf_stage stage;
} stage_call;

static void call_stage(void *data)
{
    static void (*const functions[])(lf_face *) = {[LF_READ_LOOPS] = lf_read_loops,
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
                                                   [LF_WRITE_RECORDS] = lf_write_records};
    const stage_call *call = data;
    functions[call->stage](call->face);
}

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
    const char *note = leads[next] ? keep_text(face->arena, leads[next], why) : face->note;
    lf_arena_free(&face->scratch);
    const lf_face old = *face;
    *face = (lf_face){.topology = old.topology,
                      .arena = old.arena,
                      .desc = old.desc,
                      .number = old.number,
                      .note = note,
                      .method = next,
                      .restarted = true,
                      .trims = old.trims,
                      .trim_box = old.trim_box,
                      .scratch.heap = old.scratch.heap};
}

/* A face that fails is marked, and passes no further stage. Only want of memory stops the others.
 */
void lf_run_stage(lf_preparation *p, lf_face *face, lf_stage stage)
{
    const lf_observer *observer = &p->options.observer;
    if (face->error)
        return;
    face->restarted = false;
    if (observer->before)
        observer->before(observer->user, p, face, stage);
    loft_status status = lf_arena_try(face->arena, call_stage, &(stage_call){face, stage});
    if (status == LOFT_ERROR_MEMORY)
        lf_raise_again(face->arena);
    if (face->topology->needs_turn)
        return;
    const char *message = face->arena->heap->error.message;
    if (face->gave_up && face->method < (lf_has_shared_edge(face) ? LF_FLAT : LF_UNOPENED))
        take_next_method(face, message);
    else if (status != LOFT_OK)
        face->error = keep_text(face->arena, "", message);
    if (observer->after)
        observer->after(observer->user, p, face, stage);
}
