/* Sections, silhouettes and draft lines, against closed forms. */
#include "lines.h"
#include "step/readers.h"
#include "tess/assemblies.h"

enum { WITH_FACES = LOFT_BIT(LOFT_POSITION) | LOFT_BIT(LOFT_NORMAL) | LOFT_BIT(LOFT_SURFACE) };
static const double tolerance = 1e-3;
static const loft_face ball = {.surface = {LOFT_SURFACE_SPHERE, .radius = 2}};
static const loft_face ring = {.surface = {LOFT_SURFACE_TORUS, .radius = 3, .minor = 1}};

static loft_mesh *meshed(loft_patches *set, loft_instances *instances)
{
    loft_mesh *mesh = new_mesh(WITH_FACES | LOFT_BIT(LOFT_UV), LOFT_TRIANGLES);
    const loft_adaptive_desc request = {
        .tolerance = tolerance, .grow = true, .instances = instances};
    OK(loft_evaluate_adaptive(set, &request, mesh));
    return mesh;
}

static line_totals closed_lines(loft_mesh *source, loft_contour_desc desc, loft_mesh *lines)
{
    OK(loft_evaluate_contours(source, &desc, lines));
    const line_totals totals = measure_lines(lines, ANY_NUMBER, ANY_NUMBER);
    EXPECT(!totals.open_ends, "%zu of %zu lines are open", totals.open_ends, totals.count);
    return totals;
}

static loft_contour_desc plane_through(vec point, vec normal)
{
    return (loft_contour_desc){.plane = {normal.x, normal.y, normal.z, vec_dot(point, normal)}};
}

static vec random_direction(uint64_t *seed)
{
    return vec_unit(vec_at(random_points(seed, 1)));
}

/* From (0, 0, 0) to (4, 3, 2), with one bore of radius 0.5 along z. */
static loft_patches *new_block(void)
{
    step_text s = step_begin();
    const int shell = step_plate_shell(&s, (step_plate){{0, 0, 0}, {4, 3, 2}, 1, 1, 0.5});
    step_part(&s, "block", (int[]){step_put(&s, "MANIFOLD_SOLID_BREP('',#%d)", shell)}, 1);
    step_end(&s);
    loft_model *model = read_text(loft_model_load, s, 0);
    loft_patches *set = new_faces(model->faces.faces, model->faces.count);
    loft_model_destroy(model);
    return set;
}

START_TEST(sections_have_their_lengths_and_areas)
{
    loft_mesh *source = meshed(new_faces(&ball, 1), NULL);
    loft_mesh *lines = new_mesh(WITH_FACES | LOFT_BIT(LOFT_UV), LOFT_LINES);
    uint64_t seed = 1;
    for (int trial = 0; trial < 10; trial++) {
        const vec normal = random_direction(&seed);
        const double height = random_between(&seed, -1.9, 1.9), radius = sqrt(4 - height * height);
        const double scale = pow(10, 30 * trial - 150);
        const loft_contour_desc desc = {
            .plane = {scale * normal.x, scale * normal.y, scale * normal.z, scale * height}};
        const line_totals made = closed_lines(source, desc, lines);
        const double off = tolerance * 2 / radius; /* over the sine of the angle of the cut */
        NEAR(made.length, 2 * M_PI * radius, 2 * M_PI * off);
        NEAR(vec_dot(made.area, normal), M_PI * radius * radius, made.length * off);

        const readout r = read_mesh(lines);
        for (size_t v = 0; v < r.data.vertex_count; v++) {
            const vec at = vec_floats(field(&r, v, LOFT_POSITION));
            NEAR(vec_dot(at, normal), height, 1e-5);
            NEAR(sqrt(vec_dot(at, at)), 2, tolerance);
            NEAR(vec_distance(vec_floats(field(&r, v, LOFT_NORMAL)), vec_unit(at)), 0, 1e-4);
            NEAR(2 * sinf(field(&r, v, LOFT_UV)[1]), at.z, 3 * tolerance);
        }
    }
    TRUE(closed_lines(source, (loft_contour_desc){.plane = {0, 0, 1, 2.1}}, lines).count == 0);

    /* Villarceau's two circles cross where the plane touches the ring. */
    source = meshed(new_faces(&ring, 1), NULL);
    const vec slanted = vec_of(1 / 3.0, 0, sqrt(8) / 3);
    NEAR(closed_lines(source, plane_through((vec){0}, slanted), lines).length, 12 * M_PI, 0.3);
    NEAR(closed_lines(source, (loft_contour_desc){.plane = {0, 0, -1, 0}}, lines).area.z,
         -12 * M_PI, 0.04);
}
END_TEST

