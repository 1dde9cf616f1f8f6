/* STEP's shapes against closed forms. A surface's axis and seam say nothing of the face on it, so
 * they are turned every way. */
#include "step/readers.h"

#define TOLERANCE 2e-3
enum { AXIAL_TURNS = 24, TURNS = AXIAL_TURNS + 12 };

/* The first have their axes along the world's, where seams and poles meet edges and vertices. */
static frame turned(int turn, vec origin)
{
    static const vec axes[] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {-1, 0, 0}, {0, -1, 0}, {0, 0, -1}};
    if (turn < AXIAL_TURNS)
        return (frame){origin, axes[turn % 6], axes[(turn % 6 + 1 + turn / 6 + turn / 12) % 6]};
    uint64_t seed = (uint64_t)turn;
    const double *r = random_points(&seed, 2);
    const vec z = vec_unit(vec_at(r));
    return (frame){origin, z, vec_unit(vec_cross(z, vec_at(r + 3)))};
}

/* The flat frame at a height, with its x at an angle that depends on the turn. */
static frame spun(int turn, double z)
{
    const double angle = turn < AXIAL_TURNS ? PI / 2 * turn : turn;
    return (frame){{0, 0, z}, {0, 0, 1}, {cos(angle), sin(angle), 0}};
}

static void expect_volume(step_text s, int solid, double volume, int turn)
{
    step_part(&s, "", &solid, 1);
    step_end(&s);
    loft_model *model = read_text(loft_model_load, s, 0);
    const loft_summary mesh = measure_model(model, TOLERANCE);
    EXPECT(mesh.closed && !model->missing && fabs(mesh.volume - volume) < TOLERANCE * mesh.area,
           "turn %d: the volume is %g, and not %g", turn, mesh.volume, volume);
    loft_model_destroy(model);
}

static int face_in(step_text *s, int surface, bool same_sense, int edge)
{
    return step_face(s, surface, same_sense, (int[]){step_bound(s, &edge, 1)}, 1);
}

static double cap_volume(double radius, double height)
{
    return PI * height * height * (radius - height / 3);
}

static int sphere_at(step_text *s, frame f, double radius)
{
    return step_put(s, "SPHERICAL_SURFACE('',#%d,%#G)", step_frame(s, f), radius);
}

START_TEST(one_rim_bounds_the_side_that_its_direction_says)
{
    for (int turn = 0; turn < 3 * TURNS; turn++) {
        const double z = 4 * (turn % 3 - 1);
        step_text s = step_begin();
        const int rim = step_ring(&s, spun(turn, z), sqrt(25 - z * z));
        const int flat = face_in(&s, step_plane(&s, frame_at(0, 0, z)), true, rim);
        const int round =
            face_in(&s, sphere_at(&s, turned(turn / 3, vec_of(0, 0, 0)), 5), true, -rim);
        const int solid = step_solid(&s, "", (int[]){flat, round}, 2);
        expect_volume(s, solid, cap_volume(5, 5 + z), turn);
    }
}
END_TEST

START_TEST(a_socket_may_be_cut_across_its_seam)
{
    for (int turn = 0; turn < TURNS; turn++) {
        step_text s = step_begin();
        const frame mouth = spun(turn, 1);
        const step_vertex a = step_corner(&s, frame_point(mouth, sqrt(8), 0, 0)),
                          b = step_corner(&s, frame_point(mouth, 0, sqrt(8), 0));
        const int circle = step_circle(&s, mouth, sqrt(8));
        const int minor = step_edge(&s, a, b, circle), major = step_edge(&s, b, a, circle);
        const int rim = step_ring(&s, spun(turn + 1, 1), sqrt(24));
        const int bounds[] = {step_bound(&s, &rim, 1), step_bound(&s, (int[]){-major, -minor}, 2)};
        int faces[3];
        faces[0] = step_face(&s, step_plane(&s, mouth), true, bounds, 2);
        faces[1] = face_in(&s, sphere_at(&s, frame_at(0, 0, 0), 5), true, -rim);
        const int inner = sphere_at(&s, turned(turn, vec_of(0, 0, 0)), 3);
        faces[2] =
            step_face(&s, inner, false, (int[]){step_bound(&s, (int[]){minor, major}, 2)}, 1);
        const int solid = step_solid(&s, "", faces, 3);
        expect_volume(s, solid, cap_volume(5, 6) - cap_volume(3, 4), turn);
    }
}
END_TEST

