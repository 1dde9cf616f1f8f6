/* Takes all the faces through the steps of face.h. */
#include "trim/prepare.h"

#include "trim/cell.h"
#include "trim/triangulate.h"
#include "trim/write.h"

typedef struct preparation {
    lf_arena *arena;
    const loft_faces_desc *desc;
    lf_prepared_faces *base;
    lf_topology model;
    lf_face *faces;

    void (*step)(struct preparation *p, lf_face *face);
    lf_face *face;
    bool changed;
} preparation;

static void run_step(void *data)
{
    preparation *p = data;
    p->face->scratch.exit = p->arena->exit;
    p->step(p, p->face);
}

/* A face that fails is marked and left out. Only want of memory stops the others. */
static void try_step(preparation *p, lf_face *face)
{
    if (face->error)
        return;
    p->face = face;
    loft_status status = lf_arena_try(p->arena, run_step, p);
    if (status == LOFT_ERROR_MEMORY)
        lf_raise_again(p->arena);
    if (status != LOFT_OK) {
        const char *message = p->arena->heap->error.message;
        face->error = lf_arena_copy(p->arena, message, strlen(message) + 1, 1);
    }
}

static void for_each_face(preparation *p, void (*step)(preparation *p, lf_face *face))
{
    p->step = step;
    for (uint32_t f = 0; f < p->desc->count; f++)
        try_step(p, &p->faces[f]);
}

/* A face that cuts an edge sends its neighbours back to be triangulated. */
static void until_settled(preparation *p, void (*step)(preparation *p, lf_face *face))
{
    do {
        p->changed = false;
        for_each_face(p, step);
    } while (p->changed);
}

static void read_step(preparation *p, lf_face *face)
{
    lf_read_face(face);
    p->model.size = fmax(p->model.size, face->size);
}

static void survey_step(preparation *p, lf_face *face)
{
    (void)p;
    lf_survey_face(face);
    lf_arena_free(&face->scratch);
    lf_cut_at_lattice(face);
}

static void divide_step(preparation *p, lf_face *face)
{
    (void)p;
    lf_cut_at_turns(face);
}

static void triangulate_step(preparation *p, lf_face *face)
{
    while (!lf_face_is_current(face)) {
        p->changed = true;
        lf_triangulate_face(face);
    }
}

static void form_step(preparation *p, lf_face *face)
{
    triangulate_step(p, face);
    while (!face->cells.count) {
        lf_form_cells(face);
        if (lf_refine_cells(face)) {
            face->inside = NULL;
            triangulate_step(p, face);
        }
    }
}

static void write_step(preparation *p, lf_face *face)
{
    lf_write_cells(p->base, face, (uint32_t)(face - p->faces));
}

static void write_faces(preparation *p)
{
    lf_prepared_faces *base = p->base;
    size_t count = p->desc->count, pieces = 0, cells = 0;
    base->cell_start = lf_arena_alloc(p->arena, 2 * (count + 1), sizeof *base->cell_start);
    base->side_start = base->cell_start + count + 1;
    base->errors = lf_arena_alloc(p->arena, count, sizeof *base->errors);
    for (const lf_face *face = p->faces; face < p->faces + count; face++) {
        pieces += face->pieces.count;
        cells += face->cells.count;
    }
    /* About the room that is needed, so that the large arrays seldom move. */
    base->cells.capacity = base->measures.capacity = cells;
    base->sides.capacity = (7 * cells / 2 + pieces) / 2;
    base->nodes.capacity = pieces + cells / 3;
    base->cells.at = lf_arena_alloc(p->arena, base->cells.capacity, sizeof(lf_cell_record));
    base->measures.at = lf_arena_alloc(p->arena, base->measures.capacity, sizeof(lf_face_measure));
    base->sides.at = lf_arena_alloc(p->arena, base->sides.capacity, sizeof(lf_side_record));
    base->nodes.at = lf_arena_alloc(p->arena, base->nodes.capacity, sizeof(lf_node_record));

    p->step = write_step;
    for (size_t f = 0; f < count; f++) {
        try_step(p, &p->faces[f]);
        lf_arena_free(&p->faces[f].scratch);
        base->errors[f] = p->faces[f].error;
        base->cell_start[f + 1] = (uint32_t)base->cells.count;
        base->side_start[f + 1] = (uint32_t)base->sides.count;
    }
}

static void prepare(void *data)
{
    preparation *p = data;
    p->faces = lf_arena_alloc(p->arena, p->desc->count, sizeof *p->faces);
    for (uint32_t f = 0; f < p->desc->count; f++)
        p->faces[f] = (lf_face){
            .model = &p->model, .desc = &p->desc->faces[f], .scratch.heap = p->arena->heap};
    for_each_face(p, read_step);

    lf_box box = LF_EMPTY_BOX;
    for (size_t c = 0; c < p->model.corners.count; c++)
        lf_box_add(&box, p->model.corners.at[c].at);
    if (p->model.corners.count) /* a sphere's few corners say little of its size */
        lf_box_add(&box, lf_add(box.low, lf_scale((lf_vec){1, 1, 1}, p->model.size / 2)));
    p->model.size = lf_box_diagonal(box);
    p->base->origin = p->desc->origin ? lf_vec_of(p->desc->origin) : lf_choose_origin(box);

    for_each_face(p, survey_step);
    for_each_face(p, divide_step);
    until_settled(p, triangulate_step);
    until_settled(p, form_step);
    write_faces(p);
    lf_settle_rates(p->base);
}

loft_status lf_prepare_faces(lf_arena *arena, const loft_faces_desc *desc, lf_prepared_faces *base)
{
    *base = (lf_prepared_faces){.box = LF_EMPTY_BOX};
    preparation p = {.arena = arena, .desc = desc, .base = base, .model.arena = arena};
    loft_status status = lf_arena_try(arena, prepare, &p);
    for (uint32_t f = 0; p.faces && f < desc->count; f++)
        lf_arena_free(&p.faces[f].scratch);
    return status;
}
