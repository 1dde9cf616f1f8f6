/* Contexts with no window, through EGL. */
#include "headless.h"

#include <dlfcn.h>
#include <epoxy/egl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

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

static bool is_software(EGLDeviceEXT device)
{
    const char *extensions = eglQueryDeviceStringEXT(device, EGL_EXTENSIONS);
    return extensions && strstr(extensions, "EGL_MESA_device_software");
}

static bool runs_on_software(void)
{
    const char *name = (const char *)glGetString(GL_RENDERER);
    return name && (strstr(name, "llvmpipe") || strstr(name, "softpipe"));
}

/* Mesa's surfaceless platform heeds the user's choice of a GPU. Beside a driver that lacks that
 * platform, as NVIDIA's older ones do, it falls back to the CPU. A device of EGL's is then better.
 */
static bool open_by_default(headless *gl, const headless_desc *desc)
{
    if (!has_extension("EGL_MESA_platform_surfaceless") ||
        !open_on(gl, EGL_PLATFORM_SURFACELESS_MESA, EGL_DEFAULT_DISPLAY, desc))
        return false;
    if (!runs_on_software() || getenv("LIBGL_ALWAYS_SOFTWARE"))
        return true;
    EGLDeviceEXT devices[MOST_DEVICES];
    for (int i = 0, count = list_devices(devices); i < count; i++) {
        headless other = {0};
        if (!is_software(devices[i]) &&
            open_on(&other, EGL_PLATFORM_DEVICE_EXT, devices[i], desc) && !runs_on_software()) {
            headless_close(gl);
            *gl = other;
            return true;
        }
        headless_close(&other);
    }
    headless_use(gl);
    return true;
}

bool headless_open(headless *gl, const headless_desc *desc, loft_error *error)
{
    EGLDeviceEXT devices[MOST_DEVICES];
    *gl = (headless){0};
    if (!desc->device && open_by_default(gl, desc))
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

void headless_leave(const headless *gl)
{
    eglMakeCurrent(gl->display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
}

gl_function *headless_function(const char *name)
{
    return eglGetProcAddress(name);
}
