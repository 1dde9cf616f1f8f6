/* What Loft asks of GL and of the allocator. */
#include "gpu/spy.h"
#include "gpu/tour.h"

#include <unistd.h>

static struct {
    long live, made, fail;
} heap;

static void *allocate(void *user, size_t bytes)
{
    (void)user;
    if (heap.fail && --heap.fail == 0)
        return NULL;
    heap.live += (long)bytes;
    heap.made++;
    return malloc(bytes);
}

static void release(void *user, void *block, size_t bytes)
{
    (void)user;
    heap.live -= (long)bytes;
    free(block);
}

static tour start_watched(loft_context_desc desc)
{
    use_plain_program();
    spy_start();
    heap.fail = 0;
    desc.allocator = (loft_allocator){allocate, release, NULL};
    return new_tour(desc);
}

static void end_watched(tour *t, unsigned order)
{
    end_tour(t, order);
    spy_stop();
    EXPECT(!*spy.fault, "%s", spy.fault);
    TRUE(heap.live == 0 && spy.live_objects == 0);
}

START_TEST(nothing_waits_no_barrier_is_missing_and_a_second_time_allocates_nothing)
{
    for (unsigned small = 0; small < 2; small++) {
        tour t = start_watched(
            (loft_context_desc){.max_block_bytes = small ? 65536 : 0, .max_groups = 5 * small});
        take_steps(&t, 0, TOUR_EDITS);
        spy_state before = spy;
        long made = heap.made;
        take_steps(&t, 8, TOUR_EDITS);
        TRUE(spy.waits == 0 && spy.allocations == before.allocations &&
             spy.compiles == before.compiles && heap.made == made);
        take_steps(&t, TOUR_EDITS, TOUR_READS);
        TRUE(spy.waits == 0);
        take_steps(&t, TOUR_READS, TOUR_STEPS);
        TRUE(spy.waits > 0);
        end_watched(&t, small);
    }
}
END_TEST

START_TEST(the_spy_notices_each_missing_barrier)
{
    static const GLbitfield bits[] = {
        GL_SHADER_STORAGE_BARRIER_BIT,      GL_COMMAND_BARRIER_BIT,
        GL_VERTEX_ATTRIB_ARRAY_BARRIER_BIT, GL_ELEMENT_ARRAY_BARRIER_BIT,
        GL_BUFFER_UPDATE_BARRIER_BIT,       GL_TEXTURE_FETCH_BARRIER_BIT};
    tour t = start_watched((loft_context_desc){0});
    take_steps(&t, 0, 8);
    for (size_t k = 0; k + !spy.fetches < COUNT(bits); k++) {
        spy.ignored_barriers = bits[k];
        take_steps(&t, 8, TOUR_EDITS);
        EXPECT(strstr(spy.fault, "no barrier"), "the loss of barrier 0x%X went unseen", bits[k]);
        spy.ignored_barriers = 0;
        glMemoryBarrier(GL_ALL_BARRIER_BITS);
        *spy.fault = '\0';
    }
    end_watched(&t, 0);
}
END_TEST

START_TEST(every_allocation_may_fail)
{
    for (int in_gl = 0; in_gl < 2; in_gl++) {
        tour t = start_watched((loft_context_desc){0});
        int failures = 0;
        for (int step = 0; step < TOUR_STEPS; step++) {
            for (int nth = 1;; nth++, failures++) {
                spy.fail_allocation = in_gl ? nth : 0;
                heap.fail = in_gl ? 0 : nth;
                loft_status status = take_step(&t, step);
                if (spy.fail_allocation || heap.fail) {
                    EXPECT(status == LOFT_OK, "step %d: %s", step, loft_context_error(t.context));
                    break;
                }
                EXPECT(status == LOFT_ERROR_MEMORY, "step %d, allocation %d gave %d", step, nth,
                       (int)status);
            }
        }
        heap.fail = spy.fail_allocation = 0;
        soup s = read_soup(t.mesh);
        TRUE(failures > 20 && fabs(soup_area(&s) / (12 * PI * PI) - 0.96) < 0.03);
        end_watched(&t, 3);
    }
    use_context((loft_context_desc){.memory_budget = 1000000});
    loft_patches *patches = new_patches(
        (loft_patches_desc){.count = 1, .order = {1, 1}, .points.floats = (float[]){0, 0, 0}});
    REFUSED(loft_evaluate_grid(patches, &(loft_grid_desc){.segments = {500}},
                               new_mesh(0, LOFT_TRIANGLES)),
            "budget of 1000000");
}
END_TEST

START_TEST(ten_thousand_rounds_stay_flat_and_objects_go_in_any_order)
{
    tour t = start_watched((loft_context_desc){0});
    long bytes = 0;
    int objects = 0;
    take_steps(&t, 0, 1);
    for (int round = 0; round < 10000; round++) {
        take_steps(&t, 1, 2);
        take_steps(&t, 4, 5);
        TRUE(loft_evaluate_grid(t.bezier, &(loft_grid_desc){.segments = {1}}, t.mesh) == LOFT_OK);
        loft_patches_destroy(t.bezier);
        loft_mesh_destroy(t.mesh);
        TRUE(!round || (heap.live == bytes && spy.live_objects == objects));
        bytes = heap.live;
        objects = spy.live_objects;
    }
    take_steps(&t, 1, 7);
    end_watched(&t, 0);
    for (unsigned order = 1; order < 42; order++) {
        t = start_watched((loft_context_desc){0});
        take_steps(&t, 0, 8);
        end_watched(&t, order);
    }
}
END_TEST

