/* Takes all the faces through the stages of stages.h. Start at run_all_stages(). */
#include "trim/prepare.h"

#include "trim/orient.h"
#include "trim/write.h"

#include <stdio.h>

typedef struct stage_call {
    lf_preparation *p;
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
                                                   [LF_JOIN_LOOSE_PIECES] = lf_join_loose_pieces};
    const stage_call *call = data;
    call->face->scratch.exit = call->p->arena->exit; /* an error in either arena ends the stage */
    if (call->stage == LF_WRITE_RECORDS)
        lf_write_records(call->face, call->p->prepared);
    else
        functions[call->stage](call->face);
}

static lf_face new_face(lf_preparation *p, uint32_t number)
{
    return (lf_face){.topology = &p->topology,
                     .arena = p->arena,
                     .desc = &p->desc->faces[number],
                     .number = number,
                     .scratch.heap = p->arena->heap};
}

static const char *keep_text(lf_preparation *p, const char *lead, const char *text)
{
    size_t size = strlen(lead) + strlen(text) + 1;
    char *kept = lf_arena_alloc(p->arena, size, 1);
    snprintf(kept, size, "%s%s", lead, text);
    return kept;
}

/* The cuts that the face has made stay, since its neighbours have them. */
static void take_next_method(lf_preparation *p, lf_face *face, const char *why)
{
    lf_method next = (lf_method)(face->method + 1);
    const char *note = face->note;
    if (next != LF_UNOPENED)
        note = keep_text(p,
                         next == LF_PLAIN ? "the plain method meshed it, since "
                                          : "flat triangles span its loops, since ",
                         why);
    lf_arena_free(&face->scratch);
    *face = new_face(p, face->number);
    face->method = next;
    face->note = note;
    face->restarted = true;
}

/* A face that fails is marked, and passes no further stage. Only want of memory stops the others.
 */
void lf_run_stage(lf_preparation *p, lf_face *face, lf_stage stage)
{
    if (face->error)
        return;
    face->restarted = false;
    if (p->observer.before)
        p->observer.before(p->observer.user, p, face, stage);
    loft_status status = lf_arena_try(p->arena, call_stage, &(stage_call){p, face, stage});
    if (status == LOFT_ERROR_MEMORY)
        lf_raise_again(p->arena);
    const char *message = p->arena->heap->error.message;
    lf_method last = lf_has_shared_edge(face) ? LF_FLAT : LF_UNOPENED;
    if (face->gave_up && face->method < last)
        take_next_method(p, face, message);
    else if (status != LOFT_OK)
        face->error = keep_text(p, "", message);
    if (p->observer.after)
        p->observer.after(p->observer.user, p, face, stage);
}

/* Runs a stage. A face that gets a new method in it is brought to the same stage by that. */
static void reach_stage(lf_preparation *p, lf_face *face, lf_stage goal)
{
    for (int stage = (int)goal; stage <= (int)goal;) {
        lf_run_stage(p, face, (lf_stage)stage);
        stage = face->restarted ? LF_READ_LOOPS : stage + 1;
    }
}

static void run_on_each_face(lf_preparation *p, lf_stage stage)
{
    for (uint32_t f = 0; f < p->desc->count; f++)
        lf_run_stage(p, &p->faces[f], stage);
}

void lf_begin_preparation(lf_preparation *p)
{
    *p->prepared = (lf_prepared_faces){.box = LF_EMPTY_BOX};
    p->topology = (lf_topology){.arena = p->arena};
    p->faces = lf_arena_alloc(p->arena, p->desc->count, sizeof *p->faces);
    for (uint32_t f = 0; f < p->desc->count; f++)
        p->faces[f] = new_face(p, f);
}

/* Sets the model's size, and the origin. */
static void measure_model(lf_preparation *p)
{
    lf_topology *topology = &p->topology;
    double largest_face = 0;
    for (uint32_t f = 0; f < p->desc->count; f++)
        if (!p->faces[f].error)
            largest_face = fmax(largest_face, p->faces[f].size);

    lf_box box = LF_EMPTY_BOX;
    for (size_t v = 0; v < topology->vertices.count; v++)
        lf_box_add(&box, topology->vertices.at[v].at);
    if (topology->vertices.count) /* a sphere's few vertices say little of its size */
        lf_box_add(&box, lf_add(box.low, lf_scale((lf_vec){1, 1, 1}, largest_face / 2)));
    topology->model_size = lf_box_diagonal(box);
    p->prepared->origin = p->desc->origin ? lf_vec_of(p->desc->origin) : lf_choose_origin(box);
}

/* Gives whether the face needed it. It may then have cut an edge that a neighbour shares. */
static bool triangulate_if_stale(lf_preparation *p, lf_face *face)
{
    if (face->error || lf_is_triangulated(face))
        return false;
    reach_stage(p, face, LF_TRIANGULATE);
    return true;
}

