/* A lit hill with a hole, drawn by GLU's NURBS calls. Built with WITH_LOFT, it needs no libGLU. */
#include "window.h"

#ifdef WITH_LOFT
#include "check.h"
#include <loft/glu_compat.h>
#else
#include <GL/glu.h>
#endif

static void draw_hill(GLUnurbs *renderer)
{
    static GLfloat knots[] = {0, 0, 0, 0, 1, 1, 1, 1};
    static GLfloat border[5][2] = {{0, 0}, {1, 0}, {1, 1}, {0, 1}, {0, 0}};
    static GLfloat arch[4][2] = {{0.2F, 0.4F}, {0.2F, 0.9F}, {0.8F, 0.9F}, {0.8F, 0.4F}};
    static GLfloat tip[3][2] = {{0.8F, 0.4F}, {0.5F, 0.2F}, {0.2F, 0.4F}};
    GLfloat points[4][4][3];
    for (int j = 0; j < 4; j++) {
        for (int i = 0; i < 4; i++) {
            points[j][i][0] = 0.5F * (GLfloat)i - 0.75F;
            points[j][i][1] = 0.5F * (GLfloat)j - 0.75F;
            points[j][i][2] = i % 3 && j % 3 ? 0.8F : -0.2F;
        }
    }
    gluBeginSurface(renderer);
    gluNurbsSurface(renderer, 8, knots, 8, knots, 3, 12, points[0][0], 4, 4, GL_MAP2_VERTEX_3);
    gluBeginTrim(renderer);
    gluPwlCurve(renderer, 5, border[0], 2, GLU_MAP1_TRIM_2);
    gluEndTrim(renderer);
    gluBeginTrim(renderer);
    gluNurbsCurve(renderer, 8, knots, 2, arch[0], 4, GLU_MAP1_TRIM_2);
    gluPwlCurve(renderer, 3, tip[0], 2, GLU_MAP1_TRIM_2);
    gluEndTrim(renderer);
    gluEndSurface(renderer);
}

int main(int argc, char **argv)
{
    open_window(argc, argv, false);
#ifdef WITH_LOFT
    loft_context *loft = create_loft();
    loft_eval *eval;
    check(loft, loft_gl_compat_create(loft, &eval));
#endif

    GLUnurbs *renderer = gluNewNurbsRenderer();
    gluNurbsProperty(renderer, GLU_SAMPLING_TOLERANCE, 10);
    glEnable(GL_LIGHTING);
    glEnable(GL_LIGHT0);
    glEnable(GL_AUTO_NORMAL);
    for (double seconds; next_frame(&seconds);) {
        glLoadIdentity();
        glRotated(-50 * seconds, 1, 0.3, 0);
        draw_hill(renderer);
    }
    gluDeleteNurbsRenderer(renderer);
    GLenum error = glGetError();

#ifdef WITH_LOFT
    loft_eval_destroy(eval);
    loft_context_destroy(loft);
#endif
    close_window();
    return error != GL_NO_ERROR;
}
