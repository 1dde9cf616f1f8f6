#include "trim/schedule/preparation.h"

#include "trim/schedule/edge_kinds.h"
#include "trim/schedule/gather.h"
#include "trim/schedule/orient.h"
#include "trim/schedule/waves.h"

/* ---- Work on one face ---- */

/* A bad trim is met again when the loops are read, and is reported then. */
static lf_outcome read_trims_ahead(lf_preparation *p, lf_face *face, lf_stage goal)
{
    (void)p;
    (void)goal;
    lf_read_trims(face);
    return LF_DONE;
}

/* Runs the stages up to a goal. A new method starts again from the first. That may cut edges which
 * the wave has not claimed, so it is not done in a draft. */
static lf_outcome advance(lf_preparation *p, lf_face *face, lf_stage goal)
{
    while (face->stage <= goal) {
        lf_outcome outcome = lf_run_stage(p, face);
        if (outcome == LF_WAIT || (outcome == LF_NEXT_METHOD && lf_is_draft(face->topology)))
            return LF_WAIT;
    }
    return LF_DONE;
}

/* Its edges have been cut since it was triangulated, by itself or by a neighbour. */
static bool is_stale(const lf_face *face)
{
    return !lf_is_left_out(face) && !lf_is_triangulated(face);
}

static lf_outcome triangulate(lf_preparation *p, lf_face *face, lf_stage goal)
{
    if (is_stale(face))
        face->stage = LF_MIN(face->stage, goal);
    return advance(p, face, goal);
}

static bool lacks_cells(const lf_face *face)
{
    return face->stage <= LF_ZIP || is_stale(face);
}

/* Cells depend on which vertices are merged. So a face with merges in its draft stops, and goes on
 * in a later wave. */
static lf_outcome form_cells(lf_preparation *p, lf_face *face, lf_stage goal)
{
    while (lacks_cells(face)) {
        LF_STEP(triangulate(p, face, LF_TRIANGULATE));
        if (face->topology->merges.count)
            break;
        while (face->stage <= goal && !is_stale(face))
            LF_STEP(advance(p, face, face->stage));
    }
    return LF_DONE;
}

static bool always(const lf_face *face)
{
    (void)face;
    return true;
}

static bool may_be_cut_open(const lf_face *face)
{
    return face->region.surface.period[0] > 0 || face->region.surface.period[1] > 0;
}

static bool has_inner_lines(const lf_face *face)
{
    return face->lattice.lines[0].count > 2 || face->lattice.lines[1].count > 2;
}

static lf_outcome write_records(lf_preparation *p, lf_face *face, lf_stage goal)
{
    lf_outcome outcome = advance(p, face, goal);
    lf_arena_free(&face->scratch);
    return outcome;
}

/* ---- Work on the body ---- */

/* Makes a face's edges, and numbers those that are new. A bad edge is met again when the loops are
 * read, and is reported then. */
static void number_edges(lf_preparation *p, lf_face *face)
{
    const loft_face *desc = face->desc;
    lf_topology *model = &p->topology;
    lf_trim_curves *curves = face->trims.at;
    for (uint32_t l = 0; l < desc->loop_count; l++) {
        for (uint32_t k = 0; k < desc->loops[l].count; k++, curves++) {
            const loft_edge *given = desc->loops[l].trims[k].edge;
            if (given && lf_add_host_edge(model, given, curves->edge_path, NULL) != LOFT_OK)
                return;
            uint32_t *number = given ? &lf_find_host_edge(model, given)->number : &curves->number;
            if (*number != LF_NONE)
                continue;
            *number = (uint32_t)p->edges.count;
            LF_PUSH(p->arena, p->edges, (loft_edge_source){face->number, l, k});
        }
    }
}

static lf_model_extent extent_of(const lf_preparation *p)
{
    lf_model_extent extent = {LF_EMPTY_BOX, 0};
    for (uint32_t f = 0; f < p->desc->count; f++)
        if (!lf_is_left_out(&p->faces[f]))
            extent.largest_face = lf_max(extent.largest_face, p->faces[f].region.size);
    for (size_t v = 0; v < p->topology.vertices.count; v++)
        lf_box_add(&extent.vertices, p->topology.vertices.at[v].at);
    return extent;
}

/* A face that cuts an edge sends its neighbours back, so this repeats until none has. */
static void run_until_settled(lf_preparation *p, lf_work work)
{
    const double first_share = 0.8; /* of what is left of the work, for the sake of progress */
    const double end = work.done;
    do {
        work.done = p->done + first_share * (end - p->done);
        lf_run_waves(p, &work);
    } while (p->queued);
}

static void run_on_each_alone(lf_preparation *p, lf_stage stage)
{
    for (uint32_t f = 0; f < p->desc->count; f++)
        lf_run_alone(p, &p->faces[f], &(lf_work){.run = advance, .goal = stage});
}

/* The last number of each work is about the share of the time that has passed after it. */
lf_model_extent lf_open_body(lf_preparation *p)
{
    lf_begin_preparation(p);
    lf_open_workspaces(p);
    lf_run_waves(p, &(lf_work){.run = read_trims_ahead, .done = 0.05});
    for (uint32_t f = 0; f < p->desc->count; f++)
        if (p->faces[f].trims.at)
            number_edges(p, &p->faces[f]);
    lf_run_waves(p, &(lf_work){advance, LF_READ_LOOPS, .done = 0.12});
    lf_run_waves(p,
                 &(lf_work){advance, LF_CLOSE_BOUNDARY, NULL, may_be_cut_open, LF_OPENING_SHARE});
    return extent_of(p);
}

void lf_finish_body(lf_preparation *p, lf_arena *arena, lf_prepared_body *prepared)
{
    lf_run_waves(p, &(lf_work){advance, LF_LAY_LATTICE, .done = 0.18});
    lf_run_waves(p, &(lf_work){advance, LF_CUT_AT_LATTICE, NULL, has_inner_lines, 0.22});
    lf_run_waves(p, &(lf_work){advance, LF_CUT_AT_TURNS, NULL, always, 0.28});
    run_until_settled(p, (lf_work){triangulate, LF_TRIANGULATE, is_stale, always, 0.5});

    const lf_work cells = {form_cells, LF_ZIP, lacks_cells, always, 0.85};
    run_until_settled(p, cells);
    bool disagree = lf_any_faces_disagree(p->faces, p->desc->count);
    if (disagree && lf_trust_given_directions(p->arena, p->faces, p->desc->count))
        run_until_settled(p, cells);
    run_on_each_alone(p, LF_JOIN_LOOSE_PIECES);
    for (uint32_t f = 0; f < p->desc->count; f++)
        disagree |= p->faces[f].base.has_loose_pieces;
    if (disagree)
        lf_orient_faces(p->arena, p->faces, p->desc->count);
    lf_orient_shells(p->arena, p->faces, p->desc->count);

    run_on_each_alone(p, LF_CLAIM_EDGES);
    lf_classify_edges(p);
    lf_run_waves(p, &(lf_work){write_records, LF_WRITE_RECORDS, .done = 0.95});
    lf_gather_records(p, arena, prepared);
    lf_report_progress(p, 1);
}
