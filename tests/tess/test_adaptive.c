#include "glu_mesh.h"
#include "support.h"

static loft_nurbs torus(double major, double minor)
{
    return nurbs_torus(major, minor, scratch(81, 24), scratch(81, 8));
}

/* The half of a torus with no hole that is outside its axis. */
static loft_nurbs sphere(void)
{
    loft_nurbs n = torus(0, 1);
    double *points = scratch(45, 24);
    for (size_t row = 0; row < 5; row++)
        memcpy(points + 27 * row, n.points + 27 * ((row + 6) % 8), (size_t)27 * 8);
    static const double knots[] = {0, 0, 0, 1, 1, 2, 2, 2};
    n.points = points;
    n.count[1] = 5;
    n.knots[1] = knots;
    n.knot_count[1] = 8;
    return n;
}

static double error_of(const soup *s, const loft_nurbs *nurbs)
{
    return soup_error(s, nurbs_jet, nurbs, sizeof *nurbs, 3000);
}

START_TEST(the_tolerance_is_a_bound)
{
    uint64_t seed = 1;
    for (uint32_t trial = 0; trial < 48; trial++) {
        loft_nurbs n[2];
        for (int k = 0; k < 2; k++) {
            uint32_t u = 2 + random_below(&seed, trial % 8 ? 4 : 12),
                     v = 2 + random_below(&seed, 4);
            double *weights = scratch((size_t)u * v, 8);
            for (uint32_t i = 0; i < u * v; i++)
                weights[i] = pow(10, random_between(&seed, 0, trial % 4));
            n[k] = bezier(
                u, v, trial % 3 ? random_sheet(&seed, u, v) : random_points(&seed, (size_t)u * v));
            n[k].weights = weights;
        }
        double tolerance = pow(10, trial % 4 / 2.0) * (trial % 3 ? 0.002 : 0.02);
        soup s = tessellate(new_nurbs(n, 2), (loft_adaptive_desc){.tolerance = tolerance});
        NEAR(error_of(&s, n), 0, tolerance);
    }
}
END_TEST

START_TEST(spheres_and_thin_tori_are_closed_at_every_tolerance)
{
    const loft_nurbs shapes[] = {sphere(), torus(3, 1), torus(1, 0.004)};
    const double volumes[] = {4 * PI / 3, 6 * PI * PI, 2 * PI * PI * 0.004 * 0.004};
    for (size_t trial = 0; trial < 15; trial++) {
        double tolerance = 2 / pow(9, (double)(trial % 5));
        soup s = tessellate(new_nurbs(&shapes[trial / 5], 1),
                            (loft_adaptive_desc){.tolerance = tolerance});
        EXPECT(soup_open_edges(&s) == 0 && soup_folded_area(&s) == 0,
               "trial %zu: %zu triangles, %zu open edges", trial, s.count, soup_open_edges(&s));
        NEAR(error_of(&s, &shapes[trial / 5]), 0, tolerance);
        if (trial % 5 == 4)
            NEAR(soup_volume(&s) / volumes[trial / 5], 1, trial < 10 ? 1e-3 : 0.1);
        for (size_t k = 0; k < 3 * s.count;
             k++) /* a pole is one point, and no triangle has two corners on it */
            TRUE(!same_bytes(s.triangles[k / 3].at[k % 3].position,
                             s.triangles[k / 3].at[(k + 1) % 3].position, 12));
    }
}
END_TEST

/* Six patches of a bulging cube, which meet in every orientation; one edge shrinks to a point. */
static loft_patches *cube(bool pinched)
{
    double *p = scratch(54, 24);
    for (size_t k = 0; k < 54; k++) {
        size_t face = k / 9, i = face % 2 ? k % 3 : k / 3 % 3, j = face % 2 ? k / 3 % 3 : k % 3;
        double *point = p + 3 * k, bulge = 1 + 0.3 * (i == 1) + 0.3 * (j == 1);
        point[face / 2] = face % 2 ? bulge : -bulge;
        point[(face / 2 + 1) % 3] = ((double)i - 1) * bulge;
        point[(face / 2 + 2) % 3] = ((double)j - 1) * bulge;
        if (pinched && point[0] >= 1 && point[1] >= 1)
            memcpy(point, (double[]){1, 1, 0}, 24);
    }
    return new_patches((loft_patches_desc){.count = 6, .order = {3, 3}, .points.doubles = p});
}

