/* Faces whose cells lean, bow or pinch: none may fold or miss its tolerance. */
#include "trim/outlines.h"

static const loft_surface ball = {LOFT_SURFACE_SPHERE, .radius = 2},
                          ring = {LOFT_SURFACE_TORUS, .radius = 2, .minor = 1.5},
                          cone = {LOFT_SURFACE_CONE, .radius = 2, .angle = -0.6};

static loft_face face_within(loft_surface surface, loft_loop loop)
{
    loft_loop *kept = scratch(1, sizeof *kept);
    *kept = loop;
    return (loft_face){.surface = surface, .loop_count = 1, .loops = kept};
}

/* A closed curve round (u, v), which stays within 1 of it in both parameters. */
static loft_loop random_loop(uint64_t *seed, double u, double v)
{
    const double *points = random_star(seed, u, v, 7, 0.3, 1);
    loft_nurbs *curve = scratch(1, sizeof *curve);
    *curve = (loft_nurbs){
        .order = {2 + random_below(seed, 3)}, .count = {7}, .periodic = {true}, .points = points};
    return loop_of(&(loft_trim){.curve.nurbs = curve}, 1);
}

START_TEST(random_trims_on_spheres_tori_and_cones)
{
    uint64_t seed = 1;
    for (int trial = 0; trial < 30; trial++) {
        const loft_face faces[] = {
            face_within(ball, random_loop(&seed, 3, PI / 2 - 1.01)),
            face_within(ring, random_loop(&seed, 3, random_between(&seed, 1, 5))),
            face_within(cone, random_loop(&seed, 3, 2 / sin(0.6) - 1.05))};
        expect_sound(faces, 3, 1e-3, 1e-6);
    }
}
END_TEST

/* The rim of each cap has teeth that run back across the meridians. */
START_TEST(a_trim_overhangs_a_pole)
{
    uint64_t seed = 3;
    for (int trial = 0; trial < 30; trial++) {
        loft_trim rim[6];
        for (size_t k = 0; k < 3; k++) {
            double from = 2 * PI * (double)k / 3, to = 2 * PI * (double)(k + 1) / 3;
            double u = to + random_between(&seed, 0.01, 0.3), v = random_between(&seed, 1.1, 1.5);
            rim[2 * k] = line_trim(from, 0.9, u, v, NULL);
            rim[2 * k + 1] = line_trim(u, v, to, 0.9, NULL);
        }
        const loft_face cap = face_within(ball, loop_of(rim, 6));
        expect_sound(&cap, 1, 4e-3, 1e-6);
    }
}
END_TEST

/* As a fillet is: long, narrow, and curved within its surface. */
START_TEST(a_thin_band_winds_round_a_torus)
{
    for (int k = 1; k <= 8; k++) {
        double width = pow(0.5, k), rise = 0.3 * (k % 4);
        const loft_face band = face_within(
            ring, polygon((double[]){0, 1, 5, 1 + rise, 5, 1 + rise + width, 0, 1 + width}, 4));
        expect_sound(&band, 1, 1e-3, 1e-6);
    }
}
END_TEST

/* Neighbouring cells are at different depths, and so differ in rate more than by a tolerance. */
START_TEST(a_close_camera_folds_nothing)
{
    uint64_t seed = 2;
    for (int trial = 0; trial < 20; trial++) {
        const loft_face face = face_within(ring, random_loop(&seed, 1.5 * PI, 1.5));
        const float back = 2.5F + 0.1F * (float)trial;
        const loft_view view = {.matrix = {1, 0, 0, 0, 0, 0, 1.002F, 1, 0, 1, 0, 0, 0, -1.5F,
                                           1.002F * back - 0.2F, back}};
        soup s =
            tessellate(new_faces(&face, 1),
                       (loft_adaptive_desc){
                           .pixels = 2, .viewport = {300, 300}, .view_count = 1, .views = &view});
        EXPECT(s.count > 10 && soup_folded_area(&s) == 0, "trial %d", trial);
    }
}
END_TEST

/* The trims are straight, but one starts slowly and the other fast. */
START_TEST(trims_at_an_uneven_pace_keep_the_bound)
{
    const loft_nurbs slow = {.order = {3},
                             .count = {3},
                             .points = (double[]){0, 0, 0, 0.32, 0, 0, 0.7, 0, 0}},
                     fast = {.order = {3},
                             .count = {3},
                             .points = (double[]){0.7, 5, 0, 0.38, 5, 0, 0, 5, 0}};
    const loft_trim sides[] = {{.curve.nurbs = &slow},
                               line_trim(0.7, 0, 0.7, 5, NULL),
                               {.curve.nurbs = &fast},
                               line_trim(0, 5, 0, 0, NULL)};
    const loft_face strip =
        face_within((loft_surface){LOFT_SURFACE_CYLINDER, .radius = 3}, loop_of(sides, 4));
    TRUE(expect_sound(&strip, 1, 1e-4, 1e-6).count < 1000);
}
END_TEST

