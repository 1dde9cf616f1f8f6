/* Instances, and meshes that fit themselves. */
#include "capture.h"
#include "gpu/tour.h"
#include "tess/assemblies.h"
#include "trim/outlines.h"

enum { MOST_PLACED = 64 };

/* Two parts: a ball of radius 1, and one of radius 0.5. */
static loft_patches *two_balls(void)
{
    static const loft_face balls[] = {{.surface = {LOFT_SURFACE_SPHERE, .radius = 1}},
                                      {.surface = {LOFT_SURFACE_SPHERE, .radius = 0.5}}};
    return new_faces(balls, 2);
}

/* Two parts with edges, each a piece of the larger ball. */
static loft_patches *two_caps(void)
{
    const loft_loop rim = loop_of((loft_trim[]){circle_trim(1, 0, 0.9, false)}, 1);
    const loft_face cap = {{LOFT_SURFACE_SPHERE, .radius = 1}, .loop_count = 1, .loops = &rim};
    return new_faces((loft_face[]){cap, cap}, 2);
}

static loft_placement placed(uint32_t part, double scale, double x, double z)
{
    return (loft_placement){
        part, 1, {scale, 0, 0, 0, 0, fabs(scale), 0, 0, 0, 0, fabs(scale), 0, x, 0, z, 1}};
}

/* What the host's shader gets: the position in the world, and the instance and face as a colour. */
static capture draw_captured(loft_mesh *mesh)
{
    capture c = capture_new(false, 1200000);
    GLuint usual = c.program;
    c.program = link_program(&(program_desc){
        .vertex = "layout(location = 0) in vec4 p; layout(location = 5) in uint face;"
                  "layout(location = 11) in uint instance; layout(location = 12) in mat4 matrix;"
                  "out vec4 a, c, d; out vec3 b; out float e;"
                  "void main() { a = matrix * p; b = vec3(0); c = d = vec4(instance, face, 0, 0); "
                  "e = 0; }",
        .captured = (const char *[]){"a", "b", "c", "d", "e", NULL}});
    glDeleteProgram(usual);
    capture_begin(&c, 3);
    OK(loft_mesh_draw(mesh));
    capture_end(&c, 3);
    return c;
}

/* The same, as NURBS that cover each ball twice. */
static loft_patches *two_balls_of_patches(void)
{
    static double points[2][81][3], weights[2][81];
    const loft_nurbs balls[] = {nurbs_torus(0, 1, points[0], weights[0]),
                                nurbs_torus(0, 0.5, points[1], weights[1])};
    return new_nurbs(balls, 2);
}

/* Gives the triangles that were drawn. */
static size_t expect_each_in_its_place(loft_patches *set, uint64_t flags)
{
    uint64_t seed = 5;
    loft_mesh *mesh = new_mesh(LOFT_BIT(LOFT_POSITION) | LOFT_BIT(LOFT_SURFACE), LOFT_TRIANGLES);
    loft_placement list[MOST_PLACED];
    for (uint32_t i = 0; i < MOST_PLACED; i++) { /* each fourth is behind the eye */
        double depth = random_between(&seed, 12, 90);
        list[i] = placed(i % 3 == 0, random_between(&seed, 0.5, 2) * (i % 5 ? 1 : -1),
                         random_between(&seed, -0.5, 0.5) * depth, i % 4 ? depth : -depth);
    }
    loft_instances *instances = create_instances(set, list, MOST_PLACED);
    loft_adaptive_desc desc = seen_ahead(instances);
    desc.flags = flags;
    OK(loft_evaluate_adaptive(set, &desc, mesh));
    loft_instances_destroy(instances);
    capture drawn = draw_captured(mesh);
    TRUE(latest_report(mesh).drawn_primitives == drawn.count / 3);

    size_t counts[MOST_PLACED] = {0};
    for (const captured *v = drawn.vertices; v < drawn.vertices + drawn.count; v += 3) {
        const loft_placement *p = &list[(int)v->color[0]];
        vec centre = vec_at(p->matrix + 12), middle = {0};
        double radius = p->matrix[5] * (p->first ? 0.5 : 1);
        counts[p - list]++;
        TRUE(v->color[1] == (float)p->first);
        for (int k = 0; k < 3; k++) {
            NEAR(vec_distance(vec_floats(v[k].position), centre), radius, 1e-4);
            middle = vec_sum(middle, vec_floats(v[k].position), 1.0 / 3);
        }
        TRUE((radius - vec_distance(middle, centre)) / middle.z * 500 < 0.5);
    }
    for (uint32_t i = 0; i < MOST_PLACED; i++)
        TRUE(i % 4 ? counts[i] > 20 : counts[i] == 0);
    size_t triangles = drawn.count / 3;
    capture_free(&drawn);
    return triangles;
}