START_TEST(any_rates_of_the_host_give_a_closed_mesh)
{
    uint64_t seed = 2;
    for (int trial = 0; trial < 120; trial++) {
        uint32_t rates[24];
        for (int k = 0; k < 24; k++)
            rates[k] = random_below(&seed, 5) > (uint32_t)trial % 5
                           ? 1
                           : 1 + random_below(&seed, trial % 4 ? 6 : 150);
        soup s = tessellate(
            cube(trial % 2),
            trial % 3 ? (loft_adaptive_desc){.edge_rates = rates}
                      : (loft_adaptive_desc){.edge_rate_buffer = new_buffer(rates, sizeof rates)});
        EXPECT(soup_open_edges(&s) == 0 && soup_volume(&s) > 3, "trial %d", trial);
        double area = 0; /* the triangles of a patch tile its square */
        for (const triangle *t = s.triangles; t < s.triangles + s.count; t++) {
            const float *a = t->at[0].uv, *b = t->at[1].uv, *c = t->at[2].uv;
            area += fabs((double)(b[0] - a[0]) * (c[1] - a[1]) -
                         (double)(b[1] - a[1]) * (c[0] - a[0])) /
                    2;
        }
        TRUE(trial % 2 || fabs(area - 6) < 1e-4);
    }
    loft_nurbs square = bezier(2, 2, (double[]){0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0});
    soup s = tessellate(new_nurbs(&square, 1),
                        (loft_adaptive_desc){.edge_rates = (uint32_t[]){1000, 3, 77, 1}});
    TRUE(soup_open_edges(&s) == 1081);
}
END_TEST

START_TEST(it_wastes_no_more_than_twice_what_glu_needs)
{
    const char *path = corpus_file(CORPUS, "bpt/teapot.bpt");
    const loft_nurbs ring = torus(3, 1);
    for (int k = 0; k < (path ? 2 : 1); k++) {
        const loft_nurbs *n = k ? read_model(path)->surfaces.nurbs : &ring;
        uint32_t count = k ? 32 : 1;
        soup s = tessellate(new_nurbs(n, count), (loft_adaptive_desc){.tolerance = 0.01});
        /* Even as a tessellator, GLU makes calls that a core context refuses. */
        headless_leave(&gl);
        glu_mesher *glu = glu_mesher_new(n, count);
        TRUE(glu_mesher_match(glu, soup_error(&s, nurbs_jet, n, sizeof *n, 100000), 100000) > 0);
        size_t theirs = glu_mesher_run(glu);
        glu_mesher_free(glu);
        headless_use(&gl);
        EXPECT(s.count <= 2 * theirs, "%zu triangles against %zu", s.count, theirs);
    }
}
END_TEST

START_TEST(an_angle_and_a_cylinder_and_curves)
{
    loft_nurbs tube = torus(3, 1), circle = tube;
    tube.domain[1][1] = 1;
    soup s = tessellate(new_nurbs(&tube, 1), (loft_adaptive_desc){.tolerance = 10, .angle = 0.1});
    for (size_t k = 0; k < s.count; k++)
        NEAR(vec_distance(vec_floats(s.triangles[k].at[0].normal),
                          vec_floats(s.triangles[k].at[1].normal)),
             0, 0.16);

    double *points = memcpy(scratch(18, 24), circle.points, (size_t)18 * 24),
           *weights = scratch(18, 8);
    for (size_t k = 0; k < 18; k++)
        weights[k] = circle.weights[k % 9];
    tube = (loft_nurbs){.order = {3, 2},
                        .count = {9, 2},
                        .knots = {circle.knots[0]},
                        .knot_count = {12},
                        .points = points,
                        .weights = weights};
    s = tessellate(new_nurbs(&tube, 1), (loft_adaptive_desc){.tolerance = 1e-3});
    TRUE(error_of(&s, &tube) < 1e-3 && s.count < 500); /* it is not cut along its length */

    circle.order[1] = circle.count[1] = circle.knot_count[1] = 0;
    circle.knots[1] = NULL;
    loft_mesh *mesh = new_mesh(0, LOFT_PRIMITIVE_DEFAULT);
    OK(loft_evaluate_adaptive(new_nurbs(&circle, 1), &(loft_adaptive_desc){.tolerance = 1e-4},
                              mesh));
    s = read_soup(mesh);
    for (int k = 0; k < 500; k++)
        NEAR(distance_to_sides(&s, 0, s.count, vec_of(4 * cos(k), 4 * sin(k), 0)), 0, 1e-4);
}
END_TEST

