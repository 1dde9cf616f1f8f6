/* A tolerance is kept, and with few triangles.
 * LOFT_TEST_TRIALS=FIRST,COUNT chooses other random patches, or more of them. */
#include "hausdorff.h"
#include "tess/awkward.h"

enum { MOST_TRIANGLES = 6000, PROBES = 120 };

/* A patch that shares one side with another, and is wavier inside, so it raises that side's rate.
 */
static loft_nurbs make_neighbour(const awkward *a, double waviness, uint64_t *seed)
{
    static double points[LOFT_MAX_ORDER * LOFT_MAX_ORDER][3];
    loft_nurbs neighbour = a->patch;
    uint32_t columns = neighbour.order[0], rows = neighbour.order[1], side = random_below(seed, 4);
    for (uint32_t k = 0; k < columns * rows; k++) {
        const bool on_side[4] = {k < columns, k % columns == columns - 1, k / columns == rows - 1,
                                 k % columns == 0};
        for (int c = 0; c < 3; c++)
            points[k][c] =
                a->points[k][c] + (on_side[side] ? 0 : random_between(seed, -waviness, waviness));
    }
    neighbour.points = points[0];
    return neighbour;
}

/* Gives the true error over the tolerance. A patch that would take too many triangles is tried at a
 * coarser tolerance. */
static double try_patch(const awkward *a, loft_mesh *mesh, uint64_t seed, size_t *triangles)
{
    loft_adaptive_desc request = {.tolerance = pow(10, random_between(&seed, -4, -1)),
                                  .capacity = MOST_TRIANGLES};
    const loft_nurbs pair[] = {a->patch, make_neighbour(a, 30 * request.tolerance, &seed)};
    const loft_nurbs_desc desc = {.count = a->patch.order[1] ? 1 + random_below(&seed, 2) : 1,
                                  .nurbs = pair,
                                  .origin = (double[]){0, 0, 0}};
    loft_patches *set;
    OK(loft_patches_create_nurbs(loft, &desc, &set));
    while (!fits(set, &request, mesh))
        request.tolerance *= 4;
    loft_patches_destroy(set);

    soup s = soup_of(mesh);
    while (s.count && s.triangles[s.count - 1].surface)
        s.count--;
    const meshed_patch m = {&a->patch, s.triangles, s.count};
    double tolerance = request.tolerance, enough = 0.9 * tolerance;
    double error = s.count ? fmax(mesh_to_surface(m, enough, PROBES, &seed),
                                  surface_to_mesh(m, enough, PROBES, &seed))
                           : 0;
    *triangles = s.count;
    soup_free(&s);
    return error / tolerance;
}

START_TEST(no_awkward_patch_or_curve_passes_its_tolerance)
{
    static awkward a;
    const trials range = choose_trials(3000);
    loft_mesh *mesh = new_mesh(LOFT_BIT(LOFT_POSITION) | LOFT_BIT(LOFT_UV) | LOFT_BIT(LOFT_SURFACE),
                               LOFT_PRIMITIVE_DEFAULT);
    int failures = 0;
    double most = 0;
    for (uint64_t trial = range.first; trial < range.end; trial++) {
        size_t triangles;
        make_awkward(&a, trial % 8 == 0, 2 * trial);
        double share = try_patch(&a, mesh, 2 * trial + 1, &triangles);
        most = fmax(most, share);
        if (!(share <= 1)) {
            fprintf(stderr, "trial %lu: %.2f tolerances, %zu triangles, %s\n", (unsigned long)trial,
                    share, triangles, a.story);
            failures++;
        }
    }
    if (range.chosen)
        printf("the largest error is %.3f of its tolerance\n", most);
    TRUE(failures == 0 && most > 0.8);
}
END_TEST

/* ---- The count of triangles ---- */

/* A quarter turn about z of a profile in (r, z), which has weights if it is a quadratic. */
static loft_nurbs revolve(const double (*profile)[2], uint32_t order)
{
    static const double square[3][2] = {{1, 0}, {1, 1}, {0, 1}};
    double *points = scratch(3 * (size_t)order, 24), *weights = scratch(3 * (size_t)order, 8);
    for (size_t k = 0; k < 3 * (size_t)order; k++) {
        const double *p = profile[k / 3], *corner = square[k % 3];
        memcpy(points + 3 * k, (double[]){p[0] * corner[0], p[0] * corner[1], p[1]}, 24);
        weights[k] = (k % 3 == 1 ? sqrt(0.5) : 1) * (order == 3 && k / 3 == 1 ? sqrt(0.5) : 1);
    }
    loft_nurbs n = bezier(3, order, points);
    n.weights = weights;
    return n;
}

/* A parabolic trough whose straight lines run along a diagonal of (u, v). */
static loft_nurbs slanting_trough(double sense)
{
    static const double squares[3] = {0, 0, 1}; /* the control values of t^2 */
    double *points = scratch(9, 24);
    for (size_t k = 0; k < 9; k++) {
        size_t i = k % 3, j = k / 3;
        double x = (double)i / 2, y = (double)j / 2;
        memcpy(points + 3 * k,
               (double[]){x, y, 0.2 * (squares[i] + 2 * sense * x * y + squares[j])}, 24);
    }
    return bezier(3, 3, points);
}

