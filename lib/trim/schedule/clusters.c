/* Cells are taken in order. Each brings along the sides, nodes and splines that it names, unless
 * the open cluster has them already. Where clusters end depends on the faces alone, never on a
 * device. */
#include "trim/schedule/clusters.h"

#include "spline/span_table.h"

enum {
    /* Small faces share a cluster up to this size, which fits the least storage block. */
    SHARED_ENTRIES = (48 << 10) / LF_ENTRY_BYTES,
    /* A face is cut once its records pass both this size and that of its surface, which each of its
     * clusters repeats. The vertices along a cut are there twice, with the same bits. */
    UNCUT_ENTRIES = (1 << 20) / LF_ENTRY_BYTES,
    MOST_ENTRIES = UINT32_MAX >> (LF_SURFACE_SHIFT + 1) /* of a body: 4 GiB */
};

/* Where a record went. It holds only while that cluster is open. */
typedef struct copy {
    uint32_t cluster; /* from 1, or 0 if it has gone to none */
    uint32_t place;
} copy;

typedef struct spline_to_write {
    const lf_placed_spline *placed;
    uint32_t entry; /* from the cluster's first spline */
} spline_to_write;

typedef struct packer {
    lf_arena *scratch, *arena;
    lf_prepared_body *prepared;
    LF_ARRAY(lf_cluster) closed;
    LF_ARRAY(lf_record_entry *) records;
    lf_spline_list edges; /* by their numbers */
    copy *edge_copies;

    /* The face that is being packed. */
    const lf_face_records *face;
    copy *side_copies, *node_copies, *spline_copies;

    /* The open cluster. Its records name splines by their `entry`. */
    lf_cluster open;
    LF_ARRAY(lf_face_start) starts;
    LF_ARRAY(lf_face_cell) cells;
    LF_ARRAY(lf_side_record) sides;
    LF_ARRAY(lf_node_record) nodes;
    LF_ARRAY(spline_to_write) splines;
    size_t spline_entries;
} packer;

static size_t entries_before_points(const lf_placed_spline *placed)
{
    const lf_axis *axis = placed->spline.axis;
    return LF_ENTRIES(lf_spline_record) + (placed->role != LF_IS_SURFACE
                                               ? axis[0].spans * LF_ENTRIES(lf_span_record)
                                               : lf_span_entries(axis));
}

static size_t entries_of_spline(const lf_placed_spline *placed)
{
    const lf_axis *axis = placed->spline.axis;
    return entries_before_points(placed) + lf_span_count(axis) * lf_span_size(axis);
}

static size_t entries_of_records(size_t faces, size_t cells, size_t sides, size_t nodes)
{
    return faces * LF_ENTRIES(lf_face_start) + cells * LF_ENTRIES(lf_face_cell) +
           sides * LF_ENTRIES(lf_side_record) + nodes * LF_ENTRIES(lf_node_record);
}

static size_t open_entries(const packer *k)
{
    return entries_of_records(k->starts.count + 1, k->cells.count, k->sides.count, k->nodes.count) +
           k->spline_entries;
}

/* ---- Filling the open cluster ---- */

/* Gives whether the open cluster lacks a record. It must then be put at `place`. */
static bool needs_copy(const packer *k, copy *known, size_t place)
{
    uint32_t cluster = (uint32_t)k->closed.count + 1;
    if (known->cluster == cluster)
        return false;
    *known = (copy){cluster, (uint32_t)place};
    return true;
}

static uint32_t take_spline(packer *k, const lf_placed_spline *all, copy *copies, uint32_t number)
{
    if (number == LF_NONE)
        return LF_NONE;
    if (needs_copy(k, &copies[number], k->spline_entries)) {
        LF_PUSH(k->scratch, k->splines, (spline_to_write){&all[number], copies[number].place});
        k->spline_entries += entries_of_spline(&all[number]);
    }
    return copies[number].place;
}

static uint32_t take_own_spline(packer *k, uint32_t number)
{
    return take_spline(k, k->face->splines.at, k->spline_copies, number);
}

static lf_locus take_locus(packer *k, lf_locus locus, bool of_cell)
{
    uint32_t surface = take_own_spline(k, locus.surface >> LF_SURFACE_SHIFT);
    locus.surface = surface << LF_SURFACE_SHIFT | (locus.surface & LF_SURFACE_FLAGS);
    locus.pcurve = take_own_spline(k, locus.pcurve);
    locus.edge = of_cell ? take_own_spline(k, locus.edge) /* the top's pcurve */
                         : take_spline(k, k->edges.at, k->edge_copies, locus.edge);
    return locus;
}

