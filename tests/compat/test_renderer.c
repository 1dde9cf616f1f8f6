/* glu_compat.h, against libGLU and closed forms. */
#include "capture.h"
#include "compat/programs.h"

#include <loft/glu_compat.h>

static void expect_same_pictures(program *on_driver, program *on_loft, int programs)
{
    double covered = 0;
    int flawed =
        0; /* libGLU leaves streaks and holes in a few surfaces whose maps have other knots */
    for (int seed = 0; seed < programs; seed++) {
        const record *both = run_both(on_driver, on_loft, (uint64_t)seed);
        double changed = share_changed(both, 14, 1);
        EXPECT(changed < 0.12 && both[1].count == 1 && both[1].answers[0] == GL_NO_ERROR,
               "program %d: %g of the pixels differ, and the error is %g", seed, changed,
               both[1].answers[0]);
        flawed += changed > 0.004;
        covered += share_covered(&both[1]);
    }
    TRUE(covered > 0.1 * programs && flawed < programs / 10);
}

START_TEST(surfaces_and_curves_look_as_libglus)
{
    expect_same_pictures(nurbs_on_driver, nurbs_on_loft, 120);
}
END_TEST

START_TEST(the_tessellator_calls_back_with_the_same_picture)
{
    expect_same_pictures(tessellated_on_driver, tessellated_on_loft, 40);
}
END_TEST

START_TEST(mistakes_get_libglus_errors)
{
    for (uint64_t seed = 0; seed < 800; seed++) {
        const record *both = run_both(mistakes_on_driver, mistakes_on_loft, seed);
        if (seed % 16 < 2) { /* libGLU gives up on a misoriented loop without a word */
            TRUE(both[1].answers[0] == GLU_NURBS_ERROR28 && share_covered(&both[1]) == 0);
            continue;
        }
        bool same = both[0].count == both[1].count &&
                    same_bytes(both[0].answers, both[1].answers, both[0].count * sizeof(double));
        EXPECT(same, "program %d: libGLU's first answer is %g of %zu, and Loft's %g of %zu",
               (int)seed, both[0].answers[0], both[0].count, both[1].answers[0], both[1].count);
    }
}
END_TEST

/* Half a cylinder of radius 0.5, whose middle control points are at infinity. */
static void send_half_cylinder(GLUnurbs *glu, float length, bool trimmed)
{
    static const float knots[] = {0, 0, 0, 1, 1, 1}, triangle_loop[] = {0, 0, 1, 0, 0.5F, 1, 0, 0};
    const float points[2][3][4] = {{{0.5F, 0, 0, 1}, {0, 0.5F, 0, 0}, {-0.5F, 0, 0, 1}},
                                   {{0.5F, 0, length, 1}, {0, 0.5F, 0, 0}, {-0.5F, 0, length, 1}}};
    gluBeginSurface(glu);
    gluNurbsSurface(glu, 6, knots, 4, knots + 1, 4, 12, points[0][0], 3, 2, GL_MAP2_VERTEX_4);
    if (trimmed) {
        gluBeginTrim(glu);
        gluPwlCurve(glu, 4, triangle_loop, 2, GLU_MAP1_TRIM_2);
        gluEndTrim(glu);
    }
    gluEndSurface(glu);
}

START_TEST(a_shader_gets_each_method_and_display_mode_within_its_tolerance)
{
    static const float identity[16] = {[0] = 1, [5] = 1, [10] = 1, [15] = 1};
    loft_eval_make_current(new_eval());
    capture c = capture_new(false, 200000);
    GLUnurbs *glu = gluNewNurbsRenderer();
    gluNurbsProperty(glu, GLU_AUTO_LOAD_MATRIX, GL_FALSE);
    gluLoadSamplingMatrices(glu, identity, identity, (GLint[]){0, 0, 200, 200});
    gluNurbsProperty(glu, GLU_PARAMETRIC_TOLERANCE, 0.1F);
    gluNurbsProperty(glu, GLU_SAMPLING_TOLERANCE, 6);
    glColor3f(0.25F, 0, 0);
    for (int k = 0; k < 8; k++) {
        int size = k & 4 ? 2 : 3;
        gluNurbsProperty(glu, GLU_SAMPLING_METHOD, k & 2 ? GLU_PATH_LENGTH : GLU_PARAMETRIC_ERROR);
        gluNurbsProperty(glu, GLU_DISPLAY_MODE, size == 2 ? GLU_OUTLINE_PATCH : GLU_FILL);
        capture_begin(&c, size);
        send_half_cylinder(glu, 0.3F, k & 1);
        capture_end(&c, size);
        TRUE(c.count > 20);
        for (const captured *v = c.vertices; v < c.vertices + c.count; v++) {
            const float *a = v->position, *b = (v - c.vertices) % size ? v[-1].position : a;
            NEAR(hypotf(a[0], a[1]), 0.5, 1e-5);
            NEAR(fabsf(v->normal[0] * a[0] + v->normal[1] * a[1]), 0.5, 1e-3);
            TRUE(v->color[0] == 0.25F);
            TRUE(k & 2 ? 100 * hypotf(a[0] - b[0], a[1] - b[1]) <= 6 * 1.5
                       : 100 * (0.5 - hypotf(a[0] + b[0], a[1] + b[1]) / 2) <= 0.1);
        }
    }
    gluNurbsProperty(glu, GLU_CULLING, GL_TRUE);
    gluLoadSamplingMatrices(glu, (float[16]){1, [5] = 1, [10] = 1, [12] = 9, [15] = 1}, identity,
                            (GLint[]){0, 0, 200, 200});
    capture_begin(&c, 2);
    send_half_cylinder(glu, 0.3F, false);
    capture_end(&c, 2);
    TRUE(c.count == 0);
    gluDeleteNurbsRenderer(glu);
    capture_free(&c);
}
END_TEST

