/* A camera that is close to a surface gets the detail that it asks for, from few triangles. */
#include "tess/awkward.h"
#include "tess/flight.h"
#include "trim/outlines.h"

enum { MOST_TRIANGLES = 40000 };

static const loft_nurbs *torus(void)
{
    static double points[81][3], weights[81];
    static loft_nurbs nurbs;
    nurbs = nurbs_torus(3, 1, points, weights);
    return &nurbs;
}

static loft_adaptive_desc request_for(const loft_view *views, uint32_t count)
{
    return (loft_adaptive_desc){.pixels = 0.5F,
                                .viewport = {SCREEN_WIDTH, SCREEN_HEIGHT},
                                .view_count = count,
                                .views = views};
}

/* It looks at the outside of that torus. */
static loft_view close_to_torus(double angle, double distance)
{
    vec outwards = vec_of(cos(angle), sin(angle), 0);
    return view_towards(vec_sum(vec_of(0, 0, 0), outwards, 4),
                        vec_sum(vec_of(0, 0, 0), outwards, distance), 40, false);
}

static void expect_sharp(const soup *mesh, const loft_view *view)
{
    const sighted_shapes truth = {.function = nurbs_jet, .shapes = torus(), .slack = 2e-6};
    uint64_t seed = 1;
    for (int k = 0; k < 30; k++)
        NEAR(error_on_ray(mesh, truth, view, random_between(&seed, -1, 1),
                          random_between(&seed, -1, 1)),
             0, 0.5);
}

START_TEST(flights_round_a_torus_of_patches)
{
    fly((flight){"torus",
                 new_nurbs(torus(), 1),
                 {.function = nurbs_jet, .shapes = torus()},
                 .closed = true,
                 .most_triangles = MOST_TRIANGLES,
                 .frames = 24 * flight_factor()});
}
END_TEST

START_TEST(flights_over_random_sheets)
{
    uint64_t seed = 1;
    for (int k = 0; k < 8 * flight_factor(); k++) {
        uint32_t u = 2 + random_below(&seed, 3), v = 2 + random_below(&seed, k % 4 ? 3 : 7);
        const loft_nurbs sheet = bezier(u, v, random_sheet(&seed, u, v));
        char name[40];
        snprintf(name, sizeof name, "sheet %d", k);
        fly((flight){name,
                     new_nurbs(&sheet, 1),
                     {.function = nurbs_jet, .shapes = &sheet},
                     .frames = 8,
                     .seed = seed});
    }
}
END_TEST

START_TEST(flights_round_faces)
{
    const loft_loop hole = loop_of((loft_trim[]){circle_trim(1, 1, 0.7, true)}, 1);
    const loft_loop slanted = polygon((double[]){0, 0, 2.5, 0.4, 2, 1.2, -0.3, 0.9}, 4);
    const loft_loop to_apex = polygon((double[]){0, -2, 5, -2, 5, 1, 0, 0}, 4);
    const loft_face faces[] = {
        {.surface = {LOFT_SURFACE_SPHERE, .radius = 2}},
        {.surface = {LOFT_SURFACE_TORUS, .radius = 3, .minor = 1}},
        {{LOFT_SURFACE_TORUS, .radius = 3, .minor = 1},
         .whole = true,
         .loop_count = 1,
         .loops = &hole},
        {{LOFT_SURFACE_SPHERE, .radius = 2}, .loop_count = 1, .loops = &slanted},
        {{LOFT_SURFACE_CYLINDER, .radius = 2}, .loop_count = 1, .loops = &hole},
        {{LOFT_SURFACE_CONE, .radius = 1, .angle = PI / 6}, .loop_count = 1, .loops = &to_apex}};
    for (size_t k = 0; k < COUNT(faces); k++) {
        char name[40];
        snprintf(name, sizeof name, "face %zu", k);
        fly((flight){name,
                     new_faces(&faces[k], 1),
                     {.function = surface_jet, .shapes = &faces[k].surface},
                     .closed = k < 2,
                     .most_triangles = MOST_TRIANGLES,
                     .frames = 12 * flight_factor(),
                     .seed = k});
    }
}
END_TEST

START_TEST(a_curve_stays_sharp_with_few_lines)
{
    const loft_nurbs curve = {
        .order = {4}, .count = {4}, .points = (double[]){0, 0, 0, 1, 2, 0, 2, -1, 1, 3, 0, 0}};
    loft_patches *set = new_nurbs(&curve, 1);
    loft_mesh *mesh = new_mesh(LOFT_BIT(LOFT_POSITION), LOFT_LINES);
    for (int power = 0; power < 7; power++) {
        const loft_view view =
            view_towards(nurbs_jet(&curve, 0.3, 0).point,
                         vec_of(0, 0.1 * pow(0.1, power), 3 * pow(0.1, power)), 10, false);
        const loft_adaptive_desc request = request_for(&view, 1);
        OK(loft_evaluate_adaptive(set, &request, mesh));
        soup lines = read_soup(mesh);
        TRUE(lines.count > 0 && lines.count < 3000);
        for (int k = -10; k <= 10; k++) {
            vec point = nurbs_jet(&curve, 0.3 + 0.03 * k * pow(0.1, power), 0).point;
            TRUE(pixels_a_unit(&view, point) * (distance_to_soup(&lines, point) - 2e-6) <= 0.5);
        }
    }
}
END_TEST

