/* Parts and instances that come and go, their boxes, and what is left out of a view. */
#include "tess/assemblies.h"

enum { PLACES = 24, MOST_HOLES = 9 };
#define PLACE_WIDTH 10.0

static const uint32_t with_surface = LOFT_BIT(LOFT_POSITION) | LOFT_BIT(LOFT_SURFACE);

/* A row of places, each with a plate or with none. */
typedef struct shelf {
    loft_patches *set;
    uint32_t holes[PLACES];
    loft_part parts[PLACES];
} shelf;

static plate_desc plate_for(uint32_t place, uint32_t holes)
{
    return (plate_desc){holes, {PLACE_WIDTH * place, 0, 0}};
}

static shelf full_shelf(void)
{
    shelf s = {0};
    plate_desc list[PLACES];
    for (uint32_t k = 0, face = 0, edge = 0; k < PLACES; k++) {
        s.holes[k] = k % MOST_HOLES;
        list[k] = plate_for(k, s.holes[k]);
        s.parts[k] = (loft_part){face, s.holes[k] + 3, edge, 2 * s.holes[k] + 2, {0}};
        face += s.parts[k].count;
        edge += s.parts[k].edge_count;
    }
    s.set = create_plates(list, PLACES);
    return s;
}

/* Adds, replaces or removes a plate, and gives its place. */
static uint32_t edit_at_random(shelf *s, uint64_t *seed, uint32_t removals_in_four)
{
    uint32_t place = random_below(seed, PLACES);
    loft_part *part = &s->parts[place];
    if (part->count && random_below(seed, 4) < removals_in_four) {
        OK(loft_patches_remove_part(s->set, part->first, part->count));
        part->count = 0;
        return place;
    }
    s->holes[place] = random_below(seed, MOST_HOLES);
    plate_desc plate = plate_for(place, s->holes[place]);
    loft_prepared *prepared = prepare_plates(&plate, 1);
    OK(part->count ? loft_patches_replace_part(s->set, part->first, part->count, prepared, part)
                   : loft_patches_add_part(s->set, prepared, part));
    loft_prepared_destroy(prepared);
    TRUE(part->count == plate.holes + 3 && part->edge_count == 2 * plate.holes + 2);
    return place;
}

static double volume_of(uint32_t holes)
{
    return PI * (pow(plate_radius(holes), 2) - 0.09 * holes);
}

static uint32_t place_of(const float *position)
{
    return (uint32_t)lround(position[0] / PLACE_WIDTH);
}

/* Each plate is there, closed, and has the numbers that it was given. */
static void expect_shelf(const shelf *s, loft_mesh *triangles, loft_mesh *lines)
{
    const loft_adaptive_desc request = {.tolerance = 0.01, .flags = LOFT_FIT};
    double volume = 0;
    for (uint32_t k = 0; k < PLACES; k++)
        volume += s->parts[k].count ? volume_of(s->holes[k]) : 0;
    TRUE(fits(s->set, &request, triangles) || fits(s->set, &request, triangles));
    soup made = read_soup(triangles);
    TRUE(soup_open_edges(&made) == 0);
    NEAR(soup_volume(&made), volume, 0.01 * volume);
    readout r = read_mesh(triangles);
    size_t indices = 0;
    for (uint32_t face = 0; face < r.data.surface_count; face++) {
        const loft_command *c = &r.data.surfaces[face];
        TRUE(!c->index_count == (loft_patches_face_error(s->set, face) != NULL));
        indices += c->index_count;
        for (const uint32_t *i = r.data.indices + c->first_index;
             i < r.data.indices + c->first_index + c->index_count; i++) {
            const loft_part *part = &s->parts[place_of(field(&r, *i, LOFT_POSITION))];
            TRUE(same_bytes(field(&r, *i, LOFT_SURFACE), &face, sizeof face));
            TRUE(face - part->first < part->count);
        }
    }
    TRUE(indices == r.data.index_count);

    OK(loft_evaluate_adaptive(s->set, &(loft_adaptive_desc){.tolerance = 0.1}, lines));
    r = read_mesh(lines);
    for (uint32_t v = 0; v < r.data.vertex_count; v++) {
        const loft_part *part = &s->parts[place_of(field(&r, v, LOFT_POSITION))];
        uint32_t edge;
        loft_edge_source source;
        memcpy(&edge, field(&r, v, LOFT_EDGE), sizeof edge);
        TRUE(edge - part->first_edge < part->edge_count);
        TRUE(loft_patches_find_edge(s->set, edge, &source) &&
             source.face - part->first < part->count);
    }
}

