// gl_compat.h beside a class with members of GL's names, as Qt's QOpenGLFunctions has. That it
// compiles is the test; it is built after GL's plain header, and after none.
#ifdef PLAIN_HEADER
#include <GL/gl.h>
#endif

// With Windows's own header, these names are spared only beside Qt.
#if defined(_WIN32) && defined(PLAIN_HEADER)
#define QT_VERSION 0x060000
#endif

struct Before {
    void glEnable(unsigned name);
    unsigned glGetError();
};

#include <loft/glu_compat.h>

struct After {
    void glGetIntegerv(GLenum name, GLint *values);
    void glBegin(GLenum mode);
};

GLenum use_members(Before *gl, After *later)
{
    GLint order = 0;
    gl->glEnable(GL_BLEND);
    later->glGetIntegerv(GL_MAX_EVAL_ORDER, &order);
    later->glBegin(GL_LINES);
    glEnable(GL_MAP2_VERTEX_3);
    gluDeleteNurbsRenderer(gluNewNurbsRenderer());
    return gl->glGetError() | glGetError();
}