/* A writer has rounded two equal knots apart. The plane z = 0.3 x + 0.7 y has one normal. */
START_TEST(a_hairline_span_keeps_its_normals)
{
    const double knots[] = {0, 0, 0.5, 0.5 + 1e-6, 1, 1};
    double points[8][3];
    for (size_t k = 0; k < 8; k++) {
        double x = 1 + 3 * knots[1 + k % 4], y = k < 4 ? 1 : 2.7;
        memcpy(points[k], (double[]){x, y, 0.3 * x + 0.7 * y}, sizeof points[k]);
    }
    const loft_nurbs sheet = {
        .order = {2, 2}, .count = {4, 2}, .knots = {knots}, .knot_count = {6}, .points = points[0]};
    const loft_face face = face_within((loft_surface){.nurbs = &sheet},
                                       polygon((double[]){0, 0, 0.5, 0, 1, 0.5, 0.5, 1, 0, 1}, 5));
    soup s = expect_sound(&face, 1, 1e-3, 1e-6);
    for (size_t k = 0; k < 3 * s.count; k++)
        NEAR(vec_distance(vec_floats(s.triangles[k / 3].at[k % 3].normal),
                          vec_unit(vec_of(-0.3, -0.7, 1))),
             0, 1e-5);
}
END_TEST

static loft_trim quadratic_trim(const double uv[6])
{
    double *points = scratch(3, 24);
    for (size_t k = 0; k < 3; k++)
        memcpy(points + 3 * k, uv + 2 * k, 16);
    loft_nurbs *curve = scratch(1, sizeof *curve);
    *curve = bezier(3, 0, points);
    return (loft_trim){.curve.nurbs = curve};
}

/* One strip of triangles could join the ends, and take as many as the border has segments. */
START_TEST(a_cylinder_between_two_curves_is_a_strip)
{
    const loft_surface tube = {LOFT_SURFACE_CYLINDER, .radius = 1};
    const loft_trim trims[] = {
        quadratic_trim((double[]){0, 0, 1.5, 3, 3, 0.5}), line_trim(3, 0.5, 3, 5, NULL),
        quadratic_trim((double[]){3, 5, 1.3, 7, 0, 4}), line_trim(0, 4, 0, 0, NULL)};
    const loft_face face = face_within(tube, loop_of(trims, 4));
    soup s = expect_sound(&face, 1, 5e-3, 1e-6);
    EXPECT(s.count < 3 * soup_open_edges(&s), "%zu triangles, %zu on the border", s.count,
           soup_open_edges(&s));
}
END_TEST

/* No fan can see the whole of a curve from a line that it touches. */
START_TEST(a_cusp_is_a_wedge)
{
    const loft_surface tube = {LOFT_SURFACE_CYLINDER, .radius = 1};
    const loft_surface surfaces[] = {tube, ring, cone};
    const loft_trim trims[] = {line_trim(0, 0, 0.7, 0, NULL), line_trim(0.7, 0, 0.7, 0.3, NULL),
                               quadratic_trim((double[]){0.7, 0.3, 0.35, 0, 0, 0})};
    for (size_t k = 0; k < COUNT(surfaces); k++) {
        const loft_face face = face_within(surfaces[k], loop_of(trims, 3));
        expect_sound(&face, 1, 1e-4, 1e-6);
        soup s = tessellate(new_faces(&face, 1), (loft_adaptive_desc){.tolerance = 0.05});
        EXPECT(s.count <= 24, "surface %zu: %zu triangles", k, s.count);
    }
}
END_TEST

static size_t triangles_on(const soup *mesh, uint32_t face)
{
    size_t count = 0;
    for (size_t k = 0; k < mesh->count; k++)
        count += mesh->triangles[k].surface == face;
    return count;
}

/* Face 1 is small, and face 2 is a speck. */
START_TEST(an_angle_spares_only_what_is_far_below_both_the_tolerance_and_the_model)
{
    const loft_face balls[] = {{.surface = {LOFT_SURFACE_SPHERE, .radius = 1}},
                               {.surface = {LOFT_SURFACE_SPHERE, .radius = 0.01}},
                               {.surface = {LOFT_SURFACE_SPHERE, .radius = 1e-4}}};
    loft_patches *set = new_faces(balls, COUNT(balls));
    const soup coarse = tessellate(set, (loft_adaptive_desc){.tolerance = 100, .angle = 0.2});
    const soup fine = tessellate(set, (loft_adaptive_desc){.tolerance = 5e-5, .angle = 0.2});
    TRUE(triangles_on(&coarse, 1) == triangles_on(&coarse, 0));
    TRUE(4 * triangles_on(&coarse, 2) < triangles_on(&coarse, 0));
    TRUE(triangles_on(&fine, 2) == triangles_on(&coarse, 0));
}
END_TEST

SUITE(cells, an_angle_spares_only_what_is_far_below_both_the_tolerance_and_the_model,
      a_cylinder_between_two_curves_is_a_strip, a_cusp_is_a_wedge,
      random_trims_on_spheres_tori_and_cones, a_trim_overhangs_a_pole,
      a_thin_band_winds_round_a_torus, a_close_camera_folds_nothing,
      trims_at_an_uneven_pace_keep_the_bound, a_hairline_span_keeps_its_normals)
