/* The details of GLU's pictures, and what Loft leaves to the driver and to libGLU. */
#include "capture.h"
#include "compat/programs.h"

#include <loft/glu_compat.h>

static void restore_choice(void)
{
    loft_gl_set_evaluation(LOFT_EVALUATE_ALWAYS);
    loft_eval_make_current(NULL);
    headless_use(&gl);
}

static uint64_t lofts_draws(void)
{
    return draws_of(lofts_context());
}

START_TEST(outlines_flat_shading_and_outer_maps_are_libglus)
{
    const bool knows_flat_colors = has_mesa_to_judge("flat shading");
    for (uint64_t choices = 0; choices < 2 * (uint64_t)FOREIGN; choices++) {
        if ((choices & (FLAT | OUTLINED)) == FLAT && !knows_flat_colors)
            continue;
        uint64_t before = lofts_draws();
        const record *both = run_both(details_on_driver, details_on_loft, choices);
        double changed = share_changed(both, 4, choices & OUTLINED ? 1 : 0);
        EXPECT(changed < (choices & OUTLINED && choices & FLAT ? 0.08 : 0.004),
               "choices %d: %g of the pixels differ", (int)choices, changed);
        NEAR(share_covered(&both[1]), share_covered(&both[0]), 0.005);
        TRUE(share_covered(&both[1]) > 0.08 && both[1].answers[0] == GL_NO_ERROR);
        TRUE(choices & LISTED || lofts_draws() == before + 1);
    }
}
END_TEST

START_TEST(a_control_point_at_the_eye_makes_few_triangles)
{
    for (uint64_t point = 0; point < 16; point++) {
        /* At a corner the surface itself is at the eye, and libGLU makes 68 million. */
        bool is_corner = point % 4 % 3 == 0 && point / 4 % 3 == 0;
        const record *both =
            run_both(is_corner ? near_eye_on_loft : near_eye_on_driver, near_eye_on_loft, point);
        EXPECT(both[1].answers[0] > 200 && both[1].answers[0] <= 40000,
               "point %d: %g triangles, and libGLU %g", (int)point, both[1].answers[0],
               both[0].answers[0]);
        TRUE(share_covered(&both[1]) > 0.1 && share_changed(both, 4, 1) < 0.002);
    }
}
END_TEST

static const float knots[] = {0, 0, 1, 1};

/* A square in the plane of the picture, whole or with a triangle trimmed out of it. */
static void send_square(GLUnurbs *glu, float steps, float height, bool is_trimmed)
{
    static const float border[] = {0, 0, 1, 0, 1, 1, 0, 1, 0, 0};
    static const float hole[] = {0.42F, 0.42F, 0.5F, 0.58F, 0.58F, 0.42F, 0.42F, 0.42F};
    const float points[] = {0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, height};
    gluNurbsProperty(glu, GLU_SAMPLING_METHOD, GLU_DOMAIN_DISTANCE);
    gluNurbsProperty(glu, GLU_U_STEP, steps);
    gluNurbsProperty(glu, GLU_V_STEP, steps);
    gluBeginSurface(glu);
    gluNurbsSurface(glu, 4, knots, 4, knots, 3, 6, points, 2, 2, GL_MAP2_VERTEX_3);
    for (int loop = 0; loop < 2 && is_trimmed; loop++) {
        gluBeginTrim(glu);
        gluPwlCurve(glu, loop ? 4 : 5, loop ? hole : border, 2, GLU_MAP1_TRIM_2);
        gluEndTrim(glu);
    }
    gluEndSurface(glu);
}

START_TEST(a_shader_gets_a_trimmed_outline_as_lines)
{
    loft_eval_make_current(new_eval());
    capture c = capture_new(false, 100000);
    GLUnurbs *glu = gluNewNurbsRenderer();
    gluNurbsProperty(glu, GLU_DISPLAY_MODE, GLU_OUTLINE_POLYGON);
    capture_begin(&c, 2);
    send_square(glu, 10, 0, true);
    capture_end(&c, 2);
    double along_hole = 0;
    for (const captured *v = c.vertices; v < c.vertices + c.count; v += 2) {
        const float *a = v[0].position, *b = v[1].position;
        bool is_on_side = fabsf(2 * a[0] - a[1] - 0.42F) + fabsf(2 * b[0] - b[1] - 0.42F) < 1e-5F;
        along_hole += is_on_side && a[1] > 0.41F && a[1] < 0.59F ? fabsf(a[1] - b[1]) : 0;
    }
    TRUE(c.count > 400);
    NEAR(along_hole, 0.16, 1e-4);
    gluDeleteNurbsRenderer(glu);
    capture_free(&c);
}
END_TEST

START_TEST(the_tessellator_needs_no_gl_context)
{
    static record both[2];
    both[0].count = both[1].count = 0;
    headless_leave(&gl);
    called_back_on_driver(&both[0]);
    called_back_on_loft(&both[1]);
    headless_use(&gl);
    TRUE(both[0].count > 300 && both[0].count == both[1].count);
    TRUE(same_bytes(both[0].answers, both[1].answers, both[0].count * sizeof(double)));
}
END_TEST

/* Of what a tessellator told, which must be GL_TRIANGLES: the signed area, seen from above. */
static double area_told(const record *r)
{
    double area = 0;
    for (size_t k = 0; k + 1 < r->count;) {
        const double *a = &r->answers[k];
        TRUE(*a > 0 || *a == -GL_TRIANGLES);
        area += *a > 0 ? ((a[3] - a[0]) * (a[7] - a[1]) - (a[4] - a[1]) * (a[6] - a[0])) / 2 : 0;
        k += *a > 0 ? 9 : 1;
    }
    return area;
}

