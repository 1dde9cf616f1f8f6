/* Usage: old-binary WAY PICTURE.pgm. Draws a mesh and a NURBS in whatever context EGL gives, and
 * prints GLU's errors. WAY is how it finds glEvalMesh2: "linked", "egl", "glx" or "dlsym".
 * It is built with Loft's headers and no libGLU, and as a program that knows nothing of Loft. */
#include <EGL/egl.h>
#include <GL/gl.h>
#ifdef WITH_LOFT
#include <loft/glu_compat.h>
#endif
#include <GL/glu.h>
#include <dlfcn.h>
#include <stdio.h>
#include <string.h>

enum { SIDE = 128, SURFACELESS = 0x31DD };

typedef void mesh_function(GLenum mode, GLint i1, GLint i2, GLint j1, GLint j2);
typedef void any_function(void);
any_function *glXGetProcAddress(const GLubyte *name);

static EGLBoolean open_context(void)
{
    EGLDisplay display = eglGetPlatformDisplay(SURFACELESS, NULL, NULL);
    const EGLint wanted[] = {EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE,
                             EGL_OPENGL_BIT,   EGL_RED_SIZE,    8,
                             EGL_NONE};
    EGLConfig config;
    EGLint count;
    if (!eglInitialize(display, NULL, NULL) || !eglBindAPI(EGL_OPENGL_API) ||
        !eglChooseConfig(display, wanted, &config, 1, &count) || !count)
        return EGL_FALSE;
    EGLSurface surface = eglCreatePbufferSurface(
        display, config, (EGLint[]){EGL_WIDTH, SIDE, EGL_HEIGHT, SIDE, EGL_NONE});
    return eglMakeCurrent(display, surface, surface, eglCreateContext(display, config, NULL, NULL));
}

static mesh_function *find_mesh_function(const char *way)
{
    union {
        void *object;
        mesh_function *function;
    } found = {.function = glEvalMesh2};
    if (!strcmp(way, "egl"))
        found.function = (mesh_function *)eglGetProcAddress("glEvalMesh2");
    else if (!strcmp(way, "glx"))
        found.function = (mesh_function *)glXGetProcAddress((const GLubyte *)"glEvalMesh2");
    else if (!strcmp(way, "dlsym"))
        found.object = dlsym(dlopen("libGL.so.1", RTLD_LAZY), "glEvalMesh2");
    return found.function;
}

static void on_error(GLenum code)
{
    printf("GLU error %u\n", code);
}

static void draw(mesh_function *mesh)
{
    static float knots[] = {0, 0, 1, 1};
    static float left[] = {-0.9F, -0.8F, 0, -0.1F, -0.6F, 0, -0.8F, 0.7F, 0, -0.2F, 0.9F, 0};
    static float right[] = {0.1F, -0.7F, 0, 0.9F, -0.9F, 0, 0.2F, 0.8F, 0, 0.7F, 0.6F, 0};
    glClear(GL_COLOR_BUFFER_BIT);
    glMap2f(GL_MAP2_VERTEX_3, 0, 1, 3, 2, 0, 1, 6, 2, left);
    glEnable(GL_MAP2_VERTEX_3);
    glMapGrid2f(30, 0, 1, 30, 0, 1);
    mesh(GL_FILL, 0, 30, 0, 30);
    GLUnurbs *glu = gluNewNurbsRenderer();
    gluNurbsCallback(glu, GLU_ERROR, (any_function *)on_error);
    gluBeginSurface(glu);
    gluNurbsSurface(glu, 4, knots, 4, knots, 3, 6, right, 2, 2, GL_MAP2_VERTEX_3);
    gluEndSurface(glu);
    gluDeleteNurbsRenderer(glu);
}

int main(int argc, char **argv)
{
    static unsigned char pixels[SIDE][SIDE];
    if (argc != 3 || !open_context())
        return 2;
    /* From this program, the next dlsym is the first library's, even if that library defines it. */
    if (dlsym(RTLD_NEXT, "dlsym") != dlsym(RTLD_DEFAULT, "dlsym"))
        return 3;
    draw(find_mesh_function(argv[1]));
    glReadPixels(0, 0, SIDE, SIDE, GL_RED, GL_UNSIGNED_BYTE, pixels);
    FILE *file = fopen(argv[2], "wb");
    if (!file)
        return 2;
    fprintf(file, "P5 %d %d 255\n", SIDE, SIDE);
    fwrite(pixels, sizeof pixels, 1, file);
    return fclose(file) != 0 || glGetError() != GL_NO_ERROR;
}
