/* Bodies that come as triangles. */
#include "step/topology.h"

typedef struct triangle_reader {
    lf_step_body *b;
    lf_arena *arena;
    uint32_t vertex_count;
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

/* `numbers` picks the vertices from a list of points that other faces may share. If it is empty,
 * all are taken. */
static const double *read_points(triangle_reader *t, lf_field points, lf_field numbers)
{
    if (points.value->kind != LF_LIST)
        lf_bad_entity(points.all, points.owner, "its points are no list");
    const uint32_t picked = count_of(numbers);
    t->vertex_count = picked ? picked : lf_item_count(points);
    lf_vec *at = lf_arena_alloc_unset(t->arena, t->vertex_count, sizeof *at);
    for (uint32_t k = 0; k < t->vertex_count; k++) {
        const uint32_t number =
            picked ? lf_as_count(lf_item(numbers, k), 1, points.value->count) - 1 : k;
        at[k] = lf_scale(read_triple(lf_item(points, number)), t->b->g.units.length);
    }
    return &at->x;
}

/* NULL unless each vertex has one. A single normal is that of flat triangles. */
static const float *read_normals(const triangle_reader *t, lf_field list)
{
    if (count_of(list) != t->vertex_count)
        return NULL;
    float *normals = lf_arena_alloc_unset(t->arena, t->vertex_count, 3 * sizeof *normals);
    for (size_t k = 0; k < t->vertex_count; k++) {
        const lf_vec normal = read_triple(lf_item(list, (uint32_t)k));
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
                LF_PUSH(&t->b->r->face_arena, t->indices,
                        lf_as_count(lf_item(strip, places[c]), 1, t->vertex_count) - 1);
        }
    }
}

static void add_facets(lf_step_body *b, const lf_entity *e, const loft_triangles *triangles,
                       lf_color color)
{
    lf_step_job *job = b->r->job;
    if (triangles->count > LF_MOST_FACETS - job->facets)
        lf_bad_entity(b->g.all, e, "the model's tessellated bodies pass the limit of %d triangles",
                      LF_MOST_FACETS);
    job->facets += triangles->count;
    loft_face face;
    for (size_t k = 0; k < triangles->count; k++)
        if (lf_make_facet(&b->facets, triangles, k, &face))
            lf_push_face(b, face, color, NULL);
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
    triangle_reader t = {b, &b->r->face_arena, .vertex_count = 0};
    loft_triangles triangles = {0};
    triangles.points = read_points(&t, lf_attribute(all, list, STEP_COORDINATES_LIST, 1),
                                   lf_attribute(all, e, kinds[k].type, 0));
    triangles.normals = read_normals(&t, lf_attribute(all, e, kinds[k].supertype, 2));
    triangles.vertex_count = t.vertex_count;
    read_strips(&t, lf_attribute(all, e, kinds[k].type, 1), false);
    if (kinds[k].has_fans)
        read_strips(&t, lf_attribute(all, e, kinds[k].type, 2), true);
    triangles.count = (uint32_t)(t.indices.count / 3);
    triangles.indices = t.indices.at;
    add_facets(b, e, &triangles, color);
    lf_arena_free(&b->r->face_arena);
}
