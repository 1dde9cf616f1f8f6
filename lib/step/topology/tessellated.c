/* Bodies that come as triangles. */
#include "step/topology.h"

typedef struct triangle_reader {
    lf_step_body *b;
    lf_arena *scratch;
    /* `numbers` picks the face's points from a list that other faces may share. If it is empty, all
     * are the face's. */
    lf_field points, numbers, normals;
    uint32_t point_count; /* of the face */

    LF_ARRAY(uint32_t) used; /* those of its points that triangles have: the vertices */
    lf_hash_table by_point;
    LF_ARRAY(uint32_t) indices;
} triangle_reader;

static lf_vec read_triple(lf_field list)
{
    if (lf_item_count(list) != 3)
        lf_bad_entity(list.all, list.owner, "one of its points or normals has %u coordinates",
                      list.value->count);
    return (lf_vec){lf_as_number(lf_item(list, 0)), lf_as_number(lf_item(list, 1)),
                    lf_as_number(lf_item(list, 2))};
}

static uint32_t count_of(lf_field list)
{
    return lf_is_set(list) ? lf_item_count(list) : 0;
}

static uint32_t vertex_of(triangle_reader *t, lf_field index)
{
    const uint32_t point = lf_as_count(index, 1, t->point_count) - 1;
    const uint64_t hash = lf_hash_words(&point, sizeof point);
    lf_hash_search search = lf_search_hash(&t->by_point, hash);
    for (uint32_t vertex; lf_next_candidate(&search, &vertex);)
        if (t->used.at[vertex] == point)
            return vertex;
    lf_reserve_hashes_in(t->scratch, &t->by_point, 1);
    lf_add_hash(&t->by_point, hash, t->used.count);
    LF_PUSH(t->scratch, t->used, point);
    return (uint32_t)t->used.count - 1;
}

static const double *read_points(const triangle_reader *t, lf_arena *arena)
{
    lf_vec *at = lf_arena_alloc_unset(arena, t->used.count, sizeof *at);
    for (size_t k = 0; k < t->used.count; k++) {
        uint32_t number = t->used.at[k];
        if (t->numbers.value->kind == LF_LIST && t->numbers.value->count)
            number = lf_as_count(lf_item(t->numbers, number), 1, t->points.value->count) - 1;
        at[k] = lf_scale(read_triple(lf_item(t->points, number)), t->b->g.units.length);
        if (!lf_in_range(at[k]))
            lf_bad_entity(t->points.all, t->points.owner, "one of its points is beyond %g mm",
                          LF_MAX_COORDINATE);
    }
    return (const double *)at;
}

/* NULL unless each point has one. A single normal is that of flat triangles. */
static const float *read_normals(const triangle_reader *t, lf_arena *arena)
{
    if (count_of(t->normals) != t->point_count)
        return NULL;
    float *normals = lf_arena_alloc_unset(arena, t->used.count, 3 * sizeof *normals);
    for (size_t k = 0; k < t->used.count; k++) {
        const lf_vec normal = read_triple(lf_item(t->normals, t->used.at[k]));
        if (!(lf_length(normal) > 0))
            return NULL;
        normals[3 * k] = (float)lf_unit(normal).x;
        normals[3 * k + 1] = (float)lf_unit(normal).y;
        normals[3 * k + 2] = (float)lf_unit(normal).z;
    }
    return normals;
}

/* A lone triangle is a strip too. */
static void read_strips(triangle_reader *t, lf_field strips, bool are_fans)
{
    for (uint32_t s = 0, count = count_of(strips); s < count; s++) {
        const lf_field strip = lf_item(strips, s);
        for (uint32_t k = 2, length = lf_item_count(strip); k < length; k++) {
            const uint32_t is_odd = !are_fans && k % 2;
            const uint32_t places[3] = {are_fans ? 0 : k - 2 + is_odd, k - 1 - is_odd, k};
            for (size_t c = 0; c < 3; c++)
                LF_PUSH(t->scratch, t->indices, vertex_of(t, lf_item(strip, places[c])));
        }
    }
}

static void add_facets(lf_step_body *b, const lf_entity *e, const loft_triangles *triangles,
                       lf_color color)
{
    lf_step_job *job = b->r->job;
    if (triangles->count > LF_MOST_FACETS - job->facets)
        lf_cannot_take(b->g.all, e, "the model's tessellated bodies pass the limit of %d triangles",
                       LF_MOST_FACETS);
    job->facets += triangles->count;
    loft_face face;
    for (size_t k = 0; k < triangles->count; k++)
        if (lf_make_facet(&b->facets, triangles, k, &face))
            lf_push_face(b, face, color, NULL);
}

static void add_mesh(lf_step_body *b, loft_triangles triangles, lf_color color)
{
    lf_arena *arena = b->r->job->arena;
    lf_step_model *model = b->r->job->model;
    triangles.indices =
        lf_arena_copy(arena, triangles.indices, triangles.count, 3 * sizeof *triangles.indices);
    lf_push_face(b, (loft_face){.flags = LOFT_NO_GEOMETRY}, color, NULL);
    model->triangles.at[model->faces.count - 1] =
        lf_arena_copy(arena, &triangles, 1, sizeof triangles);
    model->has_triangles = true;
}

void lf_add_triangles(lf_step_body *b, const lf_entity *e, lf_color color)
{
    static const struct {
        lf_step_type type, supertype;
        bool has_fans;
    } kinds[] = {{STEP_TRIANGULATED_FACE, STEP_TESSELLATED_FACE, false},
                 {STEP_COMPLEX_TRIANGULATED_FACE, STEP_TESSELLATED_FACE, true},
                 {STEP_TRIANGULATED_SURFACE_SET, STEP_TESSELLATED_SURFACE_SET, false},
                 {STEP_COMPLEX_TRIANGULATED_SURFACE_SET, STEP_TESSELLATED_SURFACE_SET, true}};
    lf_entities *all = b->g.all;
    size_t k = 0;
    while (k < LF_COUNT(kinds) && !lf_is(all, e, kinds[k].type))
        k++;
    if (k == LF_COUNT(kinds))
        lf_wrong_type(all, e, "set of triangles");
    lf_tell_progress(b->r, 0);
    const lf_entity *list =
        lf_as_entity(lf_attribute(all, e, kinds[k].supertype, 0), STEP_COORDINATES_LIST);
    triangle_reader t = {b, &b->r->face_arena, lf_attribute(all, list, STEP_COORDINATES_LIST, 1),
                         lf_attribute(all, e, kinds[k].type, 0),
                         .normals = lf_attribute(all, e, kinds[k].supertype, 2)};
    if (t.points.value->kind != LF_LIST)
        lf_bad_entity(all, list, "its points are no list");
    t.point_count = count_of(t.numbers) ? t.numbers.value->count : t.points.value->count;
    read_strips(&t, lf_attribute(all, e, kinds[k].type, 1), false);
    if (kinds[k].has_fans)
        read_strips(&t, lf_attribute(all, e, kinds[k].type, 2), true);

    const bool is_kept = lf_is_asked(b->r->job, LOFT_KEEP_TRIANGLES);
    lf_arena *arena = is_kept ? b->r->job->arena : t.scratch;
    const loft_triangles triangles = {(uint32_t)(t.indices.count / 3), (uint32_t)t.used.count,
                                      t.indices.at, read_points(&t, arena),
                                      read_normals(&t, arena)};
    if (is_kept && triangles.count)
        add_mesh(b, triangles, color);
    else
        add_facets(b, e, &triangles, color);
    lf_arena_free(t.scratch);
}
