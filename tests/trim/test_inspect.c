/* The kinds and dimensions of edges and faces. */
#include "lines.h"
#include "step/readers.h"
#include "tess/assemblies.h"

/* The lengths of a set's edges of each kind, as it describes them. Its lines must agree. */
static void check_lengths(loft_patches *set, const double wanted[LOFT_EDGE_OPEN + 1])
{
    double lengths[LOFT_EDGE_OPEN + 1] = {0};
    loft_edge_info info;
    for (uint32_t edge = 0; loft_patches_describe_edge(set, edge, &info); edge++)
        lengths[info.kind] += info.length;
    loft_mesh *lines = new_mesh(LOFT_BIT(LOFT_POSITION) | LOFT_BIT(LOFT_EDGE), LOFT_LINES);
    for (loft_edge_kind kind = 0; kind <= LOFT_EDGE_OPEN; kind++) {
        NEAR(lengths[kind], wanted[kind], 1e-9);
        const uint64_t all = LOFT_WITHOUT(LOFT_EDGE_OPEN + 1) - LOFT_WITHOUT(0);
        const loft_adaptive_desc only = {.tolerance = 1e-4, .flags = all & ~LOFT_WITHOUT(kind)};
        OK(loft_evaluate_adaptive(set, &only, lines));
        NEAR(measure_lines(lines, ANY_NUMBER, ANY_NUMBER).length, wanted[kind], 2e-3);
        const readout r = read_mesh(lines);
        for (size_t v = 0; v < r.data.vertex_count; v++) {
            uint32_t edge;
            memcpy(&edge, field(&r, v, LOFT_EDGE), sizeof edge);
            TRUE(loft_patches_describe_edge(set, edge, &info) && info.kind == kind);
        }
    }
}

/* A tube of radius 1 from z = 0 to 3 with a seam, a half ball on it, and a disc under it. */
typedef struct bullet {
    double corners[2][3];
    loft_edge rims[2], seam;
    loft_trim tube[4], dome, disc;
    loft_loop loops[3];
    loft_face faces[3];
} bullet;

static loft_trim along(const loft_edge *edge, double u, double v, double du, double dv)
{
    return (loft_trim){{LOFT_CURVE_LINE, .origin = {u, v}, .x = {du, dv}}, .edge = edge};
}

static bullet *new_bullet(void)
{
    bullet *b = scratch(1, sizeof *b);
    for (int k = 0; k < 2; k++) {
        memcpy(b->corners[k], (double[]){1, 0, 3 * k}, sizeof b->corners[k]);
        b->rims[k] =
            (loft_edge){{LOFT_CURVE_ELLIPSE, .origin = {0, 0, 3 * k}, .x = {1}, .y = {0, 1}},
                        .ends = {b->corners[k], b->corners[k]}};
    }
    b->seam = (loft_edge){{LOFT_CURVE_LINE, .origin = {1}, .x = {0, 0, 3}},
                          .ends = {b->corners[0], b->corners[1]}};
    b->tube[0] = along(&b->rims[0], 0, 0, 2 * M_PI, 0);
    b->tube[1] = along(&b->seam, 2 * M_PI, 0, 0, 3);
    b->tube[2] = along(&b->rims[1], 2 * M_PI, 3, -2 * M_PI, 0);
    b->tube[3] = along(&b->seam, 0, 3, 0, -3);
    b->dome = along(&b->rims[1], 0, 0, 2 * M_PI, 0);
    b->disc = (loft_trim){.edge = &b->rims[0]};
    b->loops[0] = (loft_loop){4, b->tube};
    b->loops[1] = (loft_loop){1, &b->dome};
    b->loops[2] = (loft_loop){1, &b->disc};
    b->faces[0].surface = (loft_surface){LOFT_SURFACE_CYLINDER, .radius = 1};
    b->faces[1].surface = (loft_surface){LOFT_SURFACE_SPHERE, .origin = {0, 0, 3}, .x = {1},
                                         .y = {0, 1},         .z = {0, 0, 1},      .radius = 1};
    b->faces[2] = (loft_face){.surface.kind = LOFT_SURFACE_PLANE, .reversed = true};
    for (int f = 0; f < 3; f++) {
        b->faces[f].loop_count = 1;
        b->faces[f].loops = &b->loops[f];
    }
    return b;
}

