/* The mesh of a face is within its tolerance of the surface, and the surface of the mesh.
 * LOFT_TEST_TRIALS=FIRST,COUNT chooses other random faces, or more of them. */
#include "sight.h"
#include "trim/outlines.h"

enum {
    MOST_SIDE = 64,
    MOST_TRIANGLES = 20000,
    FEATURE_PROBES = 9,
    OTHER_PROBES = 20,
    MESH_PROBES = 200
};

/* A surface over the unit square, with a feature at one control point. */
typedef struct sheet {
    loft_nurbs nurbs;
    double points[MOST_SIDE * MOST_SIDE][3], weights[MOST_SIDE * MOST_SIDE];
    double knots[2][2 * MOST_SIDE];
    uint32_t feature[2];
    const char *kind;
} sheet;

/* Even or uneven spans, whose inner knots may be repeated. */
static void lay_knots(sheet *s, int d, uint64_t *seed)
{
    uint32_t degree = 1 + random_below(seed, random_below(seed, 4) ? 3 : 7);
    uint32_t repeats = random_below(seed, 3) ? 1 : 1 + random_below(seed, degree);
    uint32_t most_spans = random_below(seed, 2) ? 4 : (MOST_SIDE - degree - 1) / repeats;
    uint32_t spans = 1 + random_below(seed, most_spans), count = 0;
    double jitter = random_below(seed, 2) * 0.4, *knots = s->knots[d];
    for (uint32_t k = 0; k <= spans; k++) {
        bool is_end = k == 0 || k == spans;
        double at = (k + (is_end ? 0 : random_between(seed, -jitter, jitter))) / spans;
        for (uint32_t n = 0; n < (is_end ? degree + 1 : repeats); n++)
            knots[count++] = at;
    }
    s->nurbs.order[d] = degree + 1;
    s->nurbs.count[d] = count - degree - 1;
    s->nurbs.knots[d] = knots;
    s->nurbs.knot_count[d] = count;
    s->feature[d] = random_below(seed, s->nurbs.count[d]);
}

/* Greville's abscissa: with its points there, a spline runs at an even pace. */
static double place_of(const sheet *s, int d, uint32_t i)
{
    double sum = 0;
    for (uint32_t k = 1; k < s->nurbs.order[d]; k++)
        sum += s->knots[d][i + k];
    return sum / (s->nurbs.order[d] - 1);
}

static void make_sheet(sheet *s, uint64_t *seed)
{
    enum { BUMP, RIPPLE, RIB, HEAVY_POINT, UNEVEN_WEIGHTS, KINDS };
    static const char *const names[] = {"a bump", "a ripple", "a rib", "a heavy point",
                                        "uneven weights"};
    s->nurbs = (loft_nurbs){.points = s->points[0], .weights = s->weights};
    lay_knots(s, 0, seed);
    lay_knots(s, 1, seed);
    uint32_t kind = random_below(seed, KINDS), columns = s->nurbs.count[0];
    s->kind = names[kind];
    double height = pow(10, random_between(seed, -3, -0.7));
    double dome = random_below(seed, 2) * random_between(seed, -0.3, 0.3);
    double spread = random_between(seed, 0.2, 1); /* of the weights, in decades either side of 1 */
    for (uint32_t k = 0; k < columns * s->nurbs.count[1]; k++) {
        uint32_t i = k % columns, j = k / columns;
        bool in_row = j == s->feature[1], here = in_row && i == s->feature[0];
        bool near = abs((int)i - (int)s->feature[0]) < 3 && abs((int)j - (int)s->feature[1]) < 3;
        double x = place_of(s, 0, i), y = place_of(s, 1, j), z = dome * (x * x + y * y);
        z += (kind == RIB ? in_row : here) ? height : 0;
        z -= kind == RIPPLE && in_row && i == s->feature[0] + 1 ? height : 0;
        memcpy(s->points[k], (double[]){x, y, z}, sizeof s->points[k]);
        bool weighed = kind == HEAVY_POINT ? here : kind == UNEVEN_WEIGHTS && near;
        s->weights[k] = weighed ? pow(10, random_between(seed, -spread, spread)) : 1;
    }
}

/* The trim cuts off the corner at u = 0 and v = 1. */
static const double outline[] = {0, 0, 1, 0, 1, 1, 0.3, 1, 0, 0.6};

static double distance_from_mesh(const sheet *s, const soup *mesh, double u, double v)
{
    if (v > 0.6 + u * 0.4 / 0.3)
        return 0;
    return distance_to_soup(mesh, vec_sum(nurbs_jet(&s->nurbs, u, v).point, mesh->origin, -1));
}

/* From a random point of a triangle. Uneven weights can mislead a search, so while that finds
 * nothing near enough, it starts again from the nearest of many places in the triangle. */