static bool has_final_cells(const lf_face *face)
{
    return lf_is_triangulated(face) && face->has_cells;
}

static void form_all_cells(lf_preparation *p)
{
    lf_face *const faces = p->faces, *const end = faces + p->desc->count;
    /* Refining and zipping cut edges too, and send back the face itself as well. */
    for (bool again = true; again;) {
        again = false;
        for (lf_face *face = faces; face != end; face++) {
            while (!face->error && !has_final_cells(face)) {
                again |= triangulate_if_stale(p, face);
                lf_run_stage(p, face, LF_FORM_CELLS);
                lf_run_stage(p, face, LF_REFINE);
                if (lf_is_triangulated(face))
                    lf_run_stage(p, face, LF_ZIP);
            }
        }
    }
}

/* The faces' records go into the same arrays, so that their sizes are reserved once. */
static void reserve_records(lf_preparation *p)
{
    lf_prepared_faces *prepared = p->prepared;
    size_t faces = p->desc->count, pieces = 0, cells = 0;
    prepared->cell_start = lf_arena_alloc(p->arena, 2 * (faces + 1), sizeof(uint32_t));
    prepared->side_start = prepared->cell_start + faces + 1;
    prepared->errors = lf_arena_alloc(p->arena, faces, sizeof *prepared->errors);
    prepared->notes = lf_arena_alloc(p->arena, faces, sizeof *prepared->notes);
    for (size_t f = 0; f < faces; f++) {
        pieces += p->faces[f].pieces.count;
        cells += p->faces[f].cells.count;
    }
    /* These are estimates: a cell has about 3.5 sides, and two cells share each but a piece. */
    LF_START_ARRAY(p->arena, prepared->cells, cells);
    LF_START_ARRAY(p->arena, prepared->measures, cells);
    LF_START_ARRAY(p->arena, prepared->sides, (7 * cells / 2 + pieces) / 2);
    LF_START_ARRAY(p->arena, prepared->nodes, pieces + cells / 3);
}

static const char *note_of(const lf_prepared_faces *prepared, const lf_face *face)
{
    if (face->error)
        return NULL;
    if ((face->no_area && face->method != LF_FLAT) || face->first_record == prepared->cells.count)
        return "it has no area";
    if (face->turned_over && !face->note)
        return "it is turned over, to agree with its neighbours";
    return face->note;
}

static void finish_face(lf_prepared_faces *prepared, lf_face *face)
{
    lf_arena_free(&face->scratch);
    prepared->errors[face->number] = face->error;
    prepared->notes[face->number] = note_of(prepared, face);
    prepared->cell_start[face->number + 1] = (uint32_t)prepared->cells.count;
    prepared->side_start[face->number + 1] = (uint32_t)prepared->sides.count;
}

static void run_all_stages(void *data)
{
    lf_preparation *p = data;
    lf_begin_preparation(p);
    lf_face *const faces = p->faces, *const end = faces + p->desc->count;

    for (lf_face *face = faces; face != end; face++) {
        lf_run_stage(p, face, LF_READ_LOOPS);
        reach_stage(p, face, LF_CLOSE_BOUNDARY);
    }
    measure_model(p);

    run_on_each_face(p, LF_LAY_LATTICE);
    run_on_each_face(p, LF_CUT_AT_LATTICE);
    run_on_each_face(p, LF_CUT_AT_TURNS);

    /* A face that cuts an edge sends its neighbours back, so this repeats until none has. */
    for (bool again = true; again;) {
        again = false;
        for (lf_face *face = faces; face != end; face++)
            again |= triangulate_if_stale(p, face);
    }

    form_all_cells(p);
    if (lf_trust_given_directions(p->arena, faces, p->desc->count))
        form_all_cells(p);
    run_on_each_face(p, LF_JOIN_LOOSE_PIECES);
    lf_orient_faces(p->arena, faces, p->desc->count);

    reserve_records(p);
    for (lf_face *face = faces; face != end; face++) {
        lf_run_stage(p, face, LF_WRITE_RECORDS);
        finish_face(p->prepared, face);
    }
    lf_settle_rate_slots(p->prepared);
}

loft_status lf_prepare_faces(lf_arena *arena, const loft_faces_desc *desc,
                             const lf_observer *observer, lf_prepared_faces *prepared)
{
    lf_preparation p = {.arena = arena, .desc = desc, .prepared = prepared};
    if (observer)
        p.observer = *observer;
    loft_status status = lf_arena_try(arena, run_all_stages, &p);
    for (uint32_t f = 0; p.faces && f < desc->count; f++)
        lf_arena_free(&p.faces[f].scratch);
    return status;
}
