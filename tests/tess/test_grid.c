/* The numerical promises, on grids. */
#include "support.h"

enum { DERIVED = LOFT_BIT(LOFT_COLOR) - 1 };

static loft_patches *set_of(const loft_nurbs *n)
{
    size_t count = (size_t)n->order[0] * n->order[1];
    double *points = scratch(count, 4 * sizeof *points);
    for (size_t k = 0; k < 4 * count; k++)
        points[k] = k % 4 < 3 ? n->points[k / 4 * 3 + k % 4] : n->weights ? n->weights[k / 4] : 1;
    return new_patches(
        (loft_patches_desc){.count = 1,
                            .order = {n->order[0], n->order[1]},
                            .weights = n->weights ? LOFT_WEIGHTS_PLAIN : LOFT_WEIGHTS_NONE,
                            .points = {.doubles = points, .u_stride = 4}});
}

static double *random_weights(uint64_t *seed, size_t count)
{
    double *weights = scratch(count, sizeof *weights);
    for (size_t k = 0; k < count; k++)
        weights[k] = (1 + random_below(seed, 64)) / 16.0;
    return weights;
}

START_TEST(every_order_matches_the_reference)
{
    uint64_t seed = 1;
    for (uint32_t trial = 0; trial < 120; trial++) {
        uint32_t u = 1 + trial % 30, v = trial < 60 ? u : 1 + random_below(&seed, 30);
        loft_nurbs n = bezier(u, v, random_points(&seed, (size_t)u * v));
        n.weights = trial / 30 % 2 ? random_weights(&seed, (size_t)u * v) : NULL;
        readout r = grid_of(set_of(&n), 11, 7, DERIVED);
        for (size_t k = 0; k < 96; k++) {
            size_t row = k / 12;
            jet j = nurbs_jet(&n, (double)(k % 12) / 11, (double)row / 7);
            bool corner = k % 12 % 11 == 0 && row % 7 == 0;
            vec position =
                vec_sum(vec_at(r.info.origin), vec_floats(field(&r, k, LOFT_POSITION)), 1);
            NEAR(vec_distance(position, j.point), 0, corner ? 1e-15 : 2e-6 * 2);
            NEAR(vec_distance(vec_floats(field(&r, k, LOFT_DU)), j.du), 0,
                 1e-5 * (u + vec_distance(j.du, (vec){0})));
            NEAR(vec_distance(vec_floats(field(&r, k, LOFT_DV)), j.dv), 0,
                 1e-5 * (v + vec_distance(j.dv, (vec){0})));
            NEAR(field(&r, k, LOFT_UV)[0], (double)(k % 12) / 11, 2e-7);
            vec normal = vec_floats(field(&r, k, LOFT_NORMAL)), cross = vec_cross(j.du, j.dv);
            NEAR(vec_dot(normal, normal), 1, 1e-5);
            if (vec_dot(cross, cross) > 0.01)
                NEAR(vec_distance(normal, vec_unit(cross)), 0, 2e-3);
        }
    }
}
END_TEST

/* The neighbour has another order across the edge, and so may run in another program. */
START_TEST(shared_edges_have_the_same_bits_in_all_eight_orientations)
{
    static const uint32_t orders[] = {2, 3, 4, 5, 8, 13, 30};
    uint64_t seed = 2;
    for (uint32_t trial = 0; trial < 2 * COUNT(orders) * 8; trial++) {
        uint32_t along = orders[trial / 8 % COUNT(orders)],
                 across = orders[random_below(&seed, COUNT(orders))], n = 9 + trial % 2;
        bool turned = trial & 1, far = trial & 2, backwards = trial & 4,
             rational = trial >= 8 * COUNT(orders);
        double *points = random_points(&seed, (size_t)along * across),
               *weights = random_weights(&seed, (size_t)along * across);
        loft_nurbs a = bezier(along, along, random_points(&seed, (size_t)along * along));
        loft_nurbs b = bezier(turned ? across : along, turned ? along : across, points);
        a.weights = random_weights(&seed, (size_t)along * along);
        for (size_t i = 0; i < along; i++) {
            size_t step = backwards ? along - 1 - i : i, side = far ? across - 1 : 0,
                   k = turned ? step * across + side : side * along + step;
            memcpy(points + 3 * k, a.points + 3 * i, 24);
            weights[k] = a.weights[i];
        }
        a.weights = rational ? a.weights : NULL;
        b.weights = rational ? weights : NULL;
        readout ra = grid_of(set_of(&a), n, n, 0), rb = grid_of(set_of(&b), n, n, 0);
        for (size_t i = 0; i <= n; i++) {
            size_t step = backwards ? n - i : i, side = far ? n : 0;
            EXPECT(same_bytes(field(&ra, i, LOFT_POSITION),
                              field(&rb, turned ? step * (n + 1) + side : side * (n + 1) + step,
                                    LOFT_POSITION),
                              12),
                   "orders %u and %u, orientation %u, vertex %zu", along, across, trial % 8, i);
        }
    }
}
END_TEST

