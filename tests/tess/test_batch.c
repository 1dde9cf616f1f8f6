/* The batch API: its inputs, outputs, updates and refusals. */
#include "support.h"

START_TEST(strides_types_and_premultiplied_weights_agree)
{
    uint64_t seed = 1;
    double *plain = random_points(&seed, 32);
    float spread[2][3][4][5] = {0}; /* v varies fastest, with padding */
    for (size_t k = 0; k < 96; k++) {
        plain[k] = k % 4 == 3 ? 1 << k / 4 % 3 : plain[k];
        spread[k / 48][k / 4 % 3][k / 12 % 4][k % 4] =
            (float)(plain[k] * (k % 4 == 3 ? 1 : 1 << k / 4 % 3));
    }
    loft_patches_desc desc = {
        .count = 2, .order = {3, 4}, .weights = LOFT_WEIGHTS_PLAIN, .points.doubles = plain};
    readout wanted = grid_of(new_patches(desc), 5, 5, 0);
    desc.weights = LOFT_WEIGHTS_PREMULTIPLIED;
    desc.points =
        (loft_points){.floats = spread[0][0][0], .u_stride = 20, .v_stride = 5, .patch_stride = 60};
    readout floats = grid_of(new_patches(desc), 5, 5, 0);
    desc.points.floats = NULL;
    desc.points.buffer = new_buffer(spread, sizeof spread);
    readout buffered = grid_of(new_patches(desc), 5, 5, 0);
    TRUE(same_mesh(&floats, &wanted) && same_mesh(&buffered, &wanted));
}
END_TEST

START_TEST(a_mixed_buffer_larger_than_a_block_is_imported)
{
    enum { PATCHES = 900 };
    uint64_t seed = 2;
    uint32_t orders[2 * PATCHES];
    float *points = scratch((size_t)PATCHES * 48 + 1, sizeof *points);
    for (size_t k = 0; k < (size_t)PATCHES * 48; k++) {
        orders[k % COUNT(orders)] = 2 + random_below(&seed, 3);
        points[k + 1] = (float)random_between(&seed, -1, 1);
    }
    use_context((loft_context_desc){.max_block_bytes = 65536});
    loft_patches_desc desc = {.count = PATCHES, .orders = orders, .points.floats = points + 1};
    readout wanted = grid_of(new_patches(desc), 2, 2, 0);
    desc.points =
        (loft_points){.buffer = new_buffer(points, (size_t)PATCHES * 192 + 4), .buffer_offset = 4};
    readout r = grid_of(new_patches(desc), 2, 2, 0);
    TRUE(same_mesh(&r, &wanted));
}
END_TEST

START_TEST(an_update_evaluates_only_what_changed)
{
    uint64_t seed = 3;
    double *points = random_points(&seed, 160);
    loft_patches_desc desc = {.count = 10, .order = {4, 4}, .points.doubles = points};
    loft_patches *patches = new_patches(desc);
    loft_mesh *mesh = new_mesh(0, LOFT_TRIANGLES);
    const loft_grid_desc grid = {.segments = {4}, .changed_only = true};
    OK(loft_evaluate_grid(patches, &grid, mesh));
    readout before = read_mesh(mesh);
    const float mark = 77, original = field(&before, 0, LOFT_POSITION)[0];
    glBindBuffer(GL_ARRAY_BUFFER, before.info.vertex_buffer);
    glBufferSubData(GL_ARRAY_BUFFER, 0, 4, &mark);
    points[48 * 7 + 16] += 1;
    OK(loft_patches_update(patches, 7, 2, &(loft_points){.doubles = points + (size_t)48 * 7}));
    OK(loft_evaluate_grid(patches, &grid, mesh));
    readout after = read_mesh(mesh), wanted = grid_of(new_patches(desc), 4, 4, 0);
    TRUE(field(&after, 0, LOFT_POSITION)[0] == mark);
    *(float *)after.data.vertices = original;
    TRUE(same_mesh(&after, &wanted));
}
END_TEST

