/* Trimmed faces through the C API, against closed forms. */
#include "trim/outlines.h"

static const double square[] = {0, 0, 10, 0, 10, 10, 0, 10},
                    clockwise[] = {0, 0, 0, 10, 10, 10, 10, 0};

static soup expect_area(loft_face face, const loft_loop *loops, uint32_t count, double area)
{
    face.loops = loops;
    face.loop_count = count;
    expect_sound(&face, 1, sqrt(area) / 20, 1e-6);
    soup s = expect_sound(&face, 1, sqrt(area) * 4e-5, 1e-6);
    NEAR(soup_area(&s) / area, 1, 2e-3);
    return s;
}

static const loft_face plane = {.surface.kind = LOFT_SURFACE_PLANE};

START_TEST(loops_come_in_any_order_and_direction)
{
    for (int k = 0; k < 8; k++) {
        loft_loop loops[2];
        loft_trim hole = circle_trim(4, 5, 3, k & 1);
        loops[k >> 2] = loop_of(&hole, 1);
        loops[1 - (k >> 2)] = polygon(k & 2 ? square : clockwise, 4);
        expect_area(plane, loops, 2, 100 - 9 * PI);
    }
}
END_TEST

START_TEST(loops_may_touch_and_have_gaps)
{
    const loft_trim holes[] = {circle_trim(2, 5.1, 2, 0), circle_trim(5, 5.1, 1, 1),
                               circle_trim(5, 5, 5, 0), circle_trim(6.2, 6.6, 3, 0)};
    expect_area(plane,
                (loft_loop[]){polygon(square, 4), loop_of(holes, 1), loop_of(holes + 1, 1),
                              polygon((double[]){10, 10, 7, 9, 9, 7}, 3)},
                4, 96 - 5 * PI);
    expect_area(plane, (loft_loop[]){polygon(square, 4), polygon((double[]){5, 0, 6, 2, 4, 2}, 3)},
                2, 98);
    loft_face crescent = {.surface = plane.surface,
                          .loop_count = 2,
                          .loops = (loft_loop[]){loop_of(holes + 2, 1), loop_of(holes + 3, 1)}};
    soup s = expect_sound(&crescent, 1, 1e-3, 1e-6);
    NEAR(soup_area(&s), 16 * PI, 0.05);
    const loft_trim gaps[] = {line_trim(0, 0, 10, 1e-4, NULL), line_trim(10.001, 0, 10, 10, NULL),
                              line_trim(9.999, 10.001, 0, 10, NULL),
                              line_trim(0, 10, 1e-3, -1e-3, NULL)};
    s = expect_sound(
        &(loft_face){.surface = plane.surface, .loop_count = 1, .loops = &(loft_loop){4, gaps}}, 1,
        0.01, 2e-3);
    TRUE(soup_open_edges(&s) == 4);
}
END_TEST

START_TEST(slivers_and_a_thousand_holes)
{
    const loft_trim ring[] = {circle_trim(0, 0, 10, 0), circle_trim(0, 0, 9.99, 1)};
    soup s = expect_sound(&(loft_face){.surface = plane.surface,
                                       .loop_count = 2,
                                       .loops = (loft_loop[]){{1, ring}, {1, ring + 1}}},
                          1, 1e-4, 2e-6);
    NEAR(soup_area(&s), PI * (100 - 9.99 * 9.99), 2e-3);
    loft_loop *loops = scratch(1001, sizeof *loops);
    loops[0] = polygon((double[]){0, 0, 1000, 1e-3, 1000, 2e-3}, 3);
    s = expect_sound(&(loft_face){.surface = plane.surface, .loop_count = 1, .loops = loops}, 1,
                     0.01, 0);
    NEAR(soup_area(&s), 0.5, 1e-3);
    loops[0] = polygon(square, 4);
    for (int k = 0; k < 1000; k++) {
        div_t place = div(k, 40);
        loft_trim hole = circle_trim(0.125 + 0.25 * place.rem, 0.2 + 0.4 * place.quot, 0.1, k & 1);
        loops[k + 1] = loop_of(&hole, 1);
    }
    expect_area(plane, loops, 1001, 100 - 10 * PI);
}
END_TEST

