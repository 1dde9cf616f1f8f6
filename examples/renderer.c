/* A renderer with its own shader and vertex layout. A NURBS vase is tessellated for each frame's
 * camera, to within half a pixel. */
#include "check.h"
#include "window.h"

#include <math.h>

typedef struct vertex {
    uint32_t packed_normal;
    float position[3];
    float spare[4]; /* the renderer's own; Loft leaves them alone */
} vertex;

static const char vertex_shader[] = "#version 430 core\n"
                                    "layout(location = 3) in vec3 a_position;\n"
                                    "layout(location = 5) in vec3 a_normal;\n"
                                    "layout(location = 0) uniform mat4 matrix;\n"
                                    "out vec3 normal;\n"
                                    "void main() {\n"
                                    "    gl_Position = matrix * vec4(a_position, 1);\n"
                                    "    normal = mat3(matrix) * a_normal;\n"
                                    "}";

static loft_patches *make_vase(loft_context *loft)
{
    static const double radii[7] = {0, 0.5, 0.9, 0.7, 0.15, 0.3, 0.5};
    static const double heights[7] = {-0.9, -0.9, -0.5, 0.1, 0.4, 0.8, 0.9};
    double points[7][10][3];
    for (int j = 0; j < 7; j++) {
        for (int i = 0; i < 10; i++) {
            double angle = -0.6283185307179586 * i, radius = radii[j] * (i % 2 ? 1.15 : 0.8);
            points[j][i][0] = radius * cos(angle);
            points[j][i][1] = heights[j];
            points[j][i][2] = radius * sin(angle);
        }
    }
    const loft_nurbs vase = {
        .order = {4, 4}, .count = {10, 7}, .periodic = {true, false}, .points = points[0][0]};
    loft_patches *patches;
    check(loft, loft_patches_create_nurbs(loft, &(loft_nurbs_desc){.count = 1, .nurbs = &vase},
                                          &patches));
    return patches;
}

int main(int argc, char **argv)
{
    open_window(argc, argv, true);
    loft_context *loft = create_loft();
    loft_patches *vase = make_vase(loft);

    const uint32_t offsets[LOFT_MAX_ATTRIBUTES] = {[LOFT_POSITION] = offsetof(vertex, position),
                                                   [LOFT_NORMAL] = offsetof(vertex, packed_normal)};
    const loft_mesh_desc layout = {
        .pack_normals = true, .stride = sizeof(vertex), .offsets = offsets};
    loft_mesh *mesh;
    check(loft, loft_mesh_create(loft, &layout, &mesh));
    check(loft, loft_mesh_set_location(mesh, LOFT_POSITION, 3));
    check(loft, loft_mesh_set_location(mesh, LOFT_NORMAL, 5));

    glUseProgram(make_program(vertex_shader, two_sided_light));
    for (double seconds; next_frame(&seconds);) {
        float c = 0.8F * cosf((float)seconds), s = 0.8F * sinf((float)seconds);
        const loft_view view = {.matrix = {0.8F, 0, 0, 0, 0, c, -s, 0, 0, -s, -c, 0, 0, 0, 0, 1}};
        const loft_adaptive_desc detail = {
            .pixels = 0.5F, .viewport = {600, 600}, .view_count = 1, .views = &view};
        check(loft, loft_evaluate_adaptive(vase, &detail, mesh));
        glUniformMatrix4fv(0, 1, GL_FALSE, view.matrix);
        check(loft, loft_mesh_draw(mesh));
    }

    loft_mesh_destroy(mesh);
    loft_patches_destroy(vase);
    loft_context_destroy(loft);
    close_window();
    return 0;
}
