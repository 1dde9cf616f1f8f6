/* gl_compat.h in a compatibility context, against the driver's own evaluators. */
#include "compat/programs.h"

#include <GL/glu.h>
#include <loft/gl_compat.h>

static void expect_same_answers(const record both[2], uint64_t seed)
{
    EXPECT(both[0].count == both[1].count, "program %d has other answers", (int)seed);
    for (size_t k = 0; k < both[0].count; k++)
        EXPECT(fabs(both[0].answers[k] - both[1].answers[k]) < 1e-3,
               "program %d, answer %zu: %g, Loft %g", (int)seed, k, both[0].answers[k],
               both[1].answers[k]);
}

START_TEST(mixed_programs_draw_and_answer_the_same)
{
    enum { PROGRAMS = 300 };
    double covered = 0;
    /* What Mesa has pending decides where a stipple starts on a loop, and the colours of a
     * primitive that mixes maps of one and two dimensions. */
    int flawed = 0;
    has_mesa_to_judge("values that are set within a primitive");
    for (uint64_t seed = 0; seed < PROGRAMS; seed++) {
        const record *both = run_both(mixed_on_driver, mixed_on_loft, seed);
        double changed = share_changed(both, 4, 0);
        EXPECT(changed < 0.02, "program %d: %g of the pixels differ", (int)seed, changed);
        flawed += changed > 0.005;
        expect_same_answers(both, seed);
        covered += share_covered(&both[1]);
    }
    TRUE(flawed < PROGRAMS / 50);
    TRUE(covered > 0.1 * PROGRAMS && draws_of(use_lofts_context()) > 3 * (uint64_t)PROGRAMS);
    headless_use(&gl);
}
END_TEST

START_TEST(selection_and_feedback_give_the_same)
{
    for (uint64_t seed = 0; seed < 10; seed++) {
        const record *both = run_both(picking_on_driver, picking_on_loft, seed);
        expect_same_answers(both, seed);
        TRUE(both[1].answers[0] == 1 && both[1].answers[1] == 5 && both[1].count > 40);
    }
}
END_TEST

static const float sheet[] = {-1, -1, 0, 1, -1, 0, -1, 1, 0, 1, 1, 0};

static void define_sheet(void)
{
    glMap2f(GL_MAP2_VERTEX_3, 0, 1, 3, 2, 0, 1, 6, 2, sheet);
    glMapGrid2f(1, 0, 1, 1, 0, 1);
    glEnable(GL_MAP2_VERTEX_3);
}

static loft_context *begin_case(void)
{
    loft_context *context = use_lofts_context();
    glLoadIdentity();
    glPushAttrib(GL_ALL_ATTRIB_BITS);
    define_sheet();
    take_pixel();
    return context;
}

static void end_case(void)
{
    glPopAttrib();
    TRUE(glGetError() == GL_NO_ERROR);
    loft_eval_make_current(NULL);
    headless_use(&gl);
}

START_TEST(a_list_is_lofts_through_the_header_and_right_without_it)
{
    loft_context *context = begin_case();
    loft_mesh *mesh;
    GLuint first = glGenLists(1);
    glNewList(first, GL_COMPILE);
    glColor3f(1, 0, 0);
    glEvalMesh2(GL_FILL, 0, 1, 0, 1);
    TRUE(loft_mesh_create(context, NULL, &mesh) == LOFT_ERROR_CONTEXT &&
         strstr(loft_context_error(context), "display list"));
    glEndList();
    TRUE(glGenLists(1) < 1000 && take_pixel() == 0);
    uint64_t before = draws_of(context);
    glCallList(first);
    TRUE(take_pixel() == 0xFF0000 && draws_of(context) == before + 1);
    epoxy_glCallList(first);
    TRUE(take_pixel() == 0xFF0000 && draws_of(context) == before + 1);

    glNewList(first + 1, GL_COMPILE_AND_EXECUTE);
    glCallList(first);
    TRUE(take_pixel() == 0xFF0000);
    glEndList();
    glPushAttrib(GL_CURRENT_BIT);
    glEvalMesh2(GL_FILL, 0, 1, 0, 1);
    glColor3f(0, 1, 0);
    glPopAttrib();
    glRectf(-1, -1, 1, 1);
    TRUE(take_pixel() == 0xFF0000);

    epoxy_glNewList(first + 5, GL_COMPILE);
    glEvalMesh2(GL_FILL, 0, 1, 0, 1);
    epoxy_glEndList();
    glCallList(first + 5);
    TRUE(take_pixel() == 0xFF0000);
    glDeleteLists(first, 6);
    end_case();
}
END_TEST