/* Gives its number in the body. */
static uint32_t take_node(packer *k, uint32_t number)
{
    if (needs_copy(k, &k->node_copies[number], k->nodes.count)) {
        lf_node_record node = k->face->nodes.at[number];
        node.locus = take_locus(k, node.locus, false);
        LF_PUSH(k->scratch, k->nodes, node);
    }
    return k->open.first_node + k->node_copies[number].place;
}

/* Gives its number in the cluster. Only its first copy is drawn as a line. */
static uint32_t take_side(packer *k, uint32_t number)
{
    bool is_first = !k->side_copies[number].cluster;
    if (needs_copy(k, &k->side_copies[number], k->sides.count)) {
        lf_side_record side = k->face->sides.at[number];
        side.locus = take_locus(k, side.locus, false);
        side.line = is_first ? side.line : 0;
        for (int end = 0; end < 2; end++)
            side.nodes[end] = take_node(k, side.nodes[end]);
        LF_PUSH(k->scratch, k->sides, side);
    }
    return k->side_copies[number].place;
}

static void take_cell(packer *k, size_t number)
{
    lf_face_cell cell = {k->face->cells.at[number], k->face->measures.at[number]};
    lf_cell_record *record = &cell.record;
    record->bottom = take_locus(k, record->bottom, true);
    for (int s = 0; s < 4; s++) {
        bool collapsed = cell.measure.cell.flags >> s & 1;
        record->nodes[s] = take_node(k, record->nodes[s]);
        record->sides[s] =
            collapsed ? 0 : 2 * take_side(k, record->sides[s] / 2) + record->sides[s] % 2;
    }
    LF_PUSH(k->scratch, k->cells, cell);
}

static void note_start(packer *k)
{
    LF_PUSH(k->scratch, k->starts,
            (lf_face_start){.cell = (uint32_t)k->cells.count, .side = (uint32_t)k->sides.count});
}

/* ---- Closing it ---- */

static void write_spline(const lf_placed_spline *placed, lf_record_entry *out)
{
    const lf_axis *axis = placed->spline.axis;
    uint32_t first = (uint32_t)entries_before_points(placed);
    lf_span_table table = {.entries = (void *)out,
                           .count = LF_ENTRIES(lf_spline_record),
                           .points = first,
                           .bare_curve = placed->role != LF_IS_SURFACE};
    lf_span_table_add(&table, axis, placed->centre);
    if (placed->role == LF_IS_TRIM)
        ((lf_spline_record *)out)->orders |= LF_IS_PCURVE;

    const lf_point *from = placed->spline.points;
    lf_vec origin = lf_add(placed->origin, placed->centre);
    for (uint32_t i = first; i < table.points; i++, from++) {
        lf_vec at = lf_sub(from->at, origin);
        const float point[4] = {(float)at.x + 0.0F, /* adding 0 turns -0 into 0 */
                                (float)at.y + 0.0F, (float)at.z + 0.0F, (float)from->weight};
        memcpy(&out[i], point, sizeof point);
    }
}

/* Copies records that each start with a locus, and makes it name splines by their distance. */
static void write_records(const lf_cluster *cluster, lf_record_entry *out, uint32_t entry,
                          const void *records, size_t count, size_t size)
{
    if (count)
        memcpy(out + entry, records, count * size);
    for (size_t i = 0; i < count; i++, entry += (uint32_t)(size / LF_ENTRY_BYTES)) {
        lf_locus *locus = (lf_locus *)&out[entry];
        uint32_t distance = lf_splines_at(cluster) - entry;
        locus->surface += distance << LF_SURFACE_SHIFT;
        locus->pcurve += locus->pcurve == LF_NONE ? 0 : distance;
        locus->edge += locus->edge == LF_NONE ? 0 : distance;
    }
}

static void close_cluster(packer *k)
{
    lf_body *body = &k->prepared->body;
    lf_cluster *c = &k->open;
    if (open_entries(k) > MOST_ENTRIES - body->entries)
        lf_raise(
            k->scratch, LOFT_ERROR_LIMIT,
            "the records of faces that are joined to each other pass 4 GiB; simplify the solid");
    c->faces = (uint32_t)k->starts.count;
    c->cells = (uint32_t)k->cells.count;
    c->sides = (uint32_t)k->sides.count;
    c->nodes = (uint32_t)k->nodes.count;
    c->entries = (uint32_t)open_entries(k);
    note_start(k);

    lf_record_entry *out = lf_arena_alloc_unset(k->arena, c->entries, sizeof *out);
    memcpy(out, k->starts.at, k->starts.count * sizeof *k->starts.at);
    write_records(c, out, lf_cells_at(c), k->cells.at, c->cells, sizeof *k->cells.at);
    write_records(c, out, lf_sides_at(c), k->sides.at, c->sides, sizeof *k->sides.at);
    write_records(c, out, lf_nodes_at(c), k->nodes.at, c->nodes, sizeof *k->nodes.at);
    for (const spline_to_write *s = k->splines.at; s != LF_END(k->splines); s++)
        write_spline(s->placed, out + lf_splines_at(c) + s->entry);
    LF_PUSH(k->scratch, k->closed, *c);
    LF_PUSH(k->scratch, k->records, out); // NOLINT(bugprone-sizeof-expression)

    body->cells += c->cells;
    body->nodes += c->nodes;
    body->entries += c->entries;
    *c = (lf_cluster){
        .first_cell = body->cells, .first_node = body->nodes, .first_entry = body->entries};
    k->starts.count = k->cells.count = k->sides.count = k->nodes.count = k->splines.count = 0;
    k->spline_entries = 0;
}

