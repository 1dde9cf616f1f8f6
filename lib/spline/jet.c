#include "spline/jet.h"

/* The Bernstein polynomials of a span, and their derivatives by the spline's parameter. */
typedef struct basis {
    double at[3][LOFT_MAX_ORDER];
} basis;

/* The span's own parameter, and its two derivatives. */
static void span_parameter(const lf_axis *axis, uint32_t span, double x, double t[3])
{
    double low = axis->breaks[span], width = axis->breaks[span + 1] - low;
    if (!axis->angular) {
        t[1] = 1 / width;
        t[0] = (x - low) * t[1];
        t[2] = 0;
        return;
    }
    double tangent = tan((x - low - width / 2) / 2), scale = 0.5 / tan(width / 4);
    t[0] = 0.5 + scale * tangent;
    t[1] = scale * (1 + tangent * tangent) / 2;
    t[2] = t[1] * tangent;
}

/* Raises values[0..degree - 1] to a row of one degree more: by (s, t), or by differences. */
static void raise_degree(double *values, uint32_t degree, double s, double t)
{
    values[degree] = values[degree - 1] * t;
    for (uint32_t i = degree - 1; i > 0; i--)
        values[i] = values[i] * s + values[i - 1] * t;
    values[0] *= s;
}

static void find_basis(const lf_axis *axis, uint32_t span, double x, int derivatives, basis *b)
{
    b->at[0][0] = 1;
    b->at[1][0] = b->at[2][0] = 0;
    if (axis->order == 1)
        return;
    double t[3];
    span_parameter(axis, span, x, t);
    uint32_t n = axis->order - 1;
    b->at[2][1] = 0;
    for (uint32_t degree = 1; degree <= n; degree++) {
        /* Derivative k is the row of degree n - k, differenced k times. */
        for (int k = 1; k <= derivatives; k++) {
            if (degree + (uint32_t)k == n + 1)
                memcpy(b->at[k], b->at[0], degree * sizeof(double));
            if (degree + (uint32_t)k > n && (uint32_t)k <= n)
                raise_degree(b->at[k], degree, -(double)degree, degree);
        }
        raise_degree(b->at[0], degree, 1 - t[0], t[0]);
    }
    for (uint32_t i = 0; i <= n && derivatives; i++) {
        if (derivatives > 1)
            b->at[2][i] = b->at[2][i] * t[1] * t[1] + b->at[1][i] * t[2];
        b->at[1][i] *= t[1];
    }
}

static void accumulate(lf_point *sum, lf_point p, double factor)
{
    sum->at = lf_add_scaled(sum->at, p.at, factor);
    sum->weight += p.weight * factor;
}

lf_jet lf_span_jet(const lf_spline *spline, uint32_t span_u, uint32_t span_v, double u, double v,
                   int derivatives)
{
    const lf_axis *axis = spline->axis;
    basis bu, bv;
    find_basis(&axis[0], span_u, u, derivatives, &bu);
    find_basis(&axis[1], span_v, v, derivatives, &bv);
    const lf_point *p =
        spline->points + ((size_t)span_v * axis[0].spans + span_u) * lf_span_size(axis);
    const lf_vec anchor = p->at;

    lf_point h[3][3] = {0}; /* h[a][b] is derivative a in u and b in v of (w (p - anchor), w) */
    for (uint32_t j = 0; j < axis[1].order; j++) {
        lf_point row[3] = {0};
        for (uint32_t i = 0; i < axis[0].order; i++, p++) {
            lf_point weighted = {lf_scale(lf_sub(p->at, anchor), p->weight), p->weight};
            for (int a = 0; a <= derivatives; a++)
                accumulate(&row[a], weighted, bu.at[a][i]);
        }
        for (int a = 0; a <= derivatives; a++)
            for (int b = 0; a + b <= derivatives; b++)
                accumulate(&h[a][b], row[a], bv.at[b][j]);
    }

    double inverse = 1 / h[0][0].weight;
    lf_vec q = lf_scale(h[0][0].at, inverse);
    lf_jet jet = {.point = lf_add(anchor, q)};
    if (derivatives < 1)
        return jet;
    double wu = h[1][0].weight, wv = h[0][1].weight;
    jet.du = lf_scale(lf_add_scaled(h[1][0].at, q, -wu), inverse);
    jet.dv = lf_scale(lf_add_scaled(h[0][1].at, q, -wv), inverse);
    if (derivatives < 2)
        return jet;
    lf_vec uu = lf_add_scaled(h[2][0].at, q, -h[2][0].weight),
           uv = lf_add_scaled(h[1][1].at, q, -h[1][1].weight);
    lf_vec vv = lf_add_scaled(h[0][2].at, q, -h[0][2].weight);
    jet.duu = lf_scale(lf_add_scaled(uu, jet.du, -2 * wu), inverse);
    jet.duv = lf_scale(lf_add_scaled(lf_add_scaled(uv, jet.du, -wv), jet.dv, -wu), inverse);
    jet.dvv = lf_scale(lf_add_scaled(vv, jet.dv, -2 * wv), inverse);
    return jet;
}

lf_spline lf_iso_curve(lf_arena *arena, const lf_spline *surface, int direction, double at)
{
    const lf_axis *across = &surface->axis[1 - direction];
    lf_spline curve = lf_spline_new(arena, surface->axis[direction], lf_unit_axis(arena));
    uint32_t span = lf_axis_span(across, at);
    basis b;
    find_basis(across, span, at, 0, &b);
    for (size_t i = 0; i < lf_axis_points(&curve.axis[0]); i++) {
        lf_point sum = {0};
        for (size_t j = 0; j < across->order; j++) {
            lf_point p =
                *lf_spline_point_along(surface, direction, i, (size_t)span * across->order + j);
            accumulate(&sum, (lf_point){lf_scale(p.at, p.weight), p.weight}, b.at[0][j]);
        }
        curve.points[i] = (lf_point){lf_scale(sum.at, 1 / sum.weight), sum.weight};
    }
    return curve;
}