START_TEST(parts_come_and_go_and_the_others_keep_their_numbers)
{
    const trials all = choose_trials(2);
    for (uint64_t trial = all.first; trial < all.end; trial++) {
        uint64_t seed = trial + 1;
        if (trial % 2)
            use_context((loft_context_desc){.max_block_bytes = 131072});
        shelf s = full_shelf();
        loft_mesh *triangles = new_mesh(with_surface | LOFT_BIT(LOFT_NORMAL), LOFT_TRIANGLES);
        loft_mesh *lines = new_mesh(LOFT_BIT(LOFT_POSITION) | LOFT_BIT(LOFT_EDGE), LOFT_LINES);
        for (uint32_t edit = 0; edit < 90; edit++) {
            edit_at_random(&s, &seed, edit / 30 == 1 ? 4 : 1);
            if (random_below(&seed, 4) == 0)
                expect_shelf(&s, triangles, lines);
        }
        for (loft_part *part = s.parts; part < s.parts + PLACES; part++) {
            OK(loft_patches_remove_part(s.set, part->count ? part->first : 0, part->count));
            part->count = 0;
        }
        expect_shelf(&s, triangles, lines);
        edit_at_random(&s, &seed, 0);
        expect_shelf(&s, triangles, lines);
        loft_patches_destroy(s.set);
    }
}
END_TEST

START_TEST(samples_and_views_find_the_faces_of_a_changed_set)
{
    uint64_t seed = 2;
    shelf s = full_shelf();
    loft_mesh *mesh = new_mesh(with_surface, LOFT_PRIMITIVE_DEFAULT);
    for (int edit = 0; edit < 30; edit++) {
        uint32_t place = edit_at_random(&s, &seed, 0);
        const loft_part *part = &s.parts[place];
        const loft_sample on_rim = {part->first + 2, 0, 0.5F};
        OK(loft_evaluate_samples(s.set, &(loft_samples_desc){.count = 1, .samples = &on_rim},
                                 mesh));
        readout r = read_mesh(mesh);
        NEAR(field(&r, 0, LOFT_POSITION)[0], PLACE_WIDTH * place + plate_radius(s.holes[place]),
             1e-4);

        const loft_view of_part = {
            {[0] = 1e-3F, [5] = 1e-3F, [10] = 1e-3F, [15] = 1}, part->first, part->count};
        const loft_adaptive_desc request = {
            .pixels = 1, .viewport = {2e5F, 2e5F}, .view_count = 1, .views = &of_part};
        OK(loft_evaluate_adaptive(s.set, &request, mesh));
        soup made = read_soup(mesh);
        NEAR(soup_volume(&made), volume_of(s.holes[place]), 0.02 * volume_of(s.holes[place]));
    }
    loft_patches_destroy(s.set);
}
END_TEST

START_TEST(a_part_may_have_another_origin_than_its_set)
{
    const plate_desc near = {1, {0, 0, 0}}, far = {4, {300, -200, 100}};
    loft_patches *set = create_plates(&near, 1);
    plates made = make_plates(&far, 1);
    made.desc.origin = (double[]){301.5, -200.25, 99};
    loft_prepared *prepared;
    loft_part part;
    TRUE(loft_prepare_faces(&made.desc, NULL, &prepared, NULL) == LOFT_OK);
    OK(loft_patches_replace_part(set, 0, 4, prepared, &part));
    TRUE(part.first == 0);
    soup moved = tessellate(set, (loft_adaptive_desc){.tolerance = 0.01, .grow = true});
    TRUE(soup_open_edges(&moved) == 0);
    TRUE(soup_error(&moved, surface_jet, made.faces, sizeof *made.faces, 1000) < 0.01);
    NEAR(soup_volume(&moved), made.volume, 0.01 * made.volume);
    loft_prepared_destroy(prepared);
    loft_patches_destroy(set);
    free_plates(&made);
}
END_TEST

