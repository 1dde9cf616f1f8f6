/* A CAD viewer in small: it loads on a worker thread, draws all instances in one call, cuts them
 * by a moving plane, with caps and outlines, and picks the face and the edge in the middle.
 * Usage: example-assembly PICTURE.ppm|- MODEL.step */
#include "check.h"
#include "window.h"

#include <loft/io.h>
#include <math.h>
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
    if (!loft_model_load(&(loft_load_desc){l->path, .progress = progress}, &l->model, &l->error))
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

/* The locations of the uniforms, and the ways to draw. */
enum { VIEW, KIND, PLANE, COLOR };
enum { FACES, EDGES, CONTOURS };

/* Each location of an attribute is the number of its loft_attribute. Contours are in the world
 * already. */
static const char vertex_shader[] =
    "#version 430 core\n"
    "layout(location = 0) uniform mat4 view;\n"
    "layout(location = 1) uniform int kind;\n"
    "layout(location = 2) uniform vec4 plane;\n"
    "layout(location = 0) in vec4 position;\n"
    "layout(location = 1) in vec3 a_normal;\n"
    "layout(location = 5) in uint face;\n"
    "layout(location = 10) in uint edge;\n"
    "layout(location = 11) in uint instance;\n"
    "layout(location = 12) in mat4 placement;\n"
    "out vec3 normal;\n"
    "flat out uvec2 numbers;\n"
    "void main() {\n"
    "    vec4 world = kind == 2 ? position : placement * position;\n"
    "    gl_Position = view * world;\n"
    "    gl_ClipDistance[0] = plane.w - dot(plane.xyz, world.xyz);\n"
    "    normal = mat3(view) * mat3(placement) * a_normal;\n"
    "    numbers = uvec2(instance + 1u, kind == 1 ? edge : face);\n"
    "}";

/* Makes a triangle of each line of a section and one point of its plane. */
static const char fan_shader[] =
    "#version 430 core\n"
    "layout(lines) in;\n"
    "layout(triangle_strip, max_vertices = 3) out;\n"
    "layout(location = 0) uniform mat4 view;\n"
    "layout(location = 2) uniform vec4 plane;\n"
    "void main() {\n"
    "    gl_Position = gl_in[0].gl_Position; EmitVertex();\n"
    "    gl_Position = gl_in[1].gl_Position; EmitVertex();\n"
    "    gl_Position = view * vec4(plane.w * plane.xyz, 1); EmitVertex();\n"
    "}";

static const char color_shader[] = "#version 430 core\n"
                                   "layout(location = 3) uniform vec4 color;\n"
                                   "out vec4 fragment;\n"
                                   "void main() { fragment = color; }";

static const char number_shader[] = "#version 430 core\n"
                                    "flat in uvec2 numbers;\n"
                                    "out uvec2 picked;\n"
                                    "void main() { picked = numbers; }";

typedef struct scene {
    loft_context *loft;
    loft_mesh *triangles, *edges, *section, *silhouettes;
    GLuint lit, plain, fans; /* programs */
    loft_view view;
    loft_contour_desc cut, eye;
} scene;

static void use(const scene *s, GLuint program, int kind)
{
    const double *plane = s->cut.plane;
    glUseProgram(program);
    glUniformMatrix4fv(VIEW, 1, GL_FALSE, s->view.matrix);
    glUniform1i(KIND, kind);
    glUniform4f(PLANE, (float)plane[0], (float)plane[1], (float)plane[2], (float)plane[3]);
}

/* A pixel is inside a solid if the fans that cover it do not cancel. The stencil buffer counts
 * them, and a second draw fills those pixels, and clears the count. */
static void draw_caps(const scene *s)
{
    use(s, s->fans, CONTOURS);
    glUniform4f(COLOR, 0.2F, 0.4F, 0.8F, 1);
    glClear(GL_STENCIL_BUFFER_BIT);
    glEnable(GL_STENCIL_TEST);
    glStencilFunc(GL_NEVER, 0, 0xFF);
    glStencilOpSeparate(GL_FRONT, GL_INCR_WRAP, GL_KEEP, GL_KEEP);
    glStencilOpSeparate(GL_BACK, GL_DECR_WRAP, GL_KEEP, GL_KEEP);
    check(s->loft, loft_mesh_draw(s->section));
    glStencilFunc(GL_NOTEQUAL, 0, 0xFF);
    glStencilOp(GL_KEEP, GL_ZERO, GL_ZERO);
    check(s->loft, loft_mesh_draw(s->section));
    glDisable(GL_STENCIL_TEST);
}

static void draw(const scene *s)
{
    glEnable(GL_CLIP_DISTANCE0);
    use(s, s->lit, FACES);
    check(s->loft, loft_mesh_draw(s->triangles));
    use(s, s->plain, EDGES);
    glUniform4f(COLOR, 0, 0, 0, 1);
    check(s->loft, loft_mesh_draw(s->edges));
    use(s, s->plain, CONTOURS);
    check(s->loft, loft_mesh_draw(s->silhouettes));
    glUniform4f(PLANE, 0, 0, 0, 1); /* which cuts nothing */
    check(s->loft, loft_mesh_draw(s->section));
    glDisable(GL_CLIP_DISTANCE0);
    draw_caps(s);
}

