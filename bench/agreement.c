/* Checks what Loft made in a race against the double-precision reference. */
#include "bench.h"
#include "hausdorff.h"

#include <math.h>

enum { CHECKED_VERTICES = 20000, MOST_POINTS = 3 * LOFT_MAX_ORDER * LOFT_MAX_ORDER };

/* The first is a share of the largest coordinate, as docs/api.md promises. */
static const double position_slack = 2e-6, direction_slack = 1e-3;

void weigh_error(result *r, double error, double allowed)
{
    r->checked = true;
    r->off = isnan(error) ? HUGE_VAL : fmax(r->off, error / allowed);
}

static void weigh_distance(result *r, double distance, vec near)
{
    weigh_error(r, distance, position_slack * fmax(vec_distance(near, (vec){0}), 1));
}

static void weigh_direction(result *r, const float *made, vec exact)
{
    weigh_error(r, vec_distance(vec_floats(made), exact),
                direction_slack * fmax(vec_distance(exact, (vec){0}), 1));
}

/* An odd step, so that it does not keep to a few columns of a grid. */
static size_t step_through(size_t count)
{
    return count / CHECKED_VERTICES | 1;
}

static loft_nurbs patch_of(const workload *w, size_t patch, double points[MOST_POINTS])
{
    const uint32_t *orders = w->orders ? w->orders + 2 * patch : (uint32_t[]){w->order, w->order};
    const float *net = w->points + patch * 3 * w->order * w->order;
    for (size_t j = 0; j < orders[1]; j++)
        for (size_t k = 0; k < 3 * (size_t)orders[0]; k++)
            points[j * 3 * orders[0] + k] = net[j * 3 * w->order + k];
    return (loft_nurbs){.order = {orders[0], orders[1]}, .points = points};
}

void check_mesh(result *r, const loft_mesh *mesh, const workload *w, const loft_sample *samples)
{
    loft_mesh_info info;
    loft_mesh_get_info(mesh, &info);
    glBindBuffer(GL_ARRAY_BUFFER, info.vertex_buffer);
    const float *vertices = glMapBuffer(GL_ARRAY_BUFFER, GL_READ_ONLY);
    if (!vertices)
        give_up("%s: the mesh cannot be read", r->name);
    size_t count = (size_t)w->patches * w->side * w->side;
    if (info.vertex_count != count)
        weigh_error(r, HUGE_VAL, 1);
    for (size_t k = 0; k < count && k < info.vertex_count; k += step_through(count)) {
        double points[MOST_POINTS];
        loft_sample at = samples ? samples[k] : grid_sample(w, k);
        loft_nurbs patch = patch_of(w, at.surface, points);
        jet exact = bezier_jet(&patch, at.u, at.v);
        const float *vertex = vertices + k * info.stride / 4;
        vec position = vec_floats(vertex + info.offsets[LOFT_POSITION] / 4);
        position = vec_sum(position, vec_at(info.origin), 1);
        weigh_distance(r, vec_distance(position, exact.point), exact.point);
        if (info.attributes & LOFT_BIT(LOFT_NORMAL))
            weigh_direction(r, vertex + info.offsets[LOFT_NORMAL] / 4,
                            vec_unit(vec_cross(exact.du, exact.dv)));
        if (info.attributes & LOFT_BIT(LOFT_DU)) {
            weigh_direction(r, vertex + info.offsets[LOFT_DU] / 4, exact.du);
            weigh_direction(r, vertex + info.offsets[LOFT_DV] / 4, exact.dv);
        }
    }
    glUnmapBuffer(GL_ARRAY_BUFFER);
}

void check_drawn(result *r, const workload *w, const captured *vertices, size_t count)
{
    size_t each = count / w->patches;
    if (!each)
        weigh_error(r, HUGE_VAL, 1);
    for (size_t k = 0; k < each * w->patches; k += step_through(count)) {
        double points[MOST_POINTS] = {0};
        loft_nurbs patch = patch_of(w, k / each, points);
        vec drawn = vec_floats(vertices[k].position);
        /* A patch lies over a unit square, so x and y are close to u and v. */
        double distance =
            distance_near(&patch, drawn, drawn.x - round(points[0]), drawn.y - round(points[1]));
        weigh_distance(r, distance, drawn);
    }
}

soup soup_with_parameters(const entrant *e, void (*run)(void *e))
{
    const loft_mesh_desc desc = {.attributes = LOFT_BIT(LOFT_POSITION) | LOFT_BIT(LOFT_UV)};
    entrant copy = *e;
    copy.draws = false;
    check(e, loft_mesh_create(e->loft, &desc, &copy.mesh));
    run(&copy);
    soup s = soup_of(copy.mesh);
    loft_mesh_destroy(copy.mesh);
    return s;
}

void check_corners(result *r, const soup *s, shape_function *function, const void *shapes,
                   size_t size)
{
    if (!s->count)
        weigh_error(r, HUGE_VAL, 1);
    for (size_t t = 0; t < s->count; t += step_through(s->count)) {
        const corner *c = &s->triangles[t].at[t % 3];
        const void *shape = (const char *)shapes + s->triangles[t].surface * size;
        vec point = vec_sum(vec_floats(c->position), s->origin, 1);
        weigh_distance(r, distance_to(function, shape, point, c->uv[0], c->uv[1]), point);
    }
}
