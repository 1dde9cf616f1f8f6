/* Faces as untidy files have them. Each solid must come out closed and consistently wound. */
#include "trim/outlines.h"

enum { MOST_CORNERS = 32 };

typedef struct solid {
    loft_face *faces;
    uint32_t count;
} solid;

static const loft_edge *line_edge(const double *from, const double *to, double tolerance)
{
    loft_edge *edge = scratch(1, sizeof *edge);
    *edge = (loft_edge){.curve.kind = LOFT_CURVE_LINE, .ends = {from, to}, .tolerance = tolerance};
    for (int k = 0; k < 3; k++) {
        edge->curve.origin[k] = from[k];
        edge->curve.x[k] = to[k] - from[k];
    }
    return edge;
}

static void add_face(solid *s, loft_face face, const loft_trim *trims, uint32_t count)
{
    loft_loop *loop = scratch(1, sizeof *loop);
    *loop = loop_of(trims, count);
    face.loops = loop;
    face.loop_count = 1;
    if (!s->faces)
        s->faces = scratch(MOST_CORNERS + 2, sizeof *s->faces);
    s->faces[s->count++] = face;
}

/* A prism of height 1 on a polygon: its bottom, its top, and then its walls. */
static solid prism(const double *xy, size_t count, double tolerance)
{
    double(*corners)[2][3] = scratch(count, sizeof *corners);
    const loft_edge *rims[2][MOST_CORNERS], *posts[MOST_CORNERS];
    loft_trim trims[MOST_CORNERS];
    solid s = {0};
    for (size_t k = 0; k < count; k++)
        for (int z = 0; z < 2; z++)
            memcpy(corners[k][z], (double[]){xy[2 * k], xy[2 * k + 1], z}, sizeof corners[k][z]);
    for (int z = 0; z < 2; z++) {
        for (size_t k = 0; k < count; k++) {
            const double *a = corners[k][z], *b = corners[(k + 1) % count][z];
            rims[z][k] = line_edge(a, b, tolerance);
            posts[k] = line_edge(corners[k][0], corners[k][1], tolerance);
            trims[k] = line_trim(a[0], a[1], b[0], b[1], rims[z][k]);
        }
        add_face(&s, (loft_face){{LOFT_SURFACE_PLANE, .origin = {0, 0, z}}, .reversed = !z}, trims,
                 (uint32_t)count);
    }
    for (size_t k = 0; k < count; k++) {
        vec along = vec_at(rims[0][k]->curve.x), x = vec_unit(along);
        double length = vec_dot(along, x);
        loft_surface wall = {LOFT_SURFACE_PLANE, .origin = {xy[2 * k], xy[2 * k + 1]},
                             .x = {x.x, x.y}, .y = {0, 0, 1}, .z = {x.y, -x.x}};
        add_face(&s, (loft_face){.surface = wall},
                 (loft_trim[]){line_trim(0, 0, length, 0, rims[0][k]),
                               line_trim(length, 0, length, 1, posts[(k + 1) % count]),
                               line_trim(length, 1, 0, 1, rims[1][k]),
                               line_trim(0, 1, 0, 0, posts[k])},
                 4);
    }
    return s;
}

static loft_patches *expect_closed(const solid *s, double volume, double slack)
{
    loft_patches *patches = new_faces(s->faces, s->count);
    soup mesh = tessellate(patches, (loft_adaptive_desc){.tolerance = 1e-3});
    for (uint32_t f = 0; f < s->count; f++)
        EXPECT(!loft_patches_face_error(patches, f), "%s", loft_patches_face_error(patches, f));
    TRUE(soup_open_edges(&mesh) == 0);
    NEAR(soup_volume(&mesh), volume, slack);
    NEAR(soup_folded_area(&mesh), 0, 0);
    return patches;
}

static bool has_note(const loft_patches *patches, uint32_t face, const char *words)
{
    const char *note = loft_patches_face_note(patches, face);
    return note && strstr(note, words);
}

static const double square[] = {0, 0, 4, 0, 4, 4, 0, 4};

START_TEST(a_thin_lobe_is_removed_and_a_wide_one_stays_closed)
{
    const double lobed[] = {0, 0, 4, 0, 4, 4.01, 4.01, 4, 0, 4};
    for (int thin = 0; thin < 2; thin++) {
        solid s = prism(lobed, 5, thin ? 0.02 : 1e-7);
        soup mesh = tessellate(expect_closed(&s, 16, 0.1), (loft_adaptive_desc){0});
        size_t turned = 0;
        for (const triangle *t = mesh.triangles; t != mesh.triangles + mesh.count; t++)
            turned += t->surface == 1 && t->at[0].normal[2] < 0;
        TRUE(turned == (thin ? 0 : 1));
    }
}
END_TEST