START_TEST(planes_may_pass_through_vertices_and_lie_in_faces)
{
    loft_patches *block = new_block();
    loft_mesh *source = meshed(block, NULL), *lines = new_mesh(0, LOFT_LINES);
    const double top = 12 - M_PI / 4;
    NEAR(closed_lines(source, (loft_contour_desc){.plane = {0, 0, 1, 2}}, lines).area.z, top, 4e-3);
    NEAR(closed_lines(source, (loft_contour_desc){.plane = {0, 0, -1, 0}}, lines).area.z, -top,
         4e-3);
    TRUE(closed_lines(source, (loft_contour_desc){.plane = {0, 0, 1, 0}}, lines).count == 0);
    NEAR(closed_lines(source, (loft_contour_desc){.plane = {1, 0, 0, 4}}, lines).length, 10, 1e-5);
    NEAR(closed_lines(source, (loft_contour_desc){.plane = {3, -4, 0, 0}}, lines).length, 16, 1e-2);

    const readout r = read_mesh(source);
    uint64_t seed = 2;
    for (int trial = 0; trial < 100; trial++) {
        vec at[3];
        for (int k = 0; k < 3; k++)
            at[k] = vec_floats(field(&r, random_below(&seed, r.data.vertex_count), LOFT_POSITION));
        const vec normal = vec_cross(vec_sum(at[1], at[0], -1), vec_sum(at[2], at[0], -1));
        if (vec_dot(normal, normal) > 0)
            TRUE(vec_dot(closed_lines(source, plane_through(at[0], normal), lines).area, normal) >
                 -1e-4);
    }

    /* In a slanted face, rounding puts vertices on both sides. */
    const loft_placement turned = {
        0, 7, {0.36, 0.48, -0.8, 0, -0.8, 0.6, 0, 0, 0.48, 0.64, 0.6, 0, 7, 8, 9, 1}};
    loft_instances *instances = create_instances(block, &turned, 1);
    const vec up = vec_at(turned.matrix + 8);
    const line_totals made = closed_lines(
        meshed(block, instances), plane_through(vec_sum(vec_of(7, 8, 9), up, 2), up), lines);
    NEAR(made.length, 14 + M_PI, 4e-3);
    loft_instances_destroy(instances);
}
END_TEST

START_TEST(slices_know_their_planes)
{
    loft_mesh *source = meshed(new_faces(&ball, 1), NULL);
    loft_mesh *lines = new_mesh(LOFT_BIT(LOFT_POSITION) | LOFT_BIT(LOFT_INDEX), LOFT_LINES);
    closed_lines(source, (loft_contour_desc){.planes = 9, .spacing = 0.5, .plane = {0, 3, 0, -7.5}},
                 lines);
    for (int k = 0; k < 9; k++) {
        const double height = 0.5 * k - 2.5;
        NEAR(measure_lines(lines, ANY_NUMBER, k).area.y, M_PI * fmax(4 - height * height, 0), 0.02);
    }

    /* Each triangle at the block's sides has all the planes. Their areas add up to its volume. */
    const double spacing = 2.0 / LOFT_MAX_PLANES;
    OK(loft_evaluate_adaptive(new_block(), &(loft_adaptive_desc){.tolerance = 0.2}, source));
    const soup solid = read_soup(source);
    const loft_contour_desc all = {.planes = LOFT_MAX_PLANES,
                                   .spacing = spacing,
                                   .plane = {0, 0, 1, spacing / 2},
                                   .grow = true};
    NEAR(closed_lines(source, all, lines).area.z * spacing, soup_volume(&solid), 1e-4);
}
END_TEST

