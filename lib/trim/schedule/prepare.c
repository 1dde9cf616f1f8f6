/* Takes all the faces through the stages of stages.h. Start at run_all_stages(). */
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

/* ---- Work on the model ---- */

typedef struct job {
    lf_preparation p;
    lf_arena *arena; /* of the prepared faces */
    lf_prepared_faces *prepared;
    loft_status status;
} job;

/* Makes a face's edges, and numbers those that are new. A bad edge is met again when the loops are
 * read, and is reported then. */
static void number_edges(job *j, lf_face *face)
{
    const loft_face *desc = face->desc;
    lf_topology *model = &j->p.topology;
    lf_trim_curves *curves = face->trims.at;
    for (uint32_t l = 0; l < desc->loop_count; l++) {
        for (uint32_t k = 0; k < desc->loops[l].count; k++, curves++) {
            const loft_edge *given = desc->loops[l].trims[k].edge;
            if (given && lf_add_host_edge(model, given, curves->edge_path, NULL) != LOFT_OK)
                return;
            uint32_t *number = given ? &lf_find_host_edge(model, given)->number : &curves->number;
            if (*number != LF_NONE)
                continue;
            *number = (uint32_t)j->prepared->edges.count;
            LF_PUSH(j->arena, j->prepared->edges, (loft_edge_source){face->number, l, k});
        }
    }
}

/* Sets the model's size, and the origin. */
static void measure_model(lf_preparation *p)
{
    lf_topology *topology = &p->topology;
    double largest_face = 0;
    for (uint32_t f = 0; f < p->desc->count; f++)
        if (!lf_is_left_out(&p->faces[f]))
            largest_face = lf_max(largest_face, p->faces[f].region.size);

    lf_box box = LF_EMPTY_BOX;
    for (size_t v = 0; v < topology->vertices.count; v++)
        lf_box_add(&box, topology->vertices.at[v].at);
    if (topology->vertices.count) /* a sphere's few vertices say little of its size */
        lf_box_add(&box, lf_add(box.low, lf_scale((lf_vec){1, 1, 1}, largest_face / 2)));
    topology->model_size = lf_box_diagonal(box);
    topology->origin = p->desc->origin ? lf_vec_of(p->desc->origin) : lf_choose_origin(box);
}

/* A face that cuts an edge sends its neighbours back, so this repeats until none has. */
static loft_status run_until_settled(lf_preparation *p, lf_work work)
{
    const double first_share = 0.8; /* of what is left of the work, for the sake of progress */
    const double end = work.done;
    do {
        work.done = p->done + first_share * (end - p->done);
        LF_TRY(lf_run_waves(p, &work));
    } while (p->queued);
    return LOFT_OK;
}

static void run_on_each_alone(lf_preparation *p, lf_stage stage)
{
    for (uint32_t f = 0; f < p->desc->count; f++)
        lf_run_alone(p, &p->faces[f], &(lf_work){.run = advance, .goal = stage});
}

/* The last number of each work is about the share of the time that has passed after it. */
static loft_status run_all_stages(job *j)
{
    lf_preparation *p = &j->p;
    lf_begin_preparation(p);
    lf_open_workspaces(p);
    LF_TRY(lf_report_progress(p, 0));

    LF_TRY(lf_run_waves(p, &(lf_work){.run = read_trims_ahead, .done = 0.05}));
    for (uint32_t f = 0; f < p->desc->count; f++)
        if (p->faces[f].trims.at)
            number_edges(j, &p->faces[f]);
    LF_TRY(lf_run_waves(p, &(lf_work){advance, LF_READ_LOOPS, .done = 0.12}));
    LF_TRY(lf_run_waves(p, &(lf_work){advance, LF_CLOSE_BOUNDARY, NULL, may_be_cut_open, 0.13}));
    measure_model(p);

    LF_TRY(lf_run_waves(p, &(lf_work){advance, LF_LAY_LATTICE, .done = 0.18}));
    LF_TRY(lf_run_waves(p, &(lf_work){advance, LF_CUT_AT_LATTICE, NULL, has_inner_lines, 0.22}));
    LF_TRY(lf_run_waves(p, &(lf_work){advance, LF_CUT_AT_TURNS, NULL, always, 0.28}));
    LF_TRY(run_until_settled(p, (lf_work){triangulate, LF_TRIANGULATE, is_stale, always, 0.5}));

    const lf_work cells = {form_cells, LF_ZIP, lacks_cells, always, 0.85};
    LF_TRY(run_until_settled(p, cells));
    bool disagree = lf_any_faces_disagree(p->faces, p->desc->count);
    if (disagree && lf_trust_given_directions(p->arena, p->faces, p->desc->count))
        LF_TRY(run_until_settled(p, cells));
    run_on_each_alone(p, LF_JOIN_LOOSE_PIECES);
    for (uint32_t f = 0; f < p->desc->count; f++)
        disagree |= p->faces[f].base.has_loose_pieces;
    if (disagree)
        lf_orient_faces(p->arena, p->faces, p->desc->count);

    run_on_each_alone(p, LF_CLAIM_EDGES);
    LF_TRY(lf_run_waves(p, &(lf_work){write_records, LF_WRITE_RECORDS, .done = 0.95}));
    LF_TRY(lf_gather_records(p, j->arena, j->prepared));
    return lf_report_progress(p, 1);
}

static void run_job(void *data)
{
    job *j = data;
    j->status = run_all_stages(j);
}

/* Starting a thread takes as long as preparing a few flat faces, so small models get none. */
static uint32_t useful_threads(const loft_faces_desc *desc)
{
    enum { PLANE_WORK = 1, ANALYTIC_WORK = 4, NURBS_WORK = 16, WORK_A_THREAD = 16 };
    uint64_t work = 0;
    for (uint32_t f = 0; f < desc->count; f++) {
        loft_surface_kind kind = desc->faces[f].surface.kind;
        if (kind == LOFT_SURFACE_PLANE)
            work += PLANE_WORK;
        else
            work += kind == LOFT_SURFACE_NURBS ? NURBS_WORK : ANALYTIC_WORK;
    }
    return (uint32_t)(work / WORK_A_THREAD);
}

loft_status lf_prepare_faces(lf_arena *arena, const loft_faces_desc *desc,
                             const lf_prepare_options *options, lf_prepared_faces *prepared)
{
    lf_arena scratch = {.heap = arena->heap};
    lf_pool pool;
    lf_pool_open(&pool, options->tasks, options->parallel ? useful_threads(desc) : 1);
    *prepared = (lf_prepared_faces){.faces = desc->count};
    job j = {.p = {.arena = &scratch, .desc = desc, .options = *options, .pool = &pool},
             .arena = arena,
             .prepared = prepared};
    loft_status jumped = lf_arena_try(&scratch, run_job, &j);
    lf_close_workspaces(&j.p);
    lf_pool_close(&pool);
    lf_arena_free(&scratch);
    return jumped != LOFT_OK ? jumped : j.status;
}
