/* Makes each public call with no GL context current, in a process of its own.
 *
 * libepoxy finds a GL function at its first call, and aborts if it has no context to ask. So each
 * process makes only the objects that its call needs, to leave as much as possible still unfound.
 */
#include "headless.h"

#include <loft/loft.h>
#include <stdio.h>
#include <stdlib.h>

static const double square[] = {0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0};
static const loft_patches_desc one_patch = {.count = 1, .order = {2, 2}, .points.doubles = square};
static const loft_nurbs flat = {{2, 2}, {2, 2}, .points = square};
static const loft_nurbs_desc one_nurbs = {.count = 1, .nurbs = &flat};
static const loft_face ball = {.surface = {LOFT_SURFACE_SPHERE, .radius = 1}};
static const loft_faces_desc one_face = {.count = 1, .faces = &ball};
static const loft_map_desc one_map = {LOFT_MAP_INDEX, .order = {2, 2}, .points.doubles = square};
static const loft_sample corner = {0};
static const loft_samples_desc one_sample = {.count = 1, .samples = &corner};

enum { CONTEXT = 1, SET = 2, MESH = 4, EVAL = 8 };

static loft_context *context;
static loft_patches *set;
static loft_mesh *mesh;
static loft_eval *eval;
static loft_mesh_report report;
static loft_mesh_data data;

/* A GL-shaped call has no status, and records an error instead. */
static loft_status draw_with_evaluator(void)
{
    loft_eval_map2d(eval, LOFT_GL_MAP2_VERTEX_3, 0, 1, 3, 2, 0, 1, 6, 2, square);
    loft_eval_enable(eval, LOFT_GL_MAP2_VERTEX_3);
    loft_eval_mesh2(eval, LOFT_GL_FILL, 0, 1, 0, 1);
    return loft_eval_get_error(eval) == LOFT_GL_INVALID_OPERATION ? LOFT_ERROR_CONTEXT : LOFT_OK;
}

/* These have no status either. They must only come back. */
static loft_status destroy_all(void)
{
    loft_context_destroy(context);
    loft_patches_destroy(set);
    loft_mesh_destroy(mesh);
    loft_eval_destroy(eval);
    return LOFT_ERROR_CONTEXT;
}

// clang-format off
#define CALLS(X) \
    X(0, loft_context_create(NULL, &context, NULL)) \
    X(CONTEXT, loft_precompile(context, NULL)) \
    X(CONTEXT, loft_precompile_poll(context, &(bool){0})) \
    X(CONTEXT, loft_patches_create(context, &one_patch, &set)) \
    X(CONTEXT, loft_patches_create_nurbs(context, &one_nurbs, &set)) \
    X(CONTEXT, loft_patches_create_faces(context, &one_face, &set)) \
    X(CONTEXT, loft_mesh_create(context, NULL, &mesh)) \
    X(CONTEXT, loft_eval_create(context, NULL, &eval)) \
    X(CONTEXT, destroy_all()) \
    X(SET, loft_patches_update(set, 0, 1, &one_patch.points)) \
    X(SET, loft_patches_set_map(set, &one_map)) \
    X(SET, loft_patches_move_point(set, 0, 0, square)) \
    X(SET | MESH, loft_evaluate_grid(set, NULL, mesh)) \
    X(SET | MESH, loft_evaluate_samples(set, &one_sample, mesh)) \
    X(SET | MESH, loft_evaluate_adaptive(set, NULL, mesh)) \
    X(SET | MESH, loft_evaluate_pose(set, mesh, mesh)) \
    X(MESH, loft_evaluate_contours(mesh, NULL, mesh)) \
    X(MESH, loft_mesh_set_location(mesh, LOFT_NORMAL, 3)) \
    X(MESH, loft_mesh_draw(mesh)) \
    X(MESH, loft_mesh_draw_surfaces(mesh, 0, 0)) \
    X(MESH, loft_mesh_poll(mesh, &report)) \
    X(MESH, loft_mesh_read(mesh, &data)) \
    X(EVAL, loft_eval_set_location(eval, LOFT_NORMAL, 3)) \
    X(EVAL, loft_eval_begin_list(eval)) \
    X(EVAL | MESH, loft_eval_end_list(eval, mesh)) \
    X(EVAL, draw_with_evaluator()) \
    X(SET | MESH | EVAL, destroy_all())
// clang-format on

/* Makes the objects, and then leaves the thread with no context. */
static void prepare(int needs)
{
    headless gl;
    loft_error error;
    if (!needs)
        return;
    if (!headless_open(&gl, &(headless_desc){0}, &error) ||
        loft_context_create(NULL, &context, NULL) ||
        ((needs & SET) && loft_patches_create(context, &one_patch, &set)) ||
        ((needs & MESH) && loft_mesh_create(context, NULL, &mesh)) ||
        ((needs & EVAL) && loft_eval_create(context, NULL, &eval)))
        exit(EXIT_FAILURE);
    headless_leave(&gl);
}

static const char *program;
static long chosen_call = -1, calls; /* by their numbers. None is chosen in the first process. */
static int failures;

/* True in the process that is for this call. The first process starts that one, and waits for it.
 */
static bool is_chosen(int needs, const char *call)
{
    char command[1000];
    snprintf(command, sizeof command, "\"%s\" %ld", program, calls);
    if (calls++ == chosen_call) {
        prepare(needs);
        return true;
    }
    // NOLINTNEXTLINE(cert-env33-c): it runs this same program
    const int status = chosen_call < 0 ? system(command) : 0;
    if (status != 0) {
        fprintf(stderr, "%s: status 0x%x\n", call, (unsigned)status);
        failures++;
    }
    return false;
}

int main(int argc, char **argv)
{
    program = argv[0];
    chosen_call = argc > 1 ? strtol(argv[1], NULL, 10) : -1;
#define TRY(needs, call)                                                                           \
    if (is_chosen(needs, #call))                                                                   \
        return (call) != LOFT_ERROR_CONTEXT;
    CALLS(TRY)
    return failures ? EXIT_FAILURE : EXIT_SUCCESS;
}
