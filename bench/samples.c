/* Cases against OpenSubdiv on equal output: positions with both first derivatives. */
#include "bench.h"

#include <stdlib.h>

enum { PATCHES = 2048, SIDE = 33, COUNT = PATCHES * SIDE * SIDE, VERTEX_BYTES = 36 };

typedef struct sampler {
    entrant entrant;
    loft_samples_desc list;
} sampler;

static void run_samples(void *data)
{
    sampler *s = data;
    check(&s->entrant, loft_evaluate_samples(s->entrant.patches, &s->list, s->entrant.mesh));
}

static loft_mesh *new_mesh_of_jets(const entrant *e)
{
    const loft_mesh_desc desc = {.attributes = LOFT_BIT(LOFT_POSITION) | LOFT_BIT(LOFT_DU) |
                                               LOFT_BIT(LOFT_DV),
                                 .primitive = LOFT_POINTS};
    loft_mesh *mesh;
    check(e, loft_mesh_create(e->loft, &desc, &mesh));
    return mesh;
}

static entrant entrant_of_jets(const workload *w)
{
    entrant e = grid_entrant(w, LOFT_POINTS);
    loft_mesh_destroy(e.mesh);
    e.mesh = new_mesh_of_jets(&e);
    return e;
}

/* OpenSubdiv joins the race if this build has it. NULL for `list` means the points of the grid. */
static void race_with_opensubdiv(result *r, const entrant *e, const workload *w,
                                 const loft_sample *list)
{
    GLuint output = new_buffer((size_t)COUNT * VERTEX_BYTES, NULL);
#ifdef HAVE_OPENSUBDIV
    enter(r, opensubdiv_peer(w, list, output));
    race(r);
    compare_vertices(r, &r->contenders[r->count - 1], output, VERTEX_BYTES, e->mesh);
#else
    race(r);
#endif
    check_mesh(r, e->mesh, w, list);
    glDeleteBuffers(1, &output);
}

/* Each sample is at a random place on a random patch, so neighbours share nothing. */
void samples(void)
{
    workload w = make_workload(PATCHES, 4, SIDE);
    loft_sample *list = or_give_up(calloc(COUNT, sizeof *list));
    uint64_t seed = 11;
    for (size_t k = 0; k < COUNT; k++) {
        list[k].surface = random_below(&seed, PATCHES);
        list[k].u = (float)random_between(&seed, 0, 1);
        list[k].v = (float)random_between(&seed, 0, 1);
    }
    sampler s = {entrant_of_jets(&w),
                 {.count = COUNT, .buffer = new_buffer(COUNT * sizeof *list, list)}};
    entrant on_grid = entrant_of_jets(&w);
    result r = {.name = "samples"};
    enter(&r, (contender){.name = "loft", .run = run_samples, .data = &s});
    enter(&r, (contender){.name = "own_grid", .run = run_grid, .data = &on_grid});
    race_with_opensubdiv(&r, &s.entrant, &w, list);
    retire(&on_grid, &(result){0});
    retire(&s.entrant, &r);
    report(&r);
    glDeleteBuffers(1, &s.list.buffer);
    free(list);
    free(w.points);
}

/* Unequal work: Loft knows that the points form a grid, and OpenSubdiv has no way to be told. */
void grid_vs_samples(void)
{
    workload w = make_workload(PATCHES, 4, SIDE);
    entrant e = entrant_of_jets(&w);
    result r = {.name = "grid-vs-samples"};
    enter(&r, (contender){.name = "loft", .run = run_grid, .data = &e});
    race_with_opensubdiv(&r, &e, &w, NULL);
    retire(&e, &r);
    report(&r);
    free(w.points);
}