START_TEST(the_tessellator_gives_triangles_whoever_makes_them)
{
    for (int k = 0; k < 2; k++) {
        loft_gl_set_evaluation(k ? LOFT_EVALUATE_AUTO : LOFT_EVALUATE_ALWAYS);
        const record *both = run_both(called_back_on_driver, called_back_on_loft, 0);
        NEAR(area_told(&both[1]), 1.5 * 1.5, 1e-4);
    }
    restore_choice();
}
END_TEST

static bool lofts_mesh(int segments)
{
    static const float sheet[] = {-1, -1, 0, 1, -1, 0, -1, 1, 0, 1, 1, 0};
    uint64_t before = lofts_draws();
    glMap2f(GL_MAP2_VERTEX_3, 0, 1, 3, 2, 0, 1, 6, 2, sheet);
    glEnable(GL_MAP2_VERTEX_3);
    glMapGrid2f(segments, 0, 1, segments, 0, 1);
    glEvalMesh2(GL_FILL, 0, segments, 0, segments);
    glDisable(GL_MAP2_VERTEX_3);
    TRUE(take_pixel() == 0xFFFFFF);
    return lofts_draws() > before;
}

static bool lofts_square(GLUnurbs *glu, float steps, float height, bool is_trimmed)
{
    uint64_t before = lofts_draws();
    glLoadIdentity();
    glTranslatef(-0.1F, -0.5F, 0);
    send_square(glu, steps, height, is_trimmed);
    glLoadIdentity();
    TRUE(take_pixel() == 0xFFFFFF);
    return lofts_draws() > before;
}

START_TEST(the_choice_decides_who_draws)
{
    use_lofts_context();
    GLUnurbs *glu = gluNewNurbsRenderer();
    TRUE(loft_gl_set_evaluation((loft_evaluation)3) == LOFT_ERROR_ARGUMENT);
    TRUE(lofts_mesh(2) && lofts_square(glu, 2, 0.5F, false));
    uint64_t before = lofts_draws();
    gluNurbsProperty(glu, GLU_DISPLAY_MODE, GLU_OUTLINE_POLYGON);
    send_square(glu, 10, 0, true);
    gluNurbsProperty(glu, GLU_DISPLAY_MODE, GLU_FILL);
    TRUE(lofts_draws() == before);
    loft_gl_set_evaluation(LOFT_EVALUATE_NEVER);
    TRUE(!lofts_mesh(100) && !lofts_square(glu, 200, 0.5F, false));
    loft_gl_set_evaluation(LOFT_EVALUATE_AUTO);
    TRUE(!lofts_mesh(2) && lofts_mesh(100));
    TRUE(lofts_square(glu, 200, 0.1F, false) && lofts_square(glu, 300, 0.1F, true));

    /* A shape that is kept stays Loft's. One that moves, once left to libGLU, does not come back at
     * the size where it left. */
    TRUE(lofts_square(glu, 2, 0.1F, false) && lofts_square(glu, 50, 0.2F, false));
    TRUE(!lofts_square(glu, 2, 0.3F, false) && !lofts_square(glu, 10, 0.3F, true));
    TRUE(!lofts_square(glu, 50, 0.4F, false) && lofts_square(glu, 200, 0.4F, false));
    gluDeleteNurbsRenderer(glu);
    restore_choice();
}
END_TEST

START_TEST(programs_draw_the_same_with_each_choice)
{
    for (uint64_t seed = 0; seed < 48; seed++) {
        loft_gl_set_evaluation(seed % 4 ? LOFT_EVALUATE_AUTO : LOFT_EVALUATE_NEVER);
        double mixed = share_changed(run_both(mixed_on_driver, mixed_on_loft, seed), 4, 0);
        double nurbs =
            seed < 12 ? share_changed(run_both(nurbs_on_driver, nurbs_on_loft, seed), 14, 1) : 0;
        EXPECT(mixed < 0.02 && nurbs < (seed % 4 ? 0.12 : 1e-9),
               "program %d: %g and %g of the pixels differ", (int)seed, mixed, nurbs);
    }
    restore_choice();
}
END_TEST

START_TEST(a_draw_that_loft_fails_is_the_drivers)
{
    use_lofts_context();
    /* Loft could not bind this program again after its kernels. */
    glUseProgram(
        link_program(&(program_desc){.vertex = "void main() { gl_Position = ftransform(); }",
                                     .fragment = "void main() { gl_FragColor = vec4(1); }",
                                     .prefix = "#version 120\n"}));
    GLint deleted;
    glGetIntegerv(GL_CURRENT_PROGRAM, &deleted);
    glDeleteProgram((GLuint)deleted);
    GLUnurbs *glu = gluNewNurbsRenderer();
    TRUE(!lofts_mesh(7) && !lofts_square(glu, 7, 0.7F, false) && glGetError() == GL_NO_ERROR);
    gluDeleteNurbsRenderer(glu);
    glUseProgram(0);
    restore_choice();
}
END_TEST

SUITE(details, outlines_flat_shading_and_outer_maps_are_libglus,
      a_control_point_at_the_eye_makes_few_triangles, a_shader_gets_a_trimmed_outline_as_lines,
      the_tessellator_needs_no_gl_context, the_tessellator_gives_triangles_whoever_makes_them,
      the_choice_decides_who_draws, programs_draw_the_same_with_each_choice,
      a_draw_that_loft_fails_is_the_drivers)