/* Six views are more than a grading has room for. The last two then count evenly. */
START_TEST(each_of_several_close_views_gets_its_detail)
{
    loft_patches *set = new_nurbs(torus(), 1);
    loft_view views[6];
    for (size_t k = 0; k < COUNT(views); k++)
        views[k] = close_to_torus(0.2 + 0.2 * (double)k, k < 4 ? 0.05 : 1.5);
    for (uint32_t count = 2; count <= COUNT(views); count += 2) {
        soup mesh = tessellate(set, request_for(views, count));
        TRUE(count > 4 || mesh.count < (size_t)MOST_TRIANGLES * count);
        for (uint32_t k = 0; k < count; k++)
            expect_sharp(&mesh, &views[k]);
    }
}
END_TEST

/* The camera is close to both. The second torus is turned, so another place of it is seen. */
START_TEST(each_close_instance_gets_its_detail)
{
    loft_patches *set = new_nurbs(torus(), 1);
    const double c = cos(2), s = sin(2);
    const loft_placement placements[] = {{0, 1, {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1}},
                                         {0, 1, {c, s, 0, 0, -s, c, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1}},
                                         {.count = 1}};
    const loft_view view = close_to_torus(0.7, 0.02), turned = close_to_torus(0.7 - 2, 0.02);
    loft_adaptive_desc request = request_for(&view, 1);
    OK(loft_instances_create(
        set, &(loft_instances_desc){.count = COUNT(placements), .placements = placements},
        &request.instances));
    soup mesh = tessellate(set, request);
    loft_instances_destroy(request.instances);
    TRUE(mesh.count < MOST_TRIANGLES);
    expect_sharp(&mesh, &view);
    expect_sharp(&mesh, &turned);
    TRUE(distance_to_soup(&mesh, vec_of(4 * cos(0.7 - 2), 4 * sin(0.7 - 2), 0)) < 1e-4);
}
END_TEST

START_TEST(a_graded_mesh_is_coarsened_without_cracks)
{
    loft_patches *set = new_nurbs(torus(), 1);
    const loft_view views[] = {close_to_torus(0.01, 0.01), close_to_torus(1, 30)};
    loft_adaptive_desc request = request_for(views, COUNT(views));
    size_t wanted = tessellate(set, request).count;
    for (request.capacity = 64; request.capacity < wanted; request.capacity *= 3) {
        soup mesh = tessellate(set, request);
        TRUE(mesh.count > 0 && mesh.count <= request.capacity && soup_open_edges(&mesh) == 0);
    }
}
END_TEST

/* Small blocks have room for 56 gradings. With more cells to grade, all stay even. */
START_TEST(the_bytes_repeat_whether_or_not_all_cells_can_be_graded)
{
    enum { COPIES = 12 };
    const loft_view view = close_to_torus(0.05, 1);
    loft_nurbs copies[COPIES];
    for (int k = 0; k < COPIES; k++)
        copies[k] = *torus();
    uint32_t indices[2];
    for (int small = 0; small < 2; small++) {
        use_context((loft_context_desc){.max_block_bytes = small ? 65536 : 0, .max_groups = 7});
        loft_patches *set = new_nurbs(copies, COPIES);
        loft_adaptive_desc request = request_for(&view, 1);
        request.grow = true;
        readout results[2];
        for (int k = 0; k < 2; k++) {
            loft_mesh *mesh = new_mesh(LOFT_BIT(LOFT_POSITION) | LOFT_BIT(LOFT_UV), LOFT_TRIANGLES);
            OK(loft_evaluate_adaptive(set, &request, mesh));
            results[k] = read_mesh(mesh);
        }
        TRUE(same_mesh(&results[0], &results[1]));
        indices[small] = results[0].data.index_count;
    }
    TRUE(indices[0] < indices[1]);
}
END_TEST

START_TEST(flights_over_awkward_patches)
{
    awkward *a = scratch(1, sizeof *a);
    int judged = 0;
    for (int k = 0; k < 8 * flight_factor(); k++) {
        make_awkward(a, false, (uint64_t)k);
        judged += fly((flight){a->story,
                               new_nurbs(&a->patch, 1),
                               {.function = nurbs_jet, .shapes = &a->patch, .awkward = true},
                               .frames = 4,
                               .seed = (uint64_t)k});
    }
    TRUE(judged >= 24 * flight_factor());
}
END_TEST

SUITE(zoom, flights_round_a_torus_of_patches, flights_over_random_sheets, flights_round_faces,
      flights_over_awkward_patches, a_curve_stays_sharp_with_few_lines,
      each_of_several_close_views_gets_its_detail, each_close_instance_gets_its_detail,
      a_graded_mesh_is_coarsened_without_cracks,
      the_bytes_repeat_whether_or_not_all_cells_can_be_graded)