/* A wedge of a ball. A whole circle that turns about its diameter covers the sphere twice, once
 * from each side. The face is in the first half turn, from whichever half of the circle that is. */
START_TEST(a_surface_may_cover_its_sphere_twice)
{
    for (int turn = 0; turn < TURNS; turn++) {
        const double angle = 0.4 + 0.3 * (turn % 5);
        const frame start = spun(turn, 0);
        const vec sides[2] = {start.x, frame_point(start, cos(angle), sin(angle), 0)},
                  up = {0, 0, 1};
        step_text s = step_begin();
        const step_vertex south = step_corner(&s, vec_of(0, 0, -2)),
                          north = step_corner(&s, vec_of(0, 0, 2));
        const int axis = step_straight_edge(&s, south, north);
        int arcs[2], faces[3];
        for (int k = 0; k < 2; k++) {
            const frame plane = {{0, 0, 0}, vec_cross(sides[k], up), sides[k]};
            arcs[k] = step_edge(&s, south, north, step_circle(&s, plane, 2));
            const int bound =
                step_bound(&s, k ? (int[]){axis, -arcs[k]} : (int[]){arcs[k], -axis}, 2);
            faces[k] = step_face(&s, step_plane(&s, plane), !k, &bound, 1);
        }
        const bool is_downwards = turn & 1, runs_back = turn & 2;
        const vec side = sides[is_downwards],
                  normal = vec_cross(runs_back ? up : side, runs_back ? side : up);
        const int profile = step_circle(&s, (frame){{0, 0, 0}, normal, turn & 4 ? side : up}, 2);
        const int pivot = step_put(&s, "AXIS1_PLACEMENT('',#7,#%d)",
                                   step_direction(&s, vec_of(0, 0, is_downwards ? -1 : 1)));
        const int surface = step_put(&s, "SURFACE_OF_REVOLUTION('',#%d,#%d)", profile, pivot);
        faces[2] = step_face(&s, surface, is_downwards == runs_back,
                             (int[]){step_bound(&s, (int[]){arcs[1], -arcs[0]}, 2)}, 1);
        const int solid = step_solid(&s, "", faces, 3);
        expect_volume(s, solid, 16 * angle / 3, turn);
    }
}
END_TEST

START_TEST(faces_may_each_have_their_own_edges)
{
    for (int turn = 0; turn < TURNS; turn++) {
        step_text s = step_begin();
        int faces[3], bounds[2];
        for (int k = 0; k < 2; k++) {
            const int sign = k ? 1 : -1, own = step_ring(&s, spun(turn / (k + 2), 3 * k), 2);
            faces[k] = face_in(&s, step_plane(&s, frame_at(0, 0, 3 * k)), k, sign * own);
            bounds[k] = step_bound(&s, (int[]){-sign * step_ring(&s, spun(turn + k, 3 * k), 2)}, 1);
        }
        faces[2] = step_face(
            &s, step_put(&s, "CYLINDRICAL_SURFACE('',#%d,2.)", step_frame(&s, spun(turn / 4, 0))),
            true, bounds, 2);
        const int solid = step_solid(&s, "", faces, 3);
        expect_volume(s, solid, 12 * PI, turn);
    }
}
END_TEST

START_TEST(a_whole_torus_may_list_its_seams_in_either_order)
{
    for (int turn = 0; turn < TURNS; turn++) {
        step_text s = step_begin();
        const frame f = turned(turn, vec_of(1, 2, 3));
        const step_vertex start = step_corner(&s, frame_point(f, 4, 0, 0));
        const int major = step_edge(&s, start, start, step_circle(&s, f, 4));
        const frame across = {frame_point(f, 3, 0, 0), vec_cross(f.x, f.z), f.x};
        const int minor =
            step_edge(&s, start, start, step_circle(&s, across, 1)) * (turn % 2 ? 1 : -1);
        const int bound = step_bound(&s, (int[]){major, minor, -major, -minor}, 4);
        const int face = step_face(
            &s, step_put(&s, "TOROIDAL_SURFACE('',#%d,3.,1.)", step_frame(&s, f)), true, &bound, 1);
        const int solid = step_solid(&s, "", &face, 1);
        expect_volume(s, solid, 6 * PI * PI, turn);
    }
}
END_TEST

