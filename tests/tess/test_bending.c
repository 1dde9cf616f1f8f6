/* Tangents, second derivatives and curvature. */
#include "capture.h"
#include "support.h"

enum {
    BENDING = LOFT_BIT(LOFT_POSITION) | LOFT_BIT(LOFT_UV) | LOFT_BIT(LOFT_TANGENT) |
              LOFT_BIT(LOFT_SECOND_DERIVATIVES) | LOFT_BIT(LOFT_CURVATURE),
    EVERYTHING = BENDING | (LOFT_BIT(LOFT_COLOR) - 1)
};

static double length_of(vec v)
{
    return sqrt(vec_dot(v, v));
}

static vec slope_between(vec low, vec high, double step)
{
    return vec_sum((vec){0}, vec_sum(high, low, -1), 1 / (2 * step));
}

/* Against differences of the reference's first derivatives. No knot may be near the vertex. */
static void check_vertex(const readout *r, size_t v, shape_function *function, const void *shape,
                         double slack)
{
    const double step = 1e-4;
    const float *uv = field(r, v, LOFT_UV), *second = field(r, v, LOFT_SECOND_DERIVATIVES);
    const jet here = function(shape, uv[0], uv[1]);
    const jet left = function(shape, uv[0] - step, uv[1]),
              right = function(shape, uv[0] + step, uv[1]);
    const jet below = function(shape, uv[0], uv[1] - step),
              above = function(shape, uv[0], uv[1] + step);
    const vec wanted[3] = {slope_between(left.du, right.du, step),
                           slope_between(left.dv, right.dv, step),
                           slope_between(below.dv, above.dv, step)};
    const double size = 1 + length_of(wanted[0]) + length_of(wanted[1]) + length_of(wanted[2]);
    for (size_t k = 0; k < 3; k++)
        NEAR(vec_distance(vec_floats(second + 3 * k), wanted[k]) / size, 0, slack);
    NEAR(vec_distance(vec_floats(field(r, v, LOFT_TANGENT)), vec_unit(here.du)), 0, slack);

    /* The Gaussian and the mean curvature, from the two fundamental forms. */
    const float *curvature = field(r, v, LOFT_CURVATURE);
    const vec normal = vec_floats(field(r, v, LOFT_NORMAL));
    const double e = vec_dot(here.du, here.du), f = vec_dot(here.du, here.dv),
                 g = vec_dot(here.dv, here.dv), l = -vec_dot(normal, wanted[0]),
                 m = -vec_dot(normal, wanted[1]), n = -vec_dot(normal, wanted[2]);
    const double most = 1 + fabsf(curvature[3]) + fabsf(curvature[7]), area = e * g - f * f;
    NEAR((double)curvature[3] * curvature[7], (l * n - m * m) / area, 10 * slack * most * most);
    NEAR((double)curvature[3] + curvature[7], (e * n - 2 * f * m + g * l) / area,
         10 * slack * most);

    /* The normal curvature along the first direction is the greater one. */
    const vec first = vec_floats(curvature);
    const double p = vec_dot(first, here.du), q = vec_dot(first, here.dv);
    const double a = (g * p - f * q) / area, b = (e * q - f * p) / area;
    NEAR(l * a * a + 2 * m * a * b + n * b * b, curvature[3], 10 * slack * most);
    TRUE(curvature[3] >= curvature[7]);
    NEAR(fabs(vec_dot(vec_cross(first, vec_floats(curvature + 4)), normal)), 1, 1e-4);
}

static void check_all(loft_mesh *mesh, shape_function *function, const void *shape, double slack)
{
    const readout r = read_mesh(mesh);
    TRUE(r.data.vertex_count >= 2);
    for (size_t v = 0; v < r.data.vertex_count; v += 1 + r.data.vertex_count / 60)
        check_vertex(&r, v, function, shape, slack);
}

