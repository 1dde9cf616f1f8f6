/* How the kernels that are meant for GPUs share out their work. */
#include "gpu/spy.h"
#include "gpu/tour.h"

static const loft_context_desc as_on_a_gpu = {.kernel.walk = LOFT_WALK_COLUMNS};

/* Makes kernels store their group and lane in place of each position and primitive. */
static const spy_edit signatures[] = {
    {"void store_vertex(uint slot, Vertex v, uint mask)\n{",
     "v.value.xy = vec2(group_number(), gl_LocalInvocationID.x);"},
    {"void put(uint primitive, uvec3 corners)\n{",
     "corners.xy = uvec2(group_number(), gl_LocalInvocationID.x);"},
    {NULL, NULL}};

typedef struct writer {
    uint32_t group, lane;
} writer;

static writer writer_of(const readout *r, bool vertex, size_t k)
{
    if (!vertex) {
        const uint32_t *indices = r->data.indices + k * (size_t)r->info.primitive;
        return (writer){indices[0], indices[1]};
    }
    const float *position = field(r, k, LOFT_POSITION);
    return (writer){(uint32_t)position[0], (uint32_t)position[1]};
}

/* The share of vertices, or primitives, that follow one from the lane before. */
static double coalesced_share(loft_mesh *mesh, bool vertices)
{
    readout r = read_mesh(mesh);
    size_t count = vertices ? r.data.vertex_count : r.data.index_count / r.info.primitive;
    size_t following = 0;
    TRUE(count > 200);
    for (size_t k = 1; k < count; k++) {
        writer before = writer_of(&r, vertices, k - 1), here = writer_of(&r, vertices, k);
        following += here.group == before.group && here.lane == before.lane + 1;
    }
    return (double)following / (double)count;
}

/* In groups of 32 or more, only one in 32 can follow another group's or turn's last. */
static void expect_coalesced(loft_mesh *mesh, bool indices_too, bool wanted)
{
    TRUE((coalesced_share(mesh, true) > 0.95) == wanted);
    TRUE(!indices_too || (coalesced_share(mesh, false) > 0.95) == wanted);
}

START_TEST(neighbouring_invocations_write_neighbouring_addresses)
{
    static loft_sample samples[1000];
    const loft_adaptive_desc fine = {.tolerance = 1e-3, .grow = true};
    use_plain_program();
    spy_start();
    spy.edits = signatures;
    tour t = new_tour(as_on_a_gpu);
    take_steps(&t, 0, 7);
    loft_mesh *lines;
    TRUE(!loft_mesh_create(t.context, &(loft_mesh_desc){.primitive = LOFT_LINES}, &lines));

    TRUE(!loft_evaluate_grid(t.nurbs, &(loft_grid_desc){.segments = {32}}, t.mesh));
    expect_coalesced(t.mesh, false, true);
    loft_patches *sets[] = {t.nurbs, t.faces};
    for (size_t k = 0; k < COUNT(sets); k++) {
        TRUE(!loft_evaluate_adaptive(sets[k], &fine, t.mesh));
        expect_coalesced(t.mesh, true, true);
    }
    TRUE(!loft_evaluate_adaptive(t.nurbs, &fine, lines));
    expect_coalesced(lines, true, true);

    /* A group takes 16 samples. */
    TRUE(!loft_evaluate_samples(
        t.nurbs, &(loft_samples_desc){.count = COUNT(samples), .samples = samples}, t.mesh));
    TRUE(coalesced_share(t.mesh, true) > 0.93);
    loft_mesh_destroy(lines);
    end_tour(&t, 0);

    /* A CPU's own mapping shows that the measure can tell. */
    t = new_tour((loft_context_desc){0});
    take_steps(&t, 0, 5);
    loft_context_info info;
    loft_context_get_info(t.context, &info);
    TRUE(!loft_evaluate_adaptive(t.nurbs, &fine, t.mesh));
    expect_coalesced(t.mesh, true, !info.software);
    end_tour(&t, 0);
    spy_stop();
}
END_TEST

static loft_patches *new_highest_order(loft_context *context, uint32_t count)
{
    static const float points[3 * LOFT_MAX_ORDER * LOFT_MAX_ORDER + 100];
    loft_patches *patches;
    const loft_patches_desc desc = {.count = count,
                                    .order = {LOFT_MAX_ORDER, LOFT_MAX_ORDER},
                                    .points = {.floats = points, .patch_stride = 1}};
    TRUE(!loft_patches_create(context, &desc, &patches));
    return patches;
}

