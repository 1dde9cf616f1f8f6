/* Creates sets of trimmed faces, changes their parts, and answers questions about them. */
#include "tess/sets/face_set.h"
#include "tess/sets/instances.h"
#include "tess/sets/prepared_faces.h"
#include "trim/schedule/prepare.h"

#include <loft/parts.h>
#include <stdio.h>

/* ---- Editing ---- */

static void log_text(const loft_patches *set, uint32_t face, loft_log_level level, const char *lead,
                     const char *text)
{
    char message[600];
    if (!text)
        return;
    snprintf(message, sizeof message, "face %u %s%s", face, lead, text);
    lf_log(&set->context->device, level, message);
}

static void take_in_body(loft_patches *set, const lf_body *body, uint32_t first_face)
{
    set->nets.count += body->spans;
    set->nets.most_points = LF_MAX(set->nets.most_points, body->most_points);
    lf_box_include(&set->box, body->box);
    for (uint32_t f = 0; f < body->faces; f++) {
        const lf_face_facts *facts = &body->facts[f];
        log_text(set, first_face + f, LOFT_LOG_WARNING,
                 "is left out: ", lf_body_text(body, facts->error));
        log_text(set, first_face + f, LOFT_LOG_DEBUG,
                 "has a note: ", lf_body_text(body, facts->note));
    }
}

/* What goes with the faces that an edit removes. */
typedef struct loss {
    uint32_t spans;
    lf_box box;
} loss;

static loss loss_of(const lf_store *store, uint32_t first, uint32_t count)
{
    loss lost = {0, LF_EMPTY_BOX};
    const lf_body_list *bodies = &store->by[LF_OF_FACES];
    for (size_t k = lf_first_body_from(store, LF_OF_FACES, first);
         count && k < bodies->count && bodies->at[k]->first[LF_OF_FACES] - first < count; k++) {
        lost.spans += bodies->at[k]->body.spans;
        lf_box_include(&lost.box, bodies->at[k]->body.box);
    }
    return lost;
}

/* Whether a box makes a side of a larger one, which a third does not reach. */
static bool bounds_alone(lf_box box, lf_box all, lf_box other)
{
    for (int k = 0; k < 3; k++) {
        double low = lf_component(all.low, k), high = lf_component(all.high, k);
        if ((lf_component(box.low, k) <= low && lf_component(other.low, k) > low) ||
            (lf_component(box.high, k) >= high && lf_component(other.high, k) < high))
            return true;
    }
    return false;
}

static void describe_after_edit(lf_face_set *own, const lf_store_edit *edit, loss lost,
                                loft_part *part)
{
    loft_patches *set = &own->set;
    const lf_store *store = &own->store;
    set->revision = edit->revision;
    set->surfaces = store->numbers[LF_OF_FACES].end;
    set->nets.count -= lost.spans;
    set->cells.nodes = store->numbers[LF_OF_NODES].end;
    set->cells.rate_slots = store->numbers[LF_OF_SLOTS].end;
    set->cells.has_gaps =
        store->numbers[LF_OF_FACES].gaps.count || store->numbers[LF_OF_NODES].gaps.count;

    *part = (loft_part){.first = edit->first_added[LF_OF_FACES],
                        .first_edge = edit->first_added[LF_OF_EDGES]};
    lf_box added = LF_EMPTY_BOX;
    for (uint32_t b = 0; edit->prepared && b < edit->prepared->body_count; b++) {
        const lf_body *body = &edit->prepared->bodies[b].body;
        take_in_body(set, body, part->first + part->count);
        lf_box_include(&added, body->box);
        part->count += body->faces;
        part->edge_count += body->edges;
    }
    if (!edit->count || !bounds_alone(lost.box, set->box, added))
        return;
    set->box = LF_EMPTY_BOX;
    for (size_t k = 0; k < store->by[LF_OF_FACES].count; k++)
        lf_box_include(&set->box, store->by[LF_OF_FACES].at[k]->body.box);
}

static loft_status edit_parts(loft_patches *set, lf_store_edit edit, loft_part *result)
{
    lf_face_set *own = (lf_face_set *)set;
    if (set->kind != &lf_faces_kind)
        return LF_REFUSE(&set->context->heap.error,
                         "only a set of faces has parts that can change, but the set holds %s",
                         set->kind->contents);
    if (edit.count > set->surfaces || edit.first > set->surfaces - edit.count)
        return LF_REFUSE(&set->context->heap.error, "%u faces from %u on pass the set's %u",
                         edit.count, edit.first, set->surfaces);
    LF_TRY(lf_check_placements_of(set, edit.first, edit.count));
    loss lost = loss_of(&own->store, edit.first, edit.count);
    edit.revision = set->revision + 1;
    LF_TRY(lf_edit_store(&set->context->device, &own->store, &edit));
    loft_part part;
    describe_after_edit(own, &edit, lost, &part);
    lf_follow_edit(set, (lf_edit){edit.first, edit.count}, (lf_edit){part.first, part.count});
    if (result)
        *result = part;
    return LOFT_OK;
}

static loft_status put_part(loft_patches *set, lf_edit removed, bool replaces,
                            const loft_prepared *prepared, loft_part *part)
{
    if (replaces && !removed.count)
        return LF_REFUSE(&set->context->heap.error, "the part to replace has no faces");
    if (!prepared)
        return LF_REFUSE(&set->context->heap.error, "the prepared faces are NULL");
    const lf_store_edit edit = {
        .first = removed.first, .count = removed.count, .prepared = &prepared->faces};
    return edit_parts(set, edit, part);
}

