/* Cases against GLU's NURBS tessellator. */
#include "bench.h"
#include "glu_mesh.h"

#include <math.h>
#include <stdlib.h>

static void run_glu(void *mesher)
{
    glu_mesher_run(mesher);
}

/* Like GLU, it starts from the host's arrays in each run. */
typedef struct extractor {
    entrant entrant;
    loft_nurbs_desc nurbs;
    void (*evaluate)(void *entrant);
} extractor;

static void destroy_set(void *data)
{
    entrant *e = &((extractor *)data)->entrant;
    loft_patches_destroy(e->patches);
    e->patches = NULL;
}

static void run_extracting(void *data)
{
    extractor *x = data;
    check(&x->entrant, loft_patches_create_nurbs(x->entrant.loft, &x->nurbs, &x->entrant.patches));
    x->evaluate(&x->entrant);
}

static void race_extracting(result *r, extractor *x, glu_mesher *glu)
{
    enter(r, (contender){.name = "loft", .run = run_extracting, .data = x, .reset = destroy_set});
    enter(r, (contender){.name = "glu", .run = run_glu, .data = glu});
    enter(r, (contender){.name = "set_kept", .run = x->evaluate, .data = &x->entrant});
    race(r);
    note_sizes(&x->entrant, r);
}

static void compare_areas(result *r, soup *ours, glu_mesher *glu)
{
    soup theirs = glu_mesher_soup(glu);
    if (!(fabs(soup_area(ours) / soup_area(&theirs) - 1) < 1e-3))
        disagree(r, "glu", "make different surfaces");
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
    extractor x = {new_entrant(NULL, LOFT_TRIANGLES), {.count = 1, .nurbs = &nurbs}, run_grid};
    glu_mesher *glu = glu_mesher_new(&nurbs, 1);
    glu_mesher_set(glu, 0, 15.99); /* GLU rounds up */
    race_extracting(&r, &x, glu);
    soup ours = soup_with_parameters(&x.entrant, run_grid);
    check_corners(&r, &ours, nurbs_jet, &nurbs, sizeof nurbs);
    add_note(&r, "triangles: loft %zu, glu %zu", ours.count, glu_mesher_run(glu));
    compare_areas(&r, &ours, glu);
    retire(&x.entrant, &r);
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
    extractor x = {
        new_entrant(NULL, LOFT_TRIANGLES), {.count = count, .nurbs = nurbs}, run_adaptive};

    /* The errors are measured on one copy. Triangles go as 1 / tolerance. */
    entrant one = new_entrant(NULL, LOFT_TRIANGLES);
    check(&one,
          loft_patches_create_nurbs(
              one.loft, &(loft_nurbs_desc){.count = count / COPIES, .nurbs = nurbs}, &one.patches));
    one.adaptive = (loft_adaptive_desc){.tolerance = 2e-3, .grow = true};
    soup ours = {0};
    for (int step = 0; step < 3; step++) {
        one.adaptive.tolerance *= step ? (double)ours.count * COPIES / 1e6 : 1;
        soup_free(&ours);
        ours = soup_with_parameters(&one, run_adaptive);
    }
    double error = soup_error(&ours, nurbs_jet, nurbs, sizeof *nurbs, SAMPLES);
    glu_mesher *single = glu_mesher_new(nurbs, count / COPIES), *glu = glu_mesher_new(nurbs, count);
    double tolerance = glu_mesher_match(single, error, SAMPLES);
    glu_mesher_set(glu, tolerance, 0);

    x.entrant.adaptive =
        (loft_adaptive_desc){.tolerance = one.adaptive.tolerance, .capacity = 1200000};
    race_extracting(&r, &x, glu);
    weigh_error(&r, error, one.adaptive.tolerance);
    add_note(&r, "%d %s at a measured error of %.3g; triangles: loft %zu, glu %zu", COPIES, name,
             error, COPIES * ours.count, glu_mesher_run(glu));
    compare_areas(&r, &ours, single);
    retire(&one, &r);
    retire(&x.entrant, &r);
    report(&r);
    glu_mesher_free(single);
    glu_mesher_free(glu);
    free(nurbs);
}