START_TEST(lines_know_their_instances_and_faces)
{
    const double far[3] = {1e7, 0, 0};
    loft_patches *set = new_faces((loft_face[]){ring, ball}, 2);
    loft_placement list[] = {moved_to(1, 1, vec_of(1e7, 0, 0)),  moved_to(1, 1, vec_of(1e7, 9, 1)),
                             moved_to(0, 1, vec_of(1e7, 20, 0)), moved_to(1, 1, vec_of(1e7, 0, 9)),
                             moved_to(1, 1, vec_of(1e7, -9, 0)), {1, 1, {0}}};
    list[1].matrix[0] = -1;
    list[4].matrix[5] = 3;
    const double areas[] = {4 * M_PI, 3 * M_PI, 12 * M_PI, 0, 12 * M_PI, 0};
    loft_instances *instances;
    const loft_instances_desc desc = {.count = COUNT(list), .placements = list, .origin = far};
    OK(loft_instances_create(set, &desc, &instances));
    loft_mesh *source = meshed(set, instances), *lines = new_mesh(0, LOFT_LINES);
    closed_lines(source, (loft_contour_desc){.plane = {0, 0, 1, 0}}, lines);
    for (int k = 0; k < (int)COUNT(list); k++)
        NEAR(measure_lines(lines, k, ANY_NUMBER).area.z, areas[k], 0.04);
    const readout r = read_mesh(lines);
    TRUE(r.info.origin[0] == far[0] && !r.info.parts);
    for (size_t v = 0; v < r.data.vertex_count; v++) {
        uint32_t instance, face;
        memcpy(&instance, field(&r, v, LOFT_INSTANCE), sizeof instance);
        memcpy(&face, field(&r, v, LOFT_SURFACE), sizeof face);
        TRUE(face == list[instance].first);
    }

    const line_totals across =
        closed_lines(source, (loft_contour_desc){.plane = {1, 0, 0, 1e7 + 1.5}}, lines);
    TRUE(across.count > 0);
    NEAR(measure_lines(lines, 1, ANY_NUMBER).area.x, 1.75 * M_PI, 0.02);
    closed_lines(source, (loft_contour_desc){LOFT_SILHOUETTE, .eye = {0, 0, 1, 0}}, lines);
    NEAR(measure_lines(lines, 1, ANY_NUMBER).area.z, 4 * M_PI, 0.02);
    NEAR(measure_lines(lines, 4, ANY_NUMBER).area.z, 12 * M_PI, 0.04);
    loft_instances_destroy(instances);
}
END_TEST

