#include "hausdorff.h"

#include <math.h>

/* ---- The surface ---- */

/* By the recurrence B(i, n) = (1 - t) B(i, n - 1) + t B(i - 1, n - 1). */
static void bernstein(uint32_t order, double t, double *values, double *slopes)
{
    values[0] = 1;
    slopes[0] = 0;
    for (uint32_t n = 1; n < order; n++) {
        double before = 0;
        values[n] = 0;
        for (uint32_t i = 0; i <= n; i++) {
            double here = values[i];
            values[i] = (1 - t) * here + t * before;
            slopes[i] = n * (before - here);
            before = here;
        }
    }
}

jet bezier_jet(const loft_nurbs *patch, double u, double v)
{
    uint32_t columns = patch->order[0], rows = patch->order[1] ? patch->order[1] : 1;
    double values[2][LOFT_MAX_ORDER], slopes[2][LOFT_MAX_ORDER], sums[3][4] = {{0}};
    bernstein(columns, u, values[0], slopes[0]);
    bernstein(rows, v, values[1], slopes[1]);
    for (size_t j = 0; j < rows; j++) {
        double row[4] = {0}, row_slope[4] = {0};
        for (size_t i = 0; i < columns; i++) {
            const double *p = patch->points + 3 * (j * columns + i);
            double w = patch->weights ? patch->weights[j * columns + i] : 1;
            const double weighted[4] = {w * p[0], w * p[1], w * p[2], w};
            for (int c = 0; c < 4; c++) {
                row[c] += values[0][i] * weighted[c];
                row_slope[c] += slopes[0][i] * weighted[c];
            }
        }
        for (int c = 0; c < 4; c++) {
            sums[0][c] += values[1][j] * row[c];
            sums[1][c] += values[1][j] * row_slope[c];
            sums[2][c] += slopes[1][j] * row[c];
        }
    }
    const vec zero = {0, 0, 0};
    double inverse = 1 / sums[0][3];
    vec point = vec_sum(zero, vec_at(sums[0]), inverse);
    return (jet){point, vec_sum(zero, vec_sum(vec_at(sums[1]), point, -sums[1][3]), inverse),
                 vec_sum(zero, vec_sum(vec_at(sums[2]), point, -sums[2][3]), inverse)};
}

static double within_unit(double t)
{
    return fmin(fmax(t, 0), 1);
}

/* Levenberg and Marquardt's method, kept within the patch. */
static double descend(const loft_nurbs *patch, vec point, double u, double v, double enough)
{
    jet here = bezier_jet(patch, u, v);
    double best = vec_distance(here.point, point), damping = 1e-9;
    for (int step = 0; step < 60 && best > enough && damping < 1e6; step++) {
        vec miss = vec_sum(point, here.point, -1);
        double a = vec_dot(miss, here.du), b = vec_dot(miss, here.dv);
        double e = vec_dot(here.du, here.du) * (1 + damping) + 1e-100;
        double g = vec_dot(here.dv, here.dv) * (1 + damping) + 1e-100;
        double f = vec_dot(here.du, here.dv), determinant = e * g - f * f;
        double du = (a * g - b * f) / determinant, dv = (b * e - a * f) / determinant;
        if (within_unit(u + du) == u) /* it is held at a border, so it slides along that */
            dv = b / g;
        else if (within_unit(v + dv) == v)
            du = a / e;
        double next_u = within_unit(u + du), next_v = within_unit(v + dv);
        jet next = bezier_jet(patch, next_u, next_v);
        double distance = vec_distance(next.point, point);
        if (!(distance < best)) {
            damping = fmax(10 * damping, 0.1);
            continue;
        }
        bool settled = distance > 0.9999 * best;
        best = distance;
        here = next;
        u = next_u;
        v = next_v;
        damping /= 10;
        if (settled)
            break;
    }
    return best;
}

double distance_near(const loft_nurbs *patch, vec point, double u, double v)
{
    return descend(patch, point, within_unit(u), within_unit(v), 0);
}

/* Start k of `count`. They crowd towards the ends, where uneven weights put most of a patch. */
static double start_at(int k, int count)
{
    double t = (double)k / count, s = 1 - t;
    return t * t * t / (t * t * t + s * s * s);
}

double distance_to_patch(const loft_nurbs *patch, vec point, double u, double v, double enough)
{
    enum { STARTS = 24 };
    double best = descend(patch, point, u, v, enough);
    for (int j = 0; j <= STARTS && best > enough; j++)
        for (int i = 0; i <= STARTS && best > enough; i++)
            best =
                fmin(best, descend(patch, point, start_at(i, STARTS), start_at(j, STARTS), enough));
    return best;
}

/* ---- The mesh ---- */

static double to_segment(vec point, vec a, vec b)
{
    vec side = vec_sum(b, a, -1);
    double along = vec_dot(vec_sum(point, a, -1), side) / fmax(vec_dot(side, side), 1e-300);
    return vec_distance(point, vec_sum(a, side, within_unit(along)));
}