/* The camera is at (4 + height, 0, 0), looking along y, so the near plane cuts the torus. */
START_TEST(pixels_bound_what_is_seen_and_the_rest_is_culled)
{
    const loft_nurbs n = torus(3, 1);
    for (int trial = 0; trial < 3; trial++) {
        float x = trial == 0 ? 4.05F : 3, back = trial == 0 ? 0.3F : trial == 1 ? 9 : -9;
        const loft_view view = {
            .matrix = {1, 0, 0, 0, 0, 0, 1.002F, 1, 0, 1, 0, 0, -x, 0, 1.002F * back - 0.2F, back}};
        soup s =
            tessellate(new_nurbs(&n, 1),
                       (loft_adaptive_desc){
                           .pixels = 1, .viewport = {300, 300}, .view_count = 1, .views = &view});
        size_t seen = 0;
        for (size_t k = 0; k < s.count; k++) {
            const triangle *t = &s.triangles[k];
            vec p = vec_sum(vec_sum((vec){0}, vec_floats(t->at[0].position), 0.5),
                            vec_floats(t->at[2].position), 0.5);
            double w = p.y + back, off = fabs(hypot(hypot(p.x, p.y) - 3, p.z) - 1);
            if (w > 0.1 && fabs(p.x - x) < w && fabs(p.z) < w) {
                NEAR(150 * off / w, 0, 1);
                seen++;
            }
        }
        TRUE(trial == 2 ? s.count == 0 : seen > 100);
        TRUE(trial == 2 || (soup_open_edges(&s) == 0) == (trial == 1));
    }
}
END_TEST

START_TEST(a_mesh_that_would_not_fit_is_coarsened_and_says_so)
{
    const loft_nurbs n = sphere();
    loft_patches *patches = new_nurbs(&n, 1);
    loft_mesh *mesh = new_mesh(0, LOFT_TRIANGLES);
    loft_mesh_report report;
    for (uint32_t capacity = 32; capacity < 3000000; capacity *= 5) {
        OK(loft_evaluate_adaptive(
            patches, &(loft_adaptive_desc){.tolerance = 2e-4, .capacity = capacity}, mesh));
        do
            OK(loft_mesh_poll(mesh, &report));
        while (!report.ready);
        soup s = read_soup(mesh);
        TRUE(report.coarsened == (report.wanted_capacity > capacity) &&
             report.primitives == s.count && s.count <= capacity);
        TRUE(soup_open_edges(&s) == 0 && s.count >= 8 &&
             (!report.coarsened || s.count > capacity / 3 || capacity < 200));
    }
    TRUE(!report.coarsened);
    char size[20];
    snprintf(size, sizeof size, "%u", report.primitives);
    REFUSED(loft_evaluate_adaptive(
                patches, &(loft_adaptive_desc){.tolerance = 2e-4, .capacity = 1000, .grow = true},
                mesh),
            size);
}
END_TEST

START_TEST(the_bytes_and_ranges_do_not_depend_on_the_limits)
{
    const loft_nurbs n[] = {torus(3, 1), sphere(), torus(2, 0.5)};
    readout r[2];
    for (int k = 0; k < 2; k++) {
        loft_mesh *mesh =
            new_mesh(LOFT_BIT(LOFT_POSITION) | LOFT_BIT(LOFT_SURFACE), LOFT_TRIANGLES);
        OK(loft_evaluate_adaptive(
            new_nurbs(n, 3), &(loft_adaptive_desc){.tolerance = 0.01, .capacity = 40000}, mesh));
        r[k] = read_mesh(mesh);
        use_context((loft_context_desc){.max_block_bytes = 65536, .max_groups = 7});
    }
    TRUE(same_mesh(&r[0], &r[1]));
    uint32_t next = 0;
    for (uint32_t s = 0; s < 3; s++) {
        TRUE(r[1].data.surfaces[s].first_index == next && r[1].data.surfaces[s].index_count);
        for (uint32_t i = 0; i < r[1].data.surfaces[s].index_count; i++)
            TRUE(same_bytes(field(&r[1], r[1].data.indices[next++], LOFT_SURFACE), &s, 4));
    }
    TRUE(next == r[1].data.index_count);
}
END_TEST

SUITE(adaptive, the_tolerance_is_a_bound, spheres_and_thin_tori_are_closed_at_every_tolerance,
      any_rates_of_the_host_give_a_closed_mesh, it_wastes_no_more_than_twice_what_glu_needs,
      an_angle_and_a_cylinder_and_curves, pixels_bound_what_is_seen_and_the_rest_is_culled,
      a_mesh_that_would_not_fit_is_coarsened_and_says_so,
      the_bytes_and_ranges_do_not_depend_on_the_limits)