START_TEST(silhouettes_and_draft_lines_are_where_the_normal_says)
{
    loft_mesh *lines = new_mesh(0, LOFT_LINES);
    for (int packs = 0; packs < 2; packs++) {
        loft_mesh *source = new_mesh_as((loft_mesh_desc){.pack_normals = packs});
        OK(loft_evaluate_adaptive(new_faces(&ball, 1),
                                  &(loft_adaptive_desc){.tolerance = tolerance}, source));
        const vec way = vec_of(2 / 7.0, 3 / 7.0, 6 / 7.0);
        const loft_contour_desc descs[] = {{LOFT_SILHOUETTE, .eye = {2, 3, 6, 0}},
                                           {LOFT_SILHOUETTE, .eye = {4, 6, 12, 2}},
                                           {LOFT_DRAFT, .eye = {2, 3, 6, 0}, .angle = -0.5}};
        const double radii[] = {2, 2 * sqrt(1 - 4 / 49.0), 2 * cos(0.5)};
        for (size_t k = 0; k < COUNT(descs); k++)
            NEAR(vec_dot(closed_lines(source, descs[k], lines).area, way),
                 M_PI * radii[k] * radii[k], 0.03);
    }

    /* The bore has two rulings from the side, and nothing along its axis. No plane has any. */
    loft_mesh *source = meshed(new_block(), NULL);
    OK(loft_evaluate_contours(source, &(loft_contour_desc){LOFT_SILHOUETTE, .eye = {1, 2, 0, 0}},
                              lines));
    NEAR(measure_lines(lines, ANY_NUMBER, ANY_NUMBER).length, 4, 1e-3);
    TRUE(!closed_lines(source, (loft_contour_desc){LOFT_DRAFT, .eye = {0, 0, 1, 0}}, lines).count);
}
END_TEST

START_TEST(patches_have_closed_sections_too)
{
    loft_model *knot;
    TRUE(loft_model_builtin(&knot, NULL) == LOFT_OK);
    loft_patches *set = new_nurbs(knot->surfaces.nurbs, knot->surfaces.count);
    loft_model_destroy(knot);
    const loft_destination to = {.index_buffer = new_buffer(NULL, 1 << 22), .first_index = 1002};
    loft_mesh *source = new_mesh_as((loft_mesh_desc){.destination = &to});
    loft_mesh *lines = new_mesh(0, LOFT_PRIMITIVE_DEFAULT);
    const loft_contour_desc cut = {.plane = {1, 2, 3, 0.1}};
    OK(loft_evaluate_grid(set, &(loft_grid_desc){.segments = {8}}, source));
    const double of_grid = closed_lines(source, cut, lines).length;
    OK(loft_evaluate_adaptive(set, NULL, source));
    TRUE(of_grid > 1);
    NEAR(closed_lines(source, cut, lines).length / of_grid, 1, 0.02);
}
END_TEST

START_TEST(a_close_view_may_keep_solids_closed)
{
    loft_patches *set = create_plates(&(plate_desc){400, {0, 0, 2}}, 1);
    const loft_placement twice[] = {moved_to(0, 403, (vec){0}), moved_to(0, 403, vec_of(0, 0, 5))};
    loft_instances *instances = create_instances(set, twice, 2);
    loft_mesh *source = new_mesh(0, LOFT_TRIANGLES), *lines = new_mesh(0, LOFT_LINES);
    const loft_contour_desc cut = {.plane = {0, 0, 1, 2.5}};
    for (int placed = 0; placed < 2; placed++) {
        loft_adaptive_desc view = seen_ahead(placed ? instances : NULL);
        view.flags = LOFT_LEVELS;
        view.capacity = 200000; /* so that its vertices fit the least storage block of GL 4.3 */
        TRUE(fits(set, &view, source));
        OK(loft_evaluate_contours(source, &cut, lines));
        const line_totals culled = measure_lines(lines, ANY_NUMBER, ANY_NUMBER);
        view.flags |= LOFT_KEEP_CLOSED;
        TRUE(fits(set, &view, source));
        const line_totals whole = closed_lines(source, cut, lines);
        TRUE(whole.count > culled.count && whole.area.z > 0);
    }
    loft_instances_destroy(instances);
    loft_patches_destroy(set);
}
END_TEST