START_TEST(grids_samples_and_adaptive_meshes_agree_with_the_reference)
{
    static const uint32_t orders[][2] = {{4, 4}, {3, 7}, {30, 30}};
    uint64_t seed = 29;
    loft_mesh *mesh = new_mesh(EVERYTHING, LOFT_PRIMITIVE_DEFAULT);
    for (size_t k = 0; k < COUNT(orders); k++) {
        const uint32_t u = orders[k][0], v = orders[k][1];
        loft_nurbs shape = bezier(u, v, random_sheet(&seed, u, v));
        double *weights = scratch((size_t)u * v, sizeof *weights),
               *knots = scratch((size_t)2 * u, sizeof *knots);
        for (uint32_t i = 0; i < u * v; i++)
            weights[i] = random_between(&seed, 0.7, 1.4);
        for (uint32_t i = 0; i < 2 * u; i++)
            knots[i] = i < u ? 2 : 5;
        shape.weights = k ? weights : NULL;
        shape.knots[0] = knots;
        shape.knot_count[0] = 2 * u;
        loft_patches *set = new_nurbs(&shape, 1);
        OK(loft_evaluate_grid(set, &(loft_grid_desc){.segments = {70, 2}}, mesh));
        check_all(mesh, nurbs_jet, &shape, 2e-4);
        if (k == 2)
            continue;
        const loft_sample samples[] = {{0, 2.3F, 0.9F}, {0, 4.75F, 0.125F}};
        OK(loft_evaluate_samples(set, &(loft_samples_desc){.count = 2, .samples = samples}, mesh));
        check_all(mesh, nurbs_jet, &shape, 2e-4);
        OK(loft_evaluate_adaptive(set, &(loft_adaptive_desc){.tolerance = 0.003}, mesh));
        check_all(mesh, nurbs_jet, &shape, 2e-4);
    }
}
END_TEST

START_TEST(faces_have_them_by_their_own_angles)
{
    loft_mesh *mesh = new_mesh(EVERYTHING, LOFT_PRIMITIVE_DEFAULT);
    loft_mesh *lines = new_mesh(EVERYTHING | LOFT_BIT(LOFT_EDGE), LOFT_LINES);
    const loft_trim hole = {.curve = {LOFT_CURVE_ELLIPSE, .x = {0.4}, .y = {0, 0.4}}};
    for (int reversed = 0; reversed < 2; reversed++) {
        const loft_face face = {{LOFT_SURFACE_TORUS, .radius = 3, .minor = 1},
                                reversed,
                                true,
                                1,
                                .loops = &(loft_loop){1, &hole}};
        loft_patches *set = new_faces(&face, 1);
        OK(loft_evaluate_adaptive(set, &(loft_adaptive_desc){.tolerance = 0.05}, mesh));
        check_all(mesh, surface_jet, &face.surface, 1e-3);
        const readout r = read_mesh(mesh);
        for (size_t v = 0; v < r.data.vertex_count; v++)
            NEAR(field(&r, v, LOFT_CURVATURE)[reversed ? 7 : 3], reversed ? -1 : 1, 1e-4);
        OK(loft_evaluate_adaptive(set, &(loft_adaptive_desc){.tolerance = 0.01}, lines));
        check_all(lines, surface_jet, &face.surface, 1e-3);
        const loft_sample samples[] = {{0, 1, 2}, {0, 4, 0.3F}};
        OK(loft_evaluate_samples(set, &(loft_samples_desc){.count = 2, .samples = samples}, mesh));
        check_all(mesh, surface_jet, &face.surface, 1e-3);
    }
}
END_TEST