START_TEST(a_loop_that_curls_inwards_covers_its_lobe_twice)
{
    solid s = prism((double[]){0, 0, 3, 0, 3, 2, 2, 2, 2, -1, 5, -1, 5, 4, 0, 4}, 8, 1e-7);
    expect_closed(&s, 23 + 2, 1e-4);
}
END_TEST

/* The two walls of the spike have their corners at different places. */
START_TEST(the_walls_of_a_spike_with_no_area_meet)
{
    solid s = prism((double[]){0, 0, 4, 0, 4, 2, 6, 2, 5, 2, 4, 2, 4, 4, 0, 4}, 8, 1e-7);
    expect_closed(&s, 16, 1e-4);
}
END_TEST

START_TEST(in_an_open_shell_only_a_sliver_is_turned_over)
{
    enum { WIDE_WALL = 2, SLIVER = 4 };
    for (uint32_t wrong = WIDE_WALL; wrong <= SLIVER; wrong += SLIVER - WIDE_WALL) {
        solid s = prism((double[]){0, 0, 4, 0, 4, 4, 3.9999, 4, 0, 4}, 5, 0);
        s.faces[wrong].reversed = true;
        loft_patches *patches = new_faces(s.faces + 1, s.count - 1); /* with no bottom */
        TRUE(has_note(patches, wrong - 1, "turned over") == (wrong == SLIVER));
    }
}
END_TEST

/* The hole leans so far that, on top, it is outside the outer loop. */
START_TEST(a_shell_that_contradicts_itself_keeps_the_given_directions)
{
    enum { LEAN = 5 };
    solid s = prism(square, 4, 0);
    static const double hole[4][2] = {{1, 1}, {1, 2}, {2, 2}, {2, 1}};
    double corners[4][2][3], nets[4][4][3];
    const loft_edge *rims[2][4], *posts[4];
    loft_trim trims[2][4];
    for (int k = 0; k < 8; k++)
        memcpy(corners[k / 2][k % 2],
               (double[]){hole[k / 2][0] + LEAN * (k % 2), hole[k / 2][1], k % 2},
               sizeof corners[0][0]);
    loft_loop loops[2][2];
    for (int z = 0; z < 2; z++) {
        for (int k = 0; k < 4; k++) {
            const double *a = corners[k][z], *b = corners[(k + 1) % 4][z];
            rims[z][k] = line_edge(a, b, 0);
            posts[k] = line_edge(corners[k][0], corners[k][1], 0);
            trims[z][k] = line_trim(a[0], a[1], b[0], b[1], rims[z][k]);
        }
        loops[z][0] = s.faces[z].loops[0];
        loops[z][1] = loop_of(trims[z], 4);
        s.faces[z].loops = loops[z];
        s.faces[z].loop_count = 2;
    }
    loft_nurbs walls[4];
    for (int k = 0; k < 4; k++) {
        for (int p = 0; p < 4; p++)
            memcpy(nets[k][p], corners[(k + p % 2) % 4][p / 2], sizeof nets[k][p]);
        walls[k] = bezier(2, 2, nets[k][0]);
        add_face(&s, (loft_face){.surface.nurbs = &walls[k]},
                 (loft_trim[]){line_trim(0, 0, 1, 0, rims[0][k]),
                               line_trim(1, 0, 1, 1, posts[(k + 1) % 4]),
                               line_trim(1, 1, 0, 1, rims[1][k]), line_trim(0, 1, 0, 0, posts[k])},
                 4);
    }
    expect_closed(&s, 16 - 1, 1e-4);
}
END_TEST

START_TEST(a_face_against_its_neighbours_is_turned_over)
{
    solid s = prism(square, 4, 0);
    s.faces[3].reversed = true;
    loft_patches *patches = expect_closed(&s, 16, 1e-5);
    TRUE(has_note(patches, 3, "turned over") && !loft_patches_face_note(patches, 2));
}
END_TEST

START_TEST(the_neighbours_of_a_face_with_no_area_meet)
{
    solid s = prism((double[]){0, 0, 1, 0, 4, 0}, 3, 1e-7);
    loft_patches *patches = expect_closed(&s, 0, 1e-6);
    TRUE(has_note(patches, 0, "no area") && has_note(patches, 1, "no area"));

    const loft_nurbs thread = bezier(2, 2, (double[]){0, 0, 0, 1, 0, 0, 2, 0, 0, 3, 0, 0});
    patches = new_faces(&(loft_face){.surface.nurbs = &thread}, 1);
    TRUE(has_note(patches, 0, "no area") && !loft_patches_face_error(patches, 0));
}
END_TEST

