#include "io/write/weld.h"

#include "base/hash_table.h"
#include "io/write/topology.h"

#define NONE UINT32_MAX

typedef struct welder {
    lf_arena *arena;
    const lf_weld_desc *desc;
    lf_welded *out;
    lf_vec axes[4], cofactors[3];
    bool mirrors;

    size_t low, end;         /* the range of the mesh's vertices that the part uses */
    uint32_t *positions;     /* for each of those: 1 + its position, or 0 */
    uint32_t *vertices;      /* the same, for its vertex */
    lf_hash_table by_place;  /* of the positions */
    LF_ARRAY(uint32_t) next; /* for each vertex: another at the same position, or 0 */
} welder;

static lf_vec attribute(const welder *w, uint32_t vertex, loft_attribute which)
{
    const loft_mesh_info *info = w->desc->info;
    float v[3] = {0, 0, 1};
    if (info->sizes[which] >= sizeof v)
        memcpy(v,
               (const char *)w->desc->data->vertices + (size_t)vertex * info->stride +
                   info->offsets[which],
               sizeof v);
    return (lf_vec){v[0], v[1], v[2]};
}

static lf_vec combine(const lf_vec axes[3], lf_vec p)
{
    return lf_add_scaled(lf_add_scaled(lf_scale(axes[0], p.x), axes[1], p.y), axes[2], p.z);
}

static uint32_t position_of(welder *w, uint32_t vertex)
{
    uint32_t *known = &w->positions[vertex - w->low];
    if (*known)
        return *known - 1;
    lf_vec p = lf_add(combine(w->axes, attribute(w, vertex, LOFT_POSITION)), w->axes[3]);
    if (w->desc->to_floats)
        p = lf_round_to_floats(p);
    if (!isfinite(p.x + p.y + p.z))
        lf_raise(w->arena, LOFT_ERROR_ARGUMENT, "vertex %u of the mesh is not finite", vertex);
    p = lf_add(p, (lf_vec){0, 0, 0}); /* -0 becomes 0 */
    uint64_t hash = lf_hash_words(&p, sizeof p);
    lf_hash_search search = lf_search_hash(&w->by_place, hash);
    for (uint32_t position; lf_next_candidate(&search, &position);) {
        lf_vec q = w->out->positions.at[position];
        if (q.x == p.x && q.y == p.y && q.z == p.z) {
            *known = position + 1;
            return position;
        }
    }
    lf_add_hash(&w->by_place, hash, w->out->positions.count);
    LF_PUSH(w->arena, w->out->positions, p);
    *known = (uint32_t)w->out->positions.count;
    return *known - 1;
}

/* Normals within a twentieth of a degree are one. */
static uint32_t vertex_of(welder *w, uint32_t source)
{
    uint32_t *known = &w->vertices[source - w->low], position = position_of(w, source),
             v = position;
    if (*known)
        return *known - 1;
    lf_vec n = attribute(w, source, LOFT_NORMAL);
    if (w->desc->matrix)
        n = lf_unit(combine(w->cofactors, n));
    for (int tries = 0; w->out->vertices.at[v].position != NONE; tries++) {
        const float *other = w->out->vertices.at[v].normal;
        if (lf_distance(n, (lf_vec){other[0], other[1], other[2]}) < 1e-3)
            return (*known = v + 1) - 1;
        if (!w->next.at[v] || tries == 64) {
            v = w->next.at[v] = (uint32_t)w->out->vertices.count;
            LF_PUSH(w->arena, w->out->vertices, (lf_welded_vertex){.position = NONE});
            LF_PUSH(w->arena, w->next, 0);
        } else {
            v = w->next.at[v];
        }
    }
    w->out->vertices.at[v] =
        (lf_welded_vertex){position, {(float)n.x + 0.0F, (float)n.y + 0.0F, (float)n.z + 0.0F}};
    return (*known = v + 1) - 1;
}

