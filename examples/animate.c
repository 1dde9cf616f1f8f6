/* A flag whose control points the host's own compute shader moves. They never reach the CPU. */
#include "check.h"
#include "window.h"

enum { ORDER = 8 };

static const char *const wave_shader =
    "#version 430 core\n"
    "layout(local_size_x = 8, local_size_y = 8) in;\n"
    "layout(std430, binding = 0) writeonly buffer Points { vec4 points[]; };\n"
    "layout(location = 0) uniform float seconds;\n"
    "void main() {\n"
    "    vec2 p = vec2(gl_LocalInvocationID) / 7.0;\n"
    "    float z = 1.5 * p.x * sin(11.0 * p.x + 3.0 * p.y - 4.0 * seconds);\n"
    "    points[gl_LocalInvocationIndex] = vec4(1.7 * p.x - 0.85, p.y - 0.5 + 0.3 * z, z, 0);\n"
    "}";

static const char vertex_shader[] =
    "#version 430 core\n"
    "layout(location = 0) in vec3 a_position;\n"
    "layout(location = 1) in vec3 a_normal;\n"
    "out vec3 normal;\n"
    "void main() { gl_Position = vec4(a_position, 1); normal = a_normal; }";

int main(int argc, char **argv)
{
    open_window(argc, argv, true);
    loft_context *loft = create_loft();
    GLuint wave = glCreateShaderProgramv(GL_COMPUTE_SHADER, 1, &wave_shader);
    GLuint draw = make_program(vertex_shader, two_sided_light), buffer;
    glGenBuffers(1, &buffer);
    glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 0, buffer); /* Loft gives this binding back */
    glBufferData(GL_SHADER_STORAGE_BUFFER, sizeof(float[ORDER][ORDER][4]), NULL, GL_DYNAMIC_COPY);

    const loft_patches_desc desc = {
        .count = 1, .order = {ORDER, ORDER}, .points = {.buffer = buffer, .u_stride = 4}};
    loft_patches *flag;
    loft_mesh *mesh;
    check(loft, loft_patches_create(loft, &desc, &flag));
    check(loft, loft_mesh_create(loft, NULL, &mesh));

    for (double seconds; next_frame(&seconds);) {
        glUseProgram(wave);
        glUniform1f(0, (float)seconds);
        glDispatchCompute(1, 1, 1);
        check(loft, loft_patches_update(flag, 0, 1, &desc.points)); /* it issues the barrier */
        check(loft, loft_evaluate_grid(flag, &(loft_grid_desc){.segments = {64}}, mesh));
        glUseProgram(draw);
        check(loft, loft_mesh_draw(mesh));
    }

    loft_mesh_destroy(mesh);
    loft_patches_destroy(flag);
    loft_context_destroy(loft);
    close_window();
    return 0;
}
