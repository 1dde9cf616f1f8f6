/* The steps of lf_set_kind for trimmed faces. */
#include "tess/sets/face_set.h"

#include "loft_shaders.h"

static const lf_store *store_of(const loft_patches *set)
{
    return &((const lf_face_set *)set)->store;
}

static void release(loft_patches *set)
{
    lf_face_set *own = (lf_face_set *)set;
    lf_device *device = &set->context->device;
    lf_release(device, &own->node_ranges);
    lf_release(device, &own->surfaces);
    lf_free_store(device, &own->store);
}

static uint32_t reach(const loft_patches *set, uint32_t source)
{
    return source + lf_items_in_block(&set->context->device, LF_ENTRY_BYTES);
}

static uint32_t first_entry_of(const lf_stored_body *stored, const lf_cluster *cluster)
{
    return stored->first[LF_OF_ENTRIES] + cluster->first_entry;
}

/* Goes through all the clusters, in the order of their entries. Start it zeroed. */
typedef struct cluster_walk {
    size_t next_body;
    const lf_stored_body *stored;
    const lf_cluster *cluster;
    uint32_t number;
    lf_sources entries;
} cluster_walk;

static bool next_cluster(const loft_patches *set, cluster_walk *walk)
{
    const lf_body_list *bodies = &store_of(set)->by[LF_OF_ENTRIES];
    const lf_body *body = walk->stored ? &walk->stored->body : NULL;
    walk->number += body != NULL;
    if (!body || ++walk->cluster == body->cluster_list + body->clusters) {
        if (walk->next_body == bodies->count)
            return false;
        walk->stored = bodies->at[walk->next_body++];
        walk->cluster = walk->stored->body.cluster_list;
    }
    uint32_t first = first_entry_of(walk->stored, walk->cluster);
    walk->entries = (lf_sources){first, first + walk->cluster->entries};
    return true;
}

static uint32_t first_node_of(const lf_stored_body *stored, const lf_cluster *cluster)
{
    return stored->first[LF_OF_NODES] + cluster->first_node;
}

/* ---- Samples ---- */

static loft_status write_surfaces(lf_face_set *own)
{
    const loft_patches *set = &own->set;
    lf_device *device = &set->context->device;
    uint64_t bytes = LF_MAX(set->surfaces, 1) * (uint64_t)sizeof(lf_face_surface);
    lf_filler filler;
    LF_TRY(lf_start_table(&filler, device, &own->surfaces, bytes, "the table of the set's faces"));
    const lf_body_list *bodies = &own->store.by[LF_OF_FACES];
    const lf_face_surface none = {.surface = LF_NONE};
    for (uint32_t k = 0, face = 0; k < bodies->count; k++) {
        const lf_stored_body *stored = bodies->at[k];
        for (; face < stored->first[LF_OF_FACES]; face++)
            lf_append(&filler, &none, sizeof none);
        for (uint32_t f = 0; f < stored->body.faces; f++, face++) {
            lf_face_surface surface = stored->body.facts[f].surface;
            if (surface.surface != LF_NONE)
                surface.surface += stored->first[LF_OF_ENTRIES] << LF_SURFACE_SHIFT;
            lf_append(&filler, &surface, sizeof surface);
        }
    }
    lf_end_filling(&filler);
    own->surfaces_revision = set->revision;
    return LOFT_OK;
}

static loft_status prepare_samples(loft_patches *set)
{
    lf_face_set *own = (lf_face_set *)set;
    return own->surfaces_revision == set->revision ? LOFT_OK : write_surfaces(own);
}

/* Any sample may be on any face, so all of them run against each slice of the records. */
static loft_status write_samples(const loft_patches *set, const lf_nets *nets, lf_dispatch dispatch,
                                 lf_samples_args args)
{
    dispatch.variant.shader = lf_shader_face_samples;
    dispatch.variant.task_cost = lf_vertex_cost(nets->most_points);
    dispatch.args = LF_ARGS(args);
    dispatch.buffers[LF_BUFFER_FACE_SURFACES] = lf_whole(((const lf_face_set *)set)->surfaces);
    args.is_first_window = true;
    cluster_walk walk = {0};
    bool more = next_cluster(set, &walk);
    do {
        lf_sources slice = walk.entries;
        for (; more && walk.entries.end <= reach(set, slice.first); more = next_cluster(set, &walk))
            slice.end = walk.entries.end;
        args.first_entry = slice.first;
        args.entries = slice.end - slice.first;
        args.entry_bias = lf_list_cells(set, slice, &dispatch);
        LF_TRY(lf_run_kernel(&set->context->device, &dispatch));
        args.is_first_window = false;
    } while (more);
    return LOFT_OK;
}