/* Both faces on one edge have lost it. */
START_TEST(two_faces_with_the_same_gap_share_its_bridge)
{
    solid s = prism(square, 4, 0);
    static const double bulging[] = {0, 0, 0, 2, -1, 0, 4, 0, 0, 0, 0, 1, 2, 0, 1, 4, 0, 1};
    loft_nurbs wall = bezier(3, 2, bulging);
    wall.knots[0] = (double[]){0, 0, 0, 4, 4, 4};
    wall.knot_count[0] = 6;
    s.faces[2].surface = (loft_surface){.nurbs = &wall};
    for (int f = 0; f < 3; f += 2) {
        loft_loop *loop = scratch(1, sizeof *loop);
        *loop = loop_of(s.faces[f].loops->trims + 1, 3);
        s.faces[f].loops = loop;
    }
    soup mesh = tessellate(new_faces(s.faces, s.count), (loft_adaptive_desc){.tolerance = 1e-2});
    TRUE(soup_open_edges(&mesh) == 0);
}
END_TEST

/* The curve of one edge runs against its vertices. */
START_TEST(a_trim_is_turned_round_to_meet_its_neighbours)
{
    solid s = prism(square, 4, 0);
    loft_curve *curve = (loft_curve *)&s.faces[0].loops->trims[0].edge->curve;
    curve->origin[0] = 4;
    curve->x[0] = -4;
    soup mesh = tessellate(expect_closed(&s, 16, 1e-5), (loft_adaptive_desc){0});
    TRUE(mesh.count == 12);
}
END_TEST

START_TEST(an_edge_of_one_point_adds_no_turn_where_there_is_no_pole)
{
    const double corner[3] = {cos(1), sin(1), 0}, next = 2 * PI;
    const loft_edge *point = line_edge(corner, corner, 0);
    solid s = {0};
    add_face(&s, (loft_face){.surface = {LOFT_SURFACE_CYLINDER, .radius = 1}},
             (loft_trim[]){line_trim(0, 0, 1, 0, NULL), line_trim(1, 0, next + 1, 0, point),
                           line_trim(next + 1, 0, next + 1, 1, NULL),
                           line_trim(next + 1, 1, next, 1, NULL),
                           line_trim(next, 1, next, 0, NULL)},
             5);
    soup mesh = expect_sound(s.faces, 1, 1e-4, 1e-6);
    NEAR(soup_area(&mesh), 1, 1e-3);
}
END_TEST

/* No line of constant u or v misses loops that go round a torus both ways. */
START_TEST(a_face_that_cannot_be_cut_open_is_joined_as_it_lies)
{
    const loft_trim trims[] = {line_trim(0, 0, 2 * PI, 2 * PI, NULL),
                               line_trim(2 * PI, 2 * PI + 1, 0, 1, NULL)};
    const loft_loop loops[] = {{1, &trims[0]}, {1, &trims[1]}};
    const loft_face band = {
        {LOFT_SURFACE_TORUS, .radius = 3, .minor = 1}, .loop_count = 2, .loops = loops};
    loft_patches *patches = new_faces(&band, 1);
    TRUE(has_note(patches, 0, "both u and v") && !has_note(patches, 0, "flat triangles"));
    soup mesh = tessellate(patches, (loft_adaptive_desc){.tolerance = 1e-3});
    NEAR(soup_area(&mesh), 3 * 2 * PI, 0.05);
}
END_TEST

/* A lone loop round a torus has the same surface on both of its sides. */
START_TEST(flat_triangles_span_a_loop_that_bounds_nothing)
{
    const loft_edge rim = {.curve = {LOFT_CURVE_ELLIPSE, .x = {4}, .y = {0, 4}}};
    const loft_trim disc = {.curve = rim.curve, .edge = &rim};
    const loft_trim round_torus = line_trim(0, 0, 2 * PI, 0, &rim);
    solid s = {0};
    add_face(&s, (loft_face){.surface.kind = LOFT_SURFACE_PLANE}, &disc, 1);
    add_face(&s, (loft_face){.surface = {LOFT_SURFACE_TORUS, .radius = 3, .minor = 1}},
             &round_torus, 1);
    loft_patches *patches = new_faces(s.faces, 2);
    soup mesh = tessellate(patches, (loft_adaptive_desc){.tolerance = 1e-2});
    TRUE(has_note(patches, 1, "flat triangles") && soup_open_edges(&mesh) == 0);
}
END_TEST

