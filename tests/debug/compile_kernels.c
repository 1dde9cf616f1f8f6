/* Makes Loft compile each of its kernels with default settings, for scripts/registers.sh.
 *
 * On stderr, a line "kernel: " comes before each compile, and a line "seconds: " after the call
 * that needed it. The driver's own figures land between them. Nothing is read back, so a device
 * that executes nothing will do. */
#include "headless.h"

#include <loft/loft.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

enum { MOST_NUMBERS = 2 * 4 * LOFT_MAX_ORDER * LOFT_MAX_ORDER }; /* two rational nets */

static const uint32_t class_orders[] = {4, 8, 16, LOFT_MAX_ORDER};
static const uint32_t all_derived = LOFT_BIT(LOFT_COLOR) - 1;

static const loft_view close_view = {.matrix = {[0] = 100, [5] = 100, [10] = 1, [15] = 1}};
static const loft_adaptive_desc zoomed = {
    .pixels = 1, .viewport = {1, 1}, .view_count = 1, .views = &close_view, .capacity = 1024};

static loft_context *context;
static double numbers[MOST_NUMBERS];
static char purpose[100]; /* what the kernels that are compiled next are for */
static double compile_start;

static double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

/* Some drivers finish compiling only at the first dispatch, so the time runs past that. */
static void end_timing(void)
{
    glFinish();
    if (compile_start > 0)
        fprintf(stderr, "seconds: %.2f\n", now() - compile_start);
    compile_start = 0;
}

static GLuint GLAPIENTRY on_compile(GLenum kind, GLsizei count, const char *const *parts)
{
    end_timing();
    const char *name = parts[count - 1] + strlen("// ");
    fprintf(stderr, "kernel: %.*s | %s\n", (int)strcspn(name, ".\n"), name, purpose);
    compile_start = now();
    PFNGLCREATESHADERPROGRAMVPROC real =
        (PFNGLCREATESHADERPROGRAMVPROC)headless_function("glCreateShaderProgramv");
    return real(kind, count, parts);
}

static void GLAPIENTRY on_message(GLenum source, GLenum type, GLuint id, GLenum severity,
                                  GLsizei length, const char *message, const void *data)
{
    (void)source, (void)type, (void)id, (void)severity, (void)length, (void)data;
    fprintf(stderr, "driver: %s\n", message);
}

static void check(loft_status status)
{
    end_timing();
    if (status != LOFT_OK) {
        fprintf(stderr, "failed: %s: %s\n", purpose, loft_context_error(context));
        exit(EXIT_FAILURE);
    }
}

static loft_mesh *new_mesh(uint32_t attributes, loft_primitive primitive)
{
    loft_mesh *mesh;
    const loft_mesh_desc desc = {.attributes = attributes, .primitive = primitive};
    check(loft_mesh_create(context, &desc, &mesh));
    return mesh;
}

static void find_contours(loft_mesh *source, uint32_t attributes)
{
    loft_mesh *lines =
        new_mesh(attributes | LOFT_BIT(LOFT_POSITION) | LOFT_BIT(LOFT_NORMAL), LOFT_LINES);
    for (loft_contour_kind kind = LOFT_SECTION; kind <= LOFT_SILHOUETTE; kind++)
        check(loft_evaluate_contours(
            source, &(loft_contour_desc){kind, .plane = {1}, .eye = {1}, .capacity = 64}, lines));
    loft_mesh_destroy(lines);
}

static void evaluate_adaptively(loft_patches *set, uint32_t attributes, loft_primitive primitive)
{
    loft_mesh *mesh = new_mesh(attributes, primitive);
    check(loft_evaluate_adaptive(set, &(loft_adaptive_desc){.capacity = 1024}, mesh));
    check(loft_evaluate_adaptive(set, &zoomed, mesh));
    loft_adaptive_desc placed = zoomed;
    const loft_placement placements[6] = {{.count = 1}, {.count = 1}, {.count = 1},
                                          {.count = 1}, {.count = 1}, {.count = 1}};
    const loft_instances_desc six = {.count = 6, .placements = placements};
    check(loft_instances_create(set, &six, &placed.instances));
    check(loft_evaluate_adaptive(set, &placed, mesh));
    placed.flags = LOFT_LEVELS;
    check(loft_evaluate_adaptive(set, &placed, mesh));
    check(loft_evaluate_adaptive(set, &(loft_adaptive_desc){.instances = placed.instances}, mesh));
    check(loft_evaluate_adaptive(set, &placed, mesh));
    if (primitive == LOFT_TRIANGLES)
        find_contours(mesh, attributes);
    loft_instances_destroy(placed.instances);
    loft_mesh_destroy(mesh);
}