/* Draws a mesh's numbers off screen. Gives the instance plus 1, and the face or edge, of the pixel
 * nearest to the middle that has any. */
static const GLuint *pick(const scene *s, loft_mesh *mesh, int kind)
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
    use(s, program, kind);
    glEnable(GL_CLIP_DISTANCE0);
    check(s->loft, loft_mesh_draw(mesh));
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

static void print_picks(const scene *s, const loft_model *model, const loft_patches *faces)
{
    loft_face_info face;
    const GLuint *hit = pick(s, s->triangles, FACES);
    if (hit[0] && loft_patches_describe_face(faces, hit[1], &face))
        printf("face %u of %s, with a radius of %g\n", hit[1],
               model->instances[hit[0] - 1].label.name, face.radius);
    loft_edge_info edge;
    hit = pick(s, s->edges, EDGES);
    if (hit[0] && loft_patches_describe_edge(faces, hit[1], &edge))
        printf("edge %u, %g long\n", hit[1], edge.length);
}

/* Looks at a box from the front and a little from the right and above, with no perspective. */
static void aim(scene *s, loft_box box)
{
    static const double axes[3][3] = {{0.8, 0.6, 0}, {-0.168, 0.224, 0.96}, {-0.576, 0.768, -0.28}};
    const double *low = box.low, *high = box.high;
    const double radius = hypot(hypot(high[0] - low[0], high[1] - low[1]), high[2] - low[2]) / 2;
    s->view = (loft_view){.matrix[15] = 1};
    s->eye = (loft_contour_desc){LOFT_SILHOUETTE, .eye = {-axes[2][0], -axes[2][1], -axes[2][2]}};
    for (int row = 0; row < 3; row++) {
        for (int k = 0; k < 3; k++) {
            s->view.matrix[4 * k + row] = (float)(axes[row][k] / radius);
            s->view.matrix[12 + row] -= (float)(axes[row][k] / radius * (low[k] + high[k]) / 2);
        }
    }
}

static scene create_scene(loft_context *loft)
{
    scene s = {loft, .lit = make_program(vertex_shader, two_sided_light),
               .plain = make_program(vertex_shader, color_shader),
               .fans = make_program_of_three(vertex_shader, fan_shader, color_shader)};
    const uint32_t position = LOFT_BIT(LOFT_POSITION);
    const loft_mesh_desc with_faces = {.attributes = position | LOFT_BIT(LOFT_NORMAL) |
                                                     LOFT_BIT(LOFT_SURFACE)};
    const loft_mesh_desc with_edges = {.attributes = position | LOFT_BIT(LOFT_EDGE),
                                       .primitive = LOFT_LINES};
    check(loft, loft_mesh_create(loft, &with_faces, &s.triangles));
    check(loft, loft_mesh_create(loft, &with_edges, &s.edges));
    check(loft, loft_mesh_create(loft, NULL, &s.section));
    check(loft, loft_mesh_create(loft, NULL, &s.silhouettes));
    return s;
}

static void show(loft_context *loft, const loft_model *model, loft_patches *faces)
{
    scene s = create_scene(loft);
    const loft_adaptive_desc detail = {.pixels = 0.3F,
                                       .viewport = {SIDE, SIDE},
                                       .view_count = 1,
                                       .views = &s.view,
                                       .flags = LOFT_FIT | LOFT_LEVELS | LOFT_KEEP_CLOSED |
                                                LOFT_WITHOUT(LOFT_EDGE_SEAM),
                                       .instances = place_parts(loft, faces, model)};
    loft_box box;
    check(loft, loft_instances_get_box(detail.instances, 0, model->instance_count, &box));
    aim(&s, box);
    glEnable(GL_POLYGON_OFFSET_FILL);
    glPolygonOffset(1, 2);
    for (double seconds; next_frame(&seconds);) {
        const double y = box.low[1] + (box.high[1] - box.low[1]) * (0.5 + 0.4 * sin(seconds));
        s.cut = (loft_contour_desc){.plane = {0, -1, 0, -y}};
        check(loft, loft_evaluate_adaptive(faces, &detail, s.triangles));
        check(loft, loft_evaluate_adaptive(faces, &detail, s.edges));
        check(loft, loft_evaluate_contours(s.triangles, &s.cut, s.section));
        check(loft, loft_evaluate_contours(s.triangles, &s.eye, s.silhouettes));
        draw(&s);
    }
    print_picks(&s, model, faces);
    loft_instances_destroy(detail.instances);
    loft_mesh_destroy(s.triangles);
    loft_mesh_destroy(s.edges);
    loft_mesh_destroy(s.section);
    loft_mesh_destroy(s.silhouettes);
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