/* ---- Ranges ---- */

static loft_status update_cells(loft_patches *set)
{
    lf_face_set *own = (lf_face_set *)set;
    if (own->ranges_revision == set->revision)
        return LOFT_OK;
    lf_device *device = &set->context->device;
    const lf_body_list *bodies = &own->store.by[LF_OF_ENTRIES];
    lf_cells *cells = &set->cells;
    uint64_t clusters = 1;
    cells->count = 0;
    cells->size = (lf_size_terms){0};
    for (size_t k = 0; k < bodies->count; k++) {
        lf_stored_body *stored = bodies->at[k];
        stored->first_cell = cells->count;
        cells->count += stored->body.cells;
        clusters += stored->body.clusters;
        lf_add_size_terms(&cells->size, stored->body.size);
    }

    uint64_t bytes = clusters * sizeof(lf_node_range);
    lf_filler filler;
    LF_TRY(
        lf_start_table(&filler, device, &own->node_ranges, bytes, "the table of the set's faces"));
    lf_node_range range = {0};
    for (cluster_walk walk = {0}; next_cluster(set, &walk);) {
        range.first_node = first_node_of(walk.stored, walk.cluster);
        range.entry = walk.entries.first + lf_nodes_at(walk.cluster);
        lf_append(&filler, &range, sizeof range);
        range.nodes_before += walk.cluster->nodes;
    }
    lf_end_filling(&filler);
    own->ranges_revision = set->revision;
    return LOFT_OK;
}

/* Where a face of the body starts in a cluster, or that cluster's start or end if it has not. */
static lf_face_start start_in(const lf_body *body, const lf_cluster *cluster, uint32_t face)
{
    if (face <= cluster->first_face)
        return (lf_face_start){0};
    if (face >= cluster->first_face + cluster->faces)
        return (lf_face_start){.cell = cluster->cells, .side = cluster->sides};
    return (lf_face_start){.cell = body->facts[face].first_cell,
                           .side = body->facts[face].first_side};
}

/* What a cluster has of some faces of its body. */
static lf_range range_in(const lf_stored_body *stored, const lf_cluster *c, uint32_t first,
                         uint32_t end)
{
    first = LF_MAX(first, c->first_face);
    end = LF_MIN(end, c->first_face + c->faces);
    lf_face_start from = start_in(&stored->body, c, first), to = start_in(&stored->body, c, end);
    uint32_t entry = first_entry_of(stored, c);
    uint32_t at_ends = (first == c->first_face ? LF_FIRST_IS_CUT : 0U) |
                       (end == c->first_face + c->faces ? LF_LAST_IS_CUT : 0U);
    const lf_cell_range record = {
        .source = entry + lf_cells_at(c) + from.cell * (uint32_t)LF_ENTRIES(lf_face_cell),
        .cells = to.cell - from.cell,
        .first_cell = stored->first_cell + c->first_cell + from.cell,
        .side_source = entry + lf_sides_at(c) + from.side * (uint32_t)LF_ENTRIES(lf_side_record),
        .sides = to.side - from.side,
        .first_side = from.side,
        .node_zero = entry + lf_nodes_at(c) -
                     first_node_of(stored, c) * (uint32_t)LF_ENTRIES(lf_node_record),
        .first_surface = stored->first[LF_OF_FACES] + first,
        .surfaces = end - first,
        .start_source = entry + (first - c->first_face) * (uint32_t)LF_ENTRIES(lf_face_start),
        .flags = c->flags & at_ends};
    return (lf_range){record, {entry, entry + c->entries}};
}

static bool list_ranges(const loft_patches *set, uint32_t first, uint32_t end, lf_ranges *ranges)
{
    const lf_body_list *bodies = &store_of(set)->by[LF_OF_FACES];
    for (size_t k = lf_first_body_from(store_of(set), LF_OF_FACES, first);
         first < end && k < bodies->count && bodies->at[k]->first[LF_OF_FACES] < end; k++) {
        const lf_stored_body *stored = bodies->at[k];
        const lf_body *body = &stored->body;
        uint32_t own_first = first - LF_MIN(first, stored->first[LF_OF_FACES]);
        uint32_t own_end = end - stored->first[LF_OF_FACES];
        for (uint32_t c = body->facts[own_first].cluster;
             c < body->clusters && body->cluster_list[c].first_face < own_end; c++) {
            if (!LF_RESERVE(&set->context->heap, *ranges, 1))
                return false;
            ranges->at[ranges->count++] =
                range_in(stored, &body->cluster_list[c], own_first, own_end);
        }
    }
    return true;
}

