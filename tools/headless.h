/* OpenGL contexts with no window to see, and what every program does with one. */
#ifndef HEADLESS_H
#define HEADLESS_H

#include <epoxy/gl.h>
#include <loft/context.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct headless_desc {
    int device; /* counting from 1; 0 takes the first that has OpenGL 4.3 */
    bool compatibility, debug;
    void *share; /* the `context` of another */
} headless_desc;

typedef struct headless {
    void *display, *context;
} headless;

int headless_device_count(void);

/* Opens a context and makes it current. */
bool headless_open(headless *gl, const headless_desc *desc, loft_error *error);
/* The same with a Loft context on it, which is NULL on failure. */
bool open_loft(int device, headless *gl, loft_context **loft, loft_error *error);
void headless_use(const headless *gl);
/* Leaves the thread with no context. */
void headless_leave(const headless *gl);
void headless_close(headless *gl);

/* The driver's own function, past libepoxy. */
typedef void gl_function(void);
gl_function *headless_function(const char *name);

/* A program from sources; NULL stages are left out.
 * `captured` names outputs for transform feedback, and ends with NULL. Gives 0 on failure. */
typedef struct program_desc {
    const char *vertex, *control, *evaluation, *geometry, *fragment, *compute;
    const char *prefix; /* goes before each */
    const char *const *captured;
} program_desc;

GLuint link_program(const program_desc *desc);

/* Binds a new framebuffer with colour and depth, and sets the viewport. Gives 0 on failure. */
GLuint bind_new_framebuffer(int width, int height, int samples);

#ifdef __cplusplus
}
#endif

#endif
