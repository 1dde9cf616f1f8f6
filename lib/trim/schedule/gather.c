#include "trim/schedule/gather.h"

/* Where a face's records go. The splines of all the edges come before those of any face. */
typedef struct offsets {
    uint64_t cells, sides, nodes, slots;
    uint64_t edge_splines, splines, span_entries, patches, points;
} offsets;

typedef struct gathering {
    const lf_preparation *p;
    lf_prepared_faces *prepared;
    offsets *starts; /* for each face, and then for their end */
    lf_size_terms *sizes;
    lf_disjoint_sets slots; /* those of one set must have one rate */
} gathering;

static void count_splines(const lf_spline_list *list, offsets *sum, uint32_t *most_points)
{
    for (size_t s = 0; s < list->count; s++) {
        const lf_axis *axis = list->at[s].spline.axis;
        sum->span_entries += lf_span_entries(axis);
        sum->patches += lf_span_count(axis);
        sum->points += lf_span_count(axis) * lf_span_size(axis);
        *most_points = LF_MAX(*most_points, (uint32_t)lf_span_size(axis));
    }
}

static loft_status find_starts(gathering *g)
{
    const lf_preparation *p = g->p;
    offsets sum = {.slots = p->topology.rate_slots, .splines = p->topology.edge_splines};
    for (uint32_t f = 0; f < p->desc->count; f++) {
        lf_face_records *records = &p->faces[f].records;
        if (lf_is_left_out(&p->faces[f])) /* its neighbours still need the edges that it claimed */
            *records = (lf_face_records){.edge_splines = records->edge_splines};
        g->starts[f] = sum;
        sum.cells += records->cells.count;
        sum.sides += records->sides.count;
        sum.nodes += records->nodes.count;
        sum.slots += records->own_slots;
        sum.edge_splines += records->edge_splines.count;
        sum.splines += records->splines.count;
        count_splines(&records->edge_splines, &sum, &g->prepared->most_points);
        count_splines(&records->splines, &sum, &g->prepared->most_points);
    }
    g->starts[p->desc->count] = sum;
    if (LF_MAX(sum.cells + sum.sides + sum.nodes, sum.points) > LOFT_MAX_PATCHES * 16ULL)
        return LF_FAIL(&p->arena->heap->error, LOFT_ERROR_LIMIT,
                       "the cells or the points of the faces fit no storage block; split the set");
    return LOFT_OK;
}

static uint32_t model_slot(const offsets *start, uint32_t slot)
{
    return slot & LF_OWN_SLOT ? (uint32_t)start->slots + (slot ^ LF_OWN_SLOT) : slot;
}

/* Afterwards each slot's parent is its root, which is the lowest of its set. */
static void link_slots(gathering *g)
{
    const lf_preparation *p = g->p;
    size_t count = (size_t)g->starts[p->desc->count].slots + 1; /* a collapsed side names slot 0 */
    LF_START_ARRAY(p->arena, g->slots.parents, count);
    while (g->slots.parents.count < count)
        lf_add_set(p->arena, &g->slots);
    for (uint32_t f = 0; f < p->desc->count; f++) {
        const lf_face_records *records = &p->faces[f].records;
        for (size_t i = 0; i < records->links.count; i++) {
            const uint32_t *slots = records->links.at[i].slots;
            uint32_t a = lf_find_root(&g->slots, model_slot(&g->starts[f], slots[0]));
            uint32_t b = lf_find_root(&g->slots, model_slot(&g->starts[f], slots[1]));
            lf_join_roots(&g->slots, LF_MIN(a, b), LF_MAX(a, b));
        }
    }
    uint32_t *parents = g->slots.parents.at;
    for (size_t slot = 0; slot < count; slot++)
        parents[slot] = parents[parents[slot]];
    g->prepared->rate_slots = (uint32_t)count;
}