START_TEST(maps_follow_grids_samples_and_adaptive_meshes)
{
    uint64_t seed = 4;
    const double *nets[4];
    loft_patches *patches = new_patches((loft_patches_desc){
        .count = 2, .order = {4, 4}, .points.doubles = random_points(&seed, 32)});
    for (uint32_t m = 0; m < 4;
         m++) { /* each has its own order; the reference sees three components */
        nets[m] = random_points(&seed, 100);
        OK(loft_patches_set_map(patches,
                                &(loft_map_desc){.map = (loft_map)m,
                                                 .components = m == LOFT_MAP_TEXCOORD ? 3 : 0,
                                                 .order = {2 + 2 * m, 3},
                                                 .points = {.doubles = nets[m], .u_stride = 6}}));
    }
    const loft_sample samples[] = {{1, 0.3F, 0.9F}, {0, 1, 0}, {1, -0.25F, 1.1F}};
    for (int way = 0; way < 4; way++) {
        loft_mesh *mesh = new_mesh(LOFT_BIT(LOFT_INDEX + 1) - 1, LOFT_PRIMITIVE_DEFAULT);
        loft_samples_desc list = {.count = 3,
                                  .samples = way == 2 ? samples : NULL,
                                  .buffer = way == 3 ? new_buffer(samples, sizeof samples) : 0};
        OK(way == 0 ? loft_evaluate_grid(patches, NULL, mesh)
           : way == 1
               ? loft_evaluate_adaptive(patches, &(loft_adaptive_desc){.tolerance = 0.05}, mesh)
               : loft_evaluate_samples(patches, &list, mesh));
        readout r = read_mesh(mesh);
        TRUE(way < 2 ? r.data.vertex_count > 50
                     : r.data.vertex_count == 3 && field(&r, 2, LOFT_UV)[0] == -0.25F);
        for (size_t k = 0; k < 4 * (size_t)r.data.vertex_count; k++) {
            uint32_t m = k % 4, patch;
            double net[72];
            memcpy(&patch, field(&r, k / 4, LOFT_SURFACE), 4);
            for (size_t c = 0; c < 9 * (2 + 2 * (size_t)m); c++)
                net[c] = nets[m][((size_t)patch * 3 * (2 + 2 * m) + c / 3) * 6 + c % 3];
            loft_nurbs n = bezier(2 + 2 * m, 3, net);
            vec wanted =
                nurbs_jet(&n, field(&r, k / 4, LOFT_UV)[0], field(&r, k / 4, LOFT_UV)[1]).point;
            const float *got = field(&r, k / 4, (loft_attribute)(LOFT_COLOR + m));
            NEAR(m == LOFT_MAP_INDEX ? got[0] - wanted.x : vec_distance(vec_floats(got), wanted), 0,
                 3e-5);
        }
    }
}
END_TEST

START_TEST(curves_become_lines)
{
    uint64_t seed = 5;
    const double *points = random_points(&seed, 13);
    loft_patches *curves = new_patches((loft_patches_desc){
        .count = 2, .curves = true, .orders = (uint32_t[]){4, 0, 9, 0}, .points.doubles = points});
    readout r = grid_of(curves, 100, 0, 0);
    loft_nurbs second = bezier(9, 0, points + 12);
    TRUE(r.info.primitive == LOFT_LINES && r.data.index_count == 400 && r.data.indices[200] == 101);
    NEAR(vec_distance(vec_floats(field(&r, 101 + 37, LOFT_POSITION)),
                      nurbs_jet(&second, 0.37, 0).point),
         0, 4e-6);
    REFUSED(loft_evaluate_grid(curves, NULL, new_mesh(0, LOFT_TRIANGLES)), "holds curves");
}
END_TEST

START_TEST(the_hosts_layout_leaves_its_other_bytes_alone)
{
    uint64_t seed = 6;
    loft_patches *patches = new_patches((loft_patches_desc){
        .count = 1, .order = {4, 4}, .points.doubles = random_sheet(&seed, 4, 4)});
    readout wanted = grid_of(patches, 3, 3, 0);
    for (size_t lead = 1; lead <= 4; lead++) { /* every alignment */
        uint32_t words[140];
        memset(words, 0xAB, sizeof words);
        loft_mesh *mesh;
        OK(loft_mesh_create(loft,
                            &(loft_mesh_desc){.pack_normals = true,
                                              .stride = 32,
                                              .offsets = (uint32_t[LOFT_MAX_ATTRIBUTES]){16, 4},
                                              .buffer = new_buffer(words, sizeof words),
                                              .buffer_offset = 4 * lead},
                            &mesh));
        OK(loft_evaluate_grid(patches, &(loft_grid_desc){.segments = {3}}, mesh));
        REFUSED(loft_evaluate_grid(patches, &(loft_grid_desc){.segments = {4}}, mesh),
                "bytes, but");
        loft_mesh_destroy(mesh);
        glGetBufferSubData(GL_ARRAY_BUFFER, 0, sizeof words, words);
        for (size_t k = 0; k < COUNT(words); k++) {
            size_t vertex = (k - lead) / 8, word = vertex < 16 ? (k - lead) % 8 : 0;
            if (word == 1)
                NEAR((double)((int32_t)(words[k] << 12) >> 22) / 511,
                     field(&wanted, vertex, LOFT_NORMAL)[1], 1.0 / 1000);
            else if (word >= 4 && word < 7)
                TRUE(same_bytes(&words[k], field(&wanted, vertex, LOFT_POSITION) + word - 4, 4));
            else
                TRUE(words[k] == 0xABABABAB);
        }
    }
}
END_TEST

