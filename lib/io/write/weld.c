#include "io/write/weld.h"

#include "base/hash_table.h"
#include "io/write/topology.h"

#define NONE UINT32_MAX
#define SAME_NORMAL 1e-3          /* radians: a twentieth of a degree */
enum { MOST_NORMALS_TRIED = 64 }; /* at one position */

/* What a vertex of the source has become: 1 + its number, or 0. */
typedef struct lf_weld_memo {
    uint32_t position, vertex;
} memo;

/* The primitives of one surface. */
typedef struct run {
    uint32_t surface;
    const uint32_t *indices;
    size_t count;                    /* of those */
    const loft_triangles *triangles; /* or NULL, for the mesh's */
    memo *memos;
} run;

typedef struct welder {
    lf_arena *arena;
    const lf_weld_desc *desc;
    lf_welded out;
    lf_matrix matrix, for_normals;
    bool mirrors;
    LF_ARRAY(run) runs;
    lf_hash_table by_place;  /* of the positions */
    LF_ARRAY(uint32_t) next; /* for each vertex: another at the same position, or 0 */
} welder;

/* A host that fills in the data itself need not give `vertex_count`. */
static size_t count_used_vertices(const loft_mesh_data *data)
{
    size_t count = 0;
    for (const loft_command *s = data->surfaces; s != data->surfaces + data->surface_count; s++)
        for (uint32_t k = 0; k < s->index_count; k++)
            count = LF_MAX(count, (size_t)data->indices[s->first_index + k] + 1);
    return count;
}

void lf_open_source(lf_arena *arena, lf_source *source)
{
    if (source->data)
        source->memos = lf_arena_alloc(arena, count_used_vertices(source->data), sizeof(memo));
}

/* ---- The source's vertices ---- */

static lf_vec attribute(const lf_source *source, uint32_t vertex, loft_attribute which)
{
    const loft_mesh_info *info = source->info;
    float v[3] = {0, 0, 1};
    if (info->sizes[which] >= sizeof v)
        memcpy(v,
               (const char *)source->data->vertices + (size_t)vertex * info->stride +
                   info->offsets[which],
               sizeof v);
    return (lf_vec){v[0], v[1], v[2]};
}

static lf_vec source_position(const welder *w, const run *r, uint32_t vertex)
{
    const lf_source *source = w->desc->source;
    return r->triangles
               ? lf_sub(lf_vec_of(r->triangles->points + 3 * (size_t)vertex), source->origin)
               : attribute(source, vertex, LOFT_POSITION);
}

static bool is_faceted(const run *r)
{
    return r->triangles && !r->triangles->normals;
}

/* `primitive` has the indices of one that uses the vertex. */
static lf_vec source_normal(const welder *w, const run *r, uint32_t vertex,
                            const uint32_t *primitive)
{
    if (!r->triangles)
        return attribute(w->desc->source, vertex, LOFT_NORMAL);
    if (r->triangles->normals) {
        const float *n = r->triangles->normals + 3 * (size_t)vertex;
        return (lf_vec){n[0], n[1], n[2]};
    }
    const lf_vec corner = source_position(w, r, primitive[0]);
    const lf_vec normal = lf_cross(lf_sub(source_position(w, r, primitive[1]), corner),
                                   lf_sub(source_position(w, r, primitive[2]), corner));
    return lf_length(normal) > 0 ? lf_unit(normal) : LF_IDENTITY.z;
}

/* ---- Welding ---- */

static lf_vec place(const welder *w, lf_vec p)
{
    p = lf_add(lf_map_vector(&w->matrix, p), w->matrix.origin);
    if (w->desc->to_floats)
        p = lf_round_to_floats(p);
    return lf_add(p, (lf_vec){0, 0, 0}); /* -0 becomes 0 */
}

static uint32_t position_of(welder *w, const run *r, uint32_t vertex)
{
    uint32_t *known = &r->memos[vertex].position;
    if (*known)
        return *known - 1;
    const lf_vec p = place(w, source_position(w, r, vertex));
    if (!isfinite(p.x + p.y + p.z))
        lf_raise(w->arena, LOFT_ERROR_ARGUMENT, "vertex %u of the mesh is not finite", vertex);
    uint64_t hash = lf_hash_words(&p, sizeof p);
    lf_hash_search search = lf_search_hash(&w->by_place, hash);
    for (uint32_t position; lf_next_candidate(&search, &position);) {
        lf_vec q = w->out.positions.at[position];
        if (q.x == p.x && q.y == p.y && q.z == p.z) {
            *known = position + 1;
            return position;
        }
    }
    lf_reserve_hashes_in(w->arena, &w->by_place, 1);
    lf_add_hash(&w->by_place, hash, w->out.positions.count);
    LF_PUSH(w->arena, w->out.positions, p);
    *known = (uint32_t)w->out.positions.count;
    return *known - 1;
}

static uint32_t vertex_with_normal(welder *w, uint32_t position, lf_vec n)
{
    uint32_t v = position;
    for (int tries = 0; w->out.vertices.at[v].position != NONE; tries++) {
        const float *other = w->out.vertices.at[v].normal;
        if (lf_distance(n, (lf_vec){other[0], other[1], other[2]}) < SAME_NORMAL)
            return v;
        if (!w->next.at[v] || tries == MOST_NORMALS_TRIED) {
            v = w->next.at[v] = (uint32_t)w->out.vertices.count;
            LF_PUSH(w->arena, w->out.vertices, (lf_welded_vertex){.position = NONE});
            LF_PUSH(w->arena, w->next, 0);
        } else {
            v = w->next.at[v];
        }
    }
    w->out.vertices.at[v] =
        (lf_welded_vertex){position, {(float)n.x + 0.0F, (float)n.y + 0.0F, (float)n.z + 0.0F}};
    return v;
}