static size_t memory_in_use(void)
{
    loft_context_info info;
    loft_context_get_info(loft, &info);
    return info.memory_bytes;
}

START_TEST(ten_thousand_edits_use_the_same_memory_again)
{
    enum { PARTS = 300, KINDS = 12, EDITS = 10000 };
    use_context((loft_context_desc){0});
    const size_t base = memory_in_use();
    loft_prepared *kinds[KINDS];
    for (uint32_t k = 0; k < KINDS; k++)
        kinds[k] = prepare_plates(&(plate_desc){.holes = k}, 1);
    plate_desc list[PARTS] = {0};
    loft_part parts[PARTS];
    for (uint32_t k = 0; k < PARTS; k++)
        parts[k] = (loft_part){.first = 3 * k, .count = 3};
    loft_patches *set = create_plates(list, PARTS);

    /* The parts grow for most of the time, and then shrink. */
    uint64_t seed = 4;
    loft_mesh *mesh;
    const loft_adaptive_desc coarse = {.tolerance = 1, .flags = LOFT_FIT};
    OK(loft_mesh_create(loft, NULL, &mesh));
    for (uint32_t edit = 1; edit <= EDITS; edit++) {
        uint32_t k = random_below(&seed, PARTS);
        list[k].holes = random_below(&seed, edit < EDITS * 3 / 4 ? KINDS : KINDS / 3);
        OK(loft_patches_replace_part(set, parts[k].first, parts[k].count, kinds[list[k].holes],
                                     &parts[k]));
        if (edit % 1000 == 0)
            fits(set, &coarse, mesh);
    }
    loft_mesh_destroy(mesh);
    const size_t edited = memory_in_use() - base;
    loft_patches_destroy(set);

    set = create_plates(list, PARTS);
    OK(loft_mesh_create(loft, NULL, &mesh));
    fits(set, &coarse, mesh);
    loft_mesh_destroy(mesh);
    const size_t fresh = memory_in_use() - base;
    EXPECT((double)edited < 1.5 * (double)fresh, "%zu bytes against %zu", edited, fresh);
    loft_patches_destroy(set);
    for (uint32_t k = 0; k < KINDS; k++)
        loft_prepared_destroy(kinds[k]);
}
END_TEST

/* ---- Instances ---- */

/* Each instance draws what its part's faces have, and no other does. */
static void expect_drawn(const shelf *s, loft_instances *instances, const int *places, size_t count,
                         loft_mesh *mesh)
{
    const loft_adaptive_desc request = {.tolerance = 0.05, .instances = instances};
    TRUE(fits(s->set, &request, mesh));
    readout r = read_mesh(mesh);
    uint64_t wanted = 0;
    for (size_t i = 0; i < count; i++) {
        const loft_part part = places[i] < 0 ? (loft_part){0} : s->parts[places[i]];
        for (uint32_t face = part.first; face < part.first + part.count; face++) {
            TRUE(r.data.surfaces[face].index_count > 0);
            wanted += r.data.surfaces[face].index_count / 3;
        }
    }
    TRUE(latest_report(mesh).drawn_primitives == wanted);
}

