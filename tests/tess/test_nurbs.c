#include "support.h"

/* A grid and a list of samples must both lie on the surface, in its own parameters. */
static void expect_matches(const loft_nurbs *n, loft_patches *patches, double low, double high)
{
    const uint32_t wanted = LOFT_BIT(LOFT_POSITION) | LOFT_BIT(LOFT_UV) | LOFT_BIT(LOFT_DU);
    readout grid = grid_of(patches, 2, 2, wanted);
    loft_sample *samples = scratch(grid.data.vertex_count, sizeof *samples);
    double least = HUGE_VAL, most = -HUGE_VAL;
    uint32_t count = 0;
    for (size_t k = 0; k < grid.data.vertex_count; k++) {
        const float *uv = field(&grid, k, LOFT_UV);
        least = fmin(least, uv[0]);
        most = fmax(most, uv[0]);
        if (k % 3 != 1 || (n->order[1] && k % 9 != 4))
            continue; /* on a knot, the surface may jump */
        jet j = nurbs_jet(n, uv[0], uv[1]);
        NEAR(vec_distance(vec_floats(field(&grid, k, LOFT_POSITION)), j.point), 0, 1e-4);
        NEAR(vec_distance(vec_floats(field(&grid, k, LOFT_DU)), j.du), 0,
             1e-3 * (1 + vec_distance(j.du, (vec){0})));
        samples[count++] = (loft_sample){0, uv[0], uv[1]};
    }
    NEAR(least, low, 1e-5);
    NEAR(most, high, 1e-5);
    loft_mesh *mesh = new_mesh(wanted, LOFT_POINTS);
    OK(loft_evaluate_samples(patches, &(loft_samples_desc){.count = count, .samples = samples},
                             mesh));
    readout list = read_mesh(mesh);
    for (size_t k = 0; k < count; k++)
        NEAR(vec_distance(vec_floats(field(&list, k, LOFT_POSITION)),
                          nurbs_jet(n, samples[k].u, samples[k].v).point),
             0, 1e-4);
}

START_TEST(random_knots_of_every_kind_match_de_boor)
{
    uint64_t seed = 1;
    for (uint32_t trial = 0; trial < 90; trial++) {
        loft_nurbs n = {0};
        double range[2] = {0};
        for (int d = trial % 3 != 0; d >= 0; d--) {
            uint32_t order = d ? 2 + random_below(&seed, 4) : 1 + trial % 30,
                     count = order + 2 + random_below(&seed, 4), kind = random_below(&seed, 4);
            double *knots = scratch(count + order, sizeof *knots);
            n.order[d] = order;
            n.count[d] = count;
            n.periodic[d] = kind == 0;
            n.knots[d] = knots;
            n.knot_count[d] = count + (kind ? order : 1);
            for (uint32_t k = 1; k < n.knot_count[d]; k++) {
                bool repeated = k != order &&
                                (kind == 1 ? k < order || k > count : random_below(&seed, 4) == 0);
                knots[k] = knots[k - 1] + (repeated ? 0 : random_between(&seed, 0.2, 1));
            }
            range[0] = knots[kind ? order - 1 : 0];
            range[1] = knots[count];
            if (kind == 3) {
                n.domain[d][0] = range[0] += 0.05;
                n.domain[d][1] = range[1] -= 0.07;
            }
        }
        size_t count = (size_t)n.count[0] * (n.count[1] ? n.count[1] : 1);
        double *weights = scratch(count, sizeof *weights);
        for (size_t k = 0; k < count; k++)
            weights[k] = random_between(&seed, 0.3, 3);
        n.points = random_points(&seed, count);
        n.weights = trial % 2 ? weights : NULL;
        expect_matches(&n, new_nurbs(&n, 1), range[0], range[1]);
    }
}
END_TEST