static loft_status check_part(const loft_patches *set, uint32_t first, uint32_t count)
{
    uint64_t added = 0;
    for (uint32_t face = first; face < first + count;) {
        const lf_stored_body *stored = lf_body_with(store_of(set), LF_OF_FACES, face);
        if (!stored)
            return LF_REFUSE(&set->context->heap.error, "face %u was removed", face);
        if (added && stored->added != added)
            return LF_REFUSE(&set->context->heap.error,
                             "faces %u and %u were not added together, so they cannot be one part",
                             first, face);
        added = stored->added;
        face = stored->first[LF_OF_FACES] + stored->body.faces;
    }
    return LOFT_OK;
}

static bool find_box(const loft_patches *set, uint32_t first, uint32_t count, lf_box *box)
{
    const lf_body_list *bodies = &store_of(set)->by[LF_OF_FACES];
    for (size_t k = lf_first_body_from(store_of(set), LF_OF_FACES, first);
         k < bodies->count && bodies->at[k]->first[LF_OF_FACES] < first + count; k++) {
        const lf_stored_body *stored = bodies->at[k];
        uint32_t start = stored->first[LF_OF_FACES];
        uint32_t end = LF_MIN(first + count - start, stored->body.faces);
        for (uint32_t f = first - LF_MIN(first, start); f < end; f++)
            lf_box_include(box, stored->body.facts[f].box);
    }
    return true;
}

/* ---- Vertices ---- */

static lf_set_args list_cell_surfaces(const loft_patches *set, lf_sources sources,
                                      lf_dispatch *dispatch)
{
    dispatch->variant.constants[LF_WEIGHTS] = LF_WEIGHTS_RATIONAL;
    lf_list_cells(set, sources, dispatch);
    return (lf_set_args){0};
}

static loft_status run_faces(const loft_patches *set, lf_dispatch dispatch, lf_sources sources,
                             lf_faces_args args)
{
    dispatch.variant.shader = lf_shader_faces;
    dispatch.args = LF_ARGS(args);
    dispatch.buffers[LF_BUFFER_NODE_RANGES] = lf_whole(((const lf_face_set *)set)->node_ranges);
    args.entry_bias = lf_list_cells(set, sources, &dispatch);
    return lf_run_kernel(&set->context->device, &dispatch);
}

static loft_status write_cells(const loft_patches *set, const lf_nets *nets, lf_dispatch dispatch,
                               lf_cell_output output)
{
    (void)nets; /* faces have no maps */
    return run_faces(set, dispatch, output.sources,
                     (lf_faces_args){.vertices = output.vertices, .counts = output.counts});
}

static bool has_nodes_to_write(const cluster_walk *walk, lf_output_args vertices, uint64_t held)
{
    uint32_t first = first_node_of(walk->stored, walk->cluster);
    return walk->stored->added > held && first < vertices.first + vertices.count &&
           first + walk->cluster->nodes >= vertices.first;
}

/* Each dispatch takes as many consecutive clusters as fit a block. */
static loft_status write_nodes(const loft_patches *set, lf_dispatch dispatch, lf_cell_output output,
                               uint64_t held)
{
    dispatch.variant.task_cost = lf_vertex_cost(set->nets.most_points);
    cluster_walk walk = {0};
    for (bool more = next_cluster(set, &walk); more;) {
        if (!has_nodes_to_write(&walk, output.vertices, held)) {
            more = next_cluster(set, &walk);
            continue;
        }
        lf_faces_args args = {
            .vertices = output.vertices, .counts = output.counts, .first_node_range = walk.number};
        lf_sources slice = walk.entries;
        dispatch.tasks = 0;
        do {
            slice.end = walk.entries.end;
            dispatch.tasks += walk.cluster->nodes;
            args.node_ranges++;
            more = next_cluster(set, &walk);
        } while (more && has_nodes_to_write(&walk, output.vertices, held) &&
                 walk.entries.end <= reach(set, slice.first));
        LF_TRY(run_faces(set, dispatch, slice, args));
    }
    return LOFT_OK;
}

const lf_set_kind lf_faces_kind = {.contents = "trimmed faces",
                                   .size = sizeof(lf_face_set),
                                   .has_edges = true,
                                   .release = release,
                                   .check_part = check_part,
                                   .find_box = find_box,
                                   .prepare_samples = prepare_samples,
                                   .write_samples = write_samples,
                                   .update_cells = update_cells,
                                   .list_ranges = list_ranges,
                                   .reach = reach,
                                   .list_cell_surfaces = list_cell_surfaces,
                                   .write_cells = write_cells,
                                   .write_nodes = write_nodes};