/* The mantle of a can of radius 2 and height 3, in several ways. */
static int mantle(step_text *s, int way)
{
    const int up = step_put(s, "VECTOR('',#%d,2.)", step_direction(s, vec_of(0, 0, 1)));
    const int thin = step_put(s, "SURFACE_OF_LINEAR_EXTRUSION('',#%d,#%d)",
                              step_circle(s, frame_at(0, 0, 1), 1.5), up);
    const int line = step_line(s, vec_of(0, 2, 1), vec_of(0, 2, 2));
    const int narrow = step_put(s, "CYLINDRICAL_SURFACE('',#%d,1.)", s->world);
    const int wide = step_put(s, "CYLINDRICAL_SURFACE('',#%d,2.)", s->world);
    switch (way) {
    case 0:
        return step_put(s, "SURFACE_OF_LINEAR_EXTRUSION('',#%d,#%d)",
                        step_circle(s, frame_at(0, 0, 1), 2), up);
    case 1:
        return step_put(s, "SURFACE_OF_REVOLUTION('',#%d,#%d)", line,
                        step_put(s, "AXIS1_PLACEMENT('',#7,#8)"));
    case 2:
        return step_put(s, "OFFSET_SURFACE('',#%d,1.,.F.)", narrow);
    case 3:
        return step_put(s, "OFFSET_SURFACE('',#%d,0.5,.F.)", thin);
    default:
        return step_put(s, "RECTANGULAR_TRIMMED_SURFACE('',#%d,0.,6.28318530718,-1.,4.,.T.,.T.)",
                        wide);
    }
}

START_TEST(swept_offset_and_trimmed_surfaces_are_exact)
{
    for (int way = 0; way < 5; way++) {
        step_text s = step_begin();
        int faces[3], bounds[2];
        for (int k = 0; k < 2; k++) {
            const int ring = (k ? 1 : -1) * step_ring(&s, spun(30 + k, 3 * k), 2);
            faces[k] = face_in(&s, step_plane(&s, frame_at(0, 0, 3 * k)), k, ring);
            bounds[k] = step_bound(&s, (int[]){-ring}, 1);
        }
        faces[2] = step_face(&s, mantle(&s, way), true, bounds, 2);
        const int solid = step_solid(&s, "", faces, 3);
        expect_volume(s, solid, 12 * PI, way);
    }
}
END_TEST

START_TEST(voids_are_hollow_however_they_are_flagged)
{
    for (int flag = 0; flag < 2; flag++) {
        step_text s = step_begin();
        const int outer = step_plate_shell(&s, (step_plate){{0, 0, 0}, {8, 8, 4}, 2, 2, 0.5});
        const int inner = step_plate_shell(&s, (step_plate){{3, 3, 1}, .size = {2, 2, 2}});
        const int hollow = step_put(&s, "ORIENTED_CLOSED_SHELL('',*,#%d,.%c.)", inner, "FT"[flag]);
        const int solid = step_put(&s, "BREP_WITH_VOIDS('',#%d,(#%d))", outer, hollow);
        expect_volume(s, solid, 256 - 4 * PI - 8, flag);
    }
}
END_TEST

START_TEST(faceted_and_tessellated_bodies_are_closed)
{
    static const int sides[4][3] = {{0, 2, 1}, {0, 1, 3}, {0, 3, 2}, {1, 2, 3}};
    step_text s = step_begin();
    int faces[4];
    for (int f = 0; f < 4; f++) {
        int corners[3];
        for (int k = 0; k < 3; k++)
            corners[k] = step_point(
                &s, vec_of(3 * (sides[f][k] == 1), 3 * (sides[f][k] == 2), 3 * (sides[f][k] == 3)));
        const int loop = step_put(&s, "POLY_LOOP('',%s)", step_ids(&s, corners, 3));
        faces[f] =
            step_put(&s, "FACE('',(#%d))", step_put(&s, "FACE_OUTER_BOUND('',#%d,.T.)", loop));
    }
    const int solid = step_put(&s, "FACETED_BREP('',#%d)", step_shell(&s, faces, 4));
    expect_volume(s, solid, 4.5, 0);

    for (int keeps = 0; keeps < 2; keeps++) {
        loft_model *model =
            read_text(loft_model_load, tetrahedron(), keeps ? LOFT_KEEP_TRIANGLES : 0);
        const loft_summary mesh = measure_model(model, 1);
        TRUE(mesh.closed && mesh.triangles == 4 && model->faces.count == (keeps ? 2 : 4) &&
             !model->details->triangles == !keeps);
        NEAR(mesh.volume, 4.5, 1e-6);
        loft_model_destroy(model);
    }
}
END_TEST