START_TEST(knots_that_other_importers_got_wrong)
{
    uint64_t seed = 2;
    loft_nurbs n = {.order = {4},
                    .count = {4},
                    .knots = {(double[]){0, 1, 2, 3, 4, 5, 6, 7}},
                    .knot_count = {8},
                    .points = random_points(&seed, 7)};
    expect_matches(&n, new_nurbs(&n, 1), 3, 4);
    n = (loft_nurbs){.order = {4},
                     .count = {7},
                     .knots = {(double[]){0, 0, 0, 0, 1, 2, 3, 4, 4, 4, 5}},
                     .knot_count = {11},
                     .points = n.points};
    expect_matches(&n, new_nurbs(&n, 1), 0, 4);

    static const double knots[] = {-2.0944, 0,       0,       2.0944,  2.0944,
                                   4.18879, 4.18879, 6.28319, 6.28319, 8.37758};
    double points[49][3], weights[49];
    for (int k = 0; k < 49; k++) {
        int i = k % 7, j = k / 7;
        double reach = (3 + (1 + j % 2) * cos(j * PI / 3)) * (1 + i % 2);
        memcpy(points[k],
               (double[]){reach * cos(i * PI / 3), reach * sin(i * PI / 3),
                          (1 + j % 2) * sin(j * PI / 3)},
               24);
        weights[k] = 1.0 / ((1 + i % 2) * (1 + j % 2));
    }
    n = (loft_nurbs){.order = {3, 3},
                     .count = {7, 7},
                     .knots = {knots, knots},
                     .knot_count = {10, 10},
                     .points = points[0],
                     .weights = weights};
    expect_matches(&n, new_nurbs(&n, 1), 0, 6.28319);
    soup s = tessellate(new_nurbs(&n, 1), (loft_adaptive_desc){.tolerance = 2e-3});
    TRUE(soup_open_edges(&s) == 0);
    NEAR(soup_volume(&s), 2 * PI * PI * 3, 0.1);
}
END_TEST

static void expect_samples(const loft_nurbs *n, loft_samples_desc desc,
                           const loft_precise_sample *wanted)
{
    loft_mesh *mesh = new_mesh(LOFT_BIT(LOFT_POSITION) | LOFT_BIT(LOFT_DU), LOFT_POINTS);
    OK(loft_evaluate_samples(new_nurbs(n, 1), &desc, mesh));
    readout list = read_mesh(mesh);
    for (size_t k = 0; k < desc.count; k++) {
        jet j = nurbs_jet(n, wanted[k].u, wanted[k].v);
        NEAR(vec_distance(vec_floats(field(&list, k, LOFT_POSITION)), j.point), 0, 4e-6);
        NEAR(vec_distance(vec_floats(field(&list, k, LOFT_DU)), j.du), 0, 1e-3);
    }
}

START_TEST(samples_keep_their_digits_among_large_knots)
{
    enum { SAMPLES = 200 };
    uint64_t seed = 6;
    const double u = 1e6 + 0.013, v = -3e5;
    const loft_nurbs n = {
        .order = {4, 2},
        .count = {7, 2},
        .knots = {(double[]){0, 0, 0, 0, u, u + 0.1, u + 0.33, u + 1, u + 1, u + 1, u + 1},
                  (double[]){v, v, v + 0.7, v + 0.7}},
        .knot_count = {11, 4},
        .points = random_points(&seed, 14)};
    loft_precise_sample precise[SAMPLES], rounded[SAMPLES];
    loft_sample floats[SAMPLES];
    for (size_t k = 0; k < SAMPLES; k++) {
        precise[k] = (loft_precise_sample){.u = u + random_between(&seed, -0.1, 0.9),
                                           .v = v + random_between(&seed, 0, 0.6)};
        floats[k] = (loft_sample){0, (float)precise[k].u, (float)precise[k].v};
        const volatile loft_sample *stored = &floats[k]; /* or GCC 12 drops the rounding */
        rounded[k] = (loft_precise_sample){.u = stored->u, .v = stored->v};
    }
    GLuint buffer = new_buffer(precise, sizeof precise);
    expect_samples(&n, (loft_samples_desc){SAMPLES, .samples = floats}, rounded);
    expect_samples(&n, (loft_samples_desc){SAMPLES, .precise_samples = precise}, precise);
    expect_samples(&n, (loft_samples_desc){SAMPLES, .precise_buffer = buffer}, precise);
}
END_TEST

