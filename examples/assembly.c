/* A CAD viewer in small: it loads on a worker thread, draws all instances in one call, and picks
 * the face and the edge nearest to the middle of the window.
 * Usage: example-assembly PICTURE.ppm|- MODEL.step */
#include "check.h"
#include "window.h"

#include <loft/occt.h>
#include <pthread.h>
#include <stdatomic.h>
#include <string.h>

enum { SIDE = 600 }; /* of the window */

typedef struct load {
    const char *path;
    loft_model *model;
    loft_prepared *prepared;
    loft_error error;
    atomic_int percent;
    atomic_bool finished, cancelled;
} load;

static bool on_progress(void *user, double done)
{
    load *l = user;
    l->percent = (int)(100 * done);
    return !l->cancelled;
}

/* Nothing here needs GL. */
static void *read_and_prepare(void *user)
{
    load *l = user;
    const loft_progress progress = {on_progress, l};
    if (!loft_occt_read(l->path, &(loft_occt_desc){.progress = progress}, &l->model, &l->error))
        loft_prepare_faces(&l->model->faces, &(loft_prepare_desc){.progress = progress},
                           &l->prepared, &l->error);
    l->finished = true;
    return NULL;
}

/* Loft's matrices include the mesh's origin, so the shader need not know of it. */
static loft_instances *place_parts(loft_context *loft, loft_patches *faces, const loft_model *model)
{
    loft_placement *placements = calloc(model->instance_count, sizeof *placements);
    for (uint32_t i = 0; placements && i < model->instance_count; i++) {
        const loft_instance *instance = &model->instances[i];
        placements[i] = (loft_placement){.first = instance->first, .count = instance->count};
        memcpy(placements[i].matrix, instance->matrix, sizeof instance->matrix);
    }
    loft_instances *instances;
    const loft_instances_desc desc = {.count = model->instance_count, .placements = placements};
    check(loft, loft_instances_create(faces, &desc, &instances));
    free(placements);
    return instances;
}

/* Each location is the number of its loft_attribute. */
static const char vertex_shader[] =
    "#version 430 core\n"
    "layout(location = 0) uniform mat4 view;\n"
    "layout(location = 1) uniform bool lines;\n"
    "layout(location = 0) in vec4 position;\n"
    "layout(location = 1) in vec3 a_normal;\n"
    "layout(location = 5) in uint face;\n"
    "layout(location = 10) in uint edge;\n"
    "layout(location = 11) in uint instance;\n"
    "layout(location = 12) in mat4 placement;\n"
    "out vec3 normal;\n"
    "flat out uvec2 numbers;\n"
    "void main() {\n"
    "    gl_Position = view * placement * position;\n"
    "    normal = lines ? vec3(1, 0, 0) : mat3(placement) * a_normal;\n"
    "    numbers = uvec2(instance + 1u, lines ? edge : face);\n"
    "}";

static const char number_shader[] = "#version 430 core\n"
                                    "flat in uvec2 numbers;\n"
                                    "out uvec2 picked;\n"
                                    "void main() { picked = numbers; }";

static void draw(loft_context *loft, GLuint program, const loft_view *view, loft_mesh *mesh,
                 bool lines)
{
    glUseProgram(program);
    glUniformMatrix4fv(0, 1, GL_FALSE, view->matrix);
    glUniform1i(1, lines);
    check(loft, loft_mesh_draw(mesh));
}

/* Draws a mesh's numbers off screen. Gives the instance plus 1, and the face or edge, of the pixel
 * nearest to the middle that has any. */