START_TEST(edges_say_how_their_faces_meet)
{
    const bullet *b = new_bullet();
    loft_patches *solid = new_faces(b->faces, 3), *cup = new_faces(b->faces, 2);
    check_lengths(solid, (double[]){3, 2 * M_PI, 2 * M_PI, 0});
    check_lengths(cup, (double[]){3, 2 * M_PI, 0, 2 * M_PI});

    loft_face_info face;
    TRUE(loft_patches_describe_face(cup, 1, &face) && !face.closed && face.shell == 0);
    TRUE(face.kind == LOFT_SURFACE_SPHERE && face.radius == 1 && face.origin[2] == 3);
    TRUE(loft_patches_describe_face(solid, 0, &face) && face.closed);
    TRUE(face.kind == LOFT_SURFACE_CYLINDER && face.radius == 1 && face.axis[2] == 1);
    TRUE(loft_patches_describe_face(solid, 2, &face) && face.kind == LOFT_SURFACE_PLANE);
    TRUE(face.axis[2] == -1 && face.radius == 0);
    loft_edge_info edge;
    TRUE(loft_patches_describe_edge(solid, 1, &edge) && edge.curve == LOFT_CURVE_LINE);
    TRUE(edge.ends[1][2] == 3 && edge.radius == 0);
    TRUE(loft_patches_describe_edge(solid, 2, &edge) && edge.curve == LOFT_CURVE_ELLIPSE);
    TRUE(edge.radius == 1 && edge.centre[2] == 3);
    TRUE(!loft_patches_describe_edge(solid, 3, &edge) &&
         !loft_patches_describe_face(solid, 3, &face));
    TRUE(!loft_patches_describe_edge(solid, 0, NULL) &&
         !loft_patches_describe_face(NULL, 0, &face));
}
END_TEST

START_TEST(splines_are_known_for_what_they_are)
{
    /* A flat patch, trimmed by a quarter circle, a parabola and a line, with no edges. */
    const double corners[] = {0, 0, 5, 2, 0, 5, 0, 2, 5, 2, 2, 5};
    const loft_nurbs sheet = bezier(2, 2, corners);
    loft_nurbs arc = bezier(3, 0, (double[]){1, 0, 0, 1, 1, 0, 0, 1, 0});
    arc.weights = (double[]){1, sqrt(0.5), 1};
    const loft_nurbs parabola = bezier(3, 0, (double[]){0, 1, 0, 0.25, 0.5, 0, 0, 0, 0});
    const loft_trim trims[] = {
        {.curve.nurbs = &arc}, {.curve.nurbs = &parabola}, along(NULL, 0, 0, 1, 0)};
    const loft_face face = {
        .surface.nurbs = &sheet, .loop_count = 1, .loops = &(loft_loop){3, trims}};
    loft_patches *set = new_faces(&face, 1);
    const double of_parabola = sqrt(1.25) + 2 * asinh(0.5);
    check_lengths(set, (double[]){0, 0, 0, M_PI + of_parabola + 2});

    const loft_curve_kind kinds[] = {LOFT_CURVE_ELLIPSE, LOFT_CURVE_NURBS, LOFT_CURVE_LINE};
    for (uint32_t k = 0; k < 3; k++) {
        loft_edge_info edge;
        TRUE(loft_patches_describe_edge(set, k, &edge) && edge.curve == kinds[k]);
        NEAR(edge.radius, k ? 0 : 2, 1e-12);
    }
    loft_face_info info;
    TRUE(loft_patches_describe_face(set, 0, &info) && info.kind == LOFT_SURFACE_PLANE);
    TRUE(info.axis[2] == 1 && info.origin[2] == 5 && !info.closed);
}
END_TEST

START_TEST(added_parts_are_described_by_their_own_numbers)
{
    loft_patches *set = create_plates(&(plate_desc){4, {0, 0, 0}}, 1);
    loft_prepared *more = prepare_plates(&(plate_desc){1, {50, 0, 0}}, 1);
    loft_part part;
    OK(loft_patches_add_part(set, more, &part));
    loft_prepared_destroy(more);
    loft_face_info face;
    loft_edge_info edge;
    TRUE(loft_patches_describe_face(set, part.first + 2, &face) && face.shell == part.first);
    TRUE(face.closed && face.origin[0] == 50);
    TRUE(loft_patches_describe_edge(set, part.first_edge, &edge) && edge.centre[0] == 50);
    OK(loft_patches_remove_part(set, 0, part.first));
    TRUE(!loft_patches_describe_face(set, 0, &face) && !loft_patches_describe_edge(set, 0, &edge));
    loft_patches_destroy(set);
}
END_TEST

SUITE(inspect, edges_say_how_their_faces_meet, splines_are_known_for_what_they_are,
      added_parts_are_described_by_their_own_numbers)