START_TEST(each_visible_instance_is_drawn_in_its_place_within_the_error)
{
    loft_patches *sets[] = {two_balls(), two_balls_of_patches()};
    for (size_t k = 0; k < COUNT(sets); k++)
        TRUE(2 * expect_each_in_its_place(sets[k], LOFT_LEVELS) <
             expect_each_in_its_place(sets[k], 0));
}
END_TEST

static uint64_t drawn_of(loft_patches *set, loft_mesh *mesh, const loft_placement *list,
                         uint32_t count, uint64_t flags)
{
    loft_adaptive_desc desc = seen_ahead(create_instances(set, list, count));
    desc.flags = flags;
    TRUE(fits(set, &desc, mesh));
    loft_instances_destroy(desc.instances);
    return latest_report(mesh).drawn_primitives;
}

/* A row, a field, a row whose first ball nearly touches the eye, and the edges of a row. */
START_TEST(levels_draw_at_most_three_times_what_each_instance_needs)
{
    enum { BALLS = 300 };
    loft_placement *list = scratch(BALLS, sizeof *list);
    for (int trial = 0; trial < 4; trial++) {
        loft_patches *set = trial == 3 ? two_caps() : two_balls();
        loft_mesh *mesh = new_mesh(0, trial == 3 ? LOFT_LINES : LOFT_TRIANGLES);
        uint64_t alone = 0;
        for (int i = 0; i < BALLS; i++) {
            double depth = (trial == 2 ? 1.15 : 3) + 3 * (trial == 1 ? 10 * sqrt(i) : i);
            list[i] = placed(0, 1, i ? 0.3 * depth : 0, depth);
            alone += drawn_of(set, mesh, &list[i], 1, 0);
        }
        uint64_t together = drawn_of(set, mesh, list, BALLS, LOFT_LEVELS);
        EXPECT(alone > 0 && together >= alone && together <= 3 * alone, "trial %d: %g against %g",
               trial, (double)together, (double)alone);
    }
}
END_TEST

START_TEST(only_levels_change_the_layout_of_the_commands)
{
    loft_patches *set = two_balls();
    loft_mesh *mesh = new_mesh(0, LOFT_TRIANGLES);
    const loft_placement list[] = {placed(0, 1, 0, 90), placed(1, 1, 0, 9), placed(0, -1, 0, 4)};
    for (uint32_t levels = 1; levels <= 6; levels += 5) {
        drawn_of(set, mesh, list, 3, levels > 1 ? LOFT_LEVELS : 0);
        readout r = read_mesh(mesh);
        TRUE(r.info.parts == 2 * levels);
        loft_command commands[24];
        glBindBuffer(GL_COPY_READ_BUFFER, r.info.part_command_buffer);
        glGetBufferSubData(GL_COPY_READ_BUFFER, 0, (GLsizeiptr)(sizeof *commands * 4 * levels),
                           commands);
        const loft_command *far = &commands[levels > 1 ? 2 : 0], *near = &commands[r.info.parts];
        TRUE(far->instance_count == 1 && near->instance_count == 1);
        TRUE(commands[1].instance_count == 1 && commands[1].base_instance == 2);
        TRUE(near->index_count == r.data.surfaces[0].index_count);
        TRUE(levels > 1 ? 8 * far->index_count < near->index_count
                        : far->index_count == near->index_count);
    }
}
END_TEST