static const GLuint *pick(loft_context *loft, const loft_view *view, loft_mesh *mesh, bool lines)
{
    static GLuint pixels[SIDE * SIDE][2];
    GLuint framebuffer, images[2], program = make_program(vertex_shader, number_shader);
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glGenRenderbuffers(2, images);
    for (int k = 0; k < 2; k++) {
        glBindRenderbuffer(GL_RENDERBUFFER, images[k]);
        glRenderbufferStorage(GL_RENDERBUFFER, k ? GL_DEPTH_COMPONENT24 : GL_RG32UI, SIDE, SIDE);
        glFramebufferRenderbuffer(GL_FRAMEBUFFER, k ? GL_DEPTH_ATTACHMENT : GL_COLOR_ATTACHMENT0,
                                  GL_RENDERBUFFER, images[k]);
    }
    glClearBufferuiv(GL_COLOR, 0, (GLuint[4]){0});
    glClear(GL_DEPTH_BUFFER_BIT);
    draw(loft, program, view, mesh, lines);
    glReadPixels(0, 0, SIDE, SIDE, GL_RG_INTEGER, GL_UNSIGNED_INT, pixels);
    glDeleteFramebuffers(1, &framebuffer);
    glDeleteRenderbuffers(2, images);
    glDeleteProgram(program);

    int best = 0, least = 2 * SIDE * SIDE;
    for (int k = 0; k < SIDE * SIDE; k++) {
        int x = k % SIDE - SIDE / 2, y = k / SIDE - SIDE / 2;
        if (pixels[k][0] && x * x + y * y < least) {
            least = x * x + y * y;
            best = k;
        }
    }
    return pixels[best];
}

static void show(loft_context *loft, const loft_model *model, loft_patches *faces)
{
    loft_mesh *triangles, *lines;
    const uint32_t position = LOFT_BIT(LOFT_POSITION);
    const loft_mesh_desc with_faces = {.attributes = position | LOFT_BIT(LOFT_NORMAL) |
                                                     LOFT_BIT(LOFT_SURFACE)};
    const loft_mesh_desc with_edges = {.attributes = position | LOFT_BIT(LOFT_EDGE),
                                       .primitive = LOFT_LINES};
    check(loft, loft_mesh_create(loft, &with_faces, &triangles));
    check(loft, loft_mesh_create(loft, &with_edges, &lines));
    /* From above, 160 mm across. */
    const loft_view view = {
        .matrix = {0.0125F, 0, 0, 0, 0, 0.0125F, 0, 0, 0, 0, -0.002F, 0, -0.2F, -0.1F, 0, 1}};
    const loft_adaptive_desc detail = {.pixels = 0.3F,
                                       .viewport = {SIDE, SIDE},
                                       .view_count = 1,
                                       .views = &view,
                                       .flags = LOFT_FIT | LOFT_LEVELS,
                                       .instances = place_parts(loft, faces, model)};
    GLuint program = make_program(vertex_shader, two_sided_light);
    glEnable(GL_POLYGON_OFFSET_FILL);
    glPolygonOffset(1, 2);
    for (double seconds; next_frame(&seconds);) {
        check(loft, loft_evaluate_adaptive(faces, &detail, triangles));
        check(loft, loft_evaluate_adaptive(faces, &detail, lines));
        draw(loft, program, &view, triangles, false);
        draw(loft, program, &view, lines, true);
    }

    const GLuint *hit = pick(loft, &view, triangles, false);
    if (hit[0])
        printf("face %u of %s\n", hit[1], model->instances[hit[0] - 1].label.name);
    hit = pick(loft, &view, lines, true);
    loft_edge_source source; /* loft_occt_edge() turns this into a TopoDS_Edge */
    if (hit[0] && loft_patches_find_edge(faces, hit[1], &source))
        printf("edge %u, which is trim %u of face %u\n", hit[1], source.trim, source.face);
    loft_instances_destroy(detail.instances);
    loft_mesh_destroy(triangles);
    loft_mesh_destroy(lines);
}

int main(int argc, char **argv)
{
    load l = {.path = argc > 2 ? argv[2] : "assembly.step"};
    open_window(argc > 1 && strcmp(argv[1], "-") != 0 ? 2 : 1, argv, true);
    pthread_t worker;
    if (pthread_create(&worker, NULL, read_and_prepare, &l) != 0)
        return EXIT_FAILURE;
    while (!l.finished)
        l.cancelled = !show_progress(l.percent);
    pthread_join(worker, NULL);
    if (!l.prepared) {
        fprintf(stderr, "%s\n", l.error.message);
        return EXIT_FAILURE;
    }

    loft_context *loft = create_loft();
    loft_patches *faces;
    check(loft, loft_patches_create_prepared(loft, l.prepared, &faces));
    loft_prepared_destroy(l.prepared);
    show(loft, l.model, faces);
    loft_patches_destroy(faces);
    loft_model_destroy(l.model);
    loft_context_destroy(loft);
    close_window();
    return EXIT_SUCCESS;
}