/* A cone in inches and degrees, which a mapped item in millimetres places at twice its size. */
START_TEST(units_and_mapped_items_scale)
{
    step_text s = step_begin();
    const int inch = step_put(&s, "(CONVERSION_BASED_UNIT('INCH',#%d)LENGTH_UNIT()NAMED_UNIT(*))",
                              step_put(&s, "LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(25.4),#4)"));
    const int degree = step_put(
        &s, "(CONVERSION_BASED_UNIT('DEGREE',#%d)NAMED_UNIT(*)PLANE_ANGLE_UNIT())",
        step_put(&s, "PLANE_ANGLE_MEASURE_WITH_UNIT(PLANE_ANGLE_MEASURE(0.0174532925199433),#5)"));
    const int context =
        step_put(&s,
                 "(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNIT_ASSIGNED_CONTEXT((#%d,#%d))"
                 "REPRESENTATION_CONTEXT('',''))",
                 inch, degree);
    const int rim = step_ring(&s, frame_at(0, 0, 0), 0.05);
    int faces[2];
    faces[0] = face_in(&s, step_plane(&s, frame_at(0, 0, 0)), true, rim);
    faces[1] = face_in(&s, step_put(&s, "CONICAL_SURFACE('',#%d,0.05,45.)", s.world), true, -rim);
    const int cone = step_put(&s, "ADVANCED_BREP_SHAPE_REPRESENTATION('',(#%d),#%d)",
                              step_solid(&s, "", faces, 2), context);
    const int map = step_put(&s, "REPRESENTATION_MAP(#%d,#%d)", s.world, cone);
    const int twice = step_put(&s, "CARTESIAN_TRANSFORMATION_OPERATOR_3D('','','',$,$,#7,2.,$)");
    const int item = step_put(&s, "MAPPED_ITEM('',#%d,#%d)", map, twice);
    expect_volume(s, item, PI * pow(2.54, 3) / 3, 0);
}
END_TEST

/* Zero on each of odd_curves(). */
static double off_curve(uint32_t curve, vec p)
{
    const double square = fmin(fabs(p.x - 1), fabs(p.y - 1)), radius = hypot(p.x, p.y);
    const double offs[] = {p.y * p.y - 2 * p.x,
                           p.x * p.x / 4 - p.y * p.y - 1,
                           hypot(p.x / 3, p.y / 2) - 1,
                           square,
                           radius - 1,
                           radius - 0.5,
                           fmin(square, fabs(radius - 1))};
    return fabs(offs[curve]) + fabs(p.z);
}

START_TEST(conics_and_derived_curves_are_exact)
{
    const vec ends[] = {
        {0.5, 1, 0}, {2 * cosh(1), sinh(1), 0}, {3, 0, 0}, {0, 1, 0}, {0, 1, 0}, {0, 0.5, 0},
        {1, 0, 0}};
    loft_model *model = read_text(loft_model_load, odd_curves(), 0);
    TRUE(model->curves.count == COUNT(ends) && model->details->point_count == 1);
    for (uint32_t c = 0; c < COUNT(ends); c++) {
        const loft_nurbs *nurbs = &model->curves.nurbs[c];
        const double *knots = nurbs->knots[0];
        const loft_curve curve = {.nurbs = nurbs, .range = {knots[0], knots[nurbs->count[0]]}};
        for (int k = 0; k <= 20; k++)
            EXPECT(off_curve(c, curve_point(&curve, k / 20.0)) < 1e-6, "curve %u is off at %d", c,
                   k);
        EXPECT(vec_distance(curve_point(&curve, 1), ends[c]) < 1e-6, "curve %u ends elsewhere", c);
    }
    loft_model_destroy(model);
}
END_TEST

SUITE(step_shapes, one_rim_bounds_the_side_that_its_direction_says,
      a_socket_may_be_cut_across_its_seam, a_surface_may_cover_its_sphere_twice,
      faces_may_each_have_their_own_edges, a_whole_torus_may_list_its_seams_in_either_order,
      swept_offset_and_trimmed_surfaces_are_exact, voids_are_hollow_however_they_are_flagged,
      faceted_and_tessellated_bodies_are_closed, units_and_mapped_items_scale,
      conics_and_derived_curves_are_exact)