START_TEST(levels_are_coarsened_together_to_fit)
{
    loft_patches *set = two_balls();
    loft_mesh *mesh = new_mesh(0, LOFT_TRIANGLES);
    const loft_placement list[] = {placed(0, 1, 0, 30), placed(0, 1, 0, 9), placed(0, 1, 0, 3)};
    loft_adaptive_desc desc = seen_ahead(create_instances(set, list, 3));
    desc.flags = LOFT_LEVELS;
    desc.capacity = 900;
    TRUE(!fits(set, &desc, mesh));
    loft_instances_destroy(desc.instances);
    loft_mesh_report report = latest_report(mesh);
    TRUE(report.primitives <= 900 && report.drawn_primitives == report.primitives);
    capture drawn = draw_captured(mesh);
    bool seen[3] = {false};
    for (const captured *v = drawn.vertices; v < drawn.vertices + drawn.count; v++) {
        seen[(int)v->color[0]] = true;
        NEAR(vec_distance(vec_floats(v->position), vec_at(list[(int)v->color[0]].matrix + 12)), 1,
             1e-4);
    }
    TRUE(seen[0] && seen[1] && seen[2]);
    capture_free(&drawn);
}
END_TEST

START_TEST(a_hidden_instance_gives_no_lines)
{
    loft_patches *set = two_caps();
    loft_mesh *mesh = new_mesh(0, LOFT_LINES);
    const loft_placement list[] = {placed(0, 1, 0, 5), placed(1, 1, 0, -5)};
    uint64_t drawn = drawn_of(set, mesh, list, 2, 0);
    TRUE(drawn > 0 && latest_report(mesh).primitives == drawn);
}
END_TEST

START_TEST(a_mirrored_instance_shows_its_outside)
{
    loft_patches *set = two_balls();
    loft_mesh *mesh = new_mesh(0, LOFT_TRIANGLES);
    const loft_placement list[] = {placed(0, 0.4, -0.5, 0), placed(0, -0.4, 0.5, 0)};
    loft_instances *instances = create_instances(set, list, 2);
    OK(loft_evaluate_adaptive(set, &(loft_adaptive_desc){.instances = instances}, mesh));
    loft_instances_destroy(instances);
    bind_new_framebuffer(2, 1, 0);
    glUseProgram(link_program(&(program_desc){
        .vertex = "layout(location = 0) in vec4 p; layout(location = 12) in mat4 matrix;"
                  "void main() { gl_Position = matrix * p; }",
        .fragment = "out vec4 c; void main() { c = vec4(gl_FragCoord.z); }"}));
    glEnable(GL_CULL_FACE);
    OK(loft_mesh_draw(mesh));
    glDisable(GL_CULL_FACE);
    float depths[2];
    GLint front;
    glReadPixels(0, 0, 2, 1, GL_RED, GL_FLOAT, depths);
    glGetIntegerv(GL_FRONT_FACE, &front);
    NEAR(depths[0], 0.7, 0.01);
    NEAR(depths[1], 0.7, 0.01);
    TRUE(front == GL_CCW);
}
END_TEST

START_TEST(matrices_move_and_may_be_in_a_buffer)
{
    loft_patches *set = two_balls();
    loft_mesh *mesh = new_mesh(0, LOFT_TRIANGLES);
    const loft_placement list[] = {placed(0, 1, 0, 100), placed(0, 1, 0, 5)};
    loft_instances *moving = create_instances(set, list, 2), *in_buffer;
    loft_adaptive_desc desc = seen_ahead(moving);
    OK(loft_evaluate_adaptive(set, &desc, mesh));
    loft_mesh_report both = latest_report(mesh);
    OK(loft_instances_move(moving, 1, 1, (double[16]){0}));
    OK(loft_evaluate_adaptive(set, &desc, mesh));
    loft_mesh_report far = latest_report(mesh);
    TRUE(far.drawn_primitives == far.primitives &&
         4 * far.drawn_primitives < both.drawn_primitives);

    float floats[4 + 32] = {0};
    for (int k = 0; k < 32; k++)
        floats[4 + k] = (float)list[k / 16].matrix[k % 16];
    const loft_instances_desc hosts = {2, list, .buffer = new_buffer(floats, sizeof floats),
                                       .buffer_offset = 16};
    OK(loft_instances_create(set, &hosts, &in_buffer));
    desc.instances = in_buffer;
    OK(loft_evaluate_adaptive(set, &desc, mesh));
    TRUE(latest_report(mesh).drawn_primitives == both.drawn_primitives);

    REFUSED(loft_instances_move(in_buffer, 0, 1, list[0].matrix), "host's buffer");
    REFUSED(loft_instances_move(moving, 2, 1, list[0].matrix), "pass the 2");
    REFUSED(loft_instances_move(moving, 0, 1, (double[16]){NAN}), "instance 0");
    REFUSED(loft_evaluate_adaptive(two_balls(), &desc, mesh), "another set");
    loft_instances_destroy(moving);
    loft_instances_destroy(in_buffer);
    const loft_placement overlapping[] = {{.count = 2}, {.first = 1, .count = 1}};
    REFUSED(loft_instances_create(
                set, &(loft_instances_desc){.count = 2, .placements = overlapping}, &moving),
            "in common");
}
END_TEST

