#include "reference.h"

#include <math.h>

vec vec_of(double x, double y, double z)
{
    return (vec){x, y, z};
}

vec vec_at(const double *p)
{
    return (vec){p[0], p[1], p[2]};
}

vec vec_floats(const float *p)
{
    return (vec){p[0], p[1], p[2]};
}

vec vec_sum(vec a, vec b, double times)
{
    return (vec){a.x + times * b.x, a.y + times * b.y, a.z + times * b.z};
}

vec vec_cross(vec a, vec b)
{
    return (vec){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

double vec_dot(vec a, vec b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

vec vec_unit(vec a)
{
    return vec_sum((vec){0}, a, 1 / sqrt(vec_dot(a, a)));
}

double vec_distance(vec a, vec b)
{
    return sqrt(vec_dot(vec_sum(a, b, -1), vec_sum(a, b, -1)));
}

static double knot(const loft_nurbs *n, int d, int k)
{
    int degree = (int)n->order[d] - 1, count = (int)n->count[d];
    if (n->periodic[d]) {
        int laps = (k - degree + 64 * count) / count - 64, at = k - degree - laps * count;
        return n->knots[d] ? n->knots[d][at] + laps * (n->knots[d][count] - n->knots[d][0])
                           : (double)(k - degree) / count;
    }
    return n->knots[d] ? n->knots[d][k] : fmin(fmax((double)(k - degree) / (count - degree), 0), 1);
}

static int find_span(const loft_nurbs *n, int d, double t)
{
    int span = (int)n->order[d] - 1, end = (int)n->count[d] + (n->periodic[d] ? span : 0);
    for (int k = span; k < end; k++)
        if (knot(n, d, k) < knot(n, d, k + 1) &&
            (knot(n, d, k) <= t || knot(n, d, span) == knot(n, d, span + 1)))
            span = k;
    return span;
}

typedef struct weighted {
    vec at;
    double weight;
} weighted;

static weighted combine(weighted a, double x, weighted b, double y)
{
    return (weighted){vec_sum(vec_sum((vec){0}, a.at, x), b.at, y), x * a.weight + y * b.weight};
}

/* Overwrites the points. */
static weighted de_boor(const loft_nurbs *n, int d, int span, double t, weighted *p,
                        weighted *slope)
{
    int degree = (int)n->order[d] - 1;
    *slope = (weighted){0};
    for (int r = 1; r <= degree; r++) {
        for (int j = degree; j >= r; j--) {
            double low = knot(n, d, span - degree + j), width = knot(n, d, span + 1 + j - r) - low;
            if (r == degree)
                *slope = combine(p[j], degree / width, p[j - 1], -degree / width);
            p[j] = combine(p[j - 1], 1 - (t - low) / width, p[j], (t - low) / width);
        }
    }
    return p[degree];
}

jet nurbs_jet(const void *shape, double u, double v)
{
    loft_nurbs n = *(const loft_nurbs *)shape;
    if (!n.order[1])
        n.order[1] = n.count[1] = 1;
    int span_u = find_span(&n, 0, u), span_v = find_span(&n, 1, v);
    weighted row[LOFT_MAX_ORDER] = {0}, column[LOFT_MAX_ORDER] = {0}, slopes[LOFT_MAX_ORDER] = {0},
             dv, unused;
    for (uint32_t j = 0; j < n.order[1]; j++) {
        for (uint32_t i = 0; i < n.order[0]; i++) {
            size_t k = ((uint32_t)span_v + 1 - n.order[1] + j) % n.count[1] * n.count[0] +
                       ((uint32_t)span_u + 1 - n.order[0] + i) % n.count[0];
            double weight = n.weights ? n.weights[k] : 1;
            row[i] = (weighted){vec_sum((vec){0}, vec_at(n.points + 3 * k), weight), weight};
        }
        column[j] = de_boor(&n, 0, span_u, u, row, &slopes[j]);
    }
    weighted p = de_boor(&n, 1, span_v, v, column, &dv),
             du = de_boor(&n, 1, span_v, v, slopes, &unused);
    vec point = vec_sum((vec){0}, p.at, 1 / p.weight);
    return (jet){point, vec_sum((vec){0}, vec_sum(du.at, point, -du.weight), 1 / p.weight),
                 vec_sum((vec){0}, vec_sum(dv.at, point, -dv.weight), 1 / p.weight)};
}

/* Brings a parameter into the domain: round it where the NURBS is closed, else to its end. */
static double into_domain(const loft_nurbs *n, int d, double t, double other)
{
    int degree = (int)n->order[d] - 1;
    double low = knot(n, d, degree),
           high = knot(n, d, (int)n->count[d] + (n->periodic[d] ? degree : 0));
    if (t >= low && t <= high)
        return t;
    vec a = nurbs_jet(n, d ? other : low, d ? low : other).point,
        b = nurbs_jet(n, d ? other : high, d ? high : other).point;
    return vec_distance(a, b) < 1e-7 * sqrt(vec_dot(a, a)) + 1e-9
               ? t - (high - low) * floor((t - low) / (high - low))
               : fmin(fmax(t, low), high);
}

static vec curve_at(const loft_curve *c, double t)
{
    if (c->kind == LOFT_CURVE_NURBS)
        return nurbs_jet(c->nurbs, into_domain(c->nurbs, 0, t, 0), 0).point;
    if (c->kind == LOFT_CURVE_LINE)
        return vec_sum(vec_at(c->origin), vec_at(c->x), t);
    return vec_sum(vec_sum(vec_at(c->origin), vec_at(c->x), cos(t)), vec_at(c->y), sin(t));
}

vec curve_point(const loft_curve *c, double fraction)
{
    double end = c->range[0] != 0 || c->range[1] != 0 ? c->range[1]
                 : c->kind == LOFT_CURVE_ELLIPSE      ? 2 * PI
                                                      : 1;
    return curve_at(c, c->range[0] + fraction * (end - c->range[0]));
}

static vec surface_point(const loft_surface *s, double u, double v)
{
    bool world = vec_dot(vec_at(s->z), vec_at(s->z)) == 0;
    vec o = vec_at(s->origin), x = world ? vec_of(1, 0, 0) : vec_at(s->x),
        y = world ? vec_of(0, 1, 0) : vec_at(s->y);
    vec z = world ? vec_of(0, 0, 1) : vec_at(s->z),
        r = vec_sum(vec_sum((vec){0}, x, cos(u)), y, sin(u));
    switch (s->kind) {
    case LOFT_SURFACE_PLANE:
        return vec_sum(vec_sum(o, x, u), y, v);
    case LOFT_SURFACE_CYLINDER:
        return vec_sum(vec_sum(o, r, s->radius), z, v);
    case LOFT_SURFACE_CONE:
        return vec_sum(vec_sum(o, r, s->radius + v * sin(s->angle)), z, v * cos(s->angle));
    case LOFT_SURFACE_SPHERE:
        return vec_sum(vec_sum(o, r, s->radius * cos(v)), z, s->radius * sin(v));
    case LOFT_SURFACE_TORUS:
        return vec_sum(vec_sum(o, r, s->radius + s->minor * cos(v)), z, s->minor * sin(v));
    case LOFT_SURFACE_EXTRUSION:
        return vec_sum(curve_at(s->profile, u), z, v);
    default: { /* Rodrigues' rotation */
        vec p = vec_sum(curve_at(s->profile, v), o, -1);
        return vec_sum(vec_sum(vec_sum(o, p, cos(u)), vec_cross(z, p), sin(u)), z,
                       vec_dot(z, p) * (1 - cos(u)));
    }
    }
}

jet surface_jet(const void *shape, double u, double v)
{
    const loft_surface *s = shape;
    if (s->kind == LOFT_SURFACE_NURBS)
        return nurbs_jet(s->nurbs, into_domain(s->nurbs, 0, u, v), into_domain(s->nurbs, 1, v, u));
    const double h = 1e-6;
    return (jet){
        surface_point(s, u, v),
        vec_sum((vec){0}, vec_sum(surface_point(s, u + h, v), surface_point(s, u - h, v), -1),
                0.5 / h),
        vec_sum((vec){0}, vec_sum(surface_point(s, u, v + h), surface_point(s, u, v - h), -1),
                0.5 / h)};
}

double distance_to(shape_function *function, const void *shape, vec point, double u, double v)
{
    jet j = function(shape, u, v);
    double best = vec_distance(j.point, point), length = 1;
    for (int step = 0; step < 24 && length > 1e-3; step++) {
        vec miss = vec_sum(point, j.point, -1);
        double e = vec_dot(j.du, j.du) * (1 + 1e-9) + 1e-200, f = vec_dot(j.du, j.dv),
               g = vec_dot(j.dv, j.dv) * (1 + 1e-9) + 1e-200;
        double a = vec_dot(miss, j.du), b = vec_dot(miss, j.dv), det = fmax(e * g - f * f, 1e-300);
        double du = length * (a * g - b * f) / det, dv = length * (b * e - a * f) / det;
        if (du * a + dv * b < 1e-4 * best * best * length)
            break;
        jet next = function(shape, u + du, v + dv);
        if (vec_distance(next.point, point) < best) {
            best = vec_distance(next.point, point);
            j = next;
            u += du;
            v += dv;
        } else {
            length /= 4;
        }
    }
    return best;
}

double random_between(uint64_t *state, double low, double high)
{
    *state = *state * 6364136223846793005U + 1442695040888963407U;
    uint64_t mixed = (*state ^ *state >> 32) * 0xD6E8FEB86659FD93U;
    return low + (high - low) * ldexp((double)(mixed >> 11), -53);
}

uint32_t random_below(uint64_t *state, uint32_t limit)
{
    return (uint32_t)random_between(state, 0, limit);
}

loft_nurbs nurbs_torus(double major, double minor, double points[81][3], double weights[81])
{
    static const double knots[12] = {0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4};
    static const double square[9][2] = {{1, 0},   {1, 1},  {0, 1},  {-1, 1}, {-1, 0},
                                        {-1, -1}, {0, -1}, {1, -1}, {1, 0}};
    for (int k = 0; k < 81; k++) {
        double reach = major + minor * square[k / 9][0];
        points[k][0] = reach * square[k % 9][0];
        points[k][1] = reach * square[k % 9][1];
        points[k][2] = minor * square[k / 9][1];
        weights[k] = (k % 9 % 2 ? sqrt(0.5) : 1) * (k / 9 % 2 ? sqrt(0.5) : 1);
    }
    return (loft_nurbs){.order = {3, 3},
                        .count = {9, 9},
                        .knots = {knots, knots},
                        .knot_count = {12, 12},
                        .points = points[0],
                        .weights = weights};
}