/* ---- Faces ---- */

/* At most. */
static size_t entries_of_face(const packer *k, const lf_face_records *face)
{
    size_t entries = entries_of_records(1, face->cells.count, face->sides.count, face->nodes.count);
    for (size_t s = 0; s < face->splines.count; s++)
        entries += entries_of_spline(&face->splines.at[s]);
    uint32_t latest = LF_NONE;
    for (const lf_side_record *side = face->sides.at; side != LF_END(face->sides); side++) {
        if (side->locus.edge == LF_NONE || side->locus.edge == latest)
            continue;
        latest = side->locus.edge;
        entries += entries_of_spline(&k->edges.at[latest]);
    }
    return entries;
}

static void start_face(packer *k, uint32_t number)
{
    if (!k->starts.count)
        k->open.first_face = number;
    note_start(k);
}

static void pack_face(packer *k, const lf_face_records *face, uint32_t number)
{
    if (k->starts.count && open_entries(k) + entries_of_face(k, face) > SHARED_ENTRIES)
        close_cluster(k);
    lf_face_facts *facts = &k->prepared->body.facts[number];
    facts->cluster = (uint32_t)k->closed.count;
    facts->first_cell = (uint32_t)k->cells.count;
    facts->first_side = (uint32_t)k->sides.count;
    start_face(k, number);
    if (!face->splines.count) /* it is left out */
        return;

    k->face = face;
    k->side_copies = lf_arena_alloc(k->scratch, face->sides.count, sizeof(copy));
    k->node_copies = lf_arena_alloc(k->scratch, face->nodes.count, sizeof(copy));
    k->spline_copies = lf_arena_alloc(k->scratch, face->splines.count, sizeof(copy));
    facts->surface.surface |= take_own_spline(k, 0) << LF_SURFACE_SHIFT;
    size_t surface_entries = entries_of_spline(face->splines.at);
    for (size_t cell = 0; cell < face->cells.count; cell++) {
        if (open_entries(k) > surface_entries + LF_MAX(surface_entries, UNCUT_ENTRIES)) {
            k->open.flags |= LF_LAST_IS_CUT;
            close_cluster(k);
            k->open.flags |= LF_FIRST_IS_CUT;
            start_face(k, number);
        }
        take_cell(k, cell);
    }
    for (uint32_t side = 0; side < face->sides.count; side++)
        if (!k->side_copies[side].cluster)
            take_side(k, side);
}

void lf_pack_clusters(const lf_preparation *p, lf_arena *arena, lf_prepared_body *prepared)
{
    lf_body *body = &prepared->body;
    packer k = {.scratch = p->arena, .arena = arena, .prepared = prepared};
    LF_START_ARRAY(k.scratch, k.edges, p->topology.edge_splines);
    for (uint32_t f = 0; f < body->faces; f++) {
        const lf_spline_list *claimed = &p->faces[f].records.edge_splines;
        for (size_t s = 0; s < claimed->count; s++)
            LF_PUSH(k.scratch, k.edges, claimed->at[s]);
    }
    k.edge_copies = lf_arena_alloc(k.scratch, k.edges.count, sizeof(copy));
    for (uint32_t f = 0; f < body->faces; f++)
        pack_face(&k, &p->faces[f].records, f);
    close_cluster(&k);

    body->clusters = (uint32_t)k.closed.count;
    body->cluster_list = lf_arena_copy(arena, k.closed.at, k.closed.count, sizeof(lf_cluster));
    prepared->records =
        lf_arena_copy(arena, k.records.at, k.records.count, sizeof(lf_record_entry *));
    for (lf_face_facts *facts = body->facts; facts < body->facts + body->faces; facts++) {
        const lf_cluster *cluster = &body->cluster_list[facts->cluster];
        if (facts->surface.surface != LF_NONE)
            facts->surface.surface += (cluster->first_entry + lf_splines_at(cluster))
                                      << LF_SURFACE_SHIFT;
    }
}
