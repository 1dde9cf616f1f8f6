#include "tess/flight.h"

#define PIXELS 0.5F
/* Of the set's reach from its origin: the error in the floats of vertices and matrices. */
#define ROUNDING 6e-7
#define MOST_ZOOM 3e4

enum { RAYS = 16, PROBES = 16, CAPACITY = 200000 };

typedef struct frame {
    const flight *f;
    const soup *whole; /* at a plain tolerance, to pick places from */
    double size;
    sighted_shapes truth;
    uint64_t seed;
    int number;

    triangle target; /* the camera looks at its first corner */
    loft_view view;
} frame;

int flight_factor(void)
{
    const char *factor = getenv("LOFT_TEST_FLIGHTS");
    return factor ? (int)strtol(factor, NULL, 10) : 1;
}

static vec random_direction(uint64_t *seed)
{
    double z = random_between(seed, -1, 1), angle = random_between(seed, 0, 2 * PI);
    return vec_of(sqrt(1 - z * z) * cos(angle), sqrt(1 - z * z) * sin(angle), z);
}

static triangle random_triangle(frame *fr)
{
    const triangle *t = &fr->whole->triangles[random_below(&fr->seed, (uint32_t)fr->whole->count)];
    uint32_t first = random_below(&fr->seed, 3);
    return (triangle){{t->at[first], t->at[(first + 1) % 3], t->at[(first + 2) % 3]}, t->surface};
}

/* From either side of the surface, and every third time at a grazing angle. */
static void aim(frame *fr)
{
    fr->target = random_triangle(fr);
    vec direction = random_direction(&fr->seed), normal = vec_floats(fr->target.at[0].normal);
    if (fr->number % 3 == 1)
        direction = vec_unit(vec_sum(direction, normal, -0.95 * vec_dot(direction, normal)));
    double distance = fr->size / pow(MOST_ZOOM, random_between(&fr->seed, 0, 1));
    fr->view = view_towards(vec_floats(fr->target.at[0].position),
                            vec_sum(vec_of(0, 0, 0), direction, distance), 4 * fr->size,
                            fr->number % 4 == 3);
}

/* The surface's point at a share of the way from a triangle's first corner to its middle. */
static vec surface_point(const frame *fr, const triangle *t, double share)
{
    double uv[2];
    for (int d = 0; d < 2; d++)
        uv[d] = t->at[0].uv[d] +
                share * ((double)t->at[1].uv[d] + t->at[2].uv[d] - 2.0 * t->at[0].uv[d]) / 3;
    const void *shape = (const char *)fr->truth.shapes + t->surface * fr->truth.size;
    return vec_sum(fr->truth.function(shape, uv[0], uv[1]).point, fr->whole->origin, -1);
}

static void expect_no_hole(frame *fr, const soup *mesh)
{
    for (int k = 0; k < PROBES; k++) {
        const triangle t = k % 2 ? random_triangle(fr) : fr->target;
        vec point = surface_point(fr, &t, pow(1e-3, random_between(&fr->seed, 0, 1)));
        double gain = pixels_a_unit(&fr->view, point);
        double error = gain > 0 ? gain * (distance_to_soup(mesh, point) - fr->truth.slack) : 0;
        EXPECT(error <= PIXELS, "%s, frame %d: surface %u is %g pixels from the mesh", fr->f->name,
               fr->number, t.surface, error);
    }
}

static void expect_true_triangles(frame *fr, const soup *mesh)
{
    for (int k = 0; k < RAYS; k++) {
        double x = random_between(&fr->seed, -1, 1), y = random_between(&fr->seed, -1, 1);
        double error = error_on_ray(mesh, fr->truth, &fr->view, x, y);
        EXPECT(error <= PIXELS, "%s, frame %d: a triangle is %g pixels off", fr->f->name,
               fr->number, error);
    }
    for (const triangle *t = mesh->triangles;
         !fr->truth.awkward && t != mesh->triangles + mesh->count; t++)
        EXPECT(fold_width(t) <= fr->truth.slack,
               "%s, frame %d: surface %u has a fold %g of its size wide, at (%g, %g)", fr->f->name,
               fr->number, t->surface, fold_width(t) / fr->size, t->at[0].uv[0], t->at[0].uv[1]);
}

/* Gives whether the request was met within the capacity. */
static bool mesh_for(const frame *fr, loft_mesh *mesh, const loft_view *views, uint32_t count)
{
    const loft_adaptive_desc request = {.pixels = PIXELS,
                                        .viewport = {SCREEN_WIDTH, SCREEN_HEIGHT},
                                        .view_count = count,
                                        .views = views,
                                        .capacity = CAPACITY};
    return fits(fr->f->set, &request, mesh);
}

/* A second view from far away keeps all of the set, so that any open edge is a crack. */
static void expect_no_crack(const frame *fr, loft_mesh *mesh)
{
    const loft_view views[] = {fr->view,
                               view_towards(vec_floats(fr->target.at[0].position),
                                            vec_of(20 * fr->size, 0, 0), 40 * fr->size, false)};
    mesh_for(fr, mesh, views, COUNT(views));
    soup both = soup_of(mesh);
    size_t open = soup_open_edges(&both);
    soup_free(&both);
    EXPECT(open == 0, "%s, frame %d: %zu open edges", fr->f->name, fr->number, open);
}

int fly(flight f)
{
    const soup whole = tessellate(f.set, (loft_adaptive_desc){0});
    loft_patches_info info;
    loft_patches_get_info(f.set, &info);
    vec low = vec_at(info.low), high = vec_at(info.high), origin = vec_at(info.origin);
    frame fr = {.f = &f,
                .whole = &whole,
                .size = vec_distance(low, high),
                .truth = f.truth,
                .seed = f.seed};
    fr.truth.slack += ROUNDING * fmax(vec_distance(low, origin), vec_distance(high, origin));
    loft_mesh *mesh = new_mesh(LOFT_BIT(LOFT_POSITION) | LOFT_BIT(LOFT_NORMAL) | LOFT_BIT(LOFT_UV),
                               LOFT_TRIANGLES);
    int judged = 0;
    for (; fr.number < f.frames; fr.number++) {
        aim(&fr);
        if (!mesh_for(&fr, mesh, &fr.view, 1)) {
            EXPECT(f.truth.awkward, "%s, frame %d: too many triangles", f.name, fr.number);
            continue;
        }
        judged++;
        soup seen = soup_of(mesh);
        EXPECT(f.most_triangles == 0 || (double)seen.count <= f.most_triangles,
               "%s, frame %d: %zu triangles", f.name, fr.number, seen.count);
        expect_no_hole(&fr, &seen);
        expect_true_triangles(&fr, &seen);
        soup_free(&seen);
        if (f.closed && fr.number % 4 == 0)
            expect_no_crack(&fr, mesh);
    }
    return judged;
}