/* Evaluates a set of patches in each way, and destroys it. */
static void evaluate_patches(loft_patches *set, uint32_t attributes)
{
    loft_mesh *mesh = new_mesh(attributes, LOFT_PRIMITIVE_DEFAULT);
    const loft_samples_desc samples = {.count = 1, .samples = &(loft_sample){0}};
    check(loft_evaluate_grid(set, &(loft_grid_desc){.segments = {256}}, mesh));
    static const uint32_t rates[] = {1, 1, 1, 1, 1, 1, 1, 1}; /* a set has two nets at most */
    check(loft_evaluate_adaptive(set, &(loft_adaptive_desc){.edge_rates = rates, .capacity = 1024},
                                 mesh));
    check(loft_evaluate_adaptive(
        set, &(loft_adaptive_desc){.flags = LOFT_PARAMETRIC, .capacity = 1024}, mesh));
    const loft_samples_desc precise = {.count = 1, .precise_samples = &(loft_precise_sample){0}};
    check(loft_evaluate_samples(set, &samples, mesh));
    check(loft_evaluate_samples(set, &precise, mesh));
    loft_mesh_destroy(mesh);
    evaluate_adaptively(set, attributes, LOFT_PRIMITIVE_DEFAULT);
    loft_patches_destroy(set);
}

static void compile_for_bezier(uint32_t order, bool rational, bool curves)
{
    snprintf(purpose, sizeof purpose, "%u | %s", order,
             curves     ? "curves"
             : rational ? "rational"
                        : "plain");
    loft_patches *set;
    const loft_patches_desc desc = {.count = 1,
                                    .curves = curves,
                                    .order = {order, order},
                                    .weights = rational ? LOFT_WEIGHTS_PLAIN : LOFT_WEIGHTS_NONE,
                                    .points.doubles = numbers};
    check(loft_patches_create(context, &desc, &set));
    evaluate_patches(set, 0);
}

/* The most that one kernel can be asked for: NURBS of mixed orders, with every attribute. */
static void compile_for_nurbs(uint32_t order)
{
    snprintf(purpose, sizeof purpose, "%u | everything", order);
    loft_nurbs nurbs[] = {{{order, order}, {order, order}, .points = numbers, .weights = numbers},
                          {{order, 2}, {order, 2}, .points = numbers, .weights = numbers}};
    loft_patches *set;
    check(loft_patches_create_nurbs(context, &(loft_nurbs_desc){.count = 2, .nurbs = nurbs}, &set));
    evaluate_patches(set, all_derived);
    if (order > 4)
        return;
    /* Polynomial cubics have kernels of their own. */
    nurbs[0].weights = nurbs[1].weights = NULL;
    for (uint32_t count = 1; count <= 2; count++) {
        check(loft_patches_create_nurbs(context, &(loft_nurbs_desc){.count = count, .nurbs = nurbs},
                                        &set));
        evaluate_patches(set, all_derived);
    }
}

static void compile_for_evaluator(uint32_t order, bool rational)
{
    snprintf(purpose, sizeof purpose, "%u | %s", order, rational ? "rational" : "plain");
    const uint32_t maps[] = {rational ? LOFT_GL_MAP2_VERTEX_4 : LOFT_GL_MAP2_VERTEX_3,
                             LOFT_GL_MAP2_COLOR_4};
    int32_t n = (int32_t)order;
    loft_eval *eval;
    loft_mesh *mesh = new_mesh(0, LOFT_PRIMITIVE_DEFAULT);
    check(loft_eval_create(context, NULL, &eval));
    check(loft_eval_begin_list(eval));
    for (int k = 0; k < 2; k++) {
        loft_eval_map2d(eval, maps[k], 0, 1, 4, n, 0, 1, 4 * n, n, numbers);
        loft_eval_enable(eval, maps[k]);
    }
    loft_eval_mesh2(eval, LOFT_GL_FILL, 0, 1, 0, 1);
    check(loft_eval_end_list(eval, mesh));
    loft_eval_destroy(eval);
    loft_mesh_destroy(mesh);
}

static void compile_for_faces(void)
{
    snprintf(purpose, sizeof purpose, "any | faces");
    const loft_face ball = {.surface = {LOFT_SURFACE_SPHERE, .radius = 1}};
    loft_patches *set;
    check(loft_patches_create_faces(context, &(loft_faces_desc){.count = 1, .faces = &ball}, &set));
    evaluate_adaptively(set, 0, LOFT_TRIANGLES);
    evaluate_adaptively(set, all_derived | LOFT_BIT(LOFT_EDGE), LOFT_LINES);
    loft_mesh *mesh = new_mesh(all_derived, LOFT_PRIMITIVE_DEFAULT);
    check(loft_evaluate_samples(set, &(loft_samples_desc){.count = 1, .samples = &(loft_sample){0}},
                                mesh));
    loft_mesh_destroy(mesh);
    loft_patches_destroy(set);
}

