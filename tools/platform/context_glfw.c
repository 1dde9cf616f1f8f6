/* Where there is no EGL, a context lives in a window that is never shown. There is one device. */
#include "headless.h"

#include <GLFW/glfw3.h>
#include <stdio.h>

int headless_device_count(void)
{
    return 1;
}

bool headless_open(headless *gl, const headless_desc *desc, loft_error *error)
{
    *gl = (headless){0};
    if (desc->device <= 1 && glfwInit()) {
        glfwWindowHint(GLFW_VISIBLE, GLFW_FALSE);
        glfwWindowHint(GLFW_CONTEXT_VERSION_MAJOR, 4);
        glfwWindowHint(GLFW_CONTEXT_VERSION_MINOR, 3);
        glfwWindowHint(GLFW_OPENGL_PROFILE,
                       desc->compatibility ? GLFW_OPENGL_COMPAT_PROFILE : GLFW_OPENGL_CORE_PROFILE);
        glfwWindowHint(GLFW_OPENGL_DEBUG_CONTEXT, desc->debug);
        gl->context = glfwCreateWindow(1, 1, "", NULL, desc->share);
    }
    if (gl->context) {
        headless_use(gl);
        return true;
    }
    const char *why = NULL;
    glfwGetError(&why);
    error->status = LOFT_ERROR_CONTEXT;
    if (desc->device > 1)
        snprintf(error->message, sizeof error->message,
                 "there is no device %d: the system chooses the one", desc->device - 1);
    else
        snprintf(error->message, sizeof error->message, "there is no OpenGL 4.3 context: %s",
                 why ? why : "GLFW gives no reason");
    return false;
}

void headless_use(const headless *gl)
{
    glfwMakeContextCurrent(gl->context);
}

void headless_leave(const headless *gl)
{
    (void)gl;
    glfwMakeContextCurrent(NULL);
}

void headless_close(headless *gl)
{
    if (gl->context)
        glfwDestroyWindow(gl->context);
    gl->context = NULL;
}

gl_function *headless_function(const char *name)
{
    return glfwGetProcAddress(name);
}