static void allocate(const gathering *g, lf_arena *arena)
{
    lf_prepared_faces *out = g->prepared;
    const offsets *total = &g->starts[out->faces];
    out->cell_count = (uint32_t)total->cells;
    out->side_count = (uint32_t)total->sides;
    out->node_count = (uint32_t)total->nodes;
    size_t entries = out->cell_count * LF_ENTRIES(lf_cell_record) +
                     out->side_count * LF_ENTRIES(lf_side_record) +
                     out->node_count * LF_ENTRIES(lf_node_record);
    out->cells = lf_arena_alloc_unset(arena, entries, LF_ENTRY_BYTES);
    out->sides = (lf_side_record *)(out->cells + out->cell_count);
    out->nodes = (lf_node_record *)(out->sides + out->side_count);
    out->measures = lf_arena_alloc_unset(arena, out->cell_count, sizeof *out->measures);
    out->points = lf_arena_alloc_unset(arena, (size_t)total->points, sizeof *out->points);
    out->table = (lf_span_table){
        .count = (size_t)(total->splines * LF_ENTRIES(lf_spline_record) + total->span_entries),
        .splines = (uint32_t)total->splines,
        .patches = (uint32_t)total->patches,
        .points = (uint32_t)total->points};
    out->table.entries = lf_arena_alloc_unset(arena, out->table.count, LF_ENTRY_BYTES);
    out->surfaces = lf_arena_alloc(arena, out->faces, sizeof *out->surfaces);
    out->cell_start = lf_arena_alloc(arena, 2 * ((size_t)out->faces + 1), sizeof(uint32_t));
    out->side_start = out->cell_start + out->faces + 1;
    out->errors = lf_arena_alloc(arena, out->faces, sizeof *out->errors);
    out->notes = lf_arena_alloc(arena, out->faces, sizeof *out->notes);
}

/* ---- Copying one face ---- */

static void copy_splines(const lf_spline_list *list, lf_span_table *table, float (*points)[4])
{
    for (size_t s = 0; s < list->count; s++) {
        const lf_placed_spline *placed = &list->at[s];
        const lf_point *from = placed->spline.points;
        lf_vec origin = lf_add(placed->origin, placed->centre);
        uint32_t first = table->points;
        lf_span_table_add(table, placed->spline.axis, placed->centre);
        for (uint32_t i = first; i < table->points; i++, from++) {
            lf_vec at = lf_sub(from->at, origin);
            points[i][0] = (float)at.x + 0.0F; /* adding 0 turns -0 into 0 */
            points[i][1] = (float)at.y + 0.0F;
            points[i][2] = (float)at.z + 0.0F;
            points[i][3] = (float)from->weight;
        }
    }
}

static uint32_t model_spline(const offsets *start, uint32_t number)
{
    return number == LF_NONE ? LF_NONE : (uint32_t)start->splines + number;
}

static void renumber_locus(const offsets *start, lf_locus *locus)
{
    locus->pcurve = model_spline(start, locus->pcurve);
    locus->surface += (uint32_t)start->splines << LF_SURFACE_SHIFT;
}

/* It follows request_of() in demand.comp. The suite "estimates" compares them. */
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

static void copy_cells(const gathering *g, uint32_t f)
{
    const lf_face_records *records = &g->p->faces[f].records;
    const offsets *start = &g->starts[f];
    for (size_t i = 0; i < records->cells.count; i++) {
        lf_cell_record cell = records->cells.at[i];
        lf_face_measure measure = records->measures.at[i];
        renumber_locus(start, &cell.bottom);
        cell.bottom.edge = model_spline(start, cell.bottom.edge); /* the top's pcurve */
        for (int k = 0; k < 4; k++) {
            uint32_t *slot = &measure.cell.rate_slots[k];
            cell.nodes[k] += (uint32_t)start->nodes;
            cell.sides[k] += 2 * (uint32_t)start->sides;
            *slot = g->slots.parents.at[model_slot(start, *slot)];
        }
        g->prepared->cells[start->cells + i] = cell;
        g->prepared->measures[start->cells + i] = measure;
        add_size_terms(&measure, &g->sizes[f]);
    }
}

