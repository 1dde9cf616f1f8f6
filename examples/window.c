#include "window.h"

#include <GLFW/glfw3.h>
#include <stdio.h>
#include <stdlib.h>

enum { SIDE = 600 };

const char two_sided_light[] =
    "#version 430 core\n"
    "in vec3 normal;\n"
    "out vec4 color;\n"
    "void main() { color = vec4(0.9, 0.6, 0.3, 1) * (0.2 + 0.8 * abs(normalize(normal).z)); }";

static GLFWwindow *window;
static const char *picture;
static bool drawn;

void open_window(int argc, char **argv, bool core)
{
    picture = argc > 1 ? argv[1] : NULL;
    if (glfwInit()) {
        glfwWindowHint(GLFW_CONTEXT_VERSION_MAJOR, 4);
        glfwWindowHint(GLFW_CONTEXT_VERSION_MINOR, 3);
        glfwWindowHint(GLFW_OPENGL_PROFILE,
                       core ? GLFW_OPENGL_CORE_PROFILE : GLFW_OPENGL_COMPAT_PROFILE);
        glfwWindowHint(GLFW_RESIZABLE, GLFW_FALSE);
        window = glfwCreateWindow(SIDE, SIDE, argv[0], NULL, NULL);
    }
    if (!window) {
        fputs("cannot open a window with OpenGL 4.3\n", stderr);
        exit(EXIT_FAILURE);
    }
    glfwMakeContextCurrent(window);
    glEnable(GL_DEPTH_TEST);
}

static void save_picture(void)
{
    static unsigned char rows[SIDE][SIDE][3];
    glReadPixels(0, 0, SIDE, SIDE, GL_RGB, GL_UNSIGNED_BYTE, rows);
    FILE *file = fopen(picture, "wb");
    if (file)
        fprintf(file, "P6 %d %d 255\n", SIDE, SIDE);
    for (int y = SIDE - 1; file && y >= 0; y--)
        fwrite(rows[y], sizeof rows[y], 1, file);
    if (!file || fclose(file) != 0) {
        perror(picture);
        exit(EXIT_FAILURE);
    }
}

bool next_frame(double *seconds)
{
    if (drawn && picture) {
        save_picture();
        return false;
    }
    if (drawn)
        glfwSwapBuffers(window);
    drawn = true;
    glfwPollEvents();
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    *seconds = picture ? 0.5 : glfwGetTime();
    return !glfwWindowShouldClose(window);
}

bool show_progress(int percent)
{
    char title[40];
    snprintf(title, sizeof title, "loading: %d%%", percent);
    glfwSetWindowTitle(window, title);
    glfwWaitEventsTimeout(0.05);
    return !glfwWindowShouldClose(window);
}

void close_window(void)
{
    glfwTerminate();
}

GLuint make_program_of_three(const char *vertex, const char *geometry, const char *fragment)
{
    const GLenum stages[] = {GL_VERTEX_SHADER, GL_GEOMETRY_SHADER, GL_FRAGMENT_SHADER};
    const char *const sources[] = {vertex, geometry, fragment};
    GLuint program = glCreateProgram();
    for (int k = 0; k < 3; k++) {
        if (!sources[k])
            continue;
        GLuint shader = glCreateShader(stages[k]);
        glShaderSource(shader, 1, &sources[k], NULL);
        glCompileShader(shader);
        glAttachShader(program, shader);
        glDeleteShader(shader);
    }
    glLinkProgram(program);
    return program;
}

GLuint make_program(const char *vertex, const char *fragment)
{
    return make_program_of_three(vertex, NULL, fragment);
}

void use_lit_program(const float *matrix)
{
    static const float identity[16] = {[0] = 1, [5] = 1, [10] = 1, [15] = 1};
    static GLuint program;
    if (!program)
        program =
            make_program("#version 430 core\n"
                         "layout(location = 0) uniform mat4 matrix;\n"
                         "layout(location = 0) in vec4 a_position;\n"
                         "layout(location = 1) in vec3 a_normal;\n"
                         "out vec3 normal;\n"
                         "void main() { gl_Position = matrix * a_position; normal = a_normal; }",
                         two_sided_light);
    glUseProgram(program);
    glUniformMatrix4fv(0, 1, GL_FALSE, matrix ? matrix : identity);
}
