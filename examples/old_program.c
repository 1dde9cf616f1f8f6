/* A fixed-function program as they were written: a lit vase in a display list, drawn three times
 * under other matrices and materials. Built with WITH_LOFT, only the marked lines are new. */
#include "window.h"

#ifdef WITH_LOFT
#include "check.h"
#include <loft/gl_compat.h>
#endif

/* A quarter of the vase is a cubic profile, swept along a cubic that is nearly an arc. */
static void compile_vase(GLuint list)
{
    static const GLfloat profile[4][2] = {
        {0.1F, -0.5F}, {0.6F, -0.3F}, {-0.1F, 0.2F}, {0.2F, 0.5F}};
    static const GLfloat arc[4][2] = {{1, 0}, {1, 0.5523F}, {0.5523F, 1}, {0, 1}};
    GLfloat points[4][4][3];
    for (int j = 0; j < 4; j++) {
        for (int i = 0; i < 4; i++) {
            points[j][i][0] = profile[i][0] * arc[j][0];
            points[j][i][1] = profile[i][1];
            points[j][i][2] = profile[i][0] * arc[j][1];
        }
    }
    glNewList(list, GL_COMPILE);
    glPushAttrib(GL_EVAL_BIT);
    glEnable(GL_MAP2_VERTEX_3);
    glEnable(GL_AUTO_NORMAL);
    glMap2f(GL_MAP2_VERTEX_3, 0, 1, 3, 4, 0, 1, 12, 4, points[0][0]);
    glMapGrid2f(24, 0, 1, 12, 0, 1);
    for (int quarter = 0; quarter < 4; quarter++) {
        glEvalMesh2(GL_FILL, 0, 24, 0, 12);
        glRotatef(90, 0, 1, 0);
    }
    glPopAttrib();
    glEndList();
}

int main(int argc, char **argv)
{
    static const GLfloat colors[3][4] = {
        {0.9F, 0.3F, 0.2F, 1}, {0.3F, 0.8F, 0.3F, 1}, {0.3F, 0.4F, 0.9F, 1}};
    open_window(argc, argv, false);
#ifdef WITH_LOFT
    loft_context *loft = create_loft();
    loft_eval *eval;
    check(loft, loft_gl_compat_create(loft, &eval));
#endif

    GLuint vase = glGenLists(1);
    compile_vase(vase);
    glEnable(GL_LIGHTING);
    glEnable(GL_LIGHT0);
    glLightfv(GL_LIGHT0, GL_POSITION, (GLfloat[]){-1, 1, -2, 0});
    for (double seconds; next_frame(&seconds);) {
        for (int k = 0; k < 3; k++) {
            glLoadIdentity();
            glTranslatef(0.65F * (GLfloat)(k - 1), 0, 0);
            glRotated(-40 * seconds * k, 1, 0, 0);
            glMaterialfv(GL_FRONT, GL_AMBIENT_AND_DIFFUSE, colors[k]);
            glCallList(vase);
        }
    }
    GLenum error = glGetError();

#ifdef WITH_LOFT
    loft_eval_destroy(eval);
    loft_context_destroy(loft);
#endif
    close_window();
    return error != GL_NO_ERROR;
}
