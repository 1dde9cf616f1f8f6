#include "gpu/tour.h"

static const float net[] = {0, 0, 0, 1, 0, 1, 2, 0, 0, 0, 1, 1, 1, 1, 0,
                            2, 1, 1, 0, 2, 0, 1, 2, 1, 2, 2, 0, 3, 2, 1};

tour new_tour(loft_context_desc desc)
{
    GLint bound;
    glGetIntegerv(GL_ARRAY_BUFFER_BINDING, &bound);
    float points[81 * 3];
    for (size_t k = 0; k < COUNT(points); k++)
        points[k] = net[k % COUNT(net)];
    tour t = {desc, .points = new_buffer(points, sizeof points), .output = new_buffer(NULL, 8000)};
    glBindBuffer(GL_ARRAY_BUFFER, (GLuint)bound);
    return t;
}

GLuint use_plain_program(void)
{
    GLuint program = link_program(&(program_desc){
        .vertex = "layout(location = 0) in vec4 p; void main() { gl_Position = p; }",
        .fragment = "out vec4 c; void main() { c = vec4(1.0); }"});
    glUseProgram(program);
    return program;
}

static loft_status use_evaluator(tour *t, bool listing)
{
    if (listing && loft_eval_begin_list(t->eval) != LOFT_OK)
        return LOFT_ERROR_ARGUMENT;
    loft_eval_map2f(t->eval, LOFT_GL_MAP2_VERTEX_3, 0, 1, 3, 3, 0, 1, 9, 3, net);
    loft_eval_enable(t->eval, LOFT_GL_MAP2_VERTEX_3);
    loft_eval_mesh2(t->eval, LOFT_GL_FILL, 0, 1, 0, 1);
    loft_status status = listing ? loft_eval_end_list(t->eval, t->mesh) : LOFT_OK;
    uint32_t error = loft_eval_get_error(t->eval);
    return status || !error                 ? status
           : error == LOFT_GL_OUT_OF_MEMORY ? LOFT_ERROR_MEMORY
                                            : LOFT_ERROR_CONTEXT;
}

static loft_status create_last(tour *t)
{
    const loft_placement list[] = {{0, 1, {1, [5] = 1, [10] = 1}}, {0, 1, {-1, [5] = 1, [10] = 1}}};
    const loft_instances_desc desc = {.count = 2, .placements = list};
    loft_instances_destroy(t->instances);
    loft_mesh_destroy(t->animated);
    t->animated = NULL;
    const loft_destination to = {t->output, 100, t->output, .first_command = 1};
    const loft_mesh_desc all = {
        LOFT_BIT(LOFT_POSITION) | LOFT_BIT(LOFT_NORMAL) | LOFT_BIT(LOFT_TANGENT),
        .flags = LOFT_SHARED_NORMALS | LOFT_KEEP_PLACES, .destination = &to};
    loft_status status = loft_instances_create(t->faces, &desc, &t->instances);
    status = status ? status : loft_mesh_create(t->context, &all, &t->animated);
    return status ? status : loft_eval_create(t->context, NULL, &t->eval);
}

static loft_status use_instances(tour *t, int step)
{
    const loft_samples_desc probe = {.count = 1, .samples = &(loft_sample){0, 1, 2}};
    const loft_adaptive_desc placed = {
        .tolerance = 0.02, .capacity = 4000, .flags = LOFT_LEVELS, .instances = t->instances};
    return step == 0   ? loft_evaluate_samples(t->faces, &probe, t->mesh)
           : step == 1 ? loft_instances_move(t->instances, 0, 1, (double[16]){2, [5] = 1, [10] = 1})
           : step == 2 ? loft_evaluate_adaptive(t->faces, &placed, t->mesh)
                       : loft_mesh_draw(t->mesh);
}

static loft_status animate(tour *t, int step, const loft_nurbs *torus)
{
    const loft_adaptive_desc coarse = {.tolerance = 0.2, .capacity = 400};
    if (step == 0)
        return loft_evaluate_adaptive(t->nurbs, &coarse, t->animated);
    if (step == 2)
        return loft_evaluate_pose(t->nurbs, t->animated, t->animated);
    const loft_status status =
        loft_patches_update(t->nurbs, 0, 1, &(loft_points){.buffer = t->points});
    return status ? status
                  : loft_patches_update(t->nurbs, 0, 1, &(loft_points){.doubles = torus->points});
}

/* Adds a speck, which makes the set move its records, and puts a face in the place of the first. */
static loft_status change_parts(tour *t, int step, const loft_face *face)
{
    const loft_face speck = {.surface = {LOFT_SURFACE_SPHERE, .radius = 0.01}};
    const loft_placement third = {1, 1, {1, [5] = 1, [10] = 1, [12] = 9}};
    if (step == 2)
        return loft_instances_place(t->instances, 2, 1, &third);
    if (step == 3)
        return use_instances(t, 2);
    loft_prepared *prepared;
    const loft_faces_desc one = {.count = 1, .faces = step ? face : &speck};
    TRUE(loft_prepare_faces(&one, NULL, &prepared, NULL) == LOFT_OK);
    loft_status status = step ? loft_patches_replace_part(t->faces, 0, 1, prepared, NULL)
                              : loft_patches_add_part(t->faces, prepared, NULL);
    loft_prepared_destroy(prepared);
    return status;
}