START_TEST(instances_come_and_go_and_follow_their_parts)
{
    enum { MOST = 60 };
    uint64_t seed = 6;
    shelf s = full_shelf();
    int places[MOST]; /* of each instance's part, or -1 */
    memset(places, -1, sizeof places);
    places[0] = 0;
    loft_placement first = moved_to(0, s.parts[0].count, vec_of(0, 0, 0));
    loft_instances *instances = create_instances(s.set, &first, 1);
    loft_mesh *mesh = new_mesh(with_surface, LOFT_TRIANGLES);
    for (uint32_t edit = 0; edit < 300; edit++) {
        if (edit % 3 == 0) {
            uint32_t place = edit_at_random(&s, &seed, 1);
            for (int i = 0; i < MOST && !s.parts[place].count; i++)
                places[i] = places[i] == (int)place ? -1 : places[i];
        } else {
            loft_placement list[3];
            uint32_t from = random_below(&seed, MOST - 2), count = 1 + random_below(&seed, 3);
            for (uint32_t k = 0; k < count; k++) {
                uint32_t place = random_below(&seed, PLACES);
                bool stays = s.parts[place].count && random_below(&seed, 4);
                list[k] = moved_to(s.parts[place].first, stays ? s.parts[place].count : 0,
                                   vec_of(0, from + k, 0));
                places[from + k] = stays ? (int)place : -1;
            }
            OK(loft_instances_place(instances, from, count, list));
        }
        if (random_below(&seed, 8) == 0)
            expect_drawn(&s, instances, places, MOST, mesh);
    }
    loft_patches_destroy(s.set);
    REFUSED(loft_instances_place(instances, 0, 1, &first), "destroyed");
    loft_instances_destroy(instances);
}
END_TEST

START_TEST(a_bad_edit_changes_nothing)
{
    shelf s = full_shelf();
    loft_prepared *prepared = prepare_plates(&(plate_desc){.holes = 1}, 1);
    const loft_part *parts = s.parts;
    loft_placement pair = moved_to(0, parts[0].count + parts[1].count, vec_of(0, 0, 0));
    loft_instances *instances = create_instances(s.set, &pair, 1);
    OK(loft_patches_remove_part(s.set, parts[3].first, parts[3].count));
    OK(loft_patches_replace_part(s.set, parts[10].first, parts[10].count, prepared, NULL));
    const loft_adaptive_desc request = {.tolerance = 0.05, .grow = true, .instances = instances};
    loft_mesh *meshes[2] = {new_mesh(0, LOFT_TRIANGLES), new_mesh(0, LOFT_TRIANGLES)};
    OK(loft_evaluate_adaptive(s.set, &request, meshes[0]));

    REFUSED(loft_patches_remove_part(s.set, parts[2].first + 1, 2), "faces 7 to 11 are joined");
    REFUSED(loft_patches_remove_part(s.set, parts[2].first, parts[2].count + 1), "no face 12");
    REFUSED(loft_patches_remove_part(s.set, 1, UINT32_MAX), "pass the set's");
    REFUSED(loft_patches_replace_part(s.set, 0, parts[0].count, prepared, NULL), "an instance has");
    REFUSED(loft_patches_replace_part(s.set, 0, 0, prepared, NULL), "no faces");
    REFUSED(loft_patches_add_part(s.set, NULL, NULL), "NULL");
    loft_patches *sheet = new_patches(
        (loft_patches_desc){.count = 1, .order = {2, 2}, .points.floats = (float[12]){0}});
    REFUSED(loft_patches_add_part(sheet, prepared, NULL), "only a set of faces");

    const loft_placement bad[] = {moved_to(0, parts[0].count, vec_of(0, 0, 0)),
                                  moved_to(parts[3].first, 1, vec_of(0, 0, 0)),
                                  moved_to(parts[9].first, parts[9].count + 1, vec_of(0, 0, 0)),
                                  moved_to(parts[4].first, 1, vec_of(NAN, 0, 0))};
    const char *const words[] = {"in common", "was removed", "not added together", "matrix"};
    for (size_t k = 0; k < COUNT(bad); k++)
        REFUSED(loft_instances_place(instances, 1, 1, &bad[k]), words[k]);
    REFUSED(loft_instances_place(instances, UINT32_MAX, 1, &pair), "limit");
    REFUSED(loft_evaluate_adaptive(s.set, &(loft_adaptive_desc){.least_size = 1}, meshes[1]),
            "needs instances");

    OK(loft_evaluate_adaptive(s.set, &request, meshes[1]));
    const readout before = read_mesh(meshes[0]), after = read_mesh(meshes[1]);
    TRUE(same_mesh(&before, &after));
    OK(loft_instances_place(instances, 0, 1, &bad[0])); /* it takes the place of the pair */
    loft_instances_destroy(instances);
    loft_prepared_destroy(prepared);
    loft_patches_destroy(s.set);
}
END_TEST

