#include "headless.h"

#include <dlfcn.h>
#include <stdio.h>

enum { MOST_DEVICES = 32 };

static bool has_extension(const char *name)
{
    /* libepoxy would abort without the library. */
    return dlopen("libEGL.so.1", RTLD_LAZY) && epoxy_has_egl_extension(EGL_NO_DISPLAY, name);
}

static int list_devices(EGLDeviceEXT devices[MOST_DEVICES])
{
    EGLint count = 0;
    if (has_extension("EGL_EXT_platform_device"))
        eglQueryDevicesEXT(MOST_DEVICES, devices, &count);
    return count;
}

int headless_device_count(void)
{
    EGLDeviceEXT devices[MOST_DEVICES];
    return list_devices(devices);
}

static bool open_on(headless *gl, EGLenum platform, void *native, const headless_desc *desc)
{
    const EGLint attributes[] = {EGL_CONTEXT_MAJOR_VERSION,
                                 4,
                                 EGL_CONTEXT_MINOR_VERSION,
                                 3,
                                 EGL_CONTEXT_OPENGL_PROFILE_MASK,
                                 desc->compatibility ? EGL_CONTEXT_OPENGL_COMPATIBILITY_PROFILE_BIT
                                                     : EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT,
                                 EGL_CONTEXT_FLAGS_KHR,
                                 desc->debug ? EGL_CONTEXT_OPENGL_DEBUG_BIT_KHR : 0,
                                 EGL_NONE};
    gl->display = eglGetPlatformDisplayEXT(platform, native, NULL);
    if (!gl->display || !eglInitialize(gl->display, NULL, NULL) || !eglBindAPI(EGL_OPENGL_API))
        return false;
    gl->context = eglCreateContext(gl->display, EGL_NO_CONFIG_KHR, desc->share, attributes);
    return gl->context && eglMakeCurrent(gl->display, EGL_NO_SURFACE, EGL_NO_SURFACE, gl->context);
}

bool headless_open(headless *gl, const headless_desc *desc, loft_error *error)
{
    EGLDeviceEXT devices[MOST_DEVICES];
    *gl = (headless){0};
    if (!desc->device && has_extension("EGL_MESA_platform_surfaceless") &&
        open_on(gl, EGL_PLATFORM_SURFACELESS_MESA, EGL_DEFAULT_DISPLAY, desc))
        return true;
    int count = list_devices(devices);
    for (int i = 0; i < count; i++)
        if ((!desc->device || desc->device == i + 1) &&
            open_on(gl, EGL_PLATFORM_DEVICE_EXT, devices[i], desc))
            return true;
    error->status = LOFT_ERROR_CONTEXT;
    if (desc->device > count)
        snprintf(error->message, sizeof error->message, "there is no device %d: EGL has %d",
                 desc->device - 1, count);
    else
        snprintf(error->message, sizeof error->message,
                 "EGL gives no OpenGL 4.3 context%s; without a GPU, install Mesa (libegl-mesa0, "
                 "libgl1-mesa-dri)",
                 desc->device ? " on that device" : "");
    return false;
}

bool open_loft(int device, headless *gl, loft_context **loft, loft_error *error)
{
    *loft = NULL;
    return headless_open(gl, &(headless_desc){.device = device}, error) &&
           loft_context_create(NULL, loft, error) == LOFT_OK;
}

void headless_use(const headless *gl)
{
    eglBindAPI(EGL_OPENGL_API);
    eglMakeCurrent(gl->display, EGL_NO_SURFACE, EGL_NO_SURFACE, gl->context);
}

void headless_close(headless *gl)
{
    if (!gl->context)
        return;
    if (eglGetCurrentContext() == gl->context)
        eglMakeCurrent(gl->display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
    eglDestroyContext(gl->display, gl->context);
    gl->context = EGL_NO_CONTEXT;
}

GLuint link_program(const program_desc *desc)
{
    const GLenum kinds[] = {GL_VERTEX_SHADER,   GL_TESS_CONTROL_SHADER, GL_TESS_EVALUATION_SHADER,
                            GL_GEOMETRY_SHADER, GL_FRAGMENT_SHADER,     GL_COMPUTE_SHADER};
    const char *const sources[] = {desc->vertex,   desc->control,  desc->evaluation,
                                   desc->geometry, desc->fragment, desc->compute};
    GLuint program = glCreateProgram();
    char log[2000] = "";
    for (int k = 0; k < 6; k++) {
        if (!sources[k])
            continue;
        GLuint shader = glCreateShader(kinds[k]);
        glShaderSource(
            shader, 2,
            (const char *[]){desc->prefix ? desc->prefix : "#version 430 core\n", sources[k]},
            NULL);
        glCompileShader(shader);
        if (!log[0])
            glGetShaderInfoLog(shader, sizeof log, NULL, log);
        glAttachShader(program, shader);
        glDeleteShader(shader);
    }
    GLsizei captured = 0;
    while (desc->captured && desc->captured[captured])
        captured++;
    glTransformFeedbackVaryings(program, captured, desc->captured, GL_INTERLEAVED_ATTRIBS);
    glLinkProgram(program);
    GLint linked = GL_FALSE;
    glGetProgramiv(program, GL_LINK_STATUS, &linked);
    if (linked)
        return program;
    if (!log[0])
        glGetProgramInfoLog(program, sizeof log, NULL, log);
    fprintf(stderr, "a shader does not compile: %s\n", log);
    glDeleteProgram(program);
    return 0;
}

GLuint bind_new_framebuffer(int width, int height, int samples)
{
    GLuint framebuffer, images[2];
    glGenFramebuffers(1, &framebuffer);
    glGenRenderbuffers(2, images);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    for (int k = 0; k < 2; k++) {
        glBindRenderbuffer(GL_RENDERBUFFER, images[k]);
        glRenderbufferStorageMultisample(GL_RENDERBUFFER, samples,
                                         k ? GL_DEPTH_COMPONENT24 : GL_RGBA8, width, height);
        glFramebufferRenderbuffer(GL_FRAMEBUFFER, k ? GL_DEPTH_ATTACHMENT : GL_COLOR_ATTACHMENT0,
                                  GL_RENDERBUFFER, images[k]);
    }
    glViewport(0, 0, width, height);
    return glCheckFramebufferStatus(GL_FRAMEBUFFER) == GL_FRAMEBUFFER_COMPLETE ? framebuffer : 0;
}
