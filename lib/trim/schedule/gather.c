#include "trim/schedule/gather.h"

#include "trim/schedule/clusters.h"
#include "trim/schedule/dimensions.h"
#include "trim/schedule/face_box.h"

/* ---- Rate slots ---- */

/* The slots of the edges come before those of any face. `first_own` is the face's first. */
static uint32_t body_slot(uint32_t first_own, uint32_t slot)
{
    return slot & LF_OWN_SLOT ? first_own + (slot ^ LF_OWN_SLOT) : slot;
}

/* The slots of one set must have one rate. Its root is the lowest of them. */
static lf_disjoint_sets link_slots(const lf_preparation *p)
{
    lf_disjoint_sets slots = {0};
    size_t count = p->topology.rate_slots + 1; /* a collapsed side names slot 0 */
    for (uint32_t f = 0; f < p->desc->count; f++)
        count += p->faces[f].records.own_slots;
    LF_START_ARRAY(p->arena, slots.parents, count);
    while (slots.parents.count < count)
        lf_add_set(p->arena, &slots);
    uint32_t first_own = p->topology.rate_slots;
    for (uint32_t f = 0; f < p->desc->count; f++) {
        const lf_face_records *records = &p->faces[f].records;
        for (size_t i = 0; i < records->links.count; i++) {
            const uint32_t *linked = records->links.at[i].slots;
            uint32_t a = lf_find_root(&slots, body_slot(first_own, linked[0]));
            uint32_t b = lf_find_root(&slots, body_slot(first_own, linked[1]));
            lf_join_roots(&slots, LF_MIN(a, b), LF_MAX(a, b));
        }
        first_own += records->own_slots;
    }
    return slots;
}

/* Gives all the faces' records the body's slots, and returns how many there are. */
static uint32_t number_slots(const lf_preparation *p)
{
    lf_disjoint_sets slots = link_slots(p);
    uint32_t first_own = p->topology.rate_slots;
    for (uint32_t f = 0; f < p->desc->count; f++) {
        const lf_face_records *records = &p->faces[f].records;
        for (lf_face_measure *m = records->measures.at; m != LF_END(records->measures); m++)
            for (uint32_t *slot = m->cell.rate_slots; slot < m->cell.rate_slots + 4; slot++)
                *slot = lf_find_root(&slots, body_slot(first_own, *slot));
        for (lf_side_record *side = records->sides.at; side != LF_END(records->sides); side++)
            side->rate_slot = lf_find_root(&slots, body_slot(first_own, side->rate_slot));
        first_own += records->own_slots;
    }
    return (uint32_t)slots.parents.count;
}

/* ---- Sizes ---- */

/* It follows request_of() in request.glsl. The suite "estimates" compares them. */
static void add_size_terms(const lf_face_measure *m, lf_size_terms *size)
{
    const float *bend = m->cell.bend, *turn = m->cell.turn;
    size->least += 2 * (double)(ceilf(fmaxf(m->least[0], 1)) * ceilf(fmaxf(m->least[1], 1)));
    size->by_tolerance += (double)(sqrtf(bend[0] * bend[2]) + bend[1]) / 2;
    size->by_root +=
        (double)(sqrtf(bend[0]) * fmaxf(m->least[1], 1) + sqrtf(bend[2]) * fmaxf(m->least[0], 1));
    size->by_square += 2 * (double)(turn[0] * turn[1]);
    size->by_angle += 2 * (double)(turn[0] + turn[1]);
    for (int k = 0; k < 4; k++) {
        size->by_root += (double)sqrtf(m->side_bend[k] / 8);
        size->by_angle += m->side_turn[k];
    }
}

static void count_spans(const lf_spline_list *list, lf_body *body)
{
    for (size_t s = 0; s < list->count; s++) {
        const lf_axis *axis = list->at[s].spline.axis;
        body->spans += (uint32_t)lf_span_count(axis);
        body->most_points = LF_MAX(body->most_points, (uint32_t)lf_span_size(axis));
    }
}

/* ---- What is said of each face ---- */

static const char *note_of(const lf_face *face)
{
    if (lf_is_left_out(face))
        return NULL;
    if ((face->region.no_area && face->method != LF_FLAT) || !face->records.cells.count)
        return "it has no area";
    if (face->turned_over != face->turned_with_shell && !face->note)
        return "it is turned over, to agree with its neighbours";
    return face->note;
}

typedef LF_ARRAY(char) text_list;

static uint32_t add_text(lf_arena *arena, text_list *texts, const char *text)
{
    if (!text)
        return LF_NONE;
    uint32_t start = (uint32_t)texts->count;
    do
        LF_PUSH(arena, *texts, *text);
    while (*text++);
    return start;
}

/* Without its entry, which is not known yet. */
static lf_face_surface surface_of(const lf_face *face)
{
    if (lf_is_left_out(face))
        return (lf_face_surface){.surface = LF_NONE};
    const double *period = face->region.surface.period;
    return (lf_face_surface){
        .surface = face->desc->reversed != face->turned_over ? LF_SURFACE_REVERSED : 0U,
        .period = {(float)period[0], (float)period[1]}};
}

static void describe_faces(const lf_preparation *p, lf_arena *arena, lf_body *body)
{
    text_list texts = {0};
    body->facts = lf_arena_alloc(arena, body->faces, sizeof *body->facts);
    for (uint32_t f = 0; f < body->faces; f++) {
        const lf_face *face = &p->faces[f];
        const lf_face_records *records = &face->records;
        lf_face_facts *facts = &body->facts[f];
        facts->box = lf_box_of_face(face);
        facts->surface = surface_of(face);
        facts->shape = lf_describe_face(face);
        facts->error = add_text(p->arena, &texts, face->error);
        facts->note = add_text(p->arena, &texts, note_of(face));
        if (records->cells.count)
            lf_box_include(&body->box, records->box);
        for (size_t i = 0; i < records->measures.count; i++)
            add_size_terms(&records->measures.at[i], &body->size);
        count_spans(&records->edge_splines, body);
        count_spans(&records->splines, body);
    }
    body->text_bytes = texts.count;
    body->texts = lf_arena_copy(arena, texts.at, texts.count, 1);
}

void lf_gather_records(lf_preparation *p, lf_arena *arena, lf_prepared_body *prepared)
{
    for (lf_face *face = p->faces; face < p->faces + p->desc->count; face++)
        if (lf_is_left_out(face)) /* its neighbours still need the edges that it claimed */
            face->records = (lf_face_records){.edge_splines = face->records.edge_splines};
    lf_body *body = &prepared->body;
    *body = (lf_body){.faces = p->desc->count,
                      .edges = (uint32_t)p->edges.count,
                      .rate_slots = number_slots(p),
                      .box = LF_EMPTY_BOX};
    body->edge_list = lf_describe_edges(p, arena);
    describe_faces(p, arena, body);
    lf_pack_clusters(p, arena, prepared);
}
