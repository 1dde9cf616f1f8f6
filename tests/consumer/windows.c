/* An old Windows program: the system's own GL header, WGL, and an evaluated square. */
#include <windows.h>

#include <GL/gl.h>
#include <GL/glu.h>
#include <loft/glu_compat.h>

int main(void)
{
    static const GLfloat square[] = {-1, -1, 0, 1, -1, 0, -1, 1, 0, 1, 1, 0},
                         knots[] = {0, 0, 1, 1};
    static PIXELFORMATDESCRIPTOR format;
    format.nSize = sizeof format;
    format.dwFlags = PFD_DRAW_TO_WINDOW | PFD_SUPPORT_OPENGL | PFD_DOUBLEBUFFER;
    format.cColorBits = 24;
    HDC screen = GetDC(
        CreateWindowA("static", "", WS_POPUP | WS_VISIBLE, 0, 0, 64, 64, NULL, NULL, NULL, NULL));
    SetPixelFormat(screen, ChoosePixelFormat(screen, &format), &format);
    wglMakeCurrent(screen, wglCreateContext(screen));

    loft_context *loft;
    loft_eval *eval;
    if (loft_context_create(NULL, &loft, NULL) || loft_gl_compat_create(loft, &eval))
        return 1;
    loft_gl_set_evaluation(LOFT_EVALUATE_ALWAYS);
    GLubyte pixels[2][4];
    glMap2f(GL_MAP2_VERTEX_3, 0, 1, 3, 2, 0, 1, 6, 2, square);
    glEnable(GL_MAP2_VERTEX_3);
    glColor3f(0, 1, 0);
    glEvalMesh2(GL_FILL, 0, 1, 0, 1);
    glReadPixels(20, 30, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixels[0]);
    GLUnurbs *renderer = gluNewNurbsRenderer();
    glColor3f(0, 0, 1);
    gluNurbsSurface(renderer, 4, knots, 4, knots, 3, 6, square, 2, 2, GL_MAP2_VERTEX_3);
    glReadPixels(20, 30, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixels[1]);
    gluDeleteNurbsRenderer(renderer);

    loft_context_info info;
    loft_context_get_info(loft, &info);
    loft_eval_destroy(eval);
    loft_context_destroy(loft);
    return !(pixels[0][1] == 255 && pixels[1][2] == 255 && info.draws == 2);
}