START_TEST(the_unit_square_faces_up)
{
    loft_nurbs n = bezier(2, 2, (double[]){0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0});
    for (loft_primitive kind = LOFT_POINTS; kind <= LOFT_TRIANGLES; kind++) {
        loft_mesh *mesh = new_mesh(0, kind);
        OK(loft_evaluate_grid(set_of(&n), &(loft_grid_desc){.segments = {3, 2}}, mesh));
        soup s = read_soup(mesh);
        TRUE(s.count == (kind == LOFT_LINES ? 17 : 12));
        double length = 0;
        for (const triangle *t = s.triangles; t < s.triangles + s.count; t++) {
            NEAR(vec_distance(vec_floats(t->at[0].normal), vec_of(0, 0, 1)), 0, 2e-7);
            length += vec_distance(vec_floats(t->at[0].position), vec_floats(t->at[1].position));
        }
        NEAR(soup_area(&s), kind == LOFT_TRIANGLES, 1e-6);
        TRUE(soup_folded_area(&s) == 0 && (kind != LOFT_LINES || fabs(length - 7) < 1e-6));
    }
}
END_TEST

START_TEST(vanishing_normals_are_the_limit_from_inside)
{
    uint64_t seed = 3;
    for (uint32_t trial = 0; trial < 24; trial++) {
        double *p = random_sheet(&seed, 4, 4);
        size_t along = trial & 1 ? 12 : 3, across = 15 - along;
        for (size_t i = 0; i < 4; i++) /* a pole, or a doubled row */
            memcpy(p + i * along + (trial & 2 ? across : 0), trial & 2 ? p + i * along : p, 24);
        loft_nurbs n = bezier(4, 4, p);
        n.weights = trial % 8 == 4 || trial % 8 == 5 ? random_weights(&seed, 16) : NULL;
        readout r = grid_of(set_of(&n), 6, 6, 0);
        for (size_t i = 1; i < 6; i++) {
            jet j =
                nurbs_jet(&n, trial & 1 ? 1e-7 : (double)i / 6, trial & 1 ? (double)i / 6 : 1e-7);
            size_t k = trial & 1 ? 7 * i : i;
            NEAR(vec_distance(vec_floats(field(&r, k, LOFT_NORMAL)),
                              vec_unit(vec_cross(j.du, j.dv))),
                 0, 3e-4);
            TRUE(trial & 2 ||
                 same_bytes(field(&r, k, LOFT_POSITION), field(&r, 0, LOFT_POSITION), 12));
        }
    }
}
END_TEST

START_TEST(the_teapots_poles_have_normals_along_z)
{
    const char *path = corpus_file(CORPUS, "bpt/teapot.bpt");
    if (!path)
        return;
    readout r = grid_of(new_nurbs(read_model(path)->surfaces.nurbs, 32), 8, 8, 0);
    for (size_t k = 0; k < 72; k++) {
        size_t patch = k / 9 + (k < 36 ? 20 : 24);
        NEAR(field(&r, 81 * patch + k % 9, LOFT_NORMAL)[2], patch < 28 ? 1 : -1, 1e-6);
    }
}
END_TEST

START_TEST(scale_does_not_matter)
{
    uint64_t seed = 4;
    const double *unit = random_sheet(&seed, 4, 4);
    double p[48];
    loft_nurbs n = bezier(4, 4, unit);
    readout wanted = grid_of(set_of(&n), 5, 5, 0);
    n.points = p;
    for (int power = -20; power <= 20; power += 2) {
        for (int k = 0; k < 48; k++)
            p[k] = unit[k] * pow(10, power);
        readout r = grid_of(set_of(&n), 5, 5, 0);
        for (size_t k = 0; k < 36; k++)
            NEAR(vec_distance(vec_floats(field(&r, k, LOFT_NORMAL)),
                              vec_floats(field(&wanted, k, LOFT_NORMAL))),
                 0, 5e-5);
    }
}
END_TEST