static void expect_few_triangles(const char *name, const loft_nurbs *patches, uint32_t count,
                                 double tolerance, double most)
{
    soup s = tessellate(new_nurbs(patches, count), (loft_adaptive_desc){.tolerance = tolerance});
    size_t best = 0;
    for (uint32_t k = 0; k < count; k++)
        best += best_uniform_grid(&patches[k], tolerance);
    EXPECT((double)s.count <= most * (double)best, "%s at %g: %zu triangles against %zu", name,
           tolerance, s.count, best);
}

START_TEST(it_takes_at_most_half_as_many_again_as_the_best_uniform_grids)
{
    const loft_nurbs dome = revolve((const double[][2]){{15, 0}, {15, 15}, {0, 15}}, 3);
    const loft_nurbs ring[] = {revolve((const double[][2]){{31, 0}, {31, 1}, {30, 1}}, 3),
                               revolve((const double[][2]){{30, 1}, {29, 1}, {29, 0}}, 3)};
    const loft_nurbs vase[] = {
        revolve((const double[][2]){{0, 0}, {9, 0}, {14, 2}, {12, 12}}, 4),
        revolve((const double[][2]){{12, 12}, {10, 22}, {2, 20}, {7, 30}}, 4)};
    for (int fine = 0; fine < 2; fine++) {
        double tolerance = fine ? 0.004 : 0.1;
        expect_few_triangles("a dome", &dome, 1, tolerance, 1.5);
        expect_few_triangles("a thin ring", ring, 2, tolerance, 1.5);
        expect_few_triangles("a vase", vase, 2, tolerance, 1.5);
    }
    const char *path = corpus_file(CORPUS, "bpt/teapot.bpt");
    for (int fine = 0; path && fine < 2; fine++)
        expect_few_triangles("the teapot", read_model(path)->surfaces.nurbs, 32,
                             fine ? 0.001 : 0.01, 1.5);
}
END_TEST

/* Weights from 0.1 to 10. An even grid at the proven rates has 5 to 100 times as many. */
START_TEST(uneven_weights_take_few_triangles)
{
    uint64_t seed = 1;
    for (int trial = 0; trial < 4; trial++) {
        loft_nurbs sheet = bezier(5, 5, random_sheet(&seed, 5, 5));
        double weights[25];
        for (size_t k = 0; k < COUNT(weights); k++)
            weights[k] = pow(10, random_between(&seed, -1, 1));
        sheet.weights = weights;
        const double tolerance = 1e-3 * sqrt(2);
        soup s = tessellate(new_nurbs(&sheet, 1), (loft_adaptive_desc){.tolerance = tolerance});
        const meshed_patch m = {&sheet, s.triangles, s.count};
        EXPECT(s.count <= 10000, "trial %d: %zu triangles", trial, s.count);
        NEAR(mesh_to_surface(m, tolerance / 2, 2000, &seed), 0, tolerance);
        NEAR(surface_to_mesh(m, tolerance / 2, 500, &seed), 0, tolerance);
    }
}
END_TEST

START_TEST(an_error_in_pixels_gains_as_much)
{
    const loft_nurbs dome = revolve((const double[][2]){{15, 0}, {15, 15}, {0, 15}}, 3);
    /* Seen along z without perspective, at 10 pixels a unit. */
    const loft_view view = {
        .matrix = {[0] = 1 / 32.0F, [5] = 1 / 32.0F, [10] = 1 / 32.0F, [15] = 1}};
    const loft_adaptive_desc request = {
        .pixels = 0.2F, .viewport = {640, 640}, .view_count = 1, .views = &view};
    soup s = tessellate(new_nurbs(&dome, 1), request);
    uint64_t seed = 1;
    NEAR(mesh_to_surface((meshed_patch){&dome, s.triangles, s.count}, 0, 2000, &seed), 0, 0.02);
    TRUE((double)s.count <= 1.5 * (double)best_uniform_grid(&dome, 0.02));
}
END_TEST

START_TEST(the_better_diagonal_is_chosen)
{
    for (int sense = -1; sense <= 1; sense += 2) {
        const loft_nurbs trough = slanting_trough(sense);
        expect_few_triangles("a trough", &trough, 1, 1e-4, 1.6); /* the other takes 4 times */
        soup s = tessellate(new_nurbs(&trough, 1), (loft_adaptive_desc){.tolerance = 1e-3});
        uint64_t seed = 1;
        NEAR(mesh_to_surface((meshed_patch){&trough, s.triangles, s.count}, 0, 5000, &seed), 0,
             1e-3);
        TRUE(soup_folded_area(&s) == 0);
        double area = 0; /* the triangles tile the square */
        for (const triangle *t = s.triangles; t < s.triangles + s.count; t++) {
            const float *a = t->at[0].uv, *b = t->at[1].uv, *c = t->at[2].uv;
            area += fabs((double)(b[0] - a[0]) * (c[1] - a[1]) -
                         (double)(b[1] - a[1]) * (c[0] - a[0])) /
                    2;
        }
        NEAR(area, 1, 1e-5);
    }
}
END_TEST

