/* Faces as untidy files have them. Each solid must come out closed and consistently wound. */
#include "trim/outlines.h"

typedef struct solid {
    loft_face faces[40];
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
    s->faces[s->count++] = face;
}

/* A prism of height 1 on a polygon: its bottom, its top, and then its walls. */
static solid prism(const double *xy, size_t count, double tolerance)
{
    double(*corners)[2][3] = scratch(count, sizeof *corners);
    const loft_edge *rims[2][32], *posts[32];
    loft_trim trims[32];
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
      a_face_against_its_neighbours_is_turned_over, the_neighbours_of_a_face_with_no_area_meet,
      two_faces_with_the_same_gap_share_its_bridge, flat_triangles_span_a_loop_that_bounds_nothing,
      the_plain_method_takes_over_and_keeps_the_edges, a_trim_may_span_more_than_one_turn)