START_TEST(rubbish_in_the_hosts_buffers_stays_in_bounds)
{
    static const float odd[] = {NAN, INFINITY, -INFINITY, 0, 1e-42F, 3e38F, -1, 1, 0.5F};
    uint64_t seed = 1;
    tour t = start_watched((loft_context_desc){0});
    take_steps(&t, 0, 5);
    for (int trial = 0; trial < 60; trial++) {
        float words[256];
        for (size_t k = 0; k < COUNT(words); k++)
            words[k] = random_below(&seed, 1 + (uint32_t)trial % 30)
                           ? (float)random_between(&seed, 0, 3)
                           : odd[random_below(&seed, COUNT(odd))];
        GLuint buffer = new_buffer(words, sizeof words);
        loft_patches *patches;
        const loft_adaptive_desc asks[] = {{.tolerance = 1e-3, .angle = 0.1, .capacity = 700},
                                           {.edge_rate_buffer = buffer, .capacity = 700}};
        TRUE(!loft_patches_create(t.context,
                                  &(loft_patches_desc){.count = 4,
                                                       .order = {4, 4},
                                                       .weights = LOFT_WEIGHTS_PREMULTIPLIED,
                                                       .points.buffer = buffer},
                                  &patches));
        TRUE(!loft_evaluate_samples(t.nurbs, &(loft_samples_desc){.count = 80, .buffer = buffer},
                                    t.mesh) &&
             !loft_evaluate_adaptive(patches, &asks[trial % 2], t.mesh));
        TRUE(read_soup(t.mesh).count <= 700);
        loft_view view = {0};
        memcpy(view.matrix, words, sizeof view.matrix);
        loft_evaluate_adaptive(t.faces,
                               &(loft_adaptive_desc){.pixels = 1,
                                                     .viewport = {99, 99},
                                                     .view_count = 1,
                                                     .views = &view,
                                                     .capacity = 3000},
                               t.mesh);
        TRUE(read_soup(t.mesh).count <= 3000);
        loft_patches_destroy(patches);
        glDeleteBuffers(1, &buffer);
    }
    end_watched(&t, 0);
}
END_TEST

START_TEST(after_precompiling_the_first_frame_compiles_nothing)
{
    uint64_t seed = 1;
    const double *points = random_points(&seed, 200);
    const loft_nurbs spans[] = {bezier(3, 3, points), bezier(9, 2, points), bezier(6, 4, points)};
    const loft_face ring = {
        .surface = {LOFT_SURFACE_TORUS, .origin = {3}, .radius = 3, .minor = 1}};
    const loft_mesh_desc with_uv = {.attributes = LOFT_BIT(LOFT_POSITION) | LOFT_BIT(LOFT_UV)};
    const loft_view view = {.matrix = {[0] = 9, [5] = 9, [10] = 0.1F, [15] = 1}};
    const loft_adaptive_desc zoomed = {
        .pixels = 1, .viewport = {99, 99}, .view_count = 1, .views = &view};
    const loft_precompile_desc descs[] = {
        {0}, {&with_uv, {9, 4}, .mixed = true, .nurbs = true, .adaptive = true}, {.faces = true}};
    for (size_t n = 0; n < 2 * COUNT(descs); n++) {
        const size_t k = n / 2;
        loft_precompile_desc desc = descs[k];
        desc.flags = n % 2 ? LOFT_NO_WAIT : 0;
        loft_context_info before, after;
        use_context((loft_context_desc){0});
        OK(loft_precompile(loft, &desc));
        for (bool ready = k == 1; !ready;) /* one does not wait for that */
            OK(loft_precompile_poll(loft, &ready));
        loft_context_get_info(loft, &before);
        if (epoxy_has_gl_extension("GL_KHR_parallel_shader_compile"))
            TRUE(!before.dispatches == (desc.flags == LOFT_NO_WAIT));
        loft_mesh *mesh = new_mesh(k == 1 ? with_uv.attributes : 0, LOFT_PRIMITIVE_DEFAULT);
        for (int close = 0; k && close < 2; close++)
            OK(loft_evaluate_adaptive(k == 1 ? new_nurbs(spans, 3) : new_faces(&ring, 1),
                                      close ? &zoomed : NULL, mesh));
        if (!k)
            OK(loft_evaluate_grid(new_patches((loft_patches_desc){
                                      .count = 9, .order = {4, 4}, .points.doubles = points}),
                                  NULL, mesh));
        loft_context_get_info(loft, &after);
        TRUE(before.programs > 0 && after.programs == before.programs);
        TRUE(read_mesh(mesh).data.index_count > 0);
    }
    REFUSED(loft_precompile(loft, &(loft_precompile_desc){.flags = 2}), "flags");
    REFUSED(loft_precompile_poll(loft, NULL), "NULL");
    REFUSED(loft_precompile(loft, &(loft_precompile_desc){.order = {31, 4000}, .mixed = true}),
            "31");
}
END_TEST

