/* Libraries that Loft uses if they are there, and does not link. */
#ifndef LF_LIBRARIES_H
#define LF_LIBRARIES_H

#include <stdbool.h>

/* On Windows, libepoxy forgets all of GL's functions at each wglMakeCurrent. One that the current
 * context lacks is then NULL. Those of OpenGL 1.1 are always there. */
#ifdef _WIN32
enum { LF_LOADER_FORGETS = true };
#else
enum { LF_LOADER_FORGETS = false };
#endif

/* Cast it to the function's own type. */
typedef void lf_any_function(void);

/* The system's libGLU, or NULL. It stays loaded. */
void *lf_load_glu(void);
/* NULL if the library has none of that name. */
lf_any_function *lf_find_function(void *library, const char *name);

/* The handle that EGL, GLX or WGL has for the thread's current GL context, or NULL. It asks those
 * that this thread has found so far. With `searches`, it first looks for others, which is slow. */
void *lf_ask_window_system(bool searches);

#endif
