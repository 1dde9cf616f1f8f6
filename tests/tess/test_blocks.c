/* Sets and instances that are larger than a storage block. */
#include "sight.h"
#include "tess/assemblies.h"

enum { MIB = 1 << 20, LEAST_BLOCK = 65536 };

static const uint32_t with_surface = LOFT_BIT(LOFT_POSITION) | LOFT_BIT(LOFT_SURFACE);

static readout evaluated(loft_patches *set, loft_adaptive_desc desc, uint32_t attributes,
                         loft_primitive primitive)
{
    loft_mesh *mesh = new_mesh(attributes, primitive);
    OK(loft_evaluate_adaptive(set, &desc, mesh));
    return read_mesh(mesh);
}

static void expect_same(const readout *a, const readout *b, size_t count)
{
    for (size_t k = 0; k < count; k++) {
        EXPECT(same_mesh(&a[k], &b[k]), "mesh %zu differs", k);
        EXPECT(same_bytes(a[k].data.surfaces, b[k].data.surfaces,
                          a[k].data.surface_count * sizeof(loft_command)),
               "the commands of mesh %zu differ", k);
    }
}

/* The commands of the surfaces follow each other, and each draws only its own surface. */
static void expect_commands_in_order(const readout *r)
{
    uint32_t next = 0;
    for (uint32_t s = 0; s < r->data.surface_count; s++) {
        const loft_command *command = &r->data.surfaces[s];
        TRUE(command->first_index == next && command->instance_count == 1);
        for (uint32_t i = 0; i < command->index_count; i++)
            TRUE(same_bytes(field(r, r->data.indices[next++], LOFT_SURFACE), &s, sizeof s));
    }
    TRUE(next == r->data.index_count);
}

static void expect_closed(loft_patches *set, double tolerance, double volume, double slack)
{
    soup made = tessellate(set, (loft_adaptive_desc){.tolerance = tolerance, .grow = true});
    TRUE(soup_open_edges(&made) == 0);
    NEAR(soup_volume(&made), volume, slack * volume);
}

enum { RING_SPANS = 200, TUBE_SPANS = 100 };

/* One closed, dimpled torus of 20,000 bicubic spans. */
static loft_patches *ring_of_patches(void)
{
    double(*points)[3] = scratch((size_t)RING_SPANS * TUBE_SPANS, sizeof *points);
    for (int k = 0; k < RING_SPANS * TUBE_SPANS; k++) {
        int row = k / RING_SPANS;
        double u = 2 * PI * (k % RING_SPANS) / RING_SPANS, v = 2 * PI * row / TUBE_SPANS;
        double tube = 1 + 0.02 * sin(20 * u) * sin(10 * v), radius = 3 + tube * cos(v);
        memcpy(points[k], (double[]){radius * cos(u), radius * sin(u), tube * sin(v)},
               sizeof *points);
    }
    const loft_nurbs ring = {.order = {4, 4},
                             .count = {RING_SPANS, TUBE_SPANS},
                             .periodic = {true, true},
                             .points = points[0]};
    return new_nurbs(&ring, 1);
}

START_TEST(twenty_thousand_patches_give_the_same_mesh_in_small_blocks)
{
    const loft_view close = view_towards(vec_of(4, 0, 0), vec_of(0.02, 0.01, 0), 10, false);
    uint32_t *rates = scratch((size_t)4 * RING_SPANS * TUBE_SPANS, sizeof *rates);
    for (uint32_t k = 0; k < 4 * RING_SPANS * TUBE_SPANS; k++)
        rates[k] = 1 + k % 7 / 3;
    const loft_adaptive_desc requests[] = {
        {.tolerance = 4e-4, .grow = true},
        {.tolerance = 1e-5, .capacity = 100000}, /* coarsened */
        {.pixels = 0.01F, .viewport = {900, 900}, .view_count = 1, .views = &close},
        {.edge_rates = rates, .grow = true}};
    readout r[2][COUNT(requests)];
    loft_patches *ring = NULL;
    for (int small = 0; small < 2; small++) {
        if (small)
            use_context((loft_context_desc){.max_block_bytes = (size_t)2 * MIB});
        ring = ring_of_patches();
        for (size_t k = 0; k < COUNT(requests); k++)
            r[small][k] = evaluated(ring, requests[k], with_surface, LOFT_TRIANGLES);
    }
    expect_same(r[0], r[1], COUNT(requests));
    expect_commands_in_order(&r[1][0]);
    expect_closed(ring, 4e-4, 2 * PI * PI * 3, 0.005);
}
END_TEST