static double to_triangle(vec point, const triangle *t)
{
    const vec p[3] = {vec_floats(t->at[0].position), vec_floats(t->at[1].position),
                      vec_floats(t->at[2].position)};
    vec normal = vec_cross(vec_sum(p[1], p[0], -1), vec_sum(p[2], p[0], -1));
    bool above = true;
    double best = HUGE_VAL;
    for (int k = 0; k < 3; k++) {
        vec side = vec_sum(p[(k + 1) % 3], p[k], -1);
        above = above && vec_dot(vec_cross(side, vec_sum(point, p[k], -1)), normal) > 0;
        best = fmin(best, to_segment(point, p[k], p[(k + 1) % 3]));
    }
    return above ? fabs(vec_dot(vec_sum(point, p[0], -1), vec_unit(normal))) : best;
}

/* The error peaks at the middles of sides and of triangles, so those get half of the probes. */
static void choose_shares(uint64_t *seed, double shares[3])
{
    uint32_t kind = random_below(seed, 8), first = random_below(seed, 3);
    double along = kind < 3 ? 0.5 : random_between(seed, 0, 1);
    double up = kind == 0 ? 1.0 / 3 : kind < 6 ? 0 : random_between(seed, 0, 0.6);
    shares[first] = (1 - up) * along;
    shares[(first + 1) % 3] = (1 - up) * (1 - along);
    shares[(first + 2) % 3] = up;
}

/* A point of a triangle, in space and in (u, v). */
typedef struct probe {
    vec point;
    double u, v;
    size_t triangle;
} probe;

/* The triangles along the borders come first in a mesh, and are where most goes wrong. */
static probe choose_probe(meshed_patch m, uint64_t *seed)
{
    double range = random_below(seed, 2) ? (double)m.count : 8 * sqrt((double)m.count);
    probe p = {.triangle = (size_t)random_between(seed, 0, fmin(range, (double)m.count))};
    double shares[3];
    choose_shares(seed, shares);
    for (int k = 0; k < 3; k++) {
        const corner *c = &m.triangles[p.triangle].at[k];
        p.point = vec_sum(p.point, vec_floats(c->position), shares[k]);
        p.u += shares[k] * c->uv[0];
        p.v += shares[k] * c->uv[1];
    }
    return p;
}

double mesh_to_surface(meshed_patch m, double enough, int probes, uint64_t *seed)
{
    double most = 0;
    for (int k = 0; k < probes; k++) {
        probe p = choose_probe(m, seed);
        most = fmax(most, distance_to_patch(m.patch, p.point, p.u, p.v, fmax(enough, most)));
    }
    return most;
}

double surface_to_mesh(meshed_patch m, double enough, int probes, uint64_t *seed)
{
    double most = 0;
    for (int k = 0; k < probes; k++) {
        probe p = choose_probe(m, seed);
        if (k % 4 == 0) /* some triangles beside a pole are missing, so these ignore the mesh */
            *(k % 8 ? &p.u : &p.v) = random_below(seed, 2);
        vec point = bezier_jet(m.patch, p.u, p.v).point;
        double best = HUGE_VAL;
        for (size_t t = 0; t < m.count && best > fmax(enough, most); t++)
            best = fmin(best, to_triangle(point, &m.triangles[(p.triangle + t) % m.count]));
        most = fmax(most, best);
    }
    return most;
}

/* ---- Uniform grids ---- */

typedef struct grid {
    const loft_nurbs *patch;
    double tolerance;
    int m, n;
    bool rising; /* its diagonals */
} grid;

/* Tries the middles of a square's sides, of its diagonal and of its two triangles. */
static bool square_is_within(grid g, int i, int j)
{
    static const double shares[][4] = {{3, 3, 0, 0}, {0, 3, 3, 0}, {0, 0, 3, 3}, {3, 0, 0, 3},
                                       {3, 0, 3, 0}, {2, 2, 2, 0}, {2, 0, 2, 2}};
    double uv[4][2];
    vec corners[4];
    for (int k = 0; k < 4; k++) {
        int turned = (k + !g.rising) % 4;
        uv[k][0] = (double)(i + (turned == 1 || turned == 2)) / g.m;
        uv[k][1] = (double)(j + (turned >= 2)) / g.n;
        corners[k] = bezier_jet(g.patch, uv[k][0], uv[k][1]).point;
    }
    for (size_t s = 0; s < sizeof shares / sizeof *shares; s++) {
        probe p = {0};
        for (int k = 0; k < 4; k++) {
            p.point = vec_sum(p.point, corners[k], shares[s][k] / 6);
            p.u += uv[k][0] * shares[s][k] / 6;
            p.v += uv[k][1] * shares[s][k] / 6;
        }
        if (descend(g.patch, p.point, p.u, p.v, g.tolerance) > g.tolerance)
            return false;
    }
    return true;
}

static bool grid_is_within(grid g)
{
    enum { SCATTER = 7919 }; /* a prime, so that a bad square is soon met */
    long squares = (long)g.m * g.n;
    for (long k = 0; k < squares; k++) {
        long square = k * SCATTER % squares;
        if (!square_is_within(g, (int)(square % g.m), (int)(square / g.m)))
            return false;
    }
    return true;
}

size_t best_uniform_grid(const loft_nurbs *patch, double tolerance)
{
    for (int squares = 1;; squares++)
        for (int m = 1; m <= squares; m++)
            for (int rising = 0; rising < 2 && squares % m == 0; rising++)
                if (grid_is_within((grid){patch, tolerance, m, squares / m, rising}))
                    return 2 * (size_t)squares;
}
