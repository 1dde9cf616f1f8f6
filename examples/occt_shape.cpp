// A viewer that holds an Open CASCADE shape hands it over once, and then meshes it on the GPU.
#include "check.h"
#include "window.h"

#include <BRepAlgoAPI_Cut.hxx>
#include <BRepPrimAPI_MakeBox.hxx>
#include <BRepPrimAPI_MakeSphere.hxx>
#include <cmath>
#include <loft/occt.h>

static const char vertex_shader[] = R"(#version 430 core
layout(location = 0) in vec3 a_position;
layout(location = 1) in vec3 a_normal;
out vec3 normal;
const mat3 turn = mat3(0.8, 0.36, -0.48, 0, 0.8, 0.6, 0.6, -0.48, 0.64);
void main()
{
    gl_Position = vec4(turn * a_position / 20.0, 1);
    normal = turn * a_normal;
})";

int main(int argc, char **argv)
{
    const TopoDS_Shape box = BRepPrimAPI_MakeBox(gp_Pnt(-10, -10, -10), 20, 20, 20);
    const TopoDS_Shape shape = BRepAlgoAPI_Cut(box, BRepPrimAPI_MakeSphere(13).Shape());

    loft_model *model = nullptr;
    loft_error error;
    if (loft_occt_convert(&shape, &model, &error) != LOFT_OK) {
        fprintf(stderr, "%s\n", error.message);
        return 1;
    }

    open_window(argc, argv, true);
    loft_context *loft = create_loft();
    loft_patches *faces = nullptr;
    loft_mesh *mesh = nullptr;
    check(loft, loft_patches_create_faces(loft, &model->faces, &faces));
    check(loft, loft_mesh_create(loft, nullptr, &mesh));
    for (uint32_t face = 0; face < model->faces.count; face++)
        if (const char *why = loft_patches_face_error(faces, face))
            fprintf(stderr, "face %u is left out: %s\n", face, why);
    // An assembly also has model->instances; assembly.c draws those.
    loft_model_destroy(model);

    glUseProgram(make_program(vertex_shader, two_sided_light));
    for (double seconds = 0; next_frame(&seconds);) {
        loft_adaptive_desc detail = {};
        detail.tolerance = 0.002 * std::pow(30, 1 - std::cos(seconds));
        check(loft, loft_evaluate_adaptive(faces, &detail, mesh));
        check(loft, loft_mesh_draw(mesh));
    }

    loft_mesh_destroy(mesh);
    loft_patches_destroy(faces);
    loft_context_destroy(loft);
    close_window();
    return 0;
}