static loft_nurbs uneven_square(double bulge)
{
    static const double places[4] = {0, 0.1, 0.25, 1};
    double *points = scratch(16, 24);
    for (size_t k = 0; k < 16; k++) {
        bool inner_column = k % 4 == 1 || k % 4 == 2;
        double x = places[k % 4], y = places[k / 4] + (k >= 12 && inner_column ? bulge : 0);
        memcpy(points + 3 * k, (double[]){x, y, 0.3 * x - 0.7 * y}, 24);
    }
    return bezier(4, 4, points);
}

START_TEST(a_flat_patch_needs_only_what_its_border_needs)
{
    const loft_adaptive_desc fine = {.tolerance = 1e-4};
    const loft_nurbs square = uneven_square(0), arch = uneven_square(0.1);
    TRUE(tessellate(new_nurbs(&square, 1), fine).count == 2);
    soup s = tessellate(new_nurbs(&arch, 1), fine);
    TRUE(s.count > 20 && s.count <= soup_open_edges(&s) + 2);
}
END_TEST

START_TEST(the_parametric_bound_keeps_a_texture_in_place)
{
    const loft_nurbs square = uneven_square(0);
    loft_patches *set = new_nurbs(&square, 1);
    soup s = tessellate(set, (loft_adaptive_desc){.tolerance = 1e-3, .flags = LOFT_PARAMETRIC});
    for (const triangle *t = s.triangles; t < s.triangles + s.count; t++) {
        for (int k = 0; k < 3; k++) {
            const corner *a = &t->at[k], *b = &t->at[(k + 1) % 3];
            vec middle = vec_sum(vec_sum(s.origin, vec_floats(a->position), 0.5),
                                 vec_floats(b->position), 0.5);
            jet wanted = nurbs_jet(&square, (a->uv[0] + b->uv[0]) / 2, (a->uv[1] + b->uv[1]) / 2);
            NEAR(vec_distance(middle, wanted.point), 0, 1e-3);
        }
    }
    REFUSED(loft_evaluate_adaptive(set, &(loft_adaptive_desc){.flags = 1U << 31},
                                   new_mesh(0, LOFT_TRIANGLES)),
            "no flag");
}
END_TEST

static uint64_t groups_counted;

static void GLAPIENTRY count_groups(GLuint x, GLuint y, GLuint z)
{
    groups_counted += x;
    ((PFNGLDISPATCHCOMPUTEPROC)driver_function("glDispatchCompute"))(x, y, z);
}

/* The work groups of direct dispatches since the last call. The counter stays in place. */
static uint64_t groups_dispatched(void)
{
    uint64_t groups = groups_counted;
    groups_counted = 0;
    glDispatchCompute = count_groups;
    return groups;
}

START_TEST(an_edit_is_surveyed_alone_and_gives_the_mesh_of_a_new_set)
{
    enum { PATCHES = 400, EDITED = 7 };
    uint64_t seed = 3, groups[2];
    double *points = scratch(PATCHES, (size_t)16 * 24);
    for (size_t p = 0; p < PATCHES; p++)
        memcpy(points + 48 * p, random_sheet(&seed, 4, 4), (size_t)16 * 24);
    const loft_patches_desc desc = {
        .count = PATCHES, .order = {4, 4}, .points.doubles = points, .origin = (double[]){0, 0, 0}};
    const loft_adaptive_desc request = {.tolerance = 0.01};
    loft_mesh *edited = new_mesh(0, LOFT_TRIANGLES), *fresh = new_mesh(0, LOFT_TRIANGLES);
    loft_patches *set = new_patches(desc);
    for (int round = 0; round < 2; round++) {
        groups_dispatched();
        OK(loft_evaluate_adaptive(set, &request, edited));
        groups[round] = groups_dispatched();
        memcpy(points + (size_t)48 * EDITED, uneven_square(0.1).points, (size_t)16 * 24);
        OK(loft_patches_update(set, EDITED, 1,
                               &(loft_points){.doubles = points + (size_t)48 * EDITED}));
    }
    OK(loft_evaluate_adaptive(new_patches(desc), &request, fresh));
    readout ours = read_mesh(edited), theirs = read_mesh(fresh);
    TRUE(same_mesh(&ours, &theirs) && 2 * groups[1] < groups[0]);
}
END_TEST

SUITE(tolerance, no_awkward_patch_or_curve_passes_its_tolerance,
      it_takes_at_most_half_as_many_again_as_the_best_uniform_grids,
      uneven_weights_take_few_triangles, an_error_in_pixels_gains_as_much,
      the_better_diagonal_is_chosen, a_flat_patch_needs_only_what_its_border_needs,
      the_parametric_bound_keeps_a_texture_in_place,
      an_edit_is_surveyed_alone_and_gives_the_mesh_of_a_new_set)