/* Whether a primitive has different positions at all its corners. */
static bool is_proper(welder *w, const uint32_t *indices)
{
    uint32_t size = w->out->size;
    for (uint32_t k = 0; k < size; k++)
        if (position_of(w, indices[k]) == position_of(w, indices[(k + 1) % size]))
            return false;
    return true;
}

static bool was_proper(const welder *w, const uint32_t *indices)
{
    for (uint32_t k = 0; k < w->out->size; k++)
        if (lf_distance(attribute(w, indices[k], LOFT_POSITION),
                        attribute(w, indices[(k + 1) % w->out->size], LOFT_POSITION)) == 0)
            return false;
    return true;
}

static void set_transform(welder *w)
{
    static const double identity[16] = {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1};
    for (size_t k = 0; k < 4; k++)
        w->axes[k] = lf_vec_of((w->desc->matrix ? w->desc->matrix : identity) + 4 * k);
    w->mirrors = lf_dot(lf_cross(w->axes[0], w->axes[1]), w->axes[2]) < 0;
    for (int k = 0; k < 3; k++)
        w->cofactors[k] =
            lf_scale(lf_cross(w->axes[(k + 1) % 3], w->axes[(k + 2) % 3]), w->mirrors ? -1 : 1);
}

/* Calls `visit` with the indices and the surface of each primitive of the part. */
static void each_primitive(welder *w, void (*visit)(welder *, const uint32_t *, uint32_t))
{
    const loft_mesh_data *data = w->desc->data;
    for (uint32_t s = w->desc->first; s < w->desc->first + w->desc->count; s++) {
        const loft_command *range = &data->surfaces[s];
        for (uint32_t i = 0; i + w->out->size <= range->index_count; i += w->out->size)
            visit(w, data->indices + range->first_index + i, s);
    }
}

static void widen_range(welder *w, const uint32_t *indices, uint32_t surface)
{
    (void)surface;
    for (uint32_t k = 0; k < w->out->size; k++) {
        w->low = LF_MIN(w->low, indices[k]);
        w->end = LF_MAX(w->end, (size_t)indices[k] + 1);
    }
    w->out->primitives.capacity++;
}

static void find_positions(welder *w, const uint32_t *indices, uint32_t surface)
{
    (void)surface;
    for (uint32_t k = 0; k < w->out->size; k++)
        position_of(w, indices[k]);
}

static void add_primitive(welder *w, const uint32_t *indices, uint32_t surface)
{
    if (!is_proper(w, indices)) {
        w->out->rounded_away += was_proper(w, indices);
        return;
    }
    lf_primitive primitive = {.surface = surface};
    for (uint32_t k = 0; k < w->out->size; k++)
        primitive.vertices[w->mirrors ? w->out->size - 1 - k : k] = vertex_of(w, indices[k]);
    LF_PUSH(w->arena, w->out->primitives, primitive);
}

void lf_weld(lf_arena *arena, const lf_weld_desc *desc, lf_welded *welded)
{
    welder w = {.arena = arena, .desc = desc, .out = welded, .low = NONE};
    welded->size = (uint32_t)desc->info->primitive;
    set_transform(&w);
    each_primitive(&w, widen_range);
    if (!welded->primitives.capacity)
        return;
    size_t count = w.end - w.low;
    w.positions = lf_arena_alloc(arena, 2 * count, sizeof(uint32_t));
    w.vertices = w.positions + count;
    lf_reserve_hashes_in(arena, &w.by_place, count);
    welded->primitives.at =
        lf_arena_alloc(arena, welded->primitives.capacity, sizeof(lf_primitive));

    each_primitive(&w, find_positions);
    for (size_t p = 0; p < welded->positions.count; p++) {
        LF_PUSH(arena, welded->vertices, (lf_welded_vertex){NONE, {0, 0, 1}});
        LF_PUSH(arena, w.next, 0);
    }
    each_primitive(&w, add_primitive);
    for (uint32_t p = 0; p < welded->positions.count; p++)
        welded->vertices.at[p].position = p;
    if (welded->size == 3)
        lf_remove_flat_triangles(arena, welded);
}
