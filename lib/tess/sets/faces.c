/* Patch sets from trimmed faces: what lib/trim prepares, uploaded. */
#include "loft_shaders.h"
#include "tess/sets/prepared_faces.h"
#include "tess/sets/set.h"
#include "trim/schedule/prepare.h"

#include <stdio.h>

typedef struct face_set {
    loft_patches set;
    lf_buffer surfaces;           /* an lf_face_surface for each face */
    const char **errors, **notes; /* for each face; NULL where it has none */
    loft_edge_source *edges;
    uint32_t edge_count;
} face_set;

/* ---- Steps ---- */

static void release(loft_patches *set)
{
    lf_release(&set->context->device, &((face_set *)set)->surfaces);
}

static void list_splines(const loft_patches *set, const lf_nets *nets, lf_dispatch *dispatch)
{
    dispatch->buffers[LF_BUFFER_POINTS] = lf_whole(nets->points);
    dispatch->buffers[LF_BUFFER_SPLINES] = lf_whole(set->splines);
}

static loft_status write_samples(const loft_patches *set, const lf_nets *nets, lf_dispatch dispatch,
                                 lf_samples_args args)
{
    dispatch.variant.shader = lf_shader_face_samples;
    dispatch.variant.task_cost = lf_vertex_cost(nets->most_points);
    dispatch.args = LF_ARGS(args);
    dispatch.buffers[LF_BUFFER_FACE_SURFACES] = lf_whole(((const face_set *)set)->surfaces);
    list_splines(set, nets, &dispatch);
    return lf_run_kernel(&set->context->device, &dispatch);
}

static size_t list_needs(loft_patches *set, bool surveyed, lf_wanted needs[LF_MOST_NEEDS])
{
    (void)surveyed;
    const lf_wanted own[] = {{&set->nets.points, 0},
                             {&set->splines, 0},
                             {&set->cells.measures, 0},
                             {&set->cells.records, 0}};
    memcpy(needs, own, sizeof own);
    return LF_COUNT(own);
}

static lf_set_args list_cell_surfaces(const loft_patches *set, lf_dispatch *dispatch)
{
    dispatch->variant.constants[LF_FACES] = true;
    dispatch->variant.constants[LF_WEIGHTS] = LF_WEIGHTS_RATIONAL;
    dispatch->buffers[LF_BUFFER_FACE_RECORDS] = lf_whole(set->cells.records);
    list_splines(set, &set->nets, dispatch);
    return (lf_set_args){0};
}

static loft_status write_cells(const loft_patches *set, const lf_nets *nets, lf_dispatch dispatch,
                               lf_cell_output output)
{
    lf_faces_args args = {
        .vertices = output.vertices, .counts = output.counts, .fresh_nodes = output.fresh_nodes};
    dispatch.variant.shader = lf_shader_faces;
    dispatch.args = LF_ARGS(args);
    (void)nets; /* faces have no maps */
    list_cell_surfaces(set, &dispatch);
    return lf_run_kernel(&set->context->device, &dispatch);
}

static const lf_set_kind faces_kind = {.contents = "trimmed faces",
                                       .size = sizeof(face_set),
                                       .has_edges = true,
                                       .release = release,
                                       .write_samples = write_samples,
                                       .list_needs = list_needs,
                                       .list_cell_surfaces = list_cell_surfaces,
                                       .write_cells = write_cells};

/* ---- Uploading ---- */

typedef struct uploader {
    loft_patches *patches;
    const lf_prepared_faces *prepared;
} uploader;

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
    const uploader *u = data;
    loft_patches *patches = u->patches;
    face_set *own = (face_set *)patches;
    const lf_prepared_faces *prepared = u->prepared;
    patches->surface_start = lf_arena_copy(&patches->arena, prepared->cell_start,
                                           patches->surfaces + 1, sizeof(uint32_t));
    own->edge_count = (uint32_t)prepared->edges.count;
    own->edges = lf_arena_copy(&patches->arena, prepared->edges.at, prepared->edges.count,
                               sizeof *own->edges);
    own->errors = keep_texts(patches, prepared->errors, LOFT_LOG_WARNING, "is left out: ");
    own->notes = keep_texts(patches, prepared->notes, LOFT_LOG_DEBUG, "has a note: ");
}

static loft_status upload(loft_patches *patches, const void *data)
{
    const lf_prepared_faces *prepared = data;
    lf_device *device = &patches->context->device;
    lf_cells *cells = &patches->cells;
    patches->surfaces = prepared->faces;
    patches->origin = prepared->origin;
    patches->box = prepared->box;
    patches->nets = (lf_nets){.count = prepared->table.patches,
                              .weights = LOFT_WEIGHTS_PLAIN,
                              .most_points = prepared->most_points};
    *cells = (lf_cells){.count = prepared->cell_count,
                        .sides = prepared->side_count,
                        .nodes = prepared->node_count,
                        .rate_slots = prepared->rate_slots,
                        .size = prepared->size,
                        .vertex_group_tasks = device->group_size};

    uint64_t record_bytes = (uint64_t)((const char *)(prepared->nodes + prepared->node_count) -
                                       (const char *)prepared->cells);
    uint64_t point_bytes = (uint64_t)prepared->table.points * sizeof *prepared->points;
    LF_TRY(lf_check_block(device, LF_MAX(record_bytes, point_bytes),
                          "the cells or the points of the faces"));
    LF_TRY(lf_arena_try(&patches->arena, keep_faces, &(uploader){patches, prepared}));
    LF_TRY(lf_fill(device, &patches->nets.points, prepared->points, point_bytes));
    LF_TRY(lf_fill(device, &cells->records, prepared->cells, record_bytes));
    LF_TRY(lf_fill(device, &cells->surface_starts, prepared->cell_start,
                   2 * sizeof(uint32_t) * ((uint64_t)patches->surfaces + 1)));
    LF_TRY(lf_fill(device, &patches->splines, prepared->table.entries,
                   LF_ENTRY_BYTES * prepared->table.count));
    LF_TRY(lf_fill(device, &((face_set *)patches)->surfaces, prepared->surfaces,
                   patches->surfaces * sizeof(lf_face_surface)));
    return lf_fill(device, &cells->measures, prepared->measures,
                   cells->count * sizeof(lf_face_measure));
}

loft_status loft_patches_create_prepared(loft_context *context, const loft_prepared *prepared,
                                         loft_patches **patches)
{
    return lf_patches_create(context, &faces_kind, upload, prepared ? &prepared->faces : NULL,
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
    return lf_patches_create(context, &faces_kind, prepare_and_upload, desc, patches);
}

/* ---- Questions ---- */

/* NULL for a set of another kind. */
static const face_set *as_faces(const loft_patches *patches)
{
    return patches && patches->kind == &faces_kind ? (const face_set *)patches : NULL;
}

bool loft_patches_find_edge(const loft_patches *patches, uint32_t edge, loft_edge_source *source)
{
    const face_set *faces = as_faces(patches);
    bool found = faces && source && edge < faces->edge_count;
    if (found)
        *source = faces->edges[edge];
    return found;
}

const char *loft_patches_face_error(const loft_patches *patches, uint32_t face)
{
    const face_set *faces = as_faces(patches);
    return faces && face < patches->surfaces ? faces->errors[face] : NULL;
}

const char *loft_patches_face_note(const loft_patches *patches, uint32_t face)
{
    const face_set *faces = as_faces(patches);
    return faces && face < patches->surfaces ? faces->notes[face] : NULL;
}