/* ---- Boxes ---- */

static void expect_box(loft_box box, vec low, vec high, double slack)
{
    const double lows[3] = {low.x, low.y, low.z}, highs[3] = {high.x, high.y, high.z};
    for (int k = 0; k < 3; k++) {
        NEAR(box.low[k], lows[k] - slack / 2, slack / 2 + 1e-5);
        NEAR(box.high[k], highs[k] + slack / 2, slack / 2 + 1e-5);
    }
}

START_TEST(boxes_are_known_without_meshing)
{
    shelf s = full_shelf();
    const loft_part *part = &s.parts[4];
    const double r = plate_radius(4), x = 4 * PLACE_WIDTH, slack = 0.06 * r;
    loft_placement list[] = {
        moved_to(part->first, part->count, vec_of(1e6, 0, 0)),
        {part->first, part->count, {0, 2, 0, 0, 2, 0, 0, 0, 0, 0, 2, 0, 1e6, 0, 7, 1}},
        {part->first, part->count, {0}}};
    loft_instances *instances;
    const loft_instances_desc desc = {
        .count = 3, .placements = list, .origin = (double[]){1e6, 0, 0}};
    OK(loft_instances_create(s.set, &desc, &instances));
    loft_context_info before, after;
    loft_context_get_info(loft, &before);

    loft_box box;
    OK(loft_patches_get_box(s.set, part->first, part->count, &box));
    expect_box(box, vec_of(x - r, -r, 0), vec_of(x + r, r, 1), slack);
    OK(loft_instances_get_box(instances, 1, 1, &box));
    expect_box(box, vec_of(1e6 - 2 * r, 2 * (x - r), 7), vec_of(1e6 + 2 * r, 2 * (x + r), 9),
               2 * slack);
    OK(loft_instances_get_box(instances, 0, 3, &box));
    expect_box(box, vec_of(1e6 - 2 * r, -r, 0), vec_of(1e6 + x + r, 2 * (x + r), 9), 2 * slack);
    OK(loft_instances_get_box(instances, 2, 1, &box));
    TRUE(box.low[0] > box.high[0]);
    REFUSED(loft_instances_get_box(instances, 2, 2, &box), "pass the 3");

    loft_prepared *other = prepare_plates(&(plate_desc){4, {0, 0, -3}}, 1);
    OK(loft_patches_replace_part(s.set, part->first, part->count, other, NULL));
    OK(loft_instances_get_box(instances, 0, 1, &box));
    expect_box(box, vec_of(1e6 - r, -r, -3), vec_of(1e6 + r, r, -2), slack);
    loft_context_get_info(loft, &after);
    TRUE(after.dispatches == before.dispatches);
    loft_prepared_destroy(other);
    loft_instances_destroy(instances);
    loft_patches_destroy(s.set);
}
END_TEST