START_TEST(all_instances_can_be_hidden)
{
    loft_patches *set = two_balls();
    loft_mesh *mesh = new_mesh(0, LOFT_TRIANGLES);
    loft_instances *instances = create_instances(set, &(loft_placement){.count = 2}, 1);
    OK(loft_evaluate_adaptive(set, &(loft_adaptive_desc){.instances = instances}, mesh));
    loft_instances_destroy(instances);
    capture drawn = draw_captured(mesh);
    TRUE(drawn.count == 0 && latest_report(mesh).drawn_primitives == 0);
    capture_free(&drawn);
}
END_TEST

START_TEST(the_calls_do_not_grow_with_the_instances)
{
    loft_patches *set = two_balls();
    loft_mesh *mesh = new_mesh(0, LOFT_TRIANGLES);
    uint64_t calls[3];
    use_plain_program();
    for (uint32_t k = 0, count = 2; k < 3; k++, count *= 70) {
        loft_placement *list = scratch(count, sizeof *list);
        for (uint32_t i = 0; i < count; i++)
            list[i] = placed(i % 2, 1, i % 100, 1000);
        const loft_adaptive_desc desc = seen_ahead(create_instances(set, list, count));
        loft_context_info before, after;
        loft_context_get_info(loft, &before);
        OK(loft_evaluate_adaptive(set, &desc, mesh));
        OK(loft_mesh_draw(mesh));
        loft_context_get_info(loft, &after);
        calls[k] = after.dispatches + after.draws - before.dispatches - before.draws;
        loft_instances_destroy(desc.instances);
    }
    TRUE(calls[2] == calls[1] && calls[1] <= calls[0]);
}
END_TEST

START_TEST(a_fitted_mesh_follows_its_need_up_and_down)
{
    uint64_t seed = 3;
    const loft_nurbs sheet = bezier(6, 6, random_points(&seed, 36));
    loft_patches *sets[] = {two_balls(), new_nurbs(&sheet, 1)};
    static const double tolerances[] = {1e-2, 1e-4, 3e-5, 0.1, 1e-3};
    for (size_t s = 0; s < COUNT(sets); s++) {
        loft_mesh *fitted = new_mesh(0, LOFT_TRIANGLES), *grown = new_mesh(0, LOFT_TRIANGLES);
        for (size_t k = 0; k < COUNT(tolerances); k++) {
            const loft_adaptive_desc desc = {.tolerance = tolerances[k], .flags = LOFT_FIT};
            for (int frame = 0; frame < 3; frame++) {
                OK(loft_evaluate_adaptive(sets[s], &desc, fitted));
                latest_report(fitted);
            }
            OK(loft_evaluate_adaptive(
                sets[s], &(loft_adaptive_desc){.tolerance = tolerances[k], .grow = true}, grown));
            readout ours = read_mesh(fitted), wanted = read_mesh(grown);
            TRUE(!latest_report(fitted).coarsened && same_mesh(&ours, &wanted));
            TRUE(ours.info.index_count <= 3 * ours.data.index_count + 2000);
        }
    }
}
END_TEST

SUITE(instances, each_visible_instance_is_drawn_in_its_place_within_the_error,
      levels_draw_at_most_three_times_what_each_instance_needs,
      only_levels_change_the_layout_of_the_commands, levels_are_coarsened_together_to_fit,
      a_hidden_instance_gives_no_lines, a_mirrored_instance_shows_its_outside,
      matrices_move_and_may_be_in_a_buffer, all_instances_can_be_hidden,
      the_calls_do_not_grow_with_the_instances, a_fitted_mesh_follows_its_need_up_and_down)