START_TEST(too_little_room_is_reported)
{
    loft_mesh *source = meshed(new_faces(&ball, 1), NULL), *lines = new_mesh(0, LOFT_LINES);
    loft_contour_desc desc = {.plane = {0, 1, 1, 0}};
    const size_t count = closed_lines(source, desc, lines).count;
    TRUE(!latest_report(lines).coarsened && latest_report(lines).primitives == count);
    desc.capacity = 10;
    OK(loft_evaluate_contours(source, &desc, lines));
    const loft_mesh_report report = latest_report(lines);
    TRUE(report.coarsened && report.primitives == 10 && report.wanted_capacity == count);
    TRUE(measure_lines(lines, ANY_NUMBER, ANY_NUMBER).count == 10);
    desc.grow = true;
    REFUSED(loft_evaluate_contours(source, &desc, lines), "the limit is 10");
    TRUE(measure_lines(lines, ANY_NUMBER, ANY_NUMBER).count == 10);

    desc = (loft_contour_desc){.planes = 400, .spacing = 0.01, .plane = {0, 0, 1, -2}};
    OK(loft_evaluate_contours(source, &desc, lines));
    TRUE(latest_report(lines).coarsened);
    TRUE(closed_lines(source, desc, lines).count > 65536 && !latest_report(lines).coarsened);
}
END_TEST

START_TEST(bad_requests_are_refused)
{
    loft_patches *set = new_faces(&ball, 1);
    loft_mesh *source = meshed(set, NULL), *lines = new_mesh(0, LOFT_LINES);
    const loft_contour_desc good = {.plane = {0, 0, 1, 0}};
    const size_t count = closed_lines(source, good, lines).count;
    const struct {
        loft_contour_desc desc;
        const char *words;
    } cases[] = {{{.plane = {0, 0, 0, 1}}, "no direction"},
                 {{.plane = {0, 0, 1, NAN}}, "the plane has the number"},
                 {{.plane = {INFINITY, 0, 1, 0}}, "the plane has the number"},
                 {{.planes = 2, .plane = {0, 0, 1, 0}}, "spacing"},
                 {{.planes = LOFT_MAX_PLANES + 1, .spacing = 1, .plane = {1}}, "the limit is"},
                 {{LOFT_SILHOUETTE, .eye = {0}}, "no direction"},
                 {{LOFT_DRAFT, .eye = {0, 0, 1, 1}}, "need a direction"},
                 {{LOFT_DRAFT, .eye = {0, 0, 1, 0}, .angle = 2}, "angle"},
                 {{LOFT_DRAFT + 1, .plane = {1}}, "no loft_contour_kind"},
                 {{.plane = {1}, .capacity = UINT32_MAX}, "has room for"},
                 {{.plane = {1}, .reserved = {1}}, "reserved"}};
    for (size_t k = 0; k < COUNT(cases); k++)
        REFUSED(loft_evaluate_contours(source, &cases[k].desc, lines), cases[k].words);
    REFUSED(loft_evaluate_contours(source, NULL, lines), "NULL");
    REFUSED(loft_evaluate_contours(source, &good, source), "the source");
    REFUSED(loft_evaluate_contours(new_mesh(0, LOFT_TRIANGLES), &good, lines), "no triangles");
    REFUSED(loft_evaluate_contours(source, &good, new_mesh(0, LOFT_TRIANGLES)), "are lines");
    REFUSED(loft_evaluate_contours(source, &good, new_mesh(LOFT_BIT(LOFT_DU), LOFT_LINES)),
            "LOFT_DU");
    loft_mesh *bare = new_mesh(LOFT_BIT(LOFT_POSITION), LOFT_TRIANGLES);
    OK(loft_evaluate_adaptive(set, NULL, bare));
    REFUSED(loft_evaluate_contours(bare, &(loft_contour_desc){LOFT_SILHOUETTE, .eye = {1}}, lines),
            "normals");
    TRUE(measure_lines(lines, ANY_NUMBER, ANY_NUMBER).count == count);
}
END_TEST

SUITE(contours, sections_have_their_lengths_and_areas,
      planes_may_pass_through_vertices_and_lie_in_faces, slices_know_their_planes,
      lines_know_their_instances_and_faces, silhouettes_and_draft_lines_are_where_the_normal_says,
      patches_have_closed_sections_too, a_close_view_may_keep_solids_closed,
      too_little_room_is_reported, bad_requests_are_refused)
