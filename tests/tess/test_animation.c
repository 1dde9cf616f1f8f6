/* NURBS from GL buffers, their maps, and poses. */
#include "support.h"

enum { WITH_UV = LOFT_BIT(LOFT_POSITION) | LOFT_BIT(LOFT_UV) | LOFT_BIT(LOFT_SURFACE) };

static size_t count_points(const loft_nurbs *nurbs)
{
    return (size_t)nurbs->count[0] * (nurbs->count[1] ? nurbs->count[1] : 1);
}

/* With `stride` floats for each point, after 12 bytes. */
static loft_points in_buffer(const loft_nurbs *list, size_t count, size_t stride)
{
    size_t total = 0, k = 0;
    for (size_t s = 0; s < count; s++)
        total += count_points(&list[s]);
    float *floats = scratch(3 + total * stride, sizeof *floats);
    for (size_t s = 0; s < count; s++)
        for (size_t p = 0; p < count_points(&list[s]); p++, k++)
            for (size_t c = 0; c < 3; c++)
                floats[3 + k * stride + c] = (float)list[s].points[3 * p + c];
    return (loft_points){.buffer = new_buffer(floats, (3 + total * stride) * sizeof *floats),
                         .buffer_offset = 12,
                         .u_stride = stride};
}

static void check_grid(loft_patches *set, const loft_nurbs *list, loft_attribute attribute)
{
    const readout r = grid_of(set, 3, 2, WITH_UV | LOFT_BIT(attribute));
    for (size_t v = 0; v < r.data.vertex_count; v++) {
        const float *uv = field(&r, v, LOFT_UV);
        const loft_nurbs *own = &list[*(const uint32_t *)field(&r, v, LOFT_SURFACE)];
        NEAR(vec_distance(vec_floats(field(&r, v, attribute)), nurbs_jet(own, uv[0], uv[1]).point),
             0, 2e-5);
    }
}

static loft_nurbs *random_nurbs(uint64_t *seed, size_t count)
{
    loft_nurbs *list = scratch(count, sizeof *list);
    for (size_t s = 0; s < count; s++) {
        const uint32_t u = 2 + random_below(seed, 3), v = s == 1 ? 9 : 2 + random_below(seed, 3);
        list[s] = (loft_nurbs){{u, v},
                               {u + random_below(seed, 5), v + random_below(seed, 5)},
                               .periodic = {s % 3 == 0, s % 4 == 2}};
        list[s].points = random_points(seed, count_points(&list[s]));
        double *weights = scratch(count_points(&list[s]), sizeof *weights);
        for (size_t k = 0; k < count_points(&list[s]); k++)
            weights[k] = random_between(seed, 0.5, 2);
        list[s].weights = s % 2 ? weights : NULL;
    }
    return list;
}

START_TEST(nurbs_take_their_points_from_a_buffer_in_any_slices)
{
    enum { COUNT = 150 };
    use_context((loft_context_desc){.max_block_bytes = 1 << 18});
    uint64_t seed = 7;
    loft_nurbs *list = random_nurbs(&seed, COUNT);
    const loft_points all = in_buffer(list, COUNT, 31);
    loft_patches *set;
    OK(loft_patches_create_nurbs(loft, &(loft_nurbs_desc){COUNT, list, .points = &all}, &set));
    check_grid(set, list, LOFT_POSITION);
    REFUSED(loft_patches_move_point(set, 5, 0, list->points), "came from a GL buffer");

    for (size_t s = 4; s < 8; s++)
        list[s].points = random_points(&seed, count_points(&list[s]));
    const loft_points some = in_buffer(list + 5, 3, 3);
    OK(loft_patches_update(set, 5, 3, &some));
    OK(loft_patches_update(set, 4, 1, &(loft_points){.doubles = list[4].points}));
    REFUSED(loft_patches_update(set, 5, 4, &some), "are needed");
    REFUSED(loft_patches_update(set, COUNT, 1, &some), "pass the set's");
    OK(loft_patches_move_point(set, 4, 0, list[4].points));
    check_grid(set, list, LOFT_POSITION);
    loft_patches_destroy(set);
}
END_TEST

/* Two halves of a spindle. The second has u and v exchanged, and runs backwards round the rim. */
START_TEST(extracted_neighbours_meet_whichever_way_they_run)
{
    enum { ROUND = 9, ALONG = 5 };
    uint64_t seed = 11;
    const double *noise = random_points(&seed, ROUND);
    double upper[ALONG][ROUND][3], lower[ROUND][ALONG][3];
    for (int j = 0; j < ALONG; j++) {
        for (int i = 0; i < ROUND; i++) {
            const double radius = (ALONG - 1 - j) * (1 + 0.2 * noise[i]),
                         angle = 2 * PI * i / ROUND;
            const double p[3] = {0.1 + radius * cos(angle), 0.3 + radius * sin(angle), j};
            for (int c = 0; c < 3; c++) {
                upper[j][i][c] = p[c];
                lower[ROUND - 1 - i][ALONG - 1 - j][c] = c == 2 ? -p[c] : p[c];
            }
        }
    }
    const loft_nurbs halves[] = {
        {{4, 3}, {ROUND, ALONG}, .periodic = {true, false}, .points = upper[0][0]},
        {{3, 4}, {ALONG, ROUND}, .periodic = {false, true}, .points = lower[0][0]}};
    loft_patches *set = new_nurbs(halves, 2);
    const loft_points points = in_buffer(halves, 2, 3);
    OK(loft_patches_update(set, 0, 2, &points));
    const soup s = tessellate(set, (loft_adaptive_desc){.tolerance = 0.02});
    TRUE(s.count > 200 && soup_open_edges(&s) == 0);
}
END_TEST