static uint32_t vertex_of(welder *w, const run *r, const uint32_t *primitive, uint32_t corner)
{
    memo *known = &r->memos[primitive[corner]];
    if (known->vertex && !is_faceted(r))
        return known->vertex - 1;
    lf_vec n = source_normal(w, r, primitive[corner], primitive);
    if (w->desc->matrix)
        n = lf_unit(lf_map_vector(&w->for_normals, n));
    known->vertex = 1 + vertex_with_normal(w, known->position - 1, n);
    return known->vertex - 1;
}

static void add_primitive(welder *w, const run *r, const uint32_t *indices)
{
    const uint32_t size = w->out.size;
    bool is_proper = true, was_proper = true; /* its corners are at different positions */
    for (uint32_t k = 0; k < size; k++)
        is_proper &= r->memos[indices[k]].position != r->memos[indices[(k + 1) % size]].position;
    if (!is_proper) {
        for (uint32_t k = 0; k < size; k++)
            was_proper &= lf_distance(source_position(w, r, indices[k]),
                                      source_position(w, r, indices[(k + 1) % size])) != 0;
        w->out.rounded_away += was_proper;
        return;
    }
    lf_primitive primitive = {.surface = r->surface};
    for (uint32_t k = 0; k < size; k++)
        primitive.vertices[w->mirrors ? size - 1 - k : k] = vertex_of(w, r, indices, k);
    LF_PUSH(w->arena, w->out.primitives, primitive);
}

static void list_runs(welder *w)
{
    const lf_source *source = w->desc->source;
    size_t primitives = 0;
    for (uint32_t s = w->desc->first; s < w->desc->first + w->desc->count; s++) {
        const loft_command *range = &source->data->surfaces[s];
        const loft_triangles *own = source->triangles ? source->triangles[s] : NULL;
        run r = {s, NULL, range->index_count - range->index_count % w->out.size, own,
                 source->memos};
        if (own) {
            r.indices = own->indices;
            r.count = 3 * (size_t)own->count;
            r.memos = lf_arena_alloc(w->arena, own->vertex_count, sizeof(memo));
        } else if (r.count) {
            r.indices = source->data->indices + range->first_index;
        }
        LF_PUSH(w->arena, w->runs, r);
        primitives += r.count / w->out.size;
    }
    LF_START_ARRAY(w->arena, w->out.primitives, primitives);
    lf_reserve_hashes_in(w->arena, &w->by_place, primitives / 2);
}

static void weld_runs(welder *w)
{
    for (const run *r = w->runs.at; r != LF_END(w->runs); r++)
        for (size_t i = 0; i < r->count; i++)
            position_of(w, r, r->indices[i]);
    for (size_t p = 0; p < w->out.positions.count; p++) {
        LF_PUSH(w->arena, w->out.vertices, (lf_welded_vertex){NONE, {0, 0, 1}});
        LF_PUSH(w->arena, w->next, 0);
    }
    for (const run *r = w->runs.at; r != LF_END(w->runs); r++)
        for (size_t i = 0; i < r->count; i += w->out.size)
            add_primitive(w, r, r->indices + i);
    for (uint32_t p = 0; p < w->out.positions.count; p++)
        w->out.vertices.at[p].position = p;
    for (const run *r = w->runs.at; r != LF_END(w->runs); r++)
        for (size_t i = 0; i < r->count; i++)
            r->memos[r->indices[i]] = (memo){0, 0};
}

/* Points are left as they are, each with its own label. */
static void list_points(welder *w)
{
    const lf_source *source = w->desc->source;
    for (uint32_t k = 0; k < w->desc->count; k++) {
        const uint32_t surface = w->desc->first + k;
        const lf_vec at = lf_sub(lf_vec_of(source->points[surface].at), source->origin);
        LF_PUSH(w->arena, w->out.positions, place(w, at));
        LF_PUSH(w->arena, w->out.vertices, (lf_welded_vertex){k, {0, 0, 1}});
        LF_PUSH(w->arena, w->out.primitives, (lf_primitive){{k}, surface});
    }
}

lf_welded lf_weld(lf_arena *arena, const lf_weld_desc *desc)
{
    welder w = {arena, desc, .out.size = desc->source->size,
                .matrix = desc->matrix ? *desc->matrix : LF_IDENTITY};
    w.mirrors = lf_determinant(&w.matrix) < 0;
    const lf_matrix cofactors = lf_cofactors(&w.matrix);
    const double sign = w.mirrors ? -1 : 1;
    w.for_normals = (lf_matrix){lf_scale(cofactors.x, sign), lf_scale(cofactors.y, sign),
                                lf_scale(cofactors.z, sign), cofactors.origin};
    if (desc->source->points) {
        list_points(&w);
        return w.out;
    }
    list_runs(&w);
    weld_runs(&w);
    if (w.out.size == 3)
        lf_remove_flat_triangles(arena, &w.out);
    return w.out;
}