START_TEST(the_highest_order_takes_the_largest_and_smallest_numbers)
{
    static const double sizes[][2] = {{1e24, 1e12}, {1e-20, 1e-12}}; /* coordinates, and weights */
    enum { POINTS = LOFT_MAX_ORDER * LOFT_MAX_ORDER };
    uint64_t seed = 7;
    for (size_t s = 0; s < COUNT(sizes); s++) {
        double *points = random_points(&seed, POINTS), weights[POINTS];
        for (int k = 0; k < 3 * POINTS; k++)
            points[k] *= sizes[s][0];
        for (int k = 0; k < POINTS; k++)
            weights[k] = random_between(&seed, 1, 2) * sizes[s][1] / (s ? 1 : 2);
        loft_nurbs n = bezier(LOFT_MAX_ORDER, LOFT_MAX_ORDER, points);
        n.weights = weights;
        readout r = grid_of(set_of(&n), 16, 16, 0);
        for (size_t k = 0; k < r.data.vertex_count; k++) {
            size_t row = k / 17;
            vec wanted = nurbs_jet(&n, (double)(k % 17) / 16, (double)row / 16).point;
            NEAR(vec_distance(vec_floats(field(&r, k, LOFT_POSITION)), wanted) / sizes[s][0], 0,
                 4e-6);
        }
    }
}
END_TEST

START_TEST(a_millimetre_far_from_the_origin_keeps_its_detail)
{
    uint64_t seed = 5;
    double *p = random_sheet(&seed, 4, 4);
    for (int k = 0; k < 48; k++)
        p[k] += k % 3 == 1 ? -1e7 : 1e7;
    loft_nurbs n = bezier(4, 4, p);
    readout r = grid_of(set_of(&n), 4, 4, 0);
    for (size_t k = 0; k < 5; k++)
        NEAR(vec_distance(
                 vec_sum(vec_at(r.info.origin), vec_floats(field(&r, 10 + k, LOFT_POSITION)), 1),
                 nurbs_jet(&n, (double)k / 4, 0.5).point),
             0, 2e-6);
}
END_TEST

/* Every normal takes the slowest path, so this also shows that no loop meets llvmpipe's cap. */
START_TEST(points_and_lines_get_unit_normals_on_the_longest_rows)
{
    static const uint32_t orders[] = {4, 8, 16, 30};
    use_context((loft_context_desc){.kernel = {LOFT_WALK_ROWS, 64, 64, 0}});
    for (size_t trial = 0; trial < 8; trial++) {
        uint32_t order = orders[trial / 2];
        double *p = scratch((size_t)order * order, 24);
        for (size_t k = 0; k < (size_t)order * order; k++)
            p[3 * k + 2] = trial % 2 ? (double)(k % order) / (order - 1) : 1e-41;
        loft_nurbs n = bezier(order, order, p);
        uint32_t u = trial == 7 ? LOFT_MAX_SEGMENTS : 63;
        readout r = grid_of(set_of(&n), u, trial == 7 ? 1 : 63, 0);
        for (size_t k = 0; k < r.data.vertex_count; k++) {
            NEAR(vec_distance(vec_floats(field(&r, k, LOFT_NORMAL)), (vec){0}), 1, 1e-5);
            NEAR(field(&r, k, LOFT_POSITION)[2], trial % 2 ? (double)(k % (u + 1)) / u : 0, 2e-6);
        }
    }
}
END_TEST