static void compile_for_import(void)
{
    snprintf(purpose, sizeof purpose, "any | plain");
    loft_patches_desc desc = {.count = 1, .order = {4, 4}};
    glGenBuffers(1, &desc.points.buffer);
    glBindBuffer(GL_ARRAY_BUFFER, desc.points.buffer);
    glBufferData(GL_ARRAY_BUFFER, sizeof numbers, numbers, GL_STATIC_DRAW);
    loft_patches *set;
    check(loft_patches_create(context, &desc, &set));
    loft_patches_destroy(set);
}

/* The passes of meshes and requests that have all that a renderer may ask for. */
static void compile_for_renderers(uint32_t order)
{
    snprintf(purpose, sizeof purpose, "%u | everything", order);
    GLuint buffer;
    glGenBuffers(1, &buffer);
    glBindBuffer(GL_ARRAY_BUFFER, buffer);
    glBufferData(GL_ARRAY_BUFFER, sizeof numbers, numbers, GL_STATIC_DRAW);
    const loft_nurbs nurbs[] = {{{order, order}, {order, order}, .weights = numbers},
                                {{order, 2}, {order, 2}, .weights = numbers}};
    const loft_face ball = {.surface = {LOFT_SURFACE_SPHERE, .radius = 1}};
    const loft_mesh_desc all = {all_derived | LOFT_BIT(LOFT_TANGENT) | LOFT_BIT(LOFT_CURVATURE) |
                                    LOFT_BIT(LOFT_SECOND_DERIVATIVES),
                                .flags = LOFT_SHARED_NORMALS | LOFT_KEEP_PLACES,
                                .destination = &(loft_destination){.command_buffer = buffer}};
    loft_adaptive_desc limited = zoomed;
    limited.extension = &(loft_adaptive_extension){sizeof *limited.extension, .longest_pixels = 9};
    loft_patches *sets[2];
    loft_mesh *mesh;
    check(loft_patches_create_nurbs(
        context, &(loft_nurbs_desc){2, nurbs, .points = &(loft_points){.buffer = buffer}}, sets));
    check(loft_patches_create_faces(context, &(loft_faces_desc){.count = 1, .faces = &ball},
                                    sets + 1));
    check(loft_mesh_create(context, &all, &mesh));
    check(loft_evaluate_grid(sets[0], NULL, mesh));
    check(loft_evaluate_pose(sets[0], mesh, mesh));
    for (int k = 0; k < 2; k++) {
        check(loft_evaluate_samples(
            sets[k], &(loft_samples_desc){.count = 1, .samples = &(loft_sample){0}}, mesh));
        check(loft_evaluate_adaptive(sets[k], &limited, mesh));
        loft_patches_destroy(sets[k]);
    }
    loft_mesh_destroy(mesh);
}

/* With the argument "bicubic", it compiles only the kernel for grids of those. */
int main(int argc, char **argv)
{
    /* A mesh of several slices has one kernel more. */
    const loft_context_desc small_blocks = {.max_block_bytes = 1 << 20};
    headless gl;
    loft_error error;
    if (!headless_open(&gl, &(headless_desc){.debug = true}, &error) ||
        loft_context_create(&small_blocks, &context, &error) != LOFT_OK) {
        fprintf(stderr, "failed: %s\n", error.message);
        return EXIT_FAILURE;
    }
    fprintf(stderr, "device: %s\n", (const char *)glGetString(GL_RENDERER));
    glEnable(GL_DEBUG_OUTPUT_SYNCHRONOUS);
    glDebugMessageControl(GL_DONT_CARE, GL_DONT_CARE, GL_DONT_CARE, 0, NULL, GL_TRUE);
    glDebugMessageCallback(on_message, NULL);
    glCreateShaderProgramv = on_compile;
    for (int k = 0; k < MOST_NUMBERS; k++)
        numbers[k] = 1 + k % 7;

    if (argc > 1 && !strcmp(argv[1], "bicubic")) {
        check(loft_precompile(context, &(loft_precompile_desc){0}));
        return EXIT_SUCCESS;
    }
    for (size_t c = 0; c < sizeof class_orders / sizeof *class_orders; c++) {
        for (int rational = 0; rational < 2; rational++) {
            compile_for_bezier(class_orders[c], rational, false);
            compile_for_evaluator(class_orders[c], rational);
        }
        compile_for_bezier(class_orders[c], true, true);
        compile_for_nurbs(class_orders[c]);
        compile_for_renderers(class_orders[c]);
    }
    compile_for_faces();
    compile_for_import();
    loft_context_destroy(context);
    headless_close(&gl);
    return EXIT_SUCCESS;
}