START_TEST(bad_nurbs_are_refused_by_surface_and_index)
{
    double knots[] = {0, 0, 2, 1, 3}, points[18] = {0}, weights[] = {1, 1, 1, 1, 0, 1};
    loft_nurbs n[2] = {bezier(2, 2, points),
                       {.order = {2, 2},
                        .count = {3, 2},
                        .knots = {knots},
                        .knot_count = {5},
                        .points = points,
                        .weights = weights}};
    const loft_nurbs_desc desc = {.count = 2, .nurbs = n};
    loft_patches *none;
    REFUSED(loft_patches_create_nurbs(loft, &desc, &none), "surface 1: knot 3 in u decreases");
    knots[3] = NAN;
    REFUSED(loft_patches_create_nurbs(loft, &desc, &none), "surface 1: knot 3");
    knots[3] = 3;
    REFUSED(loft_patches_create_nurbs(loft, &desc, &none), "surface 1: weight 4 is 0");
    points[7] = INFINITY;
    REFUSED(loft_patches_create_nurbs(loft, &desc, &none), "surface 0: control point 2");
    points[7] = 0;
    n[1].knot_count[0] = 4;
    REFUSED(loft_patches_create_nurbs(loft, &desc, &none), "surface 1: there are 4 knots");
}
END_TEST

START_TEST(moving_a_point_touches_only_its_spans)
{
    uint64_t seed = 3;
    double *points = random_sheet(&seed, 12, 12);
    const loft_nurbs n = {.order = {4, 3}, .count = {12, 12}, .periodic = {true}, .points = points};
    loft_patches *patches = new_nurbs(&n, 1);
    loft_mesh *mesh = new_mesh(0, LOFT_TRIANGLES);
    const loft_grid_desc grid = {.segments = {1}, .changed_only = true};
    OK(loft_evaluate_grid(patches, &grid, mesh));
    glBindBuffer(GL_ARRAY_BUFFER, read_mesh(mesh).info.vertex_buffer);
    glClearBufferData(GL_ARRAY_BUFFER, GL_R32F, GL_RED, GL_FLOAT, &(float){77});
    points[3 * 61 + 2] = 0.125;
    OK(loft_patches_move_point(patches, 0, 61, points + (size_t)3 * 61));
    OK(loft_evaluate_grid(patches, &grid, mesh));
    readout changed = read_mesh(mesh), moved = grid_of(patches, 1, 1, 0),
            wanted = grid_of(new_nurbs(&n, 1), 1, 1, 0);
    size_t rewritten = 0;
    for (size_t k = 0; k < changed.data.vertex_count; k++)
        rewritten +=
            same_bytes(field(&changed, k, LOFT_POSITION), field(&wanted, k, LOFT_POSITION), 24);
    TRUE(same_mesh(&moved, &wanted) && rewritten == (size_t)4 * 3 * 4);
}
END_TEST

START_TEST(hermite_data_comes_back)
{
    double p[12] = {0, 0, 0, 1, 2, 3, 4, 0, 1, 0, -5, 2};
    loft_hermite_to_bezier(p, 3, p);
    loft_nurbs n = bezier(4, 0, p);
    NEAR(vec_distance(nurbs_jet(&n, 0, 0).du, vec_of(4, 0, 1)) +
             vec_distance(nurbs_jet(&n, 1, 0).du, vec_of(0, -5, 2)),
         0, 1e-14);
    NEAR(vec_distance(nurbs_jet(&n, 1, 0).point, vec_of(1, 2, 3)), 0, 0);
}
END_TEST

SUITE(nurbs, samples_keep_their_digits_among_large_knots, random_knots_of_every_kind_match_de_boor,
      knots_that_other_importers_got_wrong, bad_nurbs_are_refused_by_surface_and_index,
      moving_a_point_touches_only_its_spans, hermite_data_comes_back)