START_TEST(patches_of_mixed_orders_with_a_map_and_edits_span_blocks)
{
    enum { PATCHES = 700, MOST = 12 };
    uint64_t seed = 3;
    uint32_t(*orders)[2] = scratch(PATCHES, sizeof *orders);
    for (uint32_t p = 0; p < PATCHES; p++)
        orders[p][0] = orders[p][1] = p % 50 ? 2 + p % 3 : MOST;
    const double *points = random_points(&seed, (size_t)PATCHES * MOST * MOST);
    readout r[2][2];
    for (int small = 0; small < 2; small++) {
        if (small)
            use_context((loft_context_desc){.max_block_bytes = LEAST_BLOCK, .max_groups = 5});
        loft_patches *set = new_patches(
            (loft_patches_desc){.count = PATCHES, .orders = orders[0], .points.doubles = points});
        const loft_adaptive_desc request = {.tolerance = 0.2, .grow = true};
        r[small][0] = evaluated(set, request, with_surface, LOFT_TRIANGLES);
        OK(loft_patches_set_map(
            set, &(loft_map_desc){LOFT_MAP_INDEX, .order = {9, 9}, .points.doubles = points}));
        OK(loft_patches_update(set, 200, 300, &(loft_points){.doubles = points + 3}));
        r[small][1] = evaluated(set, request, with_surface | LOFT_BIT(LOFT_INDEX), LOFT_TRIANGLES);
    }
    expect_same(r[0], r[1], 2);
    expect_commands_in_order(&r[1][1]);
}
END_TEST

static readout samples_on_each_face(loft_patches *set, uint32_t faces)
{
    loft_sample *samples = scratch(faces, sizeof *samples);
    for (uint32_t f = 0; f < faces; f++)
        samples[f] = (loft_sample){f, 0.5F, 0.25F};
    loft_mesh *mesh = new_mesh(with_surface, LOFT_POINTS);
    OK(loft_evaluate_samples(set, &(loft_samples_desc){.count = faces, .samples = samples}, mesh));
    return read_mesh(mesh);
}

/* The first solid is several blocks, and each of its two flat faces is more than one. */
START_TEST(one_solid_and_one_face_span_blocks_without_a_crack)
{
    const plate_desc list[] = {{900, {0, 0, 0}}, {3, {0, 0, 5}}, {40, {0, 0, 10}}};
    plates made = make_plates(list, COUNT(list));
    loft_prepared *prepared = prepare_plates(list, COUNT(list));
    const loft_view close = view_towards(vec_of(0.8, 0.5, 1), vec_of(0.01, 0, 0.02), 50, false);
    const loft_adaptive_desc fine = {.tolerance = 0.003, .grow = true};
    const loft_adaptive_desc zoomed = {
        .pixels = 0.02F, .viewport = {900, 900}, .view_count = 1, .views = &close};
    const uint32_t with_edge = with_surface | LOFT_BIT(LOFT_EDGE);
    readout r[2][5];
    for (int small = 0; small < 2; small++) {
        if (small)
            use_context((loft_context_desc){.max_block_bytes = (size_t)2 * MIB});
        loft_context_info before, after;
        loft_patches *set;
        loft_context_get_info(loft, &before);
        OK(loft_patches_create_prepared(loft, prepared, &set));
        loft_context_get_info(loft, &after);
        TRUE(after.memory_bytes - before.memory_bytes > (size_t)5 * MIB);
        r[small][0] = evaluated(set, fine, with_surface, LOFT_TRIANGLES);
        r[small][1] = evaluated(set, fine, with_edge, LOFT_LINES);
        r[small][2] = evaluated(set, fine, with_surface, LOFT_LINES);
        r[small][3] = evaluated(set, zoomed, with_surface, LOFT_TRIANGLES);
        r[small][4] = samples_on_each_face(set, made.desc.count);
        if (small)
            expect_closed(set, 0.003, made.volume, 0.005);
        loft_patches_destroy(set);
    }
    expect_same(r[0], r[1], COUNT(r[0]));
    for (int k = 0; k < 3; k++)
        expect_commands_in_order(&r[1][k]);

    /* Each edge is drawn once. */
    double length = 0, wanted = 0;
    for (const uint32_t *i = r[1][1].data.indices;
         i < r[1][1].data.indices + r[1][1].data.index_count; i += 2)
        length += vec_distance(vec_floats(field(&r[1][1], i[0], LOFT_POSITION)),
                               vec_floats(field(&r[1][1], i[1], LOFT_POSITION)));
    for (uint32_t f = 0; f < made.desc.count; f++)
        wanted += 4 * PI * made.faces[f].surface.radius;
    NEAR(length, wanted, 0.004 * wanted);
    loft_prepared_destroy(prepared);
    free_plates(&made);
}
END_TEST

static int compare_records(const void *a, const void *b)
{
    return memcmp(a, b, sizeof(float[20]));
}

/* The commands of the parts, and then the visible instances. Their order within a command depends
 * on timing, so they are sorted. */