START_TEST(holes_cross_the_seams_of_closed_surfaces)
{
    const loft_face cylinder = {.surface = {LOFT_SURFACE_CYLINDER, .radius = 1}},
                    ring = {.surface = {LOFT_SURFACE_TORUS, .radius = 5, .minor = 1},
                            .whole = true};
    const loft_trim sides[] = {line_trim(0, 0, 2 * PI, 0, NULL),
                               line_trim(2 * PI, 0, 2 * PI, 4, NULL),
                               line_trim(2 * PI, 4, 0, 4, NULL), line_trim(0, 4, 0, 0, NULL)};
    const loft_trim hole = circle_trim(0.2, 2, 1, 0), corner = circle_trim(0, 0, 0.1, 0);
    soup s = expect_area(cylinder, (loft_loop[]){{4, sides}, {1, &hole}}, 2, 7 * PI);
    for (size_t k = 0; k < s.count; k++) /* nothing is left inside the hole */
        TRUE(hypot(remainder(s.triangles[k].at[0].uv[0] - 0.2, 2 * PI),
                   s.triangles[k].at[0].uv[1] - 2) > 0.9999);
    expect_area(cylinder, (loft_loop[]){{1, sides}, {1, &hole}, {1, sides + 2}}, 3, 7 * PI);
    const loft_trim jumping[] = {line_trim(6, 1, 2 * PI, 1, NULL), line_trim(0, 1, 1, 1, NULL),
                                 line_trim(1, 1, 1, 2, NULL),      line_trim(1, 2, 0, 2, NULL),
                                 line_trim(2 * PI, 2, 6, 2, NULL), line_trim(6, 2, 6, 1, NULL)};
    expect_area(cylinder, (loft_loop[]){{4, sides}, {6, jumping}}, 2, 8 * PI - (2 * PI - 5));
    s = expect_area(ring, &(loft_loop){1, &corner}, 1, 20 * PI * PI - 0.06 * PI);
    TRUE(soup_open_edges(&s) > 7 && soup_open_edges(&s) < 200);
}
END_TEST

START_TEST(a_sphere_is_bounded_by_a_vertex_or_a_seam)
{
    const loft_face ball = {.surface = {LOFT_SURFACE_SPHERE, .radius = 15}};
    const loft_edge point = {.curve = {LOFT_CURVE_LINE, .origin = {0, 0, 15}}};
    const loft_edge seam = {
        .curve = {LOFT_CURVE_ELLIPSE, .x = {15}, .y = {0, 0, 15}, .range = {-PI / 2, PI / 2}}};
    const loft_trim vertex = line_trim(0, PI / 2, 0, PI / 2, &point),
                    equator = line_trim(0, 0.5, 2 * PI, 0.5, NULL);
    const loft_trim walks[] = {line_trim(0, -PI / 2, 0, PI / 2, &seam),
                               line_trim(0, PI / 2, 0, -PI / 2, &seam),
                               line_trim(2 * PI, -PI / 2, 2 * PI, PI / 2, &seam)};
    const loft_loop loops[] = {{0, NULL}, {1, &vertex}, {2, walks}, {2, walks + 1}};
    for (size_t k = 0; k < COUNT(loops); k++) {
        soup s = expect_area(ball, &loops[k], 1, 2827.4);
        TRUE(soup_open_edges(&s) == 0);
        NEAR(soup_volume(&s), 14137.2, 10);
    }
    expect_area(ball, &(loft_loop){1, &equator}, 1, 2 * PI * 225 * (1 - sin(0.5)));
}
END_TEST

