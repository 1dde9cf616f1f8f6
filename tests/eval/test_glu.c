/* A real client: GLU's NURBS renderer. This program defines the GL functions that it calls, and
 * sends them to Mesa or to Loft. */
#include "eval/pair.h"

#include <GL/glu.h>

static loft_eval *eval; /* or NULL for Mesa */
static int meshes, coords;

#define RELAY(gl_name, name, parameters, counter, ...)                                             \
    LOFT_VISIBLE void(gl_name) parameters;                                                         \
    void(gl_name) parameters                                                                       \
    {                                                                                              \
        (void)(counter);                                                                           \
        if (eval)                                                                                  \
            loft_eval_##name(eval, __VA_ARGS__);                                                   \
        else                                                                                       \
            ((void(*) parameters)headless_function(#gl_name))(__VA_ARGS__);                        \
    }

#undef glMap2f
#undef glMapGrid2d
#undef glEvalMesh2
#undef glEvalCoord2f
#undef glEvalPoint2
#undef glBegin
#undef glEnable
#undef glDisable
#undef glPushAttrib
#undef glEnd
#undef glPopAttrib
#undef glPolygonMode
RELAY(glMap2f, map2f,
      (GLenum t, float a, float b, int c, int d, float e, float f, int g, int h, const float *p), 0,
      t, a, b, c, d, e, f, g, h, p)
RELAY(glMapGrid2d, map_grid2d, (int a, double b, double c, int d, double e, double f), 0, a, b, c,
      d, e, f)
RELAY(glEvalMesh2, mesh2, (GLenum m, int a, int b, int c, int d), meshes++, m, a, b, c, d)
RELAY(glEvalCoord2f, coord2f, (float u, float v), coords++, u, v)
RELAY(glEvalPoint2, point2, (int i, int j), coords++, i, j)
RELAY(glBegin, begin, (GLenum m), 0, m)
RELAY(glEnable, enable, (GLenum m), 0, m)
RELAY(glDisable, disable, (GLenum m), 0, m)
RELAY(glPushAttrib, push_attrib, (GLbitfield m), 0, m)

LOFT_VISIBLE void glEnd(void), glPopAttrib(void), glPolygonMode(GLenum face, GLenum mode);

/* GLU asks for the default, FILL, with a face that core GL has dropped. */
void glPolygonMode(GLenum face, GLenum mode)
{
    if (eval)
        TRUE(mode == GL_FILL);
    else
        ((PFNGLPOLYGONMODEPROC)headless_function("glPolygonMode"))(face, mode);
}

void glEnd(void)
{
    eval ? loft_eval_end(eval) : headless_function("glEnd")();
}

void glPopAttrib(void)
{
    eval ? loft_eval_pop_attrib(eval) : headless_function("glPopAttrib")();
}

static void draw_nurbs(bool trimmed)
{
    uint64_t seed = 1;
    const double *sheet = random_sheet(&seed, 6, 6);
    float points[108], knots[] = {0, 0, 0, 0, 0.3F, 0.6F, 1, 1, 1, 1};
    for (int k = 0; k < 108; k++)
        points[k] = (float)sheet[k];
    GLUnurbs *renderer = gluNewNurbsRenderer();
    gluNurbsProperty(renderer, GLU_AUTO_LOAD_MATRIX, GL_FALSE);
    gluNurbsProperty(renderer, GLU_SAMPLING_METHOD, GLU_DOMAIN_DISTANCE);
    gluNurbsProperty(renderer, GLU_U_STEP, 25);
    gluNurbsProperty(renderer, GLU_V_STEP, 25);
    glEnable(GL_AUTO_NORMAL);
    gluBeginSurface(renderer);
    gluNurbsSurface(renderer, 10, knots, 10, knots, 3, 18, points, 4, 4, GL_MAP2_VERTEX_3);
    float loops[2][10] = {{0, 0, 1, 0, 1, 1, 0, 1, 0, 0},
                          {0.5F, 0.2F, 0.2F, 0.5F, 0.5F, 0.8F, 0.8F, 0.5F, 0.5F, 0.2F}};
    for (int k = 0; k < 2 && trimmed; k++) {
        gluBeginTrim(renderer);
        gluPwlCurve(renderer, 5, loops[k], 2, GLU_MAP1_TRIM_2);
        gluEndTrim(renderer);
    }
    gluEndSurface(renderer);
    gluDeleteNurbsRenderer(renderer);
}

START_TEST(glus_calls_draw_the_same_on_both)
{
    if (!has_mesa_to_judge("GLU's calls"))
        return;
    pair *both = open_pair();
    for (int trimmed = 0; trimmed < 2; trimmed++) {
        eval = NULL;
        headless_use(&both->legacy);
        glColor4f(1, 1, 1, 1);
        glTexCoord4f(0, 0, 0, 1);
        capture_begin(&both->mesa, 3);
        draw_nurbs(trimmed);
        capture_end(&both->mesa, 3);
        meshes = coords = 0;
        headless_use(&gl);
        eval = new_eval();
        capture_begin(&both->ours, 3);
        draw_nurbs(trimmed);
        capture_end(&both->ours, 3);
        TRUE(expect_same_capture(both, 3, true, "GLU") > 1000 && meshes > 0 &&
             (!trimmed || coords > 0) && !loft_eval_get_error(eval));
    }
    eval = NULL;
}
END_TEST

SUITE(glu, glus_calls_draw_the_same_on_both)