START_TEST(the_plain_method_takes_over_and_keeps_the_edges)
{
    /* A scribble that crosses itself tens of thousands of times. */
    enum { POINTS = 400 };
    double(*points)[3] = scratch(POINTS, sizeof *points);
    uint64_t seed = 5;
    for (int k = 0; k < POINTS; k++) {
        double angle = 2 * PI * k * 199 / POINTS, reach = random_between(&seed, 0.5, 1);
        points[k][0] = 2 + reach * cos(angle);
        points[k][1] = 2 + reach * sin(angle);
    }
    const loft_nurbs scribble = {
        .order = {3}, .count = {POINTS}, .periodic = {true}, .points = points[0]};
    solid s = prism(square, 4, 0);
    loft_loop loops[] = {s.faces[1].loops[0], {1, &(loft_trim){.curve.nurbs = &scribble}}};
    s.faces[1].loops = loops;
    s.faces[1].loop_count = 2;
    loft_patches *patches = new_faces(s.faces, s.count);
    TRUE(!loft_patches_face_error(patches, 1) && has_note(patches, 1, "untangle"));
    soup mesh = tessellate(patches, (loft_adaptive_desc){.tolerance = 0.1});
    size_t on_corners = 0;
    for (const triangle *t = mesh.triangles; t != mesh.triangles + mesh.count; t++)
        for (int k = 0; k < 3; k++)
            on_corners += t->surface == 1 && t->at[k].position[0] == 4 && t->at[k].position[1] == 4;
    TRUE(on_corners > 0);
}
END_TEST

static bool has_side(const soup *mesh, const float from[3], const float to[3])
{
    for (const triangle *t = mesh->triangles; t != mesh->triangles + mesh->count; t++)
        for (int k = 0; k < 3; k++)
            if (same_bytes(t->at[k].position, from, sizeof(float[3])) &&
                same_bytes(t->at[(k + 1) % 3].position, to, sizeof(float[3])))
                return true;
    return false;
}

/* A hole like a comb, whose teeth run along u or v. */
static loft_loop comb(int along)
{
    enum { POINTS = 160 };
    double uv[POINTS + 2][2];
    for (int k = 0; k < POINTS + 2; k++) {
        uv[k][along] = k >= POINTS ? 0.5 : k % 2 ? 4.5 : 0.7;
        uv[k][1 - along] = 1 + 1.9 * (k < POINTS ? k : (POINTS - 1) * (POINTS + 1 - k)) / POINTS;
    }
    return polygon(uv[0], POINTS + 2);
}

/* The combs bring on the plain method, which then leads the outer loop round their teeth. */
START_TEST(fillers_join_a_face_of_the_plain_method_to_its_neighbours)
{
    solid s = prism(square, 4, 0);
    const loft_loop loops[] = {comb(0), comb(1), s.faces[1].loops[0]};
    s.faces[1].loops = loops;
    s.faces[1].loop_count = COUNT(loops);
    loft_patches *patches = new_faces(s.faces, s.count);
    TRUE(has_note(patches, 1, "the plain method"));
    soup mesh = tessellate(patches, (loft_adaptive_desc){.tolerance = 0.1});
    for (const triangle *t = mesh.triangles; t != mesh.triangles + mesh.count; t++)
        for (int k = 0; k < 3 && t->surface > 1; k++)
            TRUE(has_side(&mesh, t->at[(k + 1) % 3].position, t->at[k].position));
}
END_TEST

START_TEST(a_trim_may_span_more_than_one_turn)
{
    const loft_loop ribbon = polygon((double[]){0, 0, 8, 4, 8, 5, 0, 1}, 4);
    const loft_loop overlapping = polygon((double[]){0, 0, 8, 0.1, 8, 1.1, 0, 1}, 4);
    for (int k = 0; k < 2; k++) {
        const loft_face face = {.surface = {LOFT_SURFACE_CYLINDER, .radius = 1},
                                .loop_count = 1,
                                .loops = k ? &overlapping : &ribbon};
        soup mesh = expect_sound(&face, 1, 1e-4, 1e-6);
        NEAR(soup_area(&mesh), 8, 0.01);
    }
}
END_TEST

SUITE(untidy, a_thin_lobe_is_removed_and_a_wide_one_stays_closed,
      a_loop_that_curls_inwards_covers_its_lobe_twice, the_walls_of_a_spike_with_no_area_meet,
      in_an_open_shell_only_a_sliver_is_turned_over,
      a_shell_that_contradicts_itself_keeps_the_given_directions,
      a_face_against_its_neighbours_is_turned_over, the_neighbours_of_a_face_with_no_area_meet,
      two_faces_with_the_same_gap_share_its_bridge, a_trim_is_turned_round_to_meet_its_neighbours,
      an_edge_of_one_point_adds_no_turn_where_there_is_no_pole,
      a_face_that_cannot_be_cut_open_is_joined_as_it_lies,
      flat_triangles_span_a_loop_that_bounds_nothing,
      the_plain_method_takes_over_and_keeps_the_edges,
      fillers_join_a_face_of_the_plain_method_to_its_neighbours, a_trim_may_span_more_than_one_turn)