static void copy_face(void *data, uint32_t f)
{
    const gathering *g = data;
    lf_prepared_faces *out = g->prepared;
    const lf_face_records *records = &g->p->faces[f].records;
    const offsets *start = &g->starts[f];
    copy_cells(g, f);
    for (size_t i = 0; i < records->sides.count; i++) {
        lf_side_record side = records->sides.at[i];
        renumber_locus(start, &side.locus);
        side.nodes[0] += (uint32_t)start->nodes;
        side.nodes[1] += (uint32_t)start->nodes;
        side.rate_slot = g->slots.parents.at[model_slot(start, side.rate_slot)];
        out->sides[start->sides + i] = side;
    }
    for (size_t i = 0; i < records->nodes.count; i++) {
        out->nodes[start->nodes + i] = records->nodes.at[i];
        renumber_locus(start, &out->nodes[start->nodes + i].locus);
    }
    lf_span_table table = {.entries = out->table.entries,
                           .count = out->table.splines * LF_ENTRIES(lf_spline_record) +
                                    (size_t)start->span_entries,
                           .splines = (uint32_t)start->edge_splines,
                           .patches = (uint32_t)start->patches,
                           .points = (uint32_t)start->points};
    copy_splines(&records->edge_splines, &table, out->points);
    table.splines = (uint32_t)start->splines;
    copy_splines(&records->splines, &table, out->points);
}

/* ---- What is said of each face ---- */

static const char *note_of(const lf_face *face)
{
    if (lf_is_left_out(face))
        return NULL;
    if ((face->region.no_area && face->method != LF_FLAT) || !face->records.cells.count)
        return "it has no area";
    if (face->turned_over && !face->note)
        return "it is turned over, to agree with its neighbours";
    return face->note;
}

static const char *copy_text(lf_arena *arena, const char *text)
{
    return text ? lf_arena_copy(arena, text, strlen(text) + 1, 1) : NULL;
}

static lf_face_surface surface_of(const lf_face *face, const offsets *start)
{
    if (lf_is_left_out(face))
        return (lf_face_surface){.surface = LF_NONE};
    uint32_t reversed = face->desc->reversed != face->turned_over ? LF_SURFACE_REVERSED : 0U;
    const double *period = face->region.surface.period;
    return (lf_face_surface){.surface = (uint32_t)start->splines << LF_SURFACE_SHIFT | reversed,
                             .period = {(float)period[0], (float)period[1]}};
}

static void describe_faces(const gathering *g, lf_arena *arena)
{
    lf_prepared_faces *out = g->prepared;
    out->box = LF_EMPTY_BOX;
    for (uint32_t f = 0; f <= out->faces; f++) {
        out->cell_start[f] = (uint32_t)g->starts[f].cells;
        out->side_start[f] = out->cell_count + (uint32_t)g->starts[f].sides;
    }
    for (uint32_t f = 0; f < out->faces; f++) {
        const lf_face *face = &g->p->faces[f];
        out->errors[f] = copy_text(arena, face->error);
        out->notes[f] = copy_text(arena, note_of(face));
        out->surfaces[f] = surface_of(face, &g->starts[f]);
        if (face->records.cells.count) {
            lf_box_add(&out->box, face->records.box.low);
            lf_box_add(&out->box, face->records.box.high);
        }
        out->size.least += g->sizes[f].least;
        out->size.by_root += g->sizes[f].by_root;
        out->size.by_tolerance += g->sizes[f].by_tolerance;
        out->size.by_angle += g->sizes[f].by_angle;
        out->size.by_square += g->sizes[f].by_square;
    }
}

loft_status lf_gather_records(lf_preparation *p, lf_arena *arena, lf_prepared_faces *prepared)
{
    gathering g = {.p = p, .prepared = prepared};
    g.starts = lf_arena_alloc(p->arena, (size_t)p->desc->count + 1, sizeof *g.starts);
    g.sizes = lf_arena_alloc(p->arena, p->desc->count, sizeof *g.sizes);
    prepared->origin = p->topology.origin;
    LF_TRY(find_starts(&g));
    link_slots(&g);
    allocate(&g, arena);
    lf_pool_run(p->pool, copy_face, &g, p->desc->count);
    describe_faces(&g, arena);
    return LOFT_OK;
}
