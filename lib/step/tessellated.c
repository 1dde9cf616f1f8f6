/* Bodies that come as triangles. Each triangle becomes a plane face. */
#include "step/topology.h"

typedef struct triangle_reader {
    lf_step_body *b;
    lf_color color;
    lf_field points;
    lf_field numbers; /* of the points that the triangles name; if it is empty, they name them
                         directly */
} triangle_reader;

static lf_vec read_corner(const triangle_reader *t, lf_field index)
{
    if (t->numbers.value->count)
        index = lf_item(t->numbers, lf_as_count(index, 1, t->numbers.value->count) - 1);
    const lf_field point = lf_item(t->points, lf_as_count(index, 1, t->points.value->count) - 1);
    if (lf_item_count(point) != 3)
        lf_bad_entity(point.all, point.owner, "one of its points has %u coordinates",
                      point.value->count);
    const lf_vec at = {lf_as_number(lf_item(point, 0)), lf_as_number(lf_item(point, 1)),
                       lf_as_number(lf_item(point, 2))};
    return lf_scale(at, t->b->g.units.length);
}

/* A lone triangle is a strip too. */
static void add_strips(const triangle_reader *t, lf_field strips, bool are_fans)
{
    lf_step_job *job = t->b->r->job;
    for (uint32_t s = 0, count = lf_is_set(strips) ? lf_item_count(strips) : 0; s < count; s++) {
        const lf_field strip = lf_item(strips, s);
        for (uint32_t k = 2, length = lf_item_count(strip); k < length; k++) {
            const uint32_t is_odd = !are_fans && k % 2;
            const lf_vec corners[3] = {
                read_corner(t, lf_item(strip, are_fans ? 0 : k - 2 + is_odd)),
                read_corner(t, lf_item(strip, k - 1 - is_odd)), read_corner(t, lf_item(strip, k))};
            if (job->facets == LF_MOST_FACETS)
                lf_bad_entity(strips.all, strips.owner,
                              "the model's tessellated bodies pass the limit of %d triangles",
                              LF_MOST_FACETS);
            loft_face face;
            if (lf_make_triangle(&t->b->facets, corners, &face)) {
                lf_push_face(t->b, face, t->color, NULL);
                job->facets++;
            }
        }
    }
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
    const lf_entity *list =
        lf_as_entity(lf_attribute(all, e, kinds[k].supertype, 0), STEP_COORDINATES_LIST);
    const triangle_reader t = {b, color, lf_attribute(all, list, STEP_COORDINATES_LIST, 1),
                               lf_attribute(all, e, kinds[k].type, 0)};
    if (t.points.value->kind != LF_LIST ||
        (lf_is_set(t.numbers) && t.numbers.value->kind != LF_LIST))
        lf_bad_entity(all, e, "its points or their numbers are no list");
    lf_tell_progress(b->r, 0);
    add_strips(&t, lf_attribute(all, e, kinds[k].type, 1), false);
    if (kinds[k].has_fans)
        add_strips(&t, lf_attribute(all, e, kinds[k].type, 2), true);
}
