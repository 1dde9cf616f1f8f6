/* Programs also find GL's functions by name: through the window system, or through dlsym on a
 * library that they open, as loaders and the bindings of other languages do. These give them the
 * hooks. */
#ifndef _GNU_SOURCE
// NOLINTNEXTLINE(bugprone-reserved-identifier): for dlvsym, dladdr and RTLD_NEXT
#define _GNU_SOURCE
#endif
#include "base/maths.h"
#include "preload/preload.h"

#include <dlfcn.h>

typedef void *symbol_finder(void *library, const char *name);
typedef lf_any_function *function_finder(const char *name);

/* The system's libraries. The functions of the first ones are replaced. Those for OpenGL ES have
 * only names in common with them. */
static const char *const libraries[] = {"libGL.so.1",        "libOpenGL.so.0", "libGLX.so.0",
                                        "libEGL.so.1",       "libGLU.so.1",    "libGLESv2.so.2",
                                        "libGLESv1_CM.so.1", "libOSMesa.so.8"};
enum { REPLACED_LIBRARIES = 5 };

/* C has no cast between these two. */
typedef union address {
    void *object;
    lf_any_function *function;
} address;

static void keep(lf_any_function **place, lf_any_function *function)
{
    __atomic_store_n(place, function, __ATOMIC_RELAXED);
}

/* ---- The system's functions ---- */

static symbol_finder *real_dlsym(void)
{
    /* Since 2.34; and before, on x86-64, on 64-bit Arm, on x86 and on 32-bit Arm. */
    static const char *const versions[] = {"GLIBC_2.34", "GLIBC_2.2.5", "GLIBC_2.17", "GLIBC_2.0",
                                           "GLIBC_2.4"};
    static lf_any_function *real;
    address found = {.function = __atomic_load_n(&real, __ATOMIC_RELAXED)};
    for (size_t k = 0; k < LF_COUNT(versions) && !found.object; k++) {
        found.object = dlvsym(RTLD_NEXT, "dlsym", versions[k]);
        keep(&real, found.function);
    }
    return (symbol_finder *)found.function;
}

/* A plug-in's libraries are not among those that RTLD_NEXT searches. */
lf_any_function *lf_find_real(const char *name, lf_any_function **real)
{
    address found = {real_dlsym()(RTLD_NEXT, name)};
    for (size_t k = 0; k < LF_COUNT(libraries) && !found.object; k++) {
        void *library = dlopen(libraries[k], RTLD_LAZY | RTLD_NOLOAD);
        found.object = library ? real_dlsym()(library, name) : NULL;
    }
    keep(real, found.function);
    return found.function;
}

/* ---- The window systems' lookups ---- */

static lf_any_function *replace(const lf_hook *hook, lf_any_function *found)
{
    if (!hook || !found)
        return found;
    if (found != hook->ours && !__atomic_load_n(hook->real, __ATOMIC_RELAXED))
        keep(hook->real, found);
    return hook->ours;
}

static const lf_hook *find_any_hook(const char *name);

static lf_any_function *look_up(const char *finder_name, lf_any_function **real, const char *name)
{
    function_finder *finder = (function_finder *)lf_real(finder_name, real);
    lf_any_function *found = finder ? finder(name) : NULL;
    /* The window systems make up a function for any name that starts with "gl". */
    return name && strncmp(name, "glu", 3) != 0 ? replace(find_any_hook(name), found) : found;
}

#define LOOKUP_HOOK(finder)                                                                        \
    static lf_any_function *real_##finder;                                                         \
    LF_EXPORTED lf_any_function *finder(const char *name);                                         \
    lf_any_function *finder(const char *name)                                                      \
    {                                                                                              \
        return look_up(#finder, &real_##finder, name);                                             \
    }
LOOKUP_HOOK(glXGetProcAddress)
LOOKUP_HOOK(glXGetProcAddressARB)
LOOKUP_HOOK(eglGetProcAddress)

static const lf_hook *find_any_hook(const char *name)
{
    static const lf_hook lookups[] = {
        {"glXGetProcAddress", (lf_any_function *)glXGetProcAddress, &real_glXGetProcAddress},
        {"glXGetProcAddressARB", (lf_any_function *)glXGetProcAddressARB,
         &real_glXGetProcAddressARB},
        {"eglGetProcAddress", (lf_any_function *)eglGetProcAddress, &real_eglGetProcAddress}};
    for (size_t k = 0; k < LF_COUNT(lookups); k++)
        if (!strcmp(lookups[k].name, name))
            return &lookups[k];
    return lf_find_hook(name);
}

/* ---- dlsym ---- */

/* A driver may look up its own functions of the same names. */
static bool is_replaced(const void *symbol)
{
    Dl_info info;
    if (!symbol || !dladdr(symbol, &info) || !info.dli_fname)
        return false;
    const char *slash = strrchr(info.dli_fname, '/'), *file = slash ? slash + 1 : info.dli_fname;
    for (size_t k = 0; k < REPLACED_LIBRARIES; k++) {
        size_t stem = strlen(libraries[k]) - strlen(".1");
        bool may_be_linked_name =
            strcmp(libraries[k], "libEGL.so.1") != 0; /* ANGLE's is libEGL.so */
        if (!strncmp(file, libraries[k], may_be_linked_name ? stem : strlen(libraries[k])))
            return true;
    }
    return false;
}

static LF_NEVER_INLINE void *find_in_library(void *library, const lf_hook *hook)
{
    address found = {real_dlsym()(library, hook->name)};
    bool is_for_loft = lf_is_inside_loft() && !strncmp(hook->name, "glu", 3);
    if (!is_for_loft && is_replaced(found.object))
        found.function = replace(hook, found.function);
    return found.object;
}

/* The real one tells its caller by the return address, so it must be reached by a jump. The build
 * optimises this file for that, and a test checks it. */
LF_EXPORTED void *dlsym(void *library, const char *name)
{
    const lf_hook *hook =
        library != RTLD_NEXT && library != RTLD_DEFAULT ? find_any_hook(name) : NULL;
    if (hook)
        return find_in_library(library, hook);
    return real_dlsym()(library, name);
}