/* The source of contours must fit one storage block, and some tours have small ones. */
static loft_status cut_and_precompile(tour *t)
{
    const loft_adaptive_desc coarse = {.tolerance = 0.2, .capacity = 1000};
    loft_mesh *lines = NULL;
    loft_status status = loft_evaluate_adaptive(t->faces, &coarse, t->mesh);
    if (status == LOFT_OK)
        status = loft_mesh_create(t->context, NULL, &lines);
    if (status == LOFT_OK)
        status = loft_evaluate_contours(t->mesh,
                                        &(loft_contour_desc){.plane = {1, 1}, .grow = true}, lines);
    loft_mesh_destroy(lines);
    return status == LOFT_OK ? loft_precompile(t->context, NULL) : status;
}

loft_status take_step(tour *t, int step)
{
    static double points[81][3], weights[81];
    const loft_nurbs torus = nurbs_torus(3, 1, points, weights);
    const loft_trim hole = {.curve = {LOFT_CURVE_ELLIPSE, .x = {0.4}, .y = {0, 0.4}}};
    const loft_face face = {
        .surface.nurbs = &torus, .whole = true, .loop_count = 1, .loops = &(loft_loop){1, &hole}};
    const loft_adaptive_desc coarse = {.tolerance = 0.02, .capacity = 4000};
    const loft_view view = {.matrix = {[0] = 1, [5] = 1, [10] = 0.1F, [12] = -3, [15] = 1}};
    const loft_adaptive_desc zoomed = {
        .pixels = 1, .viewport = {900, 900}, .view_count = 1, .views = &view, .capacity = 4000};
    if (step >= 28 && step < TOUR_EDITS)
        return animate(t, step - 28, &torus);
    if (step >= 24 && step < TOUR_READS)
        return step < TOUR_EDITS ? use_instances(t, step - 24)
                                 : change_parts(t, step - TOUR_EDITS, &face);
    switch (step) {
    case 0:
        return loft_context_create(&t->desc, &t->context, NULL);
    case 1:
        return loft_patches_create(t->context,
                                   &(loft_patches_desc){.count = 2,
                                                        .orders = (uint32_t[]){3, 2, 2, 2},
                                                        .points.floats = net},
                                   &t->bezier);
    case 2:
        return loft_patches_create_nurbs(
            t->context, &(loft_nurbs_desc){.count = 1, .nurbs = &torus}, &t->nurbs);
    case 3:
        return loft_patches_create_faces(t->context, &(loft_faces_desc){.count = 1, .faces = &face},
                                         &t->faces);
    case 4:
        return loft_mesh_create(t->context, NULL, &t->mesh);
    case 5:
        return loft_mesh_create(
            t->context,
            &(loft_mesh_desc){.attributes = LOFT_BIT(LOFT_POSITION) | LOFT_BIT(LOFT_INDEX),
                              .primitive = LOFT_LINES},
            &t->full);
    case 6:
        return create_last(t);
    case 7:
        return loft_patches_set_map(
            t->bezier, &(loft_map_desc){LOFT_MAP_INDEX, .order = {2, 2}, .points.floats = net});
    case 8:
        return loft_patches_update(t->bezier, 1, 1, &(loft_points){.buffer = t->points});
    case 9:
        return loft_evaluate_grid(t->bezier, NULL, t->full);
    case 10:
        return loft_mesh_draw(t->full);
    case 11:
        return loft_patches_update(t->bezier, 0, 1, &(loft_points){.floats = net});
    case 12:
        return loft_evaluate_adaptive(t->bezier, &coarse, t->full);
    case 13:
        return loft_evaluate_samples(
            t->nurbs, &(loft_samples_desc){.count = 1, .samples = &(loft_sample){0, 1, 2}},
            t->mesh);
    case 14:
        return loft_evaluate_adaptive(t->nurbs, &zoomed, t->mesh);
    case 15:
        return loft_patches_move_point(t->nurbs, 0, 12, (double[]){3, 3, 2});
    case 16:
        return loft_evaluate_adaptive(t->nurbs, &(loft_adaptive_desc){.capacity = 500}, t->mesh);
    case 17:
        return loft_mesh_draw_surfaces(t->mesh, 0, 1);
    case 18:
        return loft_evaluate_adaptive(t->faces, &zoomed, t->mesh);
    case 19:
        return loft_mesh_set_location(t->mesh, LOFT_NORMAL, 7);
    case 20:
    case 23:
        return loft_mesh_draw(t->mesh);
    case 21:
    case 22:
        return use_evaluator(t, step == 22);
    case TOUR_READS:
        return loft_evaluate_adaptive(
            t->faces, &(loft_adaptive_desc){.tolerance = 0.003, .grow = true}, t->mesh);
    case TOUR_READS + 1:
        return cut_and_precompile(t);
    default:
        return loft_mesh_poll(t->mesh, &(loft_mesh_report){0}) ||
                       loft_mesh_read(t->mesh, &(loft_mesh_data){0})
                   ? LOFT_ERROR_MEMORY
                   : LOFT_OK;
    }
}

void take_steps(tour *t, int first, int end)
{
    for (int step = first; step < end; step++)
        EXPECT(take_step(t, step) == LOFT_OK, "step %d: %s", step, loft_context_error(t->context));
}

void end_tour(tour *t, unsigned order)
{
    for (unsigned k = 0; k < 7; k++) {
        unsigned which = (order + k * (1 + order / 7 % 6)) % 7;
        if (which == 0)
            loft_context_destroy(t->context);
        else if (which < 4)
            loft_patches_destroy(which == 1 ? t->bezier : which == 2 ? t->nurbs : t->faces);
        else if (which < 6)
            loft_mesh_destroy(which == 4 ? t->mesh : t->full);
        else
            loft_eval_destroy(t->eval);
        if (k == order % 5)
            loft_instances_destroy(t->instances);
    }
    loft_mesh_destroy(t->animated);
    glDeleteBuffers(2, (GLuint[]){t->points, t->output});
}
