/* Takes all the faces through the stages of stages.h. Start at run_all_stages(). */
#include "trim/gather.h"
#include "trim/orient.h"
#include "trim/waves.h"

/* ---- Work on one face ---- */

static void call_read_trims(void *face)
{
    lf_read_trims(face);
}

/* A bad trim is met again when the loops are read, and is reported then. */
static void read_trims_ahead(lf_preparation *p, lf_face *face, lf_stage goal)
{
    (void)p;
    (void)goal;
    if (lf_arena_try(face->arena, call_read_trims, face) == LOFT_ERROR_MEMORY)
        lf_raise_again(face->arena);
}

/* Runs the stages up to a goal. A face that gets a new method in one starts again. */
static void advance(lf_preparation *p, lf_face *face, lf_stage goal)
{
    while (!face->error && face->next_stage <= (int)goal) {
        lf_run_stage(p, face, (lf_stage)face->next_stage);
        if (!face->restarted && !face->topology->needs_turn)
            face->next_stage++;
        if (lf_must_stop(face))
            return;
    }
}

static bool is_stale(const lf_face *face)
{
    return !lf_is_triangulated(face);
}

static void triangulate(lf_preparation *p, lf_face *face, lf_stage goal)
{
    if (is_stale(face)) {
        face->next_stage = LF_MIN(face->next_stage, (int)goal);
        advance(p, face, goal);
    }
}

static bool lacks_cells(const lf_face *face)
{
    return is_stale(face) || !face->has_cells || face->next_stage == LF_ZIP;
}

/* Cells depend on which vertices are merged. So a face with merges in its draft stops, and goes on
 * in a later wave. */
static void form_cells(lf_preparation *p, lf_face *face, lf_stage goal)
{
    (void)goal;
    while (!face->error && lacks_cells(face)) {
        triangulate(p, face, LF_TRIANGULATE);
        if (lf_must_stop(face) || face->topology->merges.count)
            return;
        if (face->next_stage != LF_ZIP) {
            lf_run_stage(p, face, LF_FORM_CELLS);
            lf_run_stage(p, face, LF_REFINE);
        }
        if (!is_stale(face))
            lf_run_stage(p, face, LF_ZIP);
        face->next_stage = face->topology->needs_turn ? LF_ZIP : LF_FORM_CELLS;
        if (face->topology->needs_turn)
            return;
    }
}

static bool always(const lf_face *face)
{
    (void)face;
    return true;
}

static bool may_be_cut_open(const lf_face *face)
{
    return face->surface.period[0] > 0 || face->surface.period[1] > 0;
}

static bool has_inner_lines(const lf_face *face)
{
    return face->lattice[0].count > 2 || face->lattice[1].count > 2;
}

static void write_records(lf_preparation *p, lf_face *face, lf_stage goal)
{
    lf_run_stage(p, face, goal);
    lf_arena_free(&face->scratch);
}

/* ---- Work on the model ---- */

typedef struct edge_numbering {
    lf_preparation *p;
    lf_face *face;
    lf_arena *arena; /* of the prepared faces */
    lf_prepared_faces *prepared;
} edge_numbering;

/* Makes a face's edges, and numbers those that are new. */
static void number_edges(void *data)
{
    const edge_numbering *n = data;
    const loft_face *desc = n->face->desc;
    lf_trim_curves *curves = n->face->trims;
    for (uint32_t l = 0; l < desc->loop_count; l++) {
        for (uint32_t k = 0; k < desc->loops[l].count; k++, curves++) {
            const loft_edge *given = desc->loops[l].trims[k].edge;
            uint32_t *number = &curves->number;
            if (given)
                number = &lf_host_edge(&n->p->topology, given, curves->edge_path)->number;
            if (*number != LF_NONE)
                continue;
            *number = (uint32_t)n->prepared->edges.count;
            LF_PUSH(n->arena, n->prepared->edges, (loft_edge_source){n->face->number, l, k});
        }
    }
}

/* Sets the model's size, and the origin. */
static void measure_model(lf_preparation *p)
{
    lf_topology *topology = &p->topology;
    double largest_face = 0;
    for (uint32_t f = 0; f < p->desc->count; f++)
        if (!p->faces[f].error)
            largest_face = lf_max(largest_face, p->faces[f].size);

    lf_box box = LF_EMPTY_BOX;
    for (size_t v = 0; v < topology->vertices.count; v++)
        lf_box_add(&box, topology->vertices.at[v].at);
    if (topology->vertices.count) /* a sphere's few vertices say little of its size */
        lf_box_add(&box, lf_add(box.low, lf_scale((lf_vec){1, 1, 1}, largest_face / 2)));
    topology->model_size = lf_box_diagonal(box);
    topology->origin = p->desc->origin ? lf_vec_of(p->desc->origin) : lf_choose_origin(box);
}

/* A face that cuts an edge sends its neighbours back, so this repeats until none has. */
static void run_until_settled(lf_preparation *p, lf_work work)
{
    const double first_share = 0.8; /* of what is left of the work, for the sake of progress */
    const double end = work.done;
    do
        work.done = p->done + first_share * (end - p->done);
    while (lf_run_waves(p, &work));
}

static void run_on_each_alone(lf_preparation *p, lf_stage stage)
{
    for (uint32_t f = 0; f < p->desc->count; f++)
        lf_run_alone(p, &p->faces[f], &(lf_work){.run = lf_run_stage, .goal = stage});
}

typedef struct run {
    lf_preparation p;
    lf_arena *arena; /* of the prepared faces */
    lf_prepared_faces *prepared;
} run;

/* The last number of each work is about the share of the time that has passed after it. */
static void run_all_stages(void *data)
{
    run *r = data;
    lf_preparation *p = &r->p;
    lf_begin_preparation(p);
    lf_open_workspaces(p);
    lf_report_progress(p, 0);

    lf_run_waves(p, &(lf_work){.run = read_trims_ahead, .done = 0.05});
    for (uint32_t f = 0; f < p->desc->count; f++) {
        edge_numbering numbering = {p, &p->faces[f], r->arena, r->prepared};
        if (p->faces[f].trims &&
            lf_arena_try(p->arena, number_edges, &numbering) == LOFT_ERROR_MEMORY)
            lf_raise_again(p->arena);
    }
    lf_run_waves(p, &(lf_work){advance, LF_READ_LOOPS, .done = 0.12});
    lf_run_waves(p, &(lf_work){advance, LF_CLOSE_BOUNDARY, NULL, may_be_cut_open, 0.13});
    measure_model(p);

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
        disagree |= p->faces[f].has_loose_pieces;
    if (disagree)
        lf_orient_faces(p->arena, p->faces, p->desc->count);

    run_on_each_alone(p, LF_CLAIM_EDGES);
    lf_run_waves(p, &(lf_work){write_records, LF_WRITE_RECORDS, .done = 0.95});
    lf_gather_records(p, r->arena, r->prepared);
    lf_report_progress(p, 1);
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
    run r = {
        {.arena = &scratch, .desc = desc, .options = *options, .pool = &pool}, arena, prepared};
    loft_status status = lf_arena_try(&scratch, run_all_stages, &r);
    lf_close_workspaces(&r.p);
    lf_pool_close(&pool);
    lf_arena_free(&scratch);
    return status;
}