START_TEST(a_shader_keeps_its_locations_or_its_built_in_inputs)
{
    static const char *const prefixes[] = {
        "#version 430 compatibility\n#define IN layout(location = 0) in vec4 P; layout(location = "
        "6) in vec4 C;\n",
        "#version 430 compatibility\n#define IN\n#define P gl_Vertex\n#define C gl_Color\n"};
    begin_case();
    for (size_t k = 0; k < COUNT(prefixes); k++) {
        glUseProgram(link_program(
            &(program_desc){.vertex = "IN out vec4 c; void main() { gl_Position = P; c = C; }",
                            .fragment = "in vec4 c; void main() { gl_FragColor = c.bgra; }",
                            .prefix = prefixes[k]}));
        glColor3f(1, 0, 0);
        glEvalMesh2(GL_FILL, 0, 1, 0, 1);
        TRUE(take_pixel() == 0x0000FF);
        glBegin(GL_TRIANGLE_STRIP);
        glColor3ub(0, 255, 255);
        for (size_t v = 0; v < 4; v++)
            glVertex3fv(sheet + 3 * v);
        glEnd();
        TRUE(take_pixel() == 0xFFFF00);
    }
    glUseProgram(0);
    end_case();
}
END_TEST

START_TEST(the_header_and_the_plain_functions_share_the_state)
{
    loft_context *context = begin_case();
    loft_eval *eval = loft_eval_current();
    loft_mesh *mesh;
    TRUE(loft_eval_is_enabled(eval, GL_MAP2_VERTEX_3));
    loft_eval_color4f(eval, 0, 1, 0, 1);
    glEvalMesh2(GL_FILL, 0, 1, 0, 1);
    TRUE(take_pixel() == 0x00FF00);
    TRUE(!loft_mesh_create(context, NULL, &mesh) && !loft_eval_begin_list(eval));
    glColor3f(0, 0, 1);
    glEvalMesh2(GL_FILL, 0, 1, 0, 1);
    glColor3f(1, 0, 0);
    TRUE(!loft_eval_end_list(eval, mesh) && take_pixel() == 0 && !loft_mesh_draw(mesh) &&
         take_pixel() == 0x0000FF);
    loft_mesh_destroy(mesh);
    glRectf(-1, -1, 1, 1);
    TRUE(take_pixel() == 0xFF0000);

    loft_eval_make_current(NULL);
    glEvalMesh2(GL_FILL, 0, 1, 0, 1);
    TRUE(take_pixel() == 0xFF0000);
    end_case();
}
END_TEST

START_TEST(a_bitmap_has_the_current_colour)
{
    static const GLubyte one_pixel[4] = {0x80};
    begin_case();
    glColor3f(0, 1, 0);
    glEvalMesh2(GL_FILL, 0, 1, 0, 1);
    glColor3f(0, 0, 1);
    glWindowPos2i(SIDE / 2, SIDE / 3); /* where take_pixel() looks */
    glBitmap(1, 1, 0, 0, 0, 0, one_pixel);
    TRUE(take_pixel() == 0x0000FF);
    end_case();
}
END_TEST

START_TEST(the_names_serve_as_callbacks)
{
    double corners[3][3] = {{-1, -1}, {1, -1}, {0, 1}};
    begin_case();
    GLUtesselator *tess = gluNewTess();
    gluTessCallback(tess, GLU_TESS_BEGIN, (_GLUfuncptr)glBegin);
    gluTessCallback(tess, GLU_TESS_VERTEX, (_GLUfuncptr)glVertex3dv);
    gluTessCallback(tess, GLU_TESS_END, glEnd);
    gluTessBeginPolygon(tess, NULL);
    gluTessBeginContour(tess);
    for (int k = 0; k < 3; k++)
        gluTessVertex(tess, corners[k], corners[k]);
    gluTessEndContour(tess);
    gluTessEndPolygon(tess);
    gluDeleteTess(tess);
    TRUE(take_pixel() == 0xFFFFFF);
    end_case();
}
END_TEST

SUITE(fixed, mixed_programs_draw_and_answer_the_same, selection_and_feedback_give_the_same,
      a_list_is_lofts_through_the_header_and_right_without_it,
      a_shader_keeps_its_locations_or_its_built_in_inputs,
      the_header_and_the_plain_functions_share_the_state, a_bitmap_has_the_current_colour,
      the_names_serve_as_callbacks)
