/* What the examples share, none of it Loft: a GLFW window and a shader program.
 * Given a file name, an example draws one frame, saves it there as a PPM, and ends. */
#ifndef WINDOW_H
#define WINDOW_H

#include <epoxy/gl.h>
#include <stdbool.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Opens a square window with a current GL 4.3 context, or ends the program. */
void open_window(int argc, char **argv, bool core);

/* Shows the frame just drawn, if any, and clears for the next. False when it is time to stop. */
bool next_frame(double *seconds);

/* Shows how far a load is, and waits a moment. False if the window is to close. */
bool show_progress(int percent);

void close_window(void);

GLuint make_program(const char *vertex, const char *fragment);
GLuint make_program_of_three(const char *vertex, const char *geometry, const char *fragment);

/* Binds a program that draws a mesh lit. `matrix` is column-major, or NULL for the identity. */
void use_lit_program(const float *matrix);

/* A fragment shader that lights `in vec3 normal` from both sides. */
extern const char two_sided_light[];

#ifdef __cplusplus
}
#endif

#endif