/* Its value is (u^2, 0, 0, v), on knots that the half cylinder does not have. */
static void send_parabola(GLUnurbs *glu, GLenum type)
{
    static const float u_knots[] = {0, 0, 0, 0.3F, 1, 1, 1}, v_knots[] = {0, 0, 1, 1};
    const float points[2][4][4] = {{{0}, {0}, {0.3F}, {1}},
                                   {{0, 0, 0, 1}, {0, 0, 0, 1}, {0.3F, 0, 0, 1}, {1, 0, 0, 1}}};
    if (type == GL_MAP1_COLOR_4)
        gluNurbsCurve(glu, 7, u_knots, 4, points[0][0], 3, type);
    else
        gluNurbsSurface(glu, 7, u_knots, 4, v_knots, 4, 16, points[0][0], 3, 2, type);
}

START_TEST(each_map_has_its_own_knots_on_curves_and_trimmed_surfaces)
{
    static const float knots[] = {0, 0, 1, 1}, square[] = {0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0};
    static const float loop[] = {-0.2F, 0.1F, 0.9F,  0.2F,
                                 0.5F,  0.9F, -0.2F, 0.1F}; /* it leaves the domain */
    capture c = capture_new(false, 200000);
    GLUnurbs *glu = gluNewNurbsRenderer(); /* with no evaluator current, it makes its own */
    loft_eval_make_current(NULL);
    for (int k = 0; k < 3; k++) {
        capture_begin(&c, k ? 3 : 2);
        k ? gluBeginSurface(glu) : gluBeginCurve(glu);
        send_parabola(glu, k ? GL_MAP2_TEXTURE_COORD_4 : GL_MAP1_COLOR_4);
        if (k)
            gluNurbsSurface(glu, 4, knots, 4, knots, 3, 6, square, 2, 2, GL_MAP2_VERTEX_3);
        else
            gluNurbsCurve(glu, 4, knots, 3, square, 2, GL_MAP1_VERTEX_3);
        if (k == 2) {
            gluBeginTrim(glu);
            gluPwlCurve(glu, 4, loop, 2, GLU_MAP1_TRIM_2);
            gluEndTrim(glu);
        }
        k ? gluEndSurface(glu) : gluEndCurve(glu);
        capture_end(&c, k ? 3 : 2);
        TRUE(c.count >= 4);
        for (const captured *v = c.vertices; v < c.vertices + c.count; v++) {
            const float *value = k ? v->texcoord : v->color;
            NEAR(value[0], v->position[0] * v->position[0], 1e-5);
            NEAR(value[3], v->position[1], 1e-5);
            TRUE(v->position[0] > -1e-4);
        }
    }
    gluDeleteNurbsRenderer(glu);
    capture_free(&c);
}
END_TEST

START_TEST(a_surface_is_prepared_once_in_a_cache_of_bounded_size)
{
    const size_t budget = 4 << 20;
    use_context((loft_context_desc){.memory_budget = budget});
    loft_eval_make_current(new_eval());
    capture c = capture_new(false, 10);
    loft_context_info first = {0}, last;
    capture_begin(&c, 3);
    for (int frame = 0; frame < 60; frame++) {
        GLUnurbs *glu = gluNewNurbsRenderer();
        send_half_cylinder(glu, 0.3F, true);
        loft_context_get_info(loft, &last);
        TRUE(!frame || (last.dispatches == first.dispatches && last.draws == first.draws + 1));
        gluNurbsProperty(glu, GLU_SAMPLING_METHOD, GLU_DOMAIN_DISTANCE);
        gluNurbsProperty(glu, GLU_U_STEP, 30);
        send_half_cylinder(glu, 1 + (float)frame, false);
        gluDeleteNurbsRenderer(glu);
        loft_context_get_info(loft, &first);
        TRUE(first.dispatches > last.dispatches && first.memory_bytes < budget / 2);
    }
    capture_end(&c, 3);
    capture_free(&c);
}
END_TEST

SUITE(renderer, surfaces_and_curves_look_as_libglus,
      the_tessellator_calls_back_with_the_same_picture, mistakes_get_libglus_errors,
      a_shader_gets_each_method_and_display_mode_within_its_tolerance,
      each_map_has_its_own_knots_on_curves_and_trimmed_surfaces,
      a_surface_is_prepared_once_in_a_cache_of_bounded_size)