static double distance_from_surface(const sheet *s, const soup *mesh, double enough, uint64_t *seed)
{
    enum { PLACES = 2000 };
    const corner *c = mesh->triangles[random_below(seed, (uint32_t)mesh->count)].at;
    double nearest = HUGE_VAL, best = HUGE_VAL;
    vec point = mesh->origin;
    for (int k = 0; k < PLACES && best > enough; k++) {
        double shares[3], sum = 0; /* later ones crowd towards the sides, as such weights do */
        for (int n = 0; n < 3; n++)
            sum += shares[n] = pow(random_between(seed, 0, 1), 1 + k % 4);
        double u = 0, v = 0;
        for (int n = 0; n < 3; n++) {
            shares[n] /= sum;
            point = k ? point : vec_sum(point, vec_floats(c[n].position), shares[n]);
            u += shares[n] * c[n].uv[0];
            v += shares[n] * c[n].uv[1];
        }
        double distance = vec_distance(nurbs_jet(&s->nurbs, u, v).point, point);
        if (distance < 2 * nearest)
            best = fmin(best, distance_to(nurbs_jet, &s->nurbs, point, u, v));
        nearest = fmin(nearest, distance);
    }
    return best;
}

/* Most of the surface's probes are in the spans that the feature shapes. */
static double true_distance(const sheet *s, const soup *mesh, double tolerance, uint64_t *seed)
{
    double most = 0;
    for (int k = 0; k < MESH_PROBES; k++)
        most = fmax(most, distance_from_surface(s, mesh, 0.9 * tolerance, seed));
    for (int k = 0; k < FEATURE_PROBES * FEATURE_PROBES; k++) {
        const int steps[2] = {k % FEATURE_PROBES, k / FEATURE_PROBES};
        double uv[2];
        for (int d = 0; d < 2; d++) {
            const double *knots = s->knots[d] + s->feature[d];
            double share = (steps[d] + random_between(seed, 0, 1)) / FEATURE_PROBES;
            uv[d] = knots[0] + share * (knots[s->nurbs.order[d]] - knots[0]);
        }
        most = fmax(most, distance_from_mesh(s, mesh, uv[0], uv[1]));
    }
    for (int k = 0; k < OTHER_PROBES; k++) {
        double u = random_between(seed, 0, 1), v = random_between(seed, 0, 1);
        most = fmax(most, distance_from_mesh(s, mesh, u, v));
    }
    return most;
}

/* Gives the true distance over the tolerance. A face that would take too many triangles is tried at
 * a coarser one. */
static double try_sheet(const sheet *s, const loft_loop *trim, loft_mesh *mesh, uint64_t *seed)
{
    const loft_face face = {.surface.nurbs = &s->nurbs, .loop_count = 1, .loops = trim};
    loft_adaptive_desc request = {.tolerance = pow(10, random_between(seed, -4, -2)),
                                  .capacity = MOST_TRIANGLES};
    loft_patches *set;
    OK(loft_patches_create_faces(loft, &(loft_faces_desc){.count = 1, .faces = &face}, &set));
    while (!fits(set, &request, mesh) && request.tolerance < 1)
        request.tolerance *= 4;
    loft_patches_destroy(set);
    soup made = soup_of(mesh);
    double distance = made.count ? true_distance(s, &made, request.tolerance, seed) : HUGE_VAL;
    soup_free(&made);
    return distance / request.tolerance;
}

START_TEST(no_bump_rib_or_weight_escapes_the_tolerance)
{
    static sheet s;
    const trials range = choose_trials(600);
    const loft_loop trim = polygon(outline, COUNT(outline) / 2);
    loft_mesh *mesh = new_mesh(LOFT_BIT(LOFT_POSITION) | LOFT_BIT(LOFT_UV), LOFT_TRIANGLES);
    int failures = 0;
    double most = 0;
    for (uint64_t trial = range.first; trial < range.end; trial++) {
        uint64_t seed = trial;
        make_sheet(&s, &seed);
        double share = try_sheet(&s, &trim, mesh, &seed);
        most = fmax(most, share);
        if (!(share <= 1)) {
            fprintf(stderr, "trial %lu: %.2f tolerances, orders %u x %u, %u x %u points, %s\n",
                    (unsigned long)trial, share, s.nurbs.order[0], s.nurbs.order[1],
                    s.nurbs.count[0], s.nurbs.count[1], s.kind);
            failures++;
        }
    }
    if (range.chosen)
        printf("the largest error is %.3f of its tolerance\n", most);
    TRUE(failures == 0 && most > 0.7);
}
END_TEST

SUITE(distance, no_bump_rib_or_weight_escapes_the_tolerance)