static void ask_for_variants(tour *t, uint64_t *seed)
{
    static const uint32_t orders[] = {1, 3, 4, 8, 7, 16, 11, 30, 22};
    static double points[4 * 1800];
    for (size_t k = 0; k < COUNT(points); k++)
        points[k] = 1;
    uint32_t u = orders[random_below(seed, 9)], second = random_below(seed, 2) ? u : 2,
             attributes = 1 + random_below(seed, 63);
    bool curves = random_below(seed, 4) == 0;
    loft_patches *set;
    loft_mesh *mesh;
    TRUE(!loft_patches_create(t->context,
                              &(loft_patches_desc){2,
                                                   curves,
                                                   {0},
                                                   (uint32_t[]){u, u, second, second},
                                                   (loft_weights)random_below(seed, 2),
                                                   {.doubles = points},
                                                   NULL,
                                                   {0}},
                              &set));
    TRUE(!loft_patches_set_map(
        set, &(loft_map_desc){
                 LOFT_MAP_TEXCOORD, 1 + random_below(seed, 4), {u, u}, .points.doubles = points}));
    loft_patches *sets[] = {set, set, t->nurbs, t->faces}, *chosen = sets[random_below(seed, 4)];
    attributes =
        chosen == set ? (attributes | LOFT_BIT(LOFT_TEXCOORD)) & (curves ? ~2U : ~0U) : attributes;
    TRUE(!loft_mesh_create(t->context,
                           &(loft_mesh_desc){attributes, random_below(seed, 2),
                                             (loft_primitive)random_below(seed, 3),
                                             .stride = random_below(seed, 2) ? 0 : 96},
                           &mesh));
    loft_evaluate_grid(chosen, NULL, mesh);
    loft_evaluate_samples(chosen, &(loft_samples_desc){.count = 1, .samples = &(loft_sample){0}},
                          mesh);
    loft_evaluate_adaptive(chosen, &(loft_adaptive_desc){.capacity = 3000}, mesh);
    uint32_t map = LOFT_GL_MAP2_COLOR_4 + random_below(seed, 9);
    loft_eval_begin_list(t->eval);
    loft_eval_map2d(t->eval, map, 0, 1, 4, (int32_t)u, 0, 1, 120, 2, points);
    (loft_eval_is_enabled(t->eval, map) ? loft_eval_disable : loft_eval_enable)(t->eval, map);
    loft_eval_mesh2(t->eval, LOFT_GL_POINT, 0, 1, 0, 1);
    TRUE(!loft_eval_end_list(t->eval, mesh));
    loft_mesh_destroy(mesh);
    loft_patches_destroy(set);
}

/* Layouts make the variants countless, so this takes a seeded sample that has each constant's
 * values. */
START_TEST(kernel_variants_pass_glslang)
{
    char folder[] = P_tmpdir "/loft-test-XXXXXX", command[400];
    uint64_t seed = 1;
    TRUE(mkdtemp(folder));
    int compiles = 0;
    for (loft_walk walk = LOFT_WALK_ROWS; walk <= LOFT_WALK_COLUMNS; walk++) {
        tour t = start_watched((loft_context_desc){.kernel.walk = walk});
        spy.dump_to = folder;
        spy.runs_nothing = true;
        spy.compiles = compiles; /* they number the files */
        take_steps(&t, 0, 10);
        for (int trial = 0; trial < 60; trial++)
            ask_for_variants(&t, &seed);
        end_watched(&t, 0);
        compiles = spy.compiles;
    }
    snprintf(command, sizeof command,
             "cd %s && '%s' *.comp >said; result=$?; grep ERROR said; rm -r %s; exit $result",
             folder, getenv("LOFT_GLSLANG") ? getenv("LOFT_GLSLANG") : GLSLANG, folder);
    TRUE(spy.compiles > 300 && system(command) == 0); // NOLINT(cert-env33-c)
}
END_TEST

START_TEST(the_forms_of_the_version_agree)
{
    char text[40];
    uint32_t number = loft_version();
    snprintf(text, sizeof text, "%u.%u.%u", number / 10000, number / 100 % 100, number % 100);
    EXPECT(number == LOFT_VERSION_NUMBER && strcmp(text, LOFT_VERSION) == 0, "%s", text);
}
END_TEST

SUITE(calls, the_forms_of_the_version_agree,
      nothing_waits_no_barrier_is_missing_and_a_second_time_allocates_nothing,
      the_spy_notices_each_missing_barrier, every_allocation_may_fail,
      ten_thousand_rounds_stay_flat_and_objects_go_in_any_order,
      rubbish_in_the_hosts_buffers_stays_in_bounds,
      after_precompiling_the_first_frame_compiles_nothing, kernel_variants_pass_glslang)