START_TEST(bad_arguments_name_the_value_and_change_nothing)
{
    double p[16] = {0, 0, 0, 1, 1, 0, 0, 1, 0, 1, 0, 1, 1, 1, 1, 1};
    const loft_patches_desc good = {
        .count = 1, .order = {2, 2}, .weights = LOFT_WEIGHTS_PLAIN, .points.doubles = p};
    loft_patches *patches = new_patches(good), *none;
    loft_mesh *mesh = new_mesh(0, LOFT_TRIANGLES);
    readout wanted = grid_of(patches, 0, 0, 0);
    OK(loft_evaluate_grid(patches, NULL, mesh));
    REFUSED(
        loft_patches_create(
            loft, &(loft_patches_desc){.count = 1, .order = {31, 2}, .points.doubles = p}, &none),
        "31 x 2");
    REFUSED(loft_patches_create(
                loft,
                &(loft_patches_desc){.count = 2000000000, .order = {4, 4}, .points.doubles = p},
                &none),
            "2000000000");
    REFUSED(
        loft_patches_create(
            loft, &(loft_patches_desc){.count = 1, .order = {2, 2}, .points.buffer = 99999}, &none),
        "99999");
    REFUSED(loft_patches_create(loft, &(loft_patches_desc){.reserved = {1}}, &none), "reserved");
    const double bad[] = {NAN, INFINITY, 0, -1, 1e-40};
    for (size_t k = 0; k < COUNT(bad); k++) {
        p[k < 2 ? 13 : 15] = bad[k];
        p[0] = 5;
        REFUSED(loft_patches_update(patches, 0, 1, &good.points), "point (1, 1)");
        p[13] = 1;
    }
    REFUSED(loft_patches_update(patches, 1, 1, &good.points), "from 1 on");
    REFUSED(loft_evaluate_grid(patches, &(loft_grid_desc){.segments = {2000000000}}, mesh),
            "2000000000");
    REFUSED(loft_evaluate_grid(patches, &(loft_grid_desc){.segments = {16384}}, mesh), "4 GiB");
    REFUSED(loft_evaluate_grid(patches, NULL, new_mesh(LOFT_BIT(LOFT_COLOR), LOFT_POINTS)),
            "LOFT_COLOR");
    REFUSED(
        loft_evaluate_samples(
            patches, &(loft_samples_desc){.count = 1, .samples = &(loft_sample){3, 0, 0}}, mesh),
        "surface 3");
    REFUSED(loft_evaluate_adaptive(patches, &(loft_adaptive_desc){.tolerance = 1e-30, .grow = true},
                                   mesh),
            "1e-30");
    readout kept = read_mesh(mesh), again = grid_of(patches, 0, 0, 0);
    TRUE(same_mesh(&kept, &wanted) && same_mesh(&again, &wanted) && !none);
}
END_TEST

/* Two sets of 6 patches share their indices, but not the ranges of their surfaces. */
START_TEST(a_mesh_keeps_its_indices_for_a_set_of_as_many_patches)
{
    uint64_t seed = 9;
    const double *points = random_points(&seed, 24);
    const loft_nurbs six_spans = {{2, 2}, {4, 3}, .points = points};
    loft_patches *separate =
        new_patches((loft_patches_desc){.count = 6, .order = {2, 2}, .points.doubles = points});
    loft_patches *joined = new_nurbs(&six_spans, 1);
    loft_mesh *mesh = new_mesh(0, LOFT_TRIANGLES);
    loft_context_info before, after;
    OK(loft_evaluate_grid(separate, NULL, mesh));
    loft_context_get_info(loft, &before);
    OK(loft_evaluate_grid(joined, NULL, mesh));
    loft_context_get_info(loft, &after);
    TRUE(after.dispatches == before.dispatches + 1);
    readout reused = read_mesh(mesh), fresh = grid_of(joined, 0, 0, 0);
    TRUE(same_mesh(&reused, &fresh) && reused.data.surface_count == 1);
    TRUE(reused.data.surfaces[0].index_count == reused.data.index_count);
}
END_TEST

SUITE(batch, a_mesh_keeps_its_indices_for_a_set_of_as_many_patches,
      strides_types_and_premultiplied_weights_agree, a_mixed_buffer_larger_than_a_block_is_imported,
      an_update_evaluates_only_what_changed, maps_follow_grids_samples_and_adaptive_meshes,
      curves_become_lines, the_hosts_layout_leaves_its_other_bytes_alone,
      bad_arguments_name_the_value_and_change_nothing)