START_TEST(poles_have_limits_at_any_scale)
{
    loft_mesh *mesh = new_mesh(EVERYTHING, LOFT_PRIMITIVE_DEFAULT);
    const double radii[] = {1e-12, 2, 1e10};
    for (size_t k = 0; k < COUNT(radii); k++) {
        const loft_face ball = {.surface = {LOFT_SURFACE_SPHERE, .radius = radii[k]}};
        OK(loft_evaluate_adaptive(new_faces(&ball, 1), NULL, mesh));
        const readout r = read_mesh(mesh);
        int poles = 0;
        for (size_t v = 0; v < r.data.vertex_count; v++) {
            const float *uv = field(&r, v, LOFT_UV), *curvature = field(&r, v, LOFT_CURVATURE);
            poles += fabsf(uv[1]) > PI / 2 - 1e-6;
            NEAR(curvature[3] * radii[k], 1, 2e-3);
            NEAR(curvature[7] * radii[k], 1, 2e-3);
            const vec east = vec_of(-sinf(uv[0]), cosf(uv[0]), 0);
            NEAR(vec_distance(vec_floats(field(&r, v, LOFT_TANGENT)), east), 0, 1e-4);
        }
        TRUE(poles >= 2);
    }
}
END_TEST

START_TEST(curves_have_their_curvature_and_a_frame)
{
    const double arc[] = {2, 0, 0, 2, 2, 0, 0, 2, 0}, weights[] = {1, sqrt(0.5), 1};
    const double line[] = {0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 5}; /* it starts from rest */
    const loft_nurbs curves[] = {{{3}, {3}, .points = arc, .weights = weights},
                                 {{4}, {4}, .points = line}};
    loft_patches *set = new_nurbs(curves, 2);
    loft_mesh *mesh = new_mesh(BENDING | LOFT_BIT(LOFT_SURFACE), LOFT_PRIMITIVE_DEFAULT);
    for (int adaptive = 0; adaptive < 2; adaptive++) {
        OK(adaptive ? loft_evaluate_adaptive(set, NULL, mesh)
                    : loft_evaluate_grid(set, NULL, mesh));
        const readout r = read_mesh(mesh);
        for (size_t v = 0; v < r.data.vertex_count; v++) {
            const float *p = field(&r, v, LOFT_POSITION), *frame = field(&r, v, LOFT_CURVATURE);
            const bool is_line = *(const uint32_t *)field(&r, v, LOFT_SURFACE);
            const vec tangent = is_line ? vec_of(0, 0, 1) : vec_of(-p[1] / 2, p[0] / 2, 0);
            NEAR(vec_distance(vec_floats(field(&r, v, LOFT_TANGENT)), tangent), 0, 1e-5);
            NEAR(frame[3], is_line ? 0 : 0.5, 1e-5);
            NEAR(vec_dot(vec_cross(tangent, vec_floats(frame)), vec_floats(frame + 4)), 1, 1e-5);
            TRUE(is_line || vec_dot(vec_floats(frame), vec_floats(p)) < -1.9999);
        }
    }
}
END_TEST

START_TEST(each_column_gets_a_location)
{
    uint64_t seed = 3;
    const loft_nurbs shape = bezier(4, 4, random_sheet(&seed, 4, 4));
    loft_mesh *mesh = new_mesh(BENDING, LOFT_POINTS);
    OK(loft_evaluate_grid(new_nurbs(&shape, 1), &(loft_grid_desc){.segments = {1}}, mesh));
    REFUSED(loft_mesh_set_location(mesh, LOFT_SECOND_DERIVATIVES, 14), "-1 to 13");
    OK(loft_mesh_set_location(mesh, LOFT_CURVATURE, 5));          /* the second is a colour */
    OK(loft_mesh_set_location(mesh, LOFT_SECOND_DERIVATIVES, 7)); /* and duv a texture's */
    capture c = capture_new(false, 4);
    capture_begin(&c, 1);
    OK(loft_mesh_draw(mesh));
    capture_end(&c, 1);
    const readout r = read_mesh(mesh);
    TRUE(c.count == 4 && same_bytes(c.vertices[3].color, field(&r, 3, LOFT_CURVATURE) + 4, 16));
    TRUE(same_bytes(c.vertices[3].texcoord, field(&r, 3, LOFT_SECOND_DERIVATIVES) + 3, 12));
    capture_free(&c);
}
END_TEST

SUITE(bending, grids_samples_and_adaptive_meshes_agree_with_the_reference,
      faces_have_them_by_their_own_angles, poles_have_limits_at_any_scale,
      curves_have_their_curvature_and_a_frame, each_column_gets_a_location)