/* The disc's trim is a NURBS circle, which runs at another pace than the edge. */
START_TEST(a_cone_with_its_apex_closes_on_a_disc)
{
    loft_nurbs round = nurbs_torus(3, 0, scratch(81, 24), scratch(81, 8));
    round.order[1] = round.count[1] = 0;
    round.knots[1] = NULL;
    const loft_edge rim = {.curve = {LOFT_CURVE_ELLIPSE, .x = {3}, .y = {0, 3}}};
    const loft_trim base = line_trim(0, 0, 2 * PI, 0, &rim),
                    disc = {.curve = {.nurbs = &round, .range = {4, 0}}, .edge = &rim};
    const loft_face faces[] = {{.surface = {LOFT_SURFACE_CONE, .radius = 3, .angle = -asin(0.6)},
                                .loop_count = 1,
                                .loops = &(loft_loop){1, &base}},
                               {.surface = plane.surface,
                                .reversed = true,
                                .loop_count = 1,
                                .loops = &(loft_loop){1, &disc}}};
    soup s = expect_sound(faces, 2, 1e-3, 1e-6);
    TRUE(soup_open_edges(&s) == 0 && s.count < 1500);
    NEAR(soup_volume(&s), 12 * PI, 0.03);

    loft_mesh *lines = new_mesh(0, LOFT_LINES);
    OK(loft_evaluate_adaptive(new_faces(faces, 2), &(loft_adaptive_desc){.tolerance = 1e-3},
                              lines));
    s = read_soup(lines);
    double length = 0;
    for (size_t k = 0; k < s.count; k++)
        length += vec_distance(vec_floats(s.triangles[k].at[0].position),
                               vec_floats(s.triangles[k].at[1].position));
    NEAR(length, 6 * PI, 0.01);
}
END_TEST

START_TEST(tori_of_two_faces_and_with_no_hole)
{
    const loft_surface ring = {LOFT_SURFACE_TORUS, .radius = 5, .minor = 2};
    const loft_edge outer = {.curve = {LOFT_CURVE_ELLIPSE, .x = {7}, .y = {0, 7}}},
                    inner = {.curve = {LOFT_CURVE_ELLIPSE, .x = {3}, .y = {0, 3}}};
    const loft_trim t[] = {line_trim(0, 0, 2 * PI, 0, &outer), line_trim(2 * PI, PI, 0, PI, &inner),
                           line_trim(0, PI, 2 * PI, PI, &inner),
                           line_trim(2 * PI, 0, 0, 0, &outer)};
    const loft_loop loops[] = {{1, t}, {1, t + 1}, {1, t + 2}, {1, t + 3}};
    soup s = expect_sound((loft_face[]){{ring, .loop_count = 2, .loops = loops},
                                        {ring, .loop_count = 2, .loops = loops + 2}},
                          2, 2e-3, 1e-6);
    TRUE(soup_open_edges(&s) == 0);
    NEAR(soup_volume(&s), 40 * PI * PI, 0.5);

    double pole = acos(-0.5);
    s = expect_area((loft_face){.surface = {LOFT_SURFACE_TORUS, .radius = 1, .minor = 2}}, NULL, 0,
                    8 * PI * (pole + 2 * sin(pole)));
    TRUE(soup_open_edges(&s) == 0);
}
END_TEST

START_TEST(creases_and_random_nurbs_keep_the_bound)
{
    const loft_nurbs roof = {
        .order = {2, 2},
        .count = {3, 2},
        .points = (double[]){0, 0, 0, 3, 0, 4, 6, 0, 0, 0, 10, 0, 3, 10, 4, 6, 10, 0}};
    const loft_trim hole = circle_trim(0.45, 0.5, 0.3, 0);
    expect_area((loft_face){.surface.nurbs = &roof, .whole = true}, &(loft_loop){1, &hole}, 1,
                100 - 9 * PI);
    uint64_t seed = 1;
    for (uint32_t trial = 0; trial < 30; trial++) {
        uint32_t size = 4 + random_below(&seed, 5);
        const double *star = random_star(&seed, 0.5, 0.5, 9, 0.1, 0.45);
        const loft_nurbs sheet = {.order = {3 + trial % 2, 4},
                                  .count = {size, size},
                                  .points = random_sheet(&seed, size, size)};
        const loft_nurbs outline = {
            .order = {2 + trial % 4}, .count = {9}, .periodic = {true}, .points = star};
        const loft_face face = {.surface.nurbs = &sheet,
                                .whole = trial % 3 == 0,
                                .loop_count = 1,
                                .loops = &(loft_loop){1, &(loft_trim){.curve.nurbs = &outline}}};
        expect_sound(&face, 1, trial % 5 ? 3e-4 : 1e-2, 1e-6);
    }
}
END_TEST

