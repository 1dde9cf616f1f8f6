/* A lit, textured surface and a curve, drawn by GL's evaluators. Built with WITH_LOFT, the same
 * calls run in a core context, and a shader stands in for the fixed pipeline. */
#include "window.h"

#ifdef WITH_LOFT
#include "check.h"
#include <loft/gl_compat.h>
#endif

#include <math.h>

#ifdef WITH_LOFT
static const char vertex_shader[] =
    "#version 430 core\n"
    "layout(location = 0) in vec4 position;\n" /* LOFT_POSITION */
    "layout(location = 1) in vec3 normal;\n"   /* LOFT_NORMAL */
    "layout(location = 6) in vec4 color;\n"    /* LOFT_COLOR */
    "layout(location = 8) in vec4 texcoord;\n" /* LOFT_TEXCOORD */
    "layout(location = 0) uniform mat4 matrix;\n"
    "out vec4 lit, st;\n"
    "void main() {\n"
    "    gl_Position = matrix * position;\n"
    "    lit = min(color * (0.2 + max((mat3(matrix) * normal).z, 0.0)), 1.0);\n"
    "    st = texcoord;\n"
    "}";

static const char fragment_shader[] = "#version 430 core\n"
                                      "uniform sampler2D image;\n"
                                      "in vec4 lit, st;\n"
                                      "out vec4 color;\n"
                                      "void main() { color = lit * texture(image, st.xy); }";
#endif

static void define_maps(void)
{
    static const GLfloat texcoords[2][2][2] = {{{0, 0}, {4, 0}}, {{0, 4}, {4, 4}}};
    static const GLfloat curve[4][3] = {
        {-0.9F, 0.7F, 0}, {-0.3F, 1.3F, 0}, {0.3F, 0.3F, 0}, {0.9F, 0.9F, 0}};
    static const GLubyte squares[4][4] = {
        {255, 255, 255}, {90, 140, 255}, {90, 140, 255}, {255, 255, 255}};
    GLfloat surface[4][4][3];
    for (int j = 0; j < 4; j++) {
        for (int i = 0; i < 4; i++) {
            surface[j][i][0] = 0.45F * (float)i - 0.675F;
            surface[j][i][1] = 0.4F * (float)j - 0.7F;
            surface[j][i][2] = i % 3 && j % 3 ? 0.9F : -0.3F;
        }
    }
    glMap2f(GL_MAP2_VERTEX_3, 0, 1, 3, 4, 0, 1, 12, 4, surface[0][0]);
    glMap2f(GL_MAP2_TEXTURE_COORD_2, 0, 1, 2, 2, 0, 1, 4, 2, texcoords[0][0]);
    glMap1f(GL_MAP1_VERTEX_3, 0, 1, 3, 4, curve[0]);
    glEnable(GL_MAP2_VERTEX_3);
    glEnable(GL_MAP2_TEXTURE_COORD_2);
    glEnable(GL_MAP1_VERTEX_3);
    glEnable(GL_AUTO_NORMAL);
    glMapGrid2f(20, 0, 1, 20, 0, 1);

    GLuint texture;
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB8, 2, 2, 0, GL_RGBA, GL_UNSIGNED_BYTE, squares);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
}

static void draw(void)
{
    glColor3f(1, 0.9F, 0.7F);
    glEvalMesh2(GL_FILL, 0, 20, 0, 20);

    glColor3f(1, 0.3F, 0.3F);
    glNormal3f(0, 0, 1);
    glTexCoord2f(0.25F, 0.25F);
    glBegin(GL_LINE_STRIP);
    for (int i = 0; i <= 32; i++)
        glEvalCoord1f((GLfloat)i / 32);
    glEnd();
}

int main(int argc, char **argv)
{
#ifdef WITH_LOFT
    open_window(argc, argv, true);
    loft_context *loft = create_loft();
    loft_eval *eval;
    check(loft, loft_gl_compat_create(loft, &eval));
    glUseProgram(make_program(vertex_shader, fragment_shader));
#else
    open_window(argc, argv, false);
    glEnable(GL_LIGHTING);
    glEnable(GL_LIGHT0);
    glEnable(GL_COLOR_MATERIAL);
    glEnable(GL_TEXTURE_2D);
#endif

    define_maps();
    for (double seconds; next_frame(&seconds);) {
        GLfloat c = cosf((GLfloat)seconds), s = sinf((GLfloat)seconds);
        const GLfloat matrix[16] = {c, 0, -s, 0, 0, 1, 0, 0, s, 0, c, 0, 0, 0, 0, 1};
#ifdef WITH_LOFT
        glUniformMatrix4fv(0, 1, GL_FALSE, matrix);
#else
        glLoadMatrixf(matrix);
#endif
        draw();
    }
    GLenum error = glGetError();

#ifdef WITH_LOFT
    loft_eval_destroy(eval);
    loft_context_destroy(loft);
#endif
    close_window();
    return error != GL_NO_ERROR;
}
