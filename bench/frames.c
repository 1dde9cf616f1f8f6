/* Cases that evaluate and draw, with the rasteriser off. */
#include "bench.h"
#include "capture.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Means of what a contender draws. They do not depend on order, winding or diagonals. */
typedef struct digest {
    double primitives, weight;
    vec position, normal;
} digest;

capture capture_of(const contender *c, int size)
{
    bool own_program = !strcmp(c->name, "tess_shader");
    capture captor = capture_new(!strcmp(c->name, "mesa"), 8000000);
    capture_begin(&captor, size);
    if (own_program)
        glEndTransformFeedback();
    c->run(c->data);
    if (own_program)
        glBeginTransformFeedback(GL_TRIANGLES);
    capture_end(&captor, size);
    return captor;
}

static digest digest_of(const contender *c, int size)
{
    capture captor = capture_of(c, size);
    digest d = {0};
    for (const captured *v = captor.vertices; v < captor.vertices + captor.count; v += size) {
        d.primitives++;
        vec a = vec_floats(v->position);
        double weight =
            size == 1
                ? 1
                : vec_distance((vec){0}, vec_cross(vec_sum(vec_floats(v[1].position), a, -1),
                                                   vec_sum(vec_floats(v[2].position), a, -1)));
        for (int k = 0; k < size && isfinite(v[k].normal[0]); k++) {
            d.position = vec_sum(d.position, vec_floats(v[k].position), weight);
            d.normal = vec_sum(d.normal, vec_floats(v[k].normal), weight);
            d.weight += weight;
        }
    }
    capture_free(&captor);
    d.position = vec_sum((vec){0}, d.position, 1 / d.weight);
    d.normal = vec_sum((vec){0}, d.normal, 1 / d.weight);
    return d;
}

void race_and_compare(result *r, int size, double slack)
{
    race(r);
    digest ours = digest_of(&r->contenders[0], size);
    for (const contender *c = r->contenders + 1; c < r->contenders + r->count; c++) {
        digest d = digest_of(c, size);
        if (!((slack > 0 || d.primitives == ours.primitives) &&
              fabs(d.weight / ours.weight - 1) < 1e-3 + slack &&
              vec_distance(d.position, ours.position) < 1e-2 + slack &&
              vec_distance(d.normal, ours.normal) < 1e-3 + slack))
            disagree(r, c->name, "draw different things");
    }
}

static void frame(result r, workload w, int size)
{
    entrant e = grid_entrant(&w, (loft_primitive)size);
    e.draws = true;
    enter(&r, (contender){.name = "loft", .run = run_grid, .data = &e});
    enter(&r, mesa_peer(&w, size == 1 ? GL_POINT : GL_FILL));
    if (w.order == 4)
        enter(&r, tess_shader_peer(&w, NULL));
    race_and_compare(&r, size, 0);
    check_mesh(&r, e.mesh, &w, NULL);
    retire(&e, &r);
    report(&r);
    free(w.points);
}

void frame_33(void)
{
    frame((result){.name = "frame-33"}, make_workload(1024, 4, 33), 3);
}

void order_8(void)
{
    frame((result){.name = "order-8"}, make_workload(512, 8, 33), 1);
}

typedef struct caller {
    entrant entrant;
    loft_eval *eval;
    workload work;
    bool in_list;
} caller;

static void run_calls(void *data)
{
    caller *c = data;
    int32_t segments = (int32_t)c->work.side - 1;
    use_drawing_program(false);
    if (c->in_list)
        check(&c->entrant, loft_eval_begin_list(c->eval));
    loft_eval_map_grid2f(c->eval, segments, 0, 1, segments, 0, 1);
    for (size_t p = 0; p < c->work.patches; p++) {
        loft_eval_map2f(c->eval, LOFT_GL_MAP2_VERTEX_3, 0, 1, 3, 4, 0, 1, 12, 4,
                        c->work.points + 48 * p);
        loft_eval_mesh2(c->eval, LOFT_GL_FILL, 0, segments, 0, segments);
    }
    if (c->in_list) {
        check(&c->entrant, loft_eval_end_list(c->eval, c->entrant.mesh));
        check(&c->entrant, loft_mesh_draw(c->entrant.mesh));
    }
}

static void run_coords(void *data)
{
    caller *c = data;
    float side = (float)c->work.side;
    use_drawing_program(false);
    loft_eval_map2f(c->eval, LOFT_GL_MAP2_VERTEX_3, 0, 1, 3, 4, 0, 1, 12, 4, c->work.points);
    loft_eval_begin(c->eval, LOFT_GL_POINTS);
    for (uint32_t j = 0; j < c->work.side; j++)
        for (uint32_t i = 0; i < c->work.side; i++)
            loft_eval_coord2f(c->eval, (float)i / side, (float)j / side);
    loft_eval_end(c->eval);
}

/* Moves a control point of every patch, so that no draw repeats an earlier one. */
static void move_patches(void *data)
{
    enum { INNER_HEIGHT = 17 };
    const workload *w = &((caller *)data)->work;
    for (size_t p = 0; p < w->patches; p++)
        w->points[48 * p + INNER_HEIGHT] += 1e-4F;
}

static void calls(result r, workload w, bool in_list, void (*between_runs)(void *caller))
{
    bool one_by_one = w.patches == 1;
    caller c = {new_entrant(NULL, LOFT_PRIMITIVE_DEFAULT), NULL, w, in_list};
    check(&c.entrant, loft_eval_create(c.entrant.loft, NULL, &c.eval));
    loft_eval_enable(c.eval, LOFT_GL_MAP2_VERTEX_3);
    enter(&r, (contender){.name = "loft",
                          .run = one_by_one ? run_coords : run_calls,
                          .data = &c,
                          .reset = between_runs});
    enter(&r, one_by_one ? mesa_coords_peer(&w) : mesa_peer(&w, GL_FILL));
    race_and_compare(&r, one_by_one ? 1 : 3, 0);
    capture drawn = capture_of(r.contenders, one_by_one ? 1 : 3);
    check_drawn(&r, &w, drawn.vertices, drawn.count);
    capture_free(&drawn);
    loft_eval_destroy(c.eval);
    r.vertices = (double)w.patches * w.side * w.side;
    retire(&c.entrant, &r);
    r.bytes_a_vertex = 24;
    report(&r);
    free(w.points);
}

void calls_11(void)
{
    calls((result){.name = "calls-11"}, make_workload(2048, 4, 11), true, NULL);
}

void calls_11_immediate(void)
{
    calls((result){.name = "calls-11-immediate"}, make_workload(2048, 4, 11), false, NULL);
}

void calls_11_moving(void)
{
    calls((result){.name = "calls-11-moving"}, make_workload(2048, 4, 11), false, move_patches);
}

void coords(void)
{
    calls((result){.name = "coords"}, make_workload(1, 4, 1000), false, NULL);
}