loft_status loft_patches_add_part(loft_patches *patches, const loft_prepared *prepared,
                                  loft_part *part)
{
    if (!patches)
        return LOFT_ERROR_ARGUMENT;
    return LF_CALL(patches->context, put_part(patches, (lf_edit){0}, false, prepared, part));
}

loft_status loft_patches_replace_part(loft_patches *patches, uint32_t first, uint32_t count,
                                      const loft_prepared *prepared, loft_part *part)
{
    if (!patches)
        return LOFT_ERROR_ARGUMENT;
    return LF_CALL(patches->context,
                   put_part(patches, (lf_edit){first, count}, true, prepared, part));
}

loft_status loft_patches_remove_part(loft_patches *patches, uint32_t first, uint32_t count)
{
    if (!patches)
        return LOFT_ERROR_ARGUMENT;
    const lf_store_edit edit = {.first = first, .count = count};
    return LF_CALL(patches->context, edit_parts(patches, edit, NULL));
}

/* ---- Creating ---- */

static loft_status upload(loft_patches *patches, const void *data)
{
    const lf_prepared_faces *prepared = data;
    lf_store *store = &((lf_face_set *)patches)->store;
    store->records = &patches->cells.records;
    store->origin = patches->origin = prepared->origin;
    patches->nets.weights = LOFT_WEIGHTS_PLAIN;
    patches->cells.vertex_group_tasks = patches->context->device.group_size;
    patches->revision = LF_FIRST_REVISION - 1; /* its first edit makes it */
    return edit_parts(patches, (lf_store_edit){.prepared = prepared}, NULL);
}

loft_status loft_patches_create_prepared(loft_context *context, const loft_prepared *prepared,
                                         loft_patches **patches)
{
    return lf_patches_create(context, &lf_faces_kind, upload, prepared ? &prepared->faces : NULL,
                             patches);
}

static loft_status prepare_and_upload(loft_patches *patches, const void *desc)
{
    lf_heap *heap = &patches->context->heap;
    LF_TRY(lf_check_faces(desc, &heap->error));
    lf_arena arena = {.heap = heap};
    lf_prepared_faces prepared;
    /* The context's allocator was promised one thread. */
    const lf_prepare_options options = {.parallel = !heap->allocator.allocate && !heap->budget};
    loft_status status = lf_prepare_faces(&arena, desc, &options, &prepared);
    if (status == LOFT_OK)
        status = upload(patches, &prepared);
    lf_arena_free(&arena);
    return status;
}

loft_status loft_patches_create_faces(loft_context *context, const loft_faces_desc *desc,
                                      loft_patches **patches)
{
    return lf_patches_create(context, &lf_faces_kind, prepare_and_upload, desc, patches);
}

/* ---- Questions ---- */

/* NULL for a set of another kind too. */
static const lf_stored_body *body_with(const loft_patches *patches, lf_space space, uint32_t number)
{
    if (!patches || patches->kind != &lf_faces_kind)
        return NULL;
    return lf_body_with(&((const lf_face_set *)patches)->store, space, number);
}

bool loft_patches_find_edge(const loft_patches *patches, uint32_t edge, loft_edge_source *source)
{
    const lf_stored_body *stored = body_with(patches, LF_OF_EDGES, edge);
    if (!stored || !source)
        return false;
    *source = stored->body.edge_list[edge - stored->first[LF_OF_EDGES]].source;
    source->face += stored->first[LF_OF_FACES];
    return true;
}

static const lf_face_facts *facts_of(const lf_stored_body *stored, uint32_t face)
{
    return &stored->body.facts[face - stored->first[LF_OF_FACES]];
}

bool loft_patches_describe_edge(const loft_patches *patches, uint32_t edge, loft_edge_info *info)
{
    const lf_stored_body *stored = body_with(patches, LF_OF_EDGES, edge);
    if (!stored || !info)
        return false;
    const lf_edge_facts *facts = &stored->body.edge_list[edge - stored->first[LF_OF_EDGES]];
    *info = (loft_edge_info){(loft_edge_kind)facts->kind, (loft_curve_kind)facts->curve,
                             facts->length, .radius = facts->radius};
    lf_vec_store(facts->ends[0], info->ends[0]);
    lf_vec_store(facts->ends[1], info->ends[1]);
    lf_vec_store(facts->centre, info->centre);
    return true;
}

bool loft_patches_describe_face(const loft_patches *patches, uint32_t face, loft_face_info *info)
{
    const lf_stored_body *stored = body_with(patches, LF_OF_FACES, face);
    const lf_face_shape *shape = stored ? &facts_of(stored, face)->shape : NULL;
    if (!shape || shape->shell == LF_NONE || !info)
        return false;
    *info = (loft_face_info){.kind = (loft_surface_kind)shape->kind,
                             .shell = stored->first[LF_OF_FACES] + shape->shell,
                             .closed = shape->closed,
                             .radius = shape->radius,
                             .minor = shape->minor,
                             .angle = shape->angle};
    lf_vec_store(shape->origin, info->origin);
    lf_vec_store(shape->axis, info->axis);
    return true;
}

const char *loft_patches_face_error(const loft_patches *patches, uint32_t face)
{
    const lf_stored_body *stored = body_with(patches, LF_OF_FACES, face);
    if (stored)
        return lf_body_text(&stored->body, facts_of(stored, face)->error);
    bool in_gap = patches && patches->kind == &lf_faces_kind && face < patches->surfaces;
    return in_gap ? "it was removed" : NULL;
}

const char *loft_patches_face_note(const loft_patches *patches, uint32_t face)
{
    const lf_stored_body *stored = body_with(patches, LF_OF_FACES, face);
    return stored ? lf_body_text(&stored->body, facts_of(stored, face)->note) : NULL;
}