START_TEST(nurbs_have_maps_on_their_knots_or_over_their_domain)
{
    enum { COUNT = 5 };
    uint64_t seed = 13;
    loft_patches *set = new_nurbs(random_nurbs(&seed, COUNT), COUNT);
    seed = 13;
    loft_nurbs *maps = random_nurbs(&seed, COUNT);
    for (size_t s = 0; s < COUNT; s++) {
        maps[s].weights = NULL;
        maps[s].points = random_points(&seed, count_points(&maps[s]));
    }
    OK(loft_patches_set_map(set,
                            &(loft_map_desc){LOFT_MAP_COLOR, .points = in_buffer(maps, COUNT, 4)}));
    check_grid(set, maps, LOFT_COLOR);

    double *nets = random_points(&seed, (size_t)COUNT * 10);
    for (size_t s = 0; s < COUNT; s++)
        maps[s] = bezier(2, 5, nets + 30 * s);
    loft_map_desc whole = {LOFT_MAP_TEXCOORD, 3, {2, 5}, .points.doubles = nets};
    OK(loft_patches_set_map(set, &whole));
    nets[31] += NAN;
    REFUSED(loft_patches_set_map(set, &whole), "NURBS 1, point 0");
    whole.order[0] = 31;
    REFUSED(loft_patches_set_map(set, &whole), "31 x 5");
    nets[31] = 0.5;
    whole.order[0] = 2;
    OK(loft_patches_set_map(set, &whole));
    check_grid(set, maps, LOFT_TEXCOORD);
}
END_TEST

START_TEST(a_pose_has_the_vertices_of_its_source)
{
    double points[81][3], other_points[81][3], weights[81];
    const loft_nurbs shapes[] = {nurbs_torus(3, 1, points, weights),
                                 nurbs_torus(5, 0.5, other_points, weights)};
    for (size_t block = 0; block <= 1 << 16; block += 1 << 16) {
        use_context((loft_context_desc){.max_block_bytes = block});
        loft_patches *now = new_nurbs(&shapes[0], 1), *before = new_nurbs(&shapes[1], 1);
        loft_mesh *source = new_mesh_as((loft_mesh_desc){WITH_UV, .flags = LOFT_KEEP_PLACES});
        loft_mesh *posed = new_mesh(WITH_UV, LOFT_PRIMITIVE_DEFAULT);
        REFUSED(loft_evaluate_pose(now, source, posed), "no places");
        OK(loft_evaluate_adaptive(now, &(loft_adaptive_desc){.tolerance = 0.004, .capacity = 20000},
                                  source));
        const readout r = read_mesh(source);
        tessellate(now, (loft_adaptive_desc){.tolerance = 0.1}); /* its plan is gone */

        OK(loft_evaluate_pose(now, source, posed));
        readout p = read_mesh(posed);
        TRUE(p.data.vertex_count == r.data.vertex_count && p.data.vertex_count > 3300 &&
             !p.data.index_count);
        TRUE(same_bytes(p.data.vertices, r.data.vertices,
                        (size_t)r.data.vertex_count * r.info.stride));
        OK(loft_evaluate_pose(before, source, posed));
        p = read_mesh(posed);
        for (size_t v = 0; v < p.data.vertex_count; v++) {
            const float *uv = field(&r, v, LOFT_UV);
            const vec wanted = nurbs_jet(&shapes[1], uv[0], uv[1]).point;
            NEAR(vec_distance(vec_floats(field(&p, v, LOFT_POSITION)), wanted), 0, 1e-5);
        }

        OK(loft_evaluate_pose(before, source, source));
        const soup s = read_soup(source);
        TRUE(soup_open_edges(&s) == 0);
        NEAR(fabs(soup_volume(&s)) / (2 * PI * PI * 5 * 0.25), 1, 0.01);
        const loft_nurbs one_span = bezier(2, 2, points[0]);
        REFUSED(loft_evaluate_pose(new_nurbs(&one_span, 1), source, posed), "of 16 patches");
    }
}
END_TEST

SUITE(animation, nurbs_take_their_points_from_a_buffer_in_any_slices,
      extracted_neighbours_meet_whichever_way_they_run,
      nurbs_have_maps_on_their_knots_or_over_their_domain, a_pose_has_the_vertices_of_its_source)