/* The middle span is 0.03 wide, and floats at its place are 0.004 apart. */
START_TEST(a_narrow_span_far_from_the_origin_keeps_its_normals)
{
    const double x[] = {0, 100, 100.03, 200}, z[] = {0, 0, 0.017, 100};
    double points[2][4][3];
    for (int j = 0; j < 2; j++)
        for (int i = 0; i < 4; i++)
            memcpy(points[j][i], (double[]){4e4 + x[i], 100 * j, 4e4 + z[i]}, sizeof points[j][i]);
    const loft_nurbs bent = {.order = {2, 2}, .count = {4, 2}, .points = points[0][0]};
    const loft_loop outline = polygon(square, 4);
    const loft_face faces[] = {{.surface.nurbs = &bent},
                               {plane.surface, .loop_count = 1, .loops = &outline}};
    expect_sound(faces, 2, 1, 0);
}
END_TEST

START_TEST(a_bad_face_is_named_and_the_rest_come_out)
{
    const loft_loop good = polygon(square, 4),
                    crossed = polygon((double[]){0, 0, 10, 10, 10, 0, 0, 10}, 4),
                    flat = polygon((double[]){0, 0, 1, 1, 2, 2}, 3);
    const loft_face faces[] = {plane,
                               {plane.surface, .loop_count = 1, .loops = &good},
                               {plane.surface, .loop_count = 1, .loops = &flat},
                               {plane.surface, .loop_count = 1, .loops = &crossed},
                               {.surface = {LOFT_SURFACE_SPHERE, .radius = NAN}}};
    loft_patches *patches = new_faces(faces, 5);
    TRUE(strstr(loft_patches_face_error(patches, 0), "unbounded") &&
         strstr(loft_patches_face_note(patches, 2), "no area"));
    TRUE(!loft_patches_face_error(patches, 1) && !loft_patches_face_error(patches, 3) &&
         strstr(loft_patches_face_error(patches, 4), "nan"));
    soup s = tessellate(patches, (loft_adaptive_desc){0});
    NEAR(soup_area(&s), 150, 1e-4);
    TRUE(tessellate(new_faces(faces, 1), (loft_adaptive_desc){0}).count == 0);
}
END_TEST

START_TEST(refining_again_coarsens_and_stays_closed)
{
    loft_patches *patches =
        new_faces(&(loft_face){.surface = {LOFT_SURFACE_TORUS, .radius = 5, .minor = 2}}, 1);
    loft_mesh *mesh = new_mesh(0, LOFT_TRIANGLES);
    for (int k = 0; k < 5; k++) {
        OK(loft_evaluate_adaptive(
            patches, &(loft_adaptive_desc){.tolerance = pow(10, -k), .capacity = 9000}, mesh));
        soup s = read_soup(mesh);
        TRUE(soup_open_edges(&s) == 0 && s.count <= 9000 && (k < 2 || s.count > 4000));
    }
}
END_TEST

SUITE(faces, loops_come_in_any_order_and_direction, loops_may_touch_and_have_gaps,
      slivers_and_a_thousand_holes, holes_cross_the_seams_of_closed_surfaces,
      a_sphere_is_bounded_by_a_vertex_or_a_seam, a_cone_with_its_apex_closes_on_a_disc,
      tori_of_two_faces_and_with_no_hole, creases_and_random_nurbs_keep_the_bound,
      a_narrow_span_far_from_the_origin_keeps_its_normals,
      a_bad_face_is_named_and_the_rest_come_out, refining_again_coarsens_and_stays_closed)
