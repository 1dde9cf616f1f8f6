#ifndef _GNU_SOURCE
// NOLINTNEXTLINE(bugprone-reserved-identifier): for RTLD_NOLOAD
#define _GNU_SOURCE
#endif
#include "platform/libraries.h"

#include <string.h>

typedef struct window_system {
    const char *library, *function;
} window_system;

#ifdef _WIN32
#include <windows.h>

typedef void *WINAPI context_getter(void);
static const window_system systems[] = {{"opengl32.dll", "wglGetCurrentContext"},
                                        {"libEGL.dll", "eglGetCurrentContext"}};

void *lf_load_glu(void)
{
    return LoadLibraryExA("glu32.dll", NULL, LOAD_LIBRARY_SEARCH_DEFAULT_DIRS);
}

static void *find_loaded(const char *name)
{
    HMODULE library = NULL;
    GetModuleHandleExA(0, name, &library);
    return library;
}

lf_any_function *lf_find_function(void *library, const char *name)
{
    return (lf_any_function *)GetProcAddress(library, name);
}
#else
#include <dlfcn.h>

typedef void *context_getter(void);
static const window_system systems[] = {{"libEGL.so.1", "eglGetCurrentContext"},
                                        {"libGLX.so.0", "glXGetCurrentContext"},
                                        {"libGL.so.1", "glXGetCurrentContext"}};

void *lf_load_glu(void)
{
    return dlopen("libGLU.so.1", RTLD_LAZY);
}

static void *find_loaded(const char *name)
{
    return dlopen(name, RTLD_LAZY | RTLD_NOLOAD);
}

lf_any_function *lf_find_function(void *library, const char *name)
{
    void *symbol = dlsym(library, name);
    lf_any_function *function;
    memcpy(&function, &symbol, sizeof function); /* C has no cast between the two */
    return function;
}
#endif

enum { SYSTEMS = sizeof systems / sizeof *systems };

void *lf_ask_window_system(bool searches)
{
    static _Thread_local context_getter *getters[SYSTEMS];
    for (int k = 0; k < SYSTEMS; k++) {
        void *library = searches && !getters[k] ? find_loaded(systems[k].library) : NULL;
        if (library)
            getters[k] = (context_getter *)lf_find_function(library, systems[k].function);
        void *context = getters[k] ? getters[k]() : NULL;
        if (context)
            return context;
    }
    return NULL;
}