/* A group contracts 16 lines, so the number of groups tells how many contractions there are. */
START_TEST(one_patch_alone_is_contracted_once_a_row)
{
    spy_start();
    spy.runs_nothing = true;
    tour t = new_tour(as_on_a_gpu);
    take_steps(&t, 0, 5);
    loft_patches *patch = new_highest_order(t.context, 1);
    for (int again = 0; again < 2; again++) { /* the first time makes the indices too */
        spy.groups = 0;
        TRUE(!loft_evaluate_grid(patch, &(loft_grid_desc){.segments = {63}}, t.mesh));
    }
    TRUE(spy.groups == 64 / 16);
    loft_patches_destroy(patch);
    end_tour(&t, 0);
    spy_stop();
}
END_TEST

START_TEST(costly_work_is_cut_into_many_submissions)
{
    /* The model of docs/gpus.md gives each submission this many vertices at order 30. */
    enum { AFFORDABLE = (1 << 28) / (6 * 900 + 16), VERTICES = 64 * 64 * 100 };
    static loft_sample samples[VERTICES];
    spy_start();
    spy.runs_nothing = true;
    tour t = new_tour(as_on_a_gpu);
    take_steps(&t, 0, 5);
    loft_patches *patches = new_highest_order(t.context, 100);
    TRUE(!loft_evaluate_adaptive(patches, NULL, t.mesh)); /* which surveys them, once */
    for (int kind = 0; kind < 3; kind++) {
        spy.flushes = 0;
        if (kind == 0)
            TRUE(!loft_evaluate_grid(patches, &(loft_grid_desc){.segments = {63}}, t.mesh));
        else if (kind == 1)
            TRUE(!loft_evaluate_samples(
                patches, &(loft_samples_desc){.count = VERTICES, .samples = samples}, t.mesh));
        else
            TRUE(!loft_evaluate_adaptive(patches, &(loft_adaptive_desc){.capacity = VERTICES},
                                         t.mesh));
        EXPECT(spy.flushes >= VERTICES / AFFORDABLE && spy.flushes <= VERTICES / AFFORDABLE + 2,
               "kind %d: %d flushes", kind, spy.flushes);
    }
    loft_patches_destroy(patches);
    end_tour(&t, 0);
    spy_stop();
}
END_TEST

static const loft_grid_desc large_grid = {.segments = {256}}; /* a kernel writes its indices */

START_TEST(a_refused_kernel_is_named_with_the_drivers_log)
{
    spy_start();
    spy.edits = (spy_edit[]){{"void main()\n{", "no_such_function();"}, {NULL, NULL}};
    tour t = new_tour((loft_context_desc){0});
    take_steps(&t, 0, 5);
    TRUE(loft_evaluate_grid(t.bezier, &large_grid, t.mesh) == LOFT_ERROR_SHADER);
    const char *message = loft_context_error(t.context);
    EXPECT(strstr(message, "grid_indices.comp") && strstr(message, "no_such_function"), "%s",
           message);
    gl_errors = 0; /* a debug context reports the compiler's log as one */
    spy.edits = NULL;
    TRUE(loft_evaluate_grid(t.bezier, &large_grid, t.mesh) == LOFT_OK);
    end_tour(&t, 0);
    spy_stop();
}
END_TEST

START_TEST(a_kernel_whose_buffer_is_not_listed_is_refused)
{
    spy_start();
    spy.edits =
        (spy_edit[]){{"Pair index_pairs[]; };", "TABLE(SLOT_SURVEYS, surveys);"}, {NULL, NULL}};
    tour t = new_tour((loft_context_desc){0});
    take_steps(&t, 0, 5);
    TRUE(loft_evaluate_grid(t.bezier, &large_grid, t.mesh) == LOFT_ERROR_SHADER);
    const char *message = loft_context_error(t.context);
    EXPECT(strstr(message, "grid_indices.comp, whose dispatch lists INDICES:"), "%s", message);
    gl_errors = 0;
    end_tour(&t, 0);
    spy_stop();
}
END_TEST

SUITE(mapping, neighbouring_invocations_write_neighbouring_addresses,
      one_patch_alone_is_contracted_once_a_row, costly_work_is_cut_into_many_submissions,
      a_refused_kernel_is_named_with_the_drivers_log,
      a_kernel_whose_buffer_is_not_listed_is_refused)
