/* Patch sets from trimmed faces: what lib/trim prepares, uploaded. */
#include "spline/span_table.h"
#include "tess/patches.h"
#include "tess/points.h"
#include "trim/prepare.h"

#include <stdio.h>

typedef struct builder {
    loft_patches *patches;
    lf_arena scratch;
    lf_prepared_faces prepared;
    lf_span_table table;
    uint64_t points;
    uint32_t most_points; /* in one span */
} builder;

static void build_span_table(void *data)
{
    builder *b = data;
    size_t spans = 0;
    for (size_t s = 0; s < b->prepared.splines.count; s++) {
        const lf_axis *axis = b->prepared.splines.at[s].spline.axis;
        spans += axis[0].spans + axis[1].spans;
        b->points += lf_span_count(axis) * lf_span_size(axis);
        b->most_points = LF_MAX(b->most_points, (uint32_t)lf_span_size(axis));
    }
    b->table = lf_span_table_new(&b->scratch, b->prepared.splines.count, spans);
    for (size_t s = 0; s < b->prepared.splines.count; s++) {
        const lf_placed_spline *placed = &b->prepared.splines.at[s];
        lf_span_table_add(&b->table, placed->spline.axis, placed->centre);
    }
}

/* Copies and logs a text for each face that has one. */
static const char **keep_texts(loft_patches *patches, const char *const *texts,
                               loft_log_level level, const char *lead)
{
    const char **kept = lf_arena_alloc(&patches->arena, patches->surfaces, sizeof *kept);
    for (uint32_t f = 0; f < patches->surfaces; f++) {
        if (!texts[f])
            continue;
        char message[600];
        kept[f] = lf_arena_copy(&patches->arena, texts[f], strlen(texts[f]) + 1, 1);
        snprintf(message, sizeof message, "face %u %s%s", f, lead, texts[f]);
        lf_log(&patches->context->device, level, message);
    }
    return kept;
}

/* Copies what the set needs after the prepared faces are gone. */
static void keep_faces(void *data)
{
    builder *b = data;
    loft_patches *patches = b->patches;
    patches->surface_start = lf_arena_copy(&patches->arena, b->prepared.cell_start,
                                           patches->surfaces + 1, sizeof(uint32_t));
    patches->face_errors =
        keep_texts(patches, b->prepared.errors, LOFT_LOG_WARNING, "is left out: ");
    patches->face_notes = keep_texts(patches, b->prepared.notes, LOFT_LOG_DEBUG, "has a note: ");
}

static void upload_points(const builder *b)
{
    lf_point_writer writer = {.device = &b->patches->context->device,
                              .buffer = b->patches->nets.points};
    for (size_t s = 0; s < b->prepared.splines.count; s++) {
        const lf_spline *spline = &b->prepared.splines.at[s].spline;
        writer.origin = lf_add(b->prepared.splines.at[s].origin, b->prepared.splines.at[s].centre);
        for (size_t i = 0; i < lf_span_count(spline->axis) * lf_span_size(spline->axis); i++)
            lf_write_point(&writer, spline->points[i].at, spline->points[i].weight);
    }
    lf_flush_points(&writer);
}

static loft_status upload(builder *b)
{
    loft_patches *patches = b->patches;
    lf_device *device = &patches->context->device;
    lf_prepared_faces *prepared = &b->prepared;
    lf_cells *cells = &patches->cells;
    const size_t sizes[3] = {prepared->cells.count * sizeof(lf_cell_record),
                             prepared->sides.count * sizeof(lf_side_record),
                             prepared->nodes.count * sizeof(lf_node_record)};
    const void *const sections[3] = {prepared->cells.at, prepared->sides.at, prepared->nodes.at};
    uint64_t record_bytes = (uint64_t)sizes[0] + sizes[1] + sizes[2];
    LF_TRY(lf_check_block(device, LF_MAX(record_bytes, 16 * b->points),
                          "the cells or the points of the faces"));
    const lf_wanted wanted[] = {{&patches->nets.points, 16 * b->points + 16},
                                {&cells->records, record_bytes + 16}};
    LF_TRY(lf_reserve(device, wanted, LF_COUNT(wanted), NULL));
    for (size_t i = 0, offset = 0; i < 3; offset += sizes[i++])
        lf_upload(device, cells->records, offset, sections[i], sizes[i]);
    upload_points(b);

    cells->count = (uint32_t)prepared->cells.count;
    cells->sides = (uint32_t)prepared->sides.count;
    cells->nodes = (uint32_t)prepared->nodes.count;
    cells->rate_slots = (uint32_t)prepared->rate_slots.parents.count;
    for (uint32_t f = 0; f <= patches->surfaces; f++) /* as items of the plan, sides follow cells */
        prepared->side_start[f] += cells->count;
    LF_TRY(lf_fill(device, &patches->surface_starts, prepared->cell_start,
                   8 * ((uint64_t)patches->surfaces + 1)));
    LF_TRY(lf_fill(device, &patches->splines, b->table.entries, LF_ENTRY_BYTES * b->table.count));
    return lf_fill(device, &cells->measures, prepared->measures.at,
                   cells->count * sizeof(lf_face_measure));
}

static loft_status prepare(builder *b, const loft_faces_desc *desc)
{
    loft_patches *patches = b->patches;
    LF_TRY(lf_patches_set_origin(patches, desc->origin, (lf_vec){0, 0, 0}));
    LF_TRY(lf_prepare_faces(&b->scratch, desc, NULL, &b->prepared));
    LF_TRY(lf_arena_try(&b->scratch, build_span_table, b));
    LF_TRY(lf_arena_try(&patches->arena, keep_faces, b));
    patches->origin = b->prepared.origin;
    patches->box = b->prepared.box;
    patches->nets = (lf_nets){
        .count = b->table.patches, .weights = LOFT_WEIGHTS_PLAIN, .most_points = b->most_points};
    return upload(b);
}

static loft_status build(loft_patches *patches, const void *data)
{
    const loft_faces_desc *desc = data;
    loft_error *error = &patches->context->heap.error;
    LF_TRY(LF_CHECK_RESERVED(error, desc));
    if (!desc->count || !desc->faces)
        return LF_REFUSE(error, "a set needs at least one face");
    if (desc->count > LOFT_MAX_PATCHES)
        return LF_FAIL(error, LOFT_ERROR_LIMIT, "%u faces pass the limit of %d", desc->count,
                       LOFT_MAX_PATCHES);
    patches->kind = LF_SET_FACES;
    patches->surfaces = desc->count;
    builder b = {.patches = patches, .scratch.heap = patches->arena.heap};
    loft_status status = prepare(&b, desc);
    lf_arena_free(&b.scratch);
    return status;
}

loft_status loft_patches_create_faces(loft_context *context, const loft_faces_desc *desc,
                                      loft_patches **patches)
{
    return lf_patches_create(context, build, desc, patches);
}

const char *loft_patches_face_error(const loft_patches *patches, uint32_t face)
{
    return patches && patches->face_errors && face < patches->surfaces ? patches->face_errors[face]
                                                                       : NULL;
}

const char *loft_patches_face_note(const loft_patches *patches, uint32_t face)
{
    return patches && patches->face_notes && face < patches->surfaces ? patches->face_notes[face]
                                                                      : NULL;
}
