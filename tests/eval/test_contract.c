/* What the manual pages and the specification promise, and the cases where Mesa is wrong. */
#include "eval/pair.h"

static const float sheet[] = {0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0};
static loft_eval *e;
static const captured *v;

static void start(void)
{
    e = new_eval();
    loft_eval_map2f(e, LOFT_GL_MAP2_VERTEX_3, 0, 1, 3, 2, 0, 1, 6, 2, sheet);
    loft_eval_enable(e, LOFT_GL_MAP2_VERTEX_3);
    v = open_pair()->ours.vertices;
}

#define DRAWN(size, ...)                                                                           \
    (capture_begin(&open_pair()->ours, size), __VA_ARGS__, capture_end(&open_pair()->ours, size),  \
     open_pair()->ours.count)
#define AT(u, w)                                                                                   \
    DRAWN(1, loft_eval_begin(e, LOFT_GL_POINTS), loft_eval_coord2d(e, u, w), loft_eval_end(e))
#define RAISES(error, ...)                                                                         \
    (__VA_ARGS__, EXPECT(loft_eval_get_error(e) == LOFT_GL_##error, "%s", #__VA_ARGS__))

START_TEST(the_initial_state)
{
    static const double points[9][4] = {{1, 1, 1, 1}, {1},          {0, 0, 1}, {0},         {0},
                                        {0},          {0, 0, 0, 1}, {0},       {0, 0, 0, 1}};
    e = new_eval();
    for (uint32_t k = 0; k < 18; k++) {
        uint32_t map = (k < 9 ? LOFT_GL_MAP1_COLOR_4 : LOFT_GL_MAP2_COLOR_4) + k % 9;
        double point[4] = {0}, order[2] = {1, 1}, domain[4] = {0, 1, 0, 1};
        loft_eval_get_mapdv(e, map, LOFT_GL_COEFF, point);
        loft_eval_get_mapdv(e, map, LOFT_GL_ORDER, order);
        loft_eval_get_mapdv(e, map, LOFT_GL_DOMAIN, domain);
        TRUE(same_bytes(point, points[k % 9], 32) && order[0] * order[1] == 1 &&
             domain[0] + domain[2] == 0 && domain[1] * domain[3] == 1 &&
             !loft_eval_is_enabled(e, map));
    }
    TRUE(loft_eval_is_enabled(e, LOFT_GL_AUTO_NORMAL));
    OK(loft_eval_create(loft, &(loft_eval_desc){.auto_normal_off = true}, &e));
    TRUE(!loft_eval_is_enabled(e, LOFT_GL_AUTO_NORMAL));
    loft_eval_destroy(e);
}
END_TEST

START_TEST(grids_end_exactly_and_points_use_the_same_values)
{
    start();
    TRUE(DRAWN(1, loft_eval_begin(e, LOFT_GL_POINTS), loft_eval_point2(e, 1, 1),
               loft_eval_end(e)) == 1 &&
         v->position[0] == 1); /* on the initial grid */
    for (int32_t n = 1; n <= 10000; n += n < 100 ? 1 : 9900) {
        loft_eval_map_grid2f(e, n, 0, 1, 1, 0, 1);
        TRUE(DRAWN(1, loft_eval_mesh2(e, LOFT_GL_POINT, 0, n, 1, 1)) == (size_t)n + 1 &&
             v[n].position[0] == 1 && v[0].position[0] == 0);
        captured third = v[n / 3];
        TRUE(DRAWN(1, loft_eval_begin(e, LOFT_GL_POINTS), loft_eval_point2(e, n, 1),
                   loft_eval_point2(e, n / 3, 1), loft_eval_end(e)) == 2);
        TRUE(v[0].position[0] == 1 && same_bytes(&v[1], &third, sizeof third));
    }
    loft_eval_map_grid2f(e, 2, 0, 1, 2, 0, 1);
    TRUE(DRAWN(1, loft_eval_mesh2(e, LOFT_GL_POINT, -2, 4, 3, 3)) == 7 && v[0].position[0] == -1 &&
         v[6].position[0] == 2 && v[6].position[1] == 1.5F);
    TRUE(DRAWN(3, loft_eval_mesh2(e, LOFT_GL_FILL, 1, 0, 0, 2)) == 0 && !loft_eval_get_error(e));
    TRUE(DRAWN(3, loft_eval_mesh2(e, LOFT_GL_FILL, 0, 1, 0, 1)) == 6 && v[1].position[1] == 0.5F &&
         v[2].position[0] == 0.5F && v[0].normal[2] > 0.999F);
}
END_TEST

START_TEST(where_mesa_is_wrong)
{
    start();
    loft_eval_map2f(e, LOFT_GL_MAP2_VERTEX_3, 0, 1, 3, 1, 0, 1, 3, 1, (float[]){1, 2, 3});
    TRUE(AT(0.25, 0.5) == 1 && same_bytes(v->position, (float[]){1, 2, 3, 1}, 16) &&
         v->normal[2] == 1);
    for (uint32_t wide = 0; wide < 2; wide++) { /* a pole */
        loft_eval_map2f(e, LOFT_GL_MAP2_VERTEX_3 + wide, 0, 1, 4, 2, 0, 1, 8, 2,
                        (float[]){3, 1, 0, 1, 3, 1, 0, 1, 2, 2, 0, 1, 4, 2, 0, 1});
        loft_eval_enable(e, LOFT_GL_MAP2_VERTEX_3 + wide);
        TRUE(AT(0.3, 0) == 1 && v->normal[2] > 0.99999F);
    }
    loft_eval_disable(e, LOFT_GL_MAP2_VERTEX_4);
    for (int k = 0; k < 2; k++) {
        float s = k ? 1e10F : 1e-12F;
        loft_eval_map2f(e, LOFT_GL_MAP2_VERTEX_3, 0, 1, 3, 2, 0, 1, 6, 2,
                        (float[]){0, 0, 0, s, 0, 0, 0, s, 0, s, s, 0});
        TRUE(AT(0.5, 0.5) == 1 && fabsf(v->normal[2] - 1) < 1e-6F);
    }
    loft_eval_map2d(e, LOFT_GL_MAP2_INDEX, 1, 1 + 1e-9, 1, 2, 0, 1, 2, 1, (double[]){10, 20});
    loft_eval_enable(e, LOFT_GL_MAP2_INDEX);
    TRUE(AT(1 + 5e-10, 0) == 1 && !loft_eval_get_error(e));
    NEAR(v->index, 15, 1e-4);

    uint64_t seed = 1;
    loft_nurbs n = bezier(30, 30, random_points(&seed, 900));
    loft_eval_map2d(e, LOFT_GL_MAP2_VERTEX_3, 0, 1, 3, 30, 0, 1, 90, 30, n.points);
    loft_eval_disable(e, LOFT_GL_AUTO_NORMAL);
    for (int k = 0; k <= 20; k++) {
        TRUE(AT(k / 20.0, k / 20.0) == 1);
        NEAR(vec_distance(vec_floats(v->position), nurbs_jet(&n, k / 20.0, k / 20.0).point), 0,
             k % 20 ? 8e-7 : 0);
    }
}
END_TEST

START_TEST(which_map_wins_and_what_stays_current)
{
    start();
    float value[4] = {2, 3, 4, 5};
    loft_eval_color4f(e, 0.25F, 0, 0, 1);
    loft_eval_indexf(e, 9);
    for (uint32_t map = LOFT_GL_MAP2_COLOR_4; map < LOFT_GL_MAP2_TEXTURE_COORD_3;
         map += map == LOFT_GL_MAP2_COLOR_4 ? 2 : 1) {
        loft_eval_map2f(e, map, 0, 1, 4, 1, 0, 1, 4, 1, value);
        loft_eval_enable(e, map);
    }
    value[0] = 0; /* the points were copied */
    TRUE(AT(0.5, 0.5) == 1 && v->color[0] == 2 && v->normal[2] > 0.999F && v->normal[2] < 2 &&
         v->index == 9 && same_bytes(v->texcoord, (float[]){2, 3, 0, 1}, 16));
    loft_eval_map2f(e, LOFT_GL_MAP2_VERTEX_3, 1, 0, 3, 2, 0, 1, 6, 2, sheet);
    TRUE(AT(0.25, 0) == 1 && v->position[0] == 0.75F && v->normal[2] > 0.999F);
    loft_eval_disable(e, LOFT_GL_AUTO_NORMAL);
    loft_eval_map2f(e, LOFT_GL_MAP2_VERTEX_4, 0, 1, 4, 1, 0, 1, 4, 1, value);
    loft_eval_enable(e, LOFT_GL_MAP2_VERTEX_4);
    TRUE(DRAWN(1, loft_eval_begin(e, LOFT_GL_POINTS), loft_eval_coord2f(e, 0, 0),
               loft_eval_coord1f(e, 0), loft_eval_vertex4f(e, 7, 0, 0, 1), loft_eval_end(e)) == 2);
    TRUE(v[0].position[1] == 3 && v[0].position[3] == 5 && v[0].normal[2] == 4 &&
         v[1].position[0] == 7 && v[1].color[0] == 0.25F && v[1].normal[2] == 1);
    loft_eval_get_floatv(e, LOFT_GL_CURRENT_COLOR, value);
    TRUE(value[0] == 0.25F);
}
END_TEST

START_TEST(errors_stick_and_leave_the_state)
{
    start();
    int32_t whole[12];
    loft_eval_map1f(e, LOFT_GL_MAP1_INDEX, -2.5F, 2.5F, 1, 1, sheet);
    RAISES(INVALID_ENUM, loft_eval_map1f(e, LOFT_GL_MAP2_INDEX, 0, 1, 1, 1, sheet),
           loft_eval_map_grid1f(e, 0, 0, 1));
    RAISES(INVALID_VALUE, loft_eval_map1f(e, LOFT_GL_MAP1_INDEX, 0, 1, 0, 1, sheet));
    RAISES(INVALID_ENUM, loft_eval_mesh1(e, LOFT_GL_FILL, 0, 1));
    RAISES(INVALID_OPERATION, glActiveTexture(GL_TEXTURE1),
           loft_eval_map1f(e, LOFT_GL_MAP1_INDEX, 0, 1, 1, 1, sheet), glActiveTexture(GL_TEXTURE0));
    RAISES(INVALID_OPERATION,
           loft_eval_getn_mapiv(e, LOFT_GL_MAP2_VERTEX_3, LOFT_GL_COEFF, 47, whole));
    RAISES(INVALID_OPERATION, loft_eval_begin(e, LOFT_GL_LINES),
           loft_eval_mesh1(e, LOFT_GL_LINE, 0, 1), loft_eval_end(e));
    RAISES(INVALID_OPERATION, loft_eval_end(e));
    RAISES(INVALID_ENUM, loft_eval_begin(e, 10));
    RAISES(STACK_UNDERFLOW, loft_eval_pop_attrib(e));
    RAISES(OUT_OF_MEMORY, loft_eval_mesh2(e, LOFT_GL_FILL, INT32_MIN, INT32_MAX, 0, 2000000000));
    loft_eval_get_mapiv(e, LOFT_GL_MAP1_INDEX, LOFT_GL_DOMAIN, whole);
    TRUE(whole[0] == -3 && whole[1] == 3);
    loft_eval_get_mapiv(e, LOFT_GL_MAP2_VERTEX_3, LOFT_GL_COEFF, whole);
    TRUE(whole[4] == 1 && whole[6] == 1); /* v varies fastest */

    for (int depth = 0; depth < 16; depth++)
        RAISES(NO_ERROR, loft_eval_push_attrib(e, LOFT_GL_EVAL_BIT));
    RAISES(STACK_OVERFLOW, loft_eval_push_attrib(e, LOFT_GL_EVAL_BIT));
    loft_eval_disable(e, LOFT_GL_AUTO_NORMAL);
    loft_eval_map_grid1f(e, 5, 2, 2);
    loft_eval_map1f(e, LOFT_GL_MAP1_INDEX, 0, 1, 1, 3, sheet);
    loft_eval_pop_attrib(e);
    loft_eval_get_integerv(e, LOFT_GL_MAP1_GRID_SEGMENTS, whole);
    loft_eval_get_mapiv(e, LOFT_GL_MAP1_INDEX, LOFT_GL_ORDER, whole + 1);
    TRUE(loft_eval_is_enabled(e, LOFT_GL_AUTO_NORMAL) && whole[0] == 1 && whole[1] == 3);
}
END_TEST

START_TEST(a_list_gathers_its_calls_and_keeps_their_order)
{
    use_context((loft_context_desc){.max_block_bytes = 65536});
    start();
    loft_mesh *mesh = new_mesh(0, LOFT_PRIMITIVE_DEFAULT);
    OK(loft_eval_set_location(e, LOFT_COLOR, LOFT_TEXCOORD));
    OK(loft_eval_begin_list(e));
    loft_eval_map_grid2f(e, 3, 0, 1, 3, 0, 1);
    for (int k = 0; k < 1000; k++) {
        float z = (float)k;
        loft_eval_color4f(e, z, 0, 0, 1);
        loft_eval_map2f(e, LOFT_GL_MAP2_VERTEX_3, 0, 1, 3, 2, 0, 1, 6, 2,
                        (float[]){0, 0, z, 1, 0, z, 0, 1, z, 1, 1, z});
        loft_eval_mesh2(e, LOFT_GL_FILL, 0, 3, 0, 3);
    }
    OK(loft_eval_end_list(e, mesh));
    for (int again = 0; again < 2; again++) {
        TRUE(DRAWN(3, loft_mesh_draw(mesh)) == 54000);
        for (int k = 0; k < 54000; k++)
            TRUE((int)v[k].position[2] == k / 54 && v[k].texcoord[0] == v[k].position[2]);
    }
    loft_context_info info;
    loft_context_get_info(loft, &info);
    TRUE(info.draws == 2 && info.dispatches < 30);
}
END_TEST

SUITE(contract, the_initial_state, grids_end_exactly_and_points_use_the_same_values,
      where_mesa_is_wrong, which_map_wins_and_what_stays_current, errors_stick_and_leave_the_state,
      a_list_gathers_its_calls_and_keeps_their_order)
