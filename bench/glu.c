/* Cases against GLU's NURBS tessellator. */
#include "bench.h"
#include "glu_mesh.h"

#include <math.h>
#include <stdlib.h>

static void run_glu(void *mesher)
{
    glu_mesher_run(mesher);
}

static entrant nurbs_entrant(const loft_nurbs *nurbs, uint32_t count, result *r)
{
    entrant e = new_entrant(NULL, LOFT_TRIANGLES);
    double start = seconds_now();
    check(&e, loft_patches_create_nurbs(e.loft, &(loft_nurbs_desc){.count = count, .nurbs = nurbs},
                                        &e.patches));
    glFinish();
    add_note(r, "extraction and upload %.2f ms", 1e3 * (seconds_now() - start));
    return e;
}

static void compare_areas(const result *r, soup *ours, glu_mesher *glu)
{
    soup theirs = glu_mesher_soup(glu);
    if (!(fabs(soup_area(ours) / soup_area(&theirs) - 1) < 1e-3))
        give_up("%s: GLU and Loft make different surfaces", r->name);
    soup_free(&theirs);
    soup_free(ours);
}

void nurbs_17(void)
{
    enum { SIDE = 35 };
    static double points[SIDE * SIDE][3], weights[SIDE * SIDE], knots[SIDE + 4];
    uint64_t seed = 3;
    for (int k = 0; k < SIDE * SIDE; k++) {
        div_t place = div(k, SIDE);
        points[k][0] = place.rem;
        points[k][1] = place.quot;
        points[k][2] = random_between(&seed, -1, 1);
        weights[k] = random_between(&seed, 0.5, 2);
    }
    for (int k = 0; k < SIDE + 4; k++)
        knots[k] = fmin(fmax(k - 3, 0), 32);
    const loft_nurbs nurbs = {.order = {4, 4},
                              .count = {SIDE, SIDE},
                              .knots = {knots, knots},
                              .knot_count = {SIDE + 4, SIDE + 4},
                              .points = points[0],
                              .weights = weights};
    result r = {.name = "nurbs-17"};
    entrant e = nurbs_entrant(&nurbs, 1, &r), copy = nurbs_entrant(&nurbs, 1, &(result){0});
    glu_mesher *glu = glu_mesher_new(&nurbs, 1);
    glu_mesher_set(glu, 0, 15.99); /* GLU rounds up */
    enter(&r, (contender){.name = "loft", .run = run_grid, .data = &e});
    enter(&r, (contender){.name = "glu", .run = run_glu, .data = glu});
    race(&r);
    run_grid(&copy);
    soup ours = soup_of(copy.mesh);
    add_note(&r, "; triangles: loft %zu, glu %zu", ours.count, glu_mesher_run(glu));
    compare_areas(&r, &ours, glu);
    retire(&copy, &r);
    retire(&e, &r);
    report(&r);
    glu_mesher_free(glu);
}

void adaptive(void)
{
    enum { COPIES = 16, SAMPLES = 1000000 };
    uint32_t count;
    const char *name;
    loft_nurbs *nurbs = make_teapots(COPIES, &count, &name);
    result r = {.name = "adaptive"};
    entrant e = nurbs_entrant(nurbs, count, &r),
            one = nurbs_entrant(nurbs, count / COPIES, &(result){0});

    /* The errors are measured on one copy. Triangles go as 1 / tolerance. */
    loft_mesh_destroy(one.mesh);
    check(&one, loft_mesh_create(
                    one.loft,
                    &(loft_mesh_desc){.attributes = LOFT_BIT(LOFT_POSITION) | LOFT_BIT(LOFT_UV)},
                    &one.mesh));
    one.adaptive = (loft_adaptive_desc){.tolerance = 2e-3, .grow = true};
    soup ours = {0};
    for (int step = 0; step < 3; step++) {
        one.adaptive.tolerance *= step ? (double)ours.count * COPIES / 1e6 : 1;
        run_adaptive(&one);
        soup_free(&ours);
        ours = soup_of(one.mesh);
    }
    double error = soup_error(&ours, nurbs_jet, nurbs, sizeof *nurbs, SAMPLES);
    glu_mesher *single = glu_mesher_new(nurbs, count / COPIES), *glu = glu_mesher_new(nurbs, count);
    double tolerance = glu_mesher_match(single, error, SAMPLES);
    glu_mesher_set(glu, tolerance, 0);

    e.adaptive = (loft_adaptive_desc){.tolerance = one.adaptive.tolerance, .capacity = 1200000};
    enter(&r, (contender){.name = "loft", .run = run_adaptive, .data = &e});
    enter(&r, (contender){.name = "glu", .run = run_glu, .data = glu});
    race(&r);
    add_note(&r, "; %d %s at a measured error of %.3g; triangles: loft %zu, glu %zu", COPIES, name,
             error, COPIES * ours.count, glu_mesher_run(glu));
    compare_areas(&r, &ours, single);
    retire(&one, &r);
    retire(&e, &r);
    report(&r);
    glu_mesher_free(single);
    glu_mesher_free(glu);
    free(nurbs);
}