static const void *read_instances(const readout *r, uint32_t instances, size_t *bytes)
{
    size_t command_bytes = 2 * sizeof(loft_command) * r->info.parts;
    *bytes = command_bytes + instances * sizeof(float[20]);
    char *all = scratch(*bytes, 1);
    const loft_command *commands = (const loft_command *)all;
    glBindBuffer(GL_COPY_READ_BUFFER, r->info.part_command_buffer);
    glGetBufferSubData(GL_COPY_READ_BUFFER, 0, (GLsizeiptr)command_bytes, all);
    glBindBuffer(GL_COPY_READ_BUFFER, r->info.instance_buffer);
    for (const loft_command *c = commands; c < commands + 2 * (size_t)r->info.parts; c++) {
        size_t start = c->base_instance * sizeof(float[20]);
        glGetBufferSubData(GL_COPY_READ_BUFFER, (GLintptr)start,
                           (GLsizeiptr)(c->instance_count * sizeof(float[20])),
                           all + command_bytes + start);
        qsort(all + command_bytes + start, c->instance_count, sizeof(float[20]), compare_records);
    }
    return all;
}

START_TEST(instances_span_blocks)
{
    enum { INSTANCES = 3000, PARTS = 3 };
    const plate_desc list[PARTS] = {{0, {0, 0, 0}}, {12, {0, 0, 0}}, {4, {0, 0, 0}}};
    const uint32_t starts[PARTS + 1] = {0, 3, 18, 25};
    uint64_t seed = 8;
    loft_placement *placements = scratch(INSTANCES, sizeof *placements);
    for (uint32_t i = 0; i < INSTANCES; i++) { /* the eye is close to each thousandth */
        double depth = i % 1000 == 999 ? 0.3 : random_between(&seed, -100, 900);
        placements[i] = moved_to(starts[i % PARTS], starts[i % PARTS + 1] - starts[i % PARTS],
                                 vec_of(random_between(&seed, -1, 1) * depth, 0.5, depth));
        placements[i].matrix[0] = i % 5 ? 1 : -1;
    }
    readout r[2];
    const void *listed[2];
    size_t bytes[2];
    uint64_t drawn[2];
    for (int small = 0; small < 2; small++) {
        if (small)
            use_context(
                (loft_context_desc){.max_block_bytes = (size_t)2 * LEAST_BLOCK, .max_groups = 9});
        loft_patches *set = create_plates(list, PARTS);
        loft_adaptive_desc request = seen_ahead(create_instances(set, placements, INSTANCES));
        request.flags = LOFT_LEVELS;
        request.grow = true;
        loft_mesh *mesh = new_mesh(with_surface, LOFT_TRIANGLES);
        OK(loft_evaluate_adaptive(set, &request, mesh));
        r[small] = read_mesh(mesh);
        listed[small] = read_instances(&r[small], INSTANCES, &bytes[small]);
        drawn[small] = latest_report(mesh).drawn_primitives;
        loft_instances_destroy(request.instances);
        loft_patches_destroy(set);
    }
    expect_same(&r[0], &r[1], 1);
    TRUE(r[1].info.parts == 6 * PARTS && drawn[0] == drawn[1] &&
         drawn[0] > 10 * (uint64_t)INSTANCES);
    TRUE(bytes[0] == bytes[1] && same_bytes(listed[0], listed[1], bytes[0]));
}
END_TEST

START_TEST(what_cannot_span_blocks_is_refused_before_it_takes_memory)
{
    use_context((loft_context_desc){.max_block_bytes = LEAST_BLOCK});
    uint64_t seed = 1;
    loft_patches *many = new_patches((loft_patches_desc){
        .count = 3000, .order = {2, 2}, .points.doubles = random_points(&seed, 12000)});
    loft_mesh *mesh = new_mesh(0, LOFT_TRIANGLES);
    loft_prepared *perforated = prepare_plates(&(plate_desc){.holes = 100}, 1);
    loft_context_info before, after;
    loft_patches *set;
    loft_context_get_info(loft, &before);
    REFUSED(loft_evaluate_adaptive(many, NULL, mesh), "divide the model into several sets");
    REFUSED(loft_patches_create_prepared(loft, perforated, &set),
            "cut that face into smaller ones");
    loft_context_get_info(loft, &after);
    TRUE(after.memory_bytes == before.memory_bytes);
    TRUE(after.peak_memory_bytes < before.peak_memory_bytes + 4096);
    loft_prepared_destroy(perforated);
}
END_TEST

SUITE(blocks, twenty_thousand_patches_give_the_same_mesh_in_small_blocks,
      patches_of_mixed_orders_with_a_map_and_edits_span_blocks,
      one_solid_and_one_face_span_blocks_without_a_crack, instances_span_blocks,
      what_cannot_span_blocks_is_refused_before_it_takes_memory)