START_TEST(mixed_orders_agree_however_the_work_is_split)
{
    enum { PATCHES = 150 };
    static const loft_context_desc settings[] = {
        {.max_block_bytes = 65536, .max_groups = 3},
        {.kernel = {LOFT_WALK_ROWS, 3, 5, 8}},
        {.kernel = {LOFT_WALK_COLUMNS, 0, 0, 64}},
        {.kernel = {LOFT_WALK_COLUMNS, 2, 64, 64}, .max_block_bytes = 65536}};
    uint64_t seed = 6;
    uint32_t orders[2 * PATCHES];
    for (size_t k = 0; k < COUNT(orders); k++)
        orders[k] = 1 + random_below(&seed, k % 8 < 2 ? 30 : 8);
    const double *points = random_points(&seed, (size_t)900 * PATCHES);
    loft_patches_desc desc = {.count = PATCHES, .orders = orders, .points.doubles = points};
    readout wanted = grid_of(new_patches(desc), 70, 40, 0);
    for (size_t p = 0; p < PATCHES; points += (size_t)3 * orders[2 * p] * orders[2 * p + 1], p++) {
        loft_nurbs n = bezier(orders[2 * p], orders[2 * p + 1], points);
        NEAR(vec_distance(vec_floats(field(&wanted, (p * 41 + 10) * 71 + 7, LOFT_POSITION)),
                          nurbs_jet(&n, 0.1, 0.25).point),
             0, 4e-6);
    }
    for (size_t s = 0; s < COUNT(settings); s++) {
        use_context(settings[s]);
        readout r = grid_of(new_patches(desc), 70, 40, 0);
        TRUE(same_bytes(r.data.indices, wanted.data.indices, 4 * (size_t)r.data.index_count));
        for (size_t k = 0; k < r.data.vertex_count; k++)
            TRUE(same_bytes(field(&r, k, LOFT_POSITION), field(&wanted, k, LOFT_POSITION), 12));
    }
}
END_TEST

/* A set that has another order too takes the general kernel. */
START_TEST(bicubic_borders_have_the_bits_of_the_general_kernel)
{
    uint64_t seed = 5;
    const double *points = random_points(&seed, 32);
    loft_patches *cubic =
        new_patches((loft_patches_desc){.count = 1, .order = {4, 4}, .points.doubles = points});
    loft_patches *mixed = new_patches((loft_patches_desc){
        .count = 2, .orders = (uint32_t[]){4, 4, 3, 2}, .points.doubles = points});
    for (uint32_t n = 5; n < 200; n = 2 * n + n % 4) {
        const readout a = grid_of(cubic, n, n + 1, 0), b = grid_of(mixed, n, n + 1, 0);
        for (size_t v = 0; v < a.data.vertex_count; v++) {
            const float *p = field(&a, v, LOFT_POSITION), *q = field(&b, v, LOFT_POSITION);
            if (v % (n + 1) % n == 0 || v / (n + 1) % (n + 1) == 0)
                TRUE(same_bytes(p, q, sizeof(float[3])));
            NEAR(vec_distance(vec_floats(p), vec_floats(q)), 0, 4e-6);
        }
    }
}
END_TEST

/* The CPU writes the indices of a small mesh, unless they go to the host's buffer. */
START_TEST(both_writers_of_indices_agree)
{
    uint64_t seed = 6;
    const double *points = random_points(&seed, 48);
    const loft_destination to = {.index_buffer = new_buffer(NULL, 1 << 16)};
    for (int curves = 0; curves < 2; curves++) {
        loft_patches *set = new_patches((loft_patches_desc){
            .count = 3, .curves = curves, .order = {4, 4}, .points.doubles = points});
        for (loft_primitive kind = LOFT_POINTS; kind <= (curves ? LOFT_LINES : LOFT_TRIANGLES);
             kind++) {
            readout made[2];
            for (int k = 0; k < 2; k++) {
                loft_mesh *mesh =
                    new_mesh_as((loft_mesh_desc){.primitive = kind, .destination = k ? &to : NULL});
                OK(loft_evaluate_grid(set, &(loft_grid_desc){.segments = {5, 3}}, mesh));
                made[k] = read_mesh(mesh);
            }
            TRUE(made[0].data.index_count > 0 && same_mesh(&made[0], &made[1]));
        }
    }
}
END_TEST

SUITE(grid, bicubic_borders_have_the_bits_of_the_general_kernel, both_writers_of_indices_agree,
      every_order_matches_the_reference, shared_edges_have_the_same_bits_in_all_eight_orientations,
      the_unit_square_faces_up, vanishing_normals_are_the_limit_from_inside,
      the_teapots_poles_have_normals_along_z, scale_does_not_matter,
      the_highest_order_takes_the_largest_and_smallest_numbers,
      a_millimetre_far_from_the_origin_keeps_its_detail,
      points_and_lines_get_unit_normals_on_the_longest_rows,
      mixed_orders_agree_however_the_work_is_split)
