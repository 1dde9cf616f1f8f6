/* The main job, from outside: evaluate a patch, draw it, and see that it covers the picture. */
#include <epoxy/egl.h>
#include <epoxy/gl.h>
#include <loft/loft.h>
#include <stdio.h>

static void open_gl(void)
{
    static const char *sources[] = {
        "#version 430\nlayout(location = 0) in vec4 p; layout(location = 1) in vec3 n; out vec3 c;"
        "void main() { gl_Position = p; c = n; }",
        "#version 430\nin vec3 c; out vec4 color; void main() { color = vec4(c, 1); }"};
    const EGLint version[] = {EGL_CONTEXT_MAJOR_VERSION, 4, EGL_CONTEXT_MINOR_VERSION, 3, EGL_NONE};
    EGLDisplay display = eglGetPlatformDisplayEXT(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL);
    eglInitialize(display, NULL, NULL);
    eglBindAPI(EGL_OPENGL_API);
    eglMakeCurrent(display, NULL, NULL, eglCreateContext(display, NULL, NULL, version));

    GLuint framebuffer, picture, program = glCreateProgram();
    glGenRenderbuffers(1, &picture);
    glBindRenderbuffer(GL_RENDERBUFFER, picture);
    glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8, 8, 8);
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, picture);
    glViewport(0, 0, 8, 8);
    glClear(GL_COLOR_BUFFER_BIT);
    for (int i = 0; i < 2; i++) {
        GLuint shader = glCreateShader(i ? GL_FRAGMENT_SHADER : GL_VERTEX_SHADER);
        glShaderSource(shader, 1, &sources[i], NULL);
        glCompileShader(shader);
        glAttachShader(program, shader);
    }
    glLinkProgram(program);
    glUseProgram(program);
}

int main(void)
{
    static const float net[] = {-1, -1, 0, 1, -1, 0, -1, 1, 0, 1, 1, 0};
    const loft_patches_desc desc = {.count = 1, .order = {2, 2}, .points.floats = net};
    loft_context *loft = NULL;
    loft_patches *patches = NULL;
    loft_mesh *mesh = NULL;
    open_gl();
    if (loft_context_create(NULL, &loft, NULL) || loft_patches_create(loft, &desc, &patches) ||
        loft_mesh_create(loft, NULL, &mesh) || loft_evaluate_grid(patches, NULL, mesh) ||
        loft_mesh_draw(mesh)) {
        puts(loft_context_error(loft));
        return 1;
    }
    unsigned char pixels[64][4];
    int blue = 0;
    glReadPixels(0, 0, 8, 8, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
    for (int k = 0; k < 64; k++)
        blue += pixels[k][0] == 0 && pixels[k][2] == 255;
    printf("%d of 64 pixels show the normal (0, 0, 1)\n", blue);
    loft_mesh_destroy(mesh);
    loft_patches_destroy(patches);
    loft_context_destroy(loft);
    return blue != 64;
}