START_TEST(the_boxes_of_patches_and_nurbs_follow_their_points)
{
    const float nets[] = {0, 0, 0, 1, 0, 0, 0, 2, 0, 1, 2, 3, 5, 5, 5, 6, 5, 5, 5, 6, 5, 6, 6, 4};
    loft_patches *pair =
        new_patches((loft_patches_desc){.count = 2, .order = {2, 2}, .points.floats = nets});
    loft_box box;
    OK(loft_patches_get_box(pair, 1, 1, &box));
    expect_box(box, vec_of(5, 5, 4), vec_of(6, 6, 5), 0);
    OK(loft_patches_update(pair, 1, 1, &(loft_points){.floats = nets}));
    OK(loft_patches_get_box(pair, 0, 2, &box));
    expect_box(box, vec_of(0, 0, 0), vec_of(1, 2, 3), 0);
    GLuint buffer = new_buffer(nets, sizeof nets);
    OK(loft_patches_update(pair, 1, 1, &(loft_points){.buffer = buffer}));
    glDeleteBuffers(1, &buffer);
    OK(loft_patches_get_box(pair, 0, 1, &box));
    REFUSED(loft_patches_get_box(pair, 0, 2, &box), "only the GPU knows");

    const loft_nurbs sheet = bezier(2, 2, (double[]){0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0});
    loft_patches *one = new_nurbs(&sheet, 1);
    OK(loft_patches_move_point(one, 0, 3, (double[]){4, 1, -1}));
    OK(loft_patches_get_box(one, 0, 1, &box));
    expect_box(box, vec_of(0, 0, -1), vec_of(4, 1, 0), 0);
}
END_TEST

/* ---- What is not seen ---- */

START_TEST(parts_that_are_not_seen_get_no_vertices_and_no_lines)
{
    const plate_desc list[] = {{4, {0, 0, 0}}, {4, {0, 0, 0}}};
    loft_patches *set = create_plates(list, 2);
    const loft_placement placements[] = {moved_to(0, 7, vec_of(0, 0, 10)),
                                         moved_to(7, 7, vec_of(0, 0, -10))};
    loft_adaptive_desc request = seen_ahead(create_instances(set, placements, 2));
    loft_mesh *lines = new_mesh(with_surface | LOFT_BIT(LOFT_EDGE), LOFT_LINES);
    OK(loft_evaluate_adaptive(set, &request, lines));
    readout r = read_mesh(lines);
    TRUE(r.data.vertex_count > 50);
    for (uint32_t v = 0; v < r.data.vertex_count; v++)
        TRUE(*(const uint32_t *)field(&r, v, LOFT_SURFACE) < 7);
    OK(loft_instances_move(request.instances, 0, 1, (double[16]){0}));
    OK(loft_evaluate_adaptive(set, &request, lines));
    TRUE(latest_report(lines).vertices == 0 && latest_report(lines).primitives == 0);
    loft_instances_destroy(request.instances);
    loft_patches_destroy(set);
}
END_TEST

START_TEST(instances_below_a_size_in_pixels_are_dropped)
{
    loft_patches *set = create_plates(&(plate_desc){0}, 1);
    loft_mesh *mesh = new_mesh(0, LOFT_TRIANGLES);
    const double diagonal = 3, pixels_a_unit_at_1 = 500;
    for (int k = 0; k < 2; k++) {
        double pixels = k ? 4.1 : 2; /* a pixel at the screen's corner is smaller, by 1.7 */
        const loft_placement far =
            moved_to(0, 3, vec_of(0, 0, diagonal * pixels_a_unit_at_1 / pixels));
        loft_adaptive_desc request = seen_ahead(create_instances(set, &far, 1));
        OK(loft_evaluate_adaptive(set, &request, mesh));
        TRUE(latest_report(mesh).drawn_primitives > 0);
        request.least_size = 4;
        OK(loft_evaluate_adaptive(set, &request, mesh));
        TRUE((latest_report(mesh).drawn_primitives > 0) == k);
        loft_instances_destroy(request.instances);
    }
    loft_patches_destroy(set);
}
END_TEST

SUITE(parts, parts_come_and_go_and_the_others_keep_their_numbers,
      samples_and_views_find_the_faces_of_a_changed_set,
      a_part_may_have_another_origin_than_its_set, ten_thousand_edits_use_the_same_memory_again,
      instances_come_and_go_and_follow_their_parts, a_bad_edit_changes_nothing,
      boxes_are_known_without_meshing, the_boxes_of_patches_and_nurbs_follow_their_points,
      parts_that_are_not_seen_get_no_vertices_and_no_lines,
      instances_below_a_size_in_pixels_are_dropped)
