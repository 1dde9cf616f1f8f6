#include "spline/jet.h"

/* Preparing faces spends a third of its time here. So the sums are inlined for each low order and
 * each number of derivatives, which unrolls them and keeps them in registers. */

/* The Bernstein polynomials of a span, and their derivatives by the spline's parameter. */
typedef struct basis {
    double at[3][LOFT_MAX_ORDER];
} basis;

/* Arcs need only small angles. For those, Lambert's continued fraction, cut after its term 13, is
 * as exact as tan() and much quicker. */
static LF_ALWAYS_INLINE double small_tangent(double angle)
{
    const double most = 0.42; /* a little over pi / 8 */
    if (!(fabs(angle) <= most))
        return tan(angle);
    double square = angle * angle;
    double above = 135135 - square * (17325 - square * (378 - square));
    double below = 135135 - square * (62370 - square * (3150 - square * 28));
    return angle * above / below;
}

/* The span's own parameter, and its two derivatives. */
static LF_ALWAYS_INLINE void span_parameter(const lf_axis *axis, uint32_t span, double x,
                                            double t[3])
{
    double low = axis->breaks[span], width = axis->breaks[span + 1] - low;
    if (!axis->angular) {
        t[1] = 1 / width;
        t[0] = (x - low) * t[1];
        t[2] = 0;
        return;
    }
    double tangent = small_tangent((x - low - width / 2) / 2);
    double scale = 0.5 / small_tangent(width / 4);
    t[0] = 0.5 + scale * tangent;
    t[1] = scale * (1 + tangent * tangent) / 2;
    t[2] = t[1] * tangent;
}

/* Makes a row of one degree more than `from`: by (s, t), or by differences. The two may be one. */
static LF_ALWAYS_INLINE void raise_degree(double *to, const double *from, uint32_t degree, double s,
                                          double t)
{
    to[degree] = from[degree - 1] * t;
    for (uint32_t i = degree - 1; i > 0; i--)
        to[i] = from[i] * s + from[i - 1] * t;
    to[0] = from[0] * s;
}

/* Derivative k is the row of degree n - k, differenced k times. `order` is the axis's. */
static LF_ALWAYS_INLINE void find_basis(const lf_axis *axis, uint32_t order, uint32_t span,
                                        double x, int derivatives, basis *b)
{
    double *value = b->at[0], *slope = b->at[1], *bend = b->at[2];
    value[0] = 1;
    slope[0] = bend[0] = bend[1] = 0;
    if (order == 1)
        return;
    double t[3];
    span_parameter(axis, span, x, t);
    uint32_t n = order - 1;
    for (uint32_t degree = 1; degree + 2 <= n; degree++)
        raise_degree(value, value, degree, 1 - t[0], t[0]);
    if (n > 1 && derivatives > 1) {
        raise_degree(bend, value, n - 1, 1 - (double)n, n - 1);
        raise_degree(bend, bend, n, -(double)n, n);
    }
    if (n > 1)
        raise_degree(value, value, n - 1, 1 - t[0], t[0]);
    if (derivatives > 0)
        raise_degree(slope, value, n, -(double)n, n);
    raise_degree(value, value, n, 1 - t[0], t[0]);
    for (uint32_t i = 0; i <= n && derivatives; i++) {
        if (derivatives > 1)
            bend[i] = bend[i] * t[1] * t[1] + slope[i] * t[2];
        slope[i] *= t[1];
    }
}

static LF_ALWAYS_INLINE void accumulate(lf_point *sum, lf_point p, double factor)
{
    sum->at = lf_add_scaled(sum->at, p.at, factor);
    sum->weight += p.weight * factor;
}

/* sums[a] gets derivative a of (w (p - anchor), w) along a row of points. */
static LF_ALWAYS_INLINE void blend_row(const lf_point *row, uint32_t order, lf_vec anchor,
                                       const basis *b, int derivatives, lf_point sums[3])
{
    sums[0] = sums[1] = sums[2] = (lf_point){{0, 0, 0}, 0};
    for (uint32_t i = 0; i < order; i++) {
        lf_point weighted = {lf_scale(lf_sub(row[i].at, anchor), row[i].weight), row[i].weight};
        for (int a = 0; a <= derivatives; a++)
            accumulate(&sums[a], weighted, b->at[a][i]);
    }
}

/* The derivatives of (w (p - anchor), w). */
typedef struct weighted_jet {
    lf_point value, u, v, uu, uv, vv;
} weighted_jet;

/* The quotient rule. A curve has no derivatives by v. */
static LF_ALWAYS_INLINE lf_jet divide_by_weight(const weighted_jet *h, lf_vec anchor,
                                                int derivatives, bool is_curve)
{
    const lf_vec zero = {0, 0, 0};
    double inverse = 1 / h->value.weight, wu = h->u.weight, wv = h->v.weight;
    lf_vec q = lf_scale(h->value.at, inverse);
    lf_vec du = zero, dv = zero, duu = zero, duv = zero, dvv = zero;
    if (derivatives > 0)
        du = lf_scale(lf_add_scaled(h->u.at, q, -wu), inverse);
    if (derivatives > 0 && !is_curve)
        dv = lf_scale(lf_add_scaled(h->v.at, q, -wv), inverse);
    if (derivatives > 1) {
        lf_vec uu = lf_add_scaled(h->uu.at, q, -h->uu.weight);
        duu = lf_scale(lf_add_scaled(uu, du, -2 * wu), inverse);
    }
    if (derivatives > 1 && !is_curve) {
        lf_vec uv = lf_add_scaled(h->uv.at, q, -h->uv.weight);
        lf_vec vv = lf_add_scaled(h->vv.at, q, -h->vv.weight);
        duv = lf_scale(lf_add_scaled(lf_add_scaled(uv, du, -wv), dv, -wu), inverse);
        dvv = lf_scale(lf_add_scaled(vv, dv, -2 * wv), inverse);
    }
    return (lf_jet){lf_add(anchor, q), du, dv, duu, duv, dvv};
}

/* A place on a spline, and the control points of its span. */
typedef struct place {
    const lf_axis *axis;
    const lf_point *points;
    uint32_t span[2];
    double at[2];
} place;

static LF_ALWAYS_INLINE void find_basis_in_v(const place *p, int derivatives, basis *b)
{
    const lf_axis *axis = &p->axis[1];
    if (axis->order == 2)
        find_basis(axis, 2, p->span[1], p->at[1], derivatives, b);
    else if (axis->order == 3)
        find_basis(axis, 3, p->span[1], p->at[1], derivatives, b);
    else if (axis->order == 4)
        find_basis(axis, 4, p->span[1], p->at[1], derivatives, b);
    else
        find_basis(axis, axis->order, p->span[1], p->at[1], derivatives, b);
}

/* `row` is what blend_row() gave for row j of the net. */
static LF_ALWAYS_INLINE void add_row(weighted_jet *h, const lf_point row[3], const basis *bv,
                                     size_t j, int derivatives)
{
    accumulate(&h->value, row[0], bv->at[0][j]);
    if (derivatives > 0) {
        accumulate(&h->u, row[1], bv->at[0][j]);
        accumulate(&h->v, row[0], bv->at[1][j]);
    }
    if (derivatives > 1) {
        accumulate(&h->uu, row[2], bv->at[0][j]);
        accumulate(&h->uv, row[1], bv->at[1][j]);
        accumulate(&h->vv, row[0], bv->at[2][j]);
    }
}

/* `order` is that in u. */
static LF_ALWAYS_INLINE lf_jet jet_of_order(const place *p, uint32_t order, int derivatives,
                                            bool is_curve)
{
    const lf_vec anchor = p->points->at;
    basis bu, bv;
    lf_point row[3];
    weighted_jet h = {0};
    find_basis(p->axis, order, p->span[0], p->at[0], derivatives, &bu);
    if (is_curve) {
        blend_row(p->points, order, anchor, &bu, derivatives, row);
        h = (weighted_jet){.value = row[0], .u = row[1], .uu = row[2]};
        return divide_by_weight(&h, anchor, derivatives, true);
    }
    find_basis_in_v(p, derivatives, &bv);
    for (size_t j = 0; j < p->axis[1].order; j++) {
        blend_row(p->points + j * order, order, anchor, &bu, derivatives, row);
        add_row(&h, row, &bv, j, derivatives);
    }
    return divide_by_weight(&h, anchor, derivatives, false);
}

static LF_ALWAYS_INLINE lf_jet jet_with(const place *p, int derivatives, bool is_curve)
{
    switch (p->axis->order) {
    case 2:
        return jet_of_order(p, 2, derivatives, is_curve);
    case 3:
        return jet_of_order(p, 3, derivatives, is_curve);
    case 4:
        return jet_of_order(p, 4, derivatives, is_curve);
    default:
        return jet_of_order(p, p->axis->order, derivatives, is_curve);
    }
}

lf_jet lf_span_jet(const lf_spline *spline, uint32_t span_u, uint32_t span_v, double u, double v,
                   int derivatives)
{
    const lf_axis *axis = spline->axis;
    size_t span = (size_t)span_v * axis[0].spans + span_u;
    const place p = {axis, spline->points + span * lf_span_size(axis), {span_u, span_v}, {u, v}};
    if (derivatives == 0)
        return jet_with(&p, 0, false);
    return derivatives == 1 ? jet_with(&p, 1, false) : jet_with(&p, 2, false);
}

static LF_ALWAYS_INLINE void blend_rows(lf_jet_line *line, const lf_axis *axis, uint32_t order,
                                        uint32_t span_u, double u, const lf_point *points)
{
    basis bu;
    find_basis(axis, order, span_u, u, 2, &bu);
    for (size_t j = 0; j < axis[1].order; j++)
        blend_row(points + j * order, order, line->anchor, &bu, 2, line->rows[j]);
}

void lf_start_jet_line(lf_jet_line *line, const lf_spline *spline, uint32_t span_u, uint32_t span_v,
                       double u)
{
    const lf_axis *axis = spline->axis;
    const lf_point *points =
        spline->points + ((size_t)span_v * axis[0].spans + span_u) * lf_span_size(axis);
    line->axis = axis;
    line->span_v = span_v;
    line->anchor = points->at;
    if (axis->order == 3)
        blend_rows(line, axis, 3, span_u, u, points);
    else if (axis->order == 4)
        blend_rows(line, axis, 4, span_u, u, points);
    else
        blend_rows(line, axis, axis->order, span_u, u, points);
}

lf_jet lf_jet_on_line(const lf_jet_line *line, double v)
{
    basis bv;
    weighted_jet h = {0};
    find_basis_in_v(&(place){line->axis, .span[1] = line->span_v, .at[1] = v}, 2, &bv);
    for (size_t j = 0; j < line->axis[1].order; j++)
        add_row(&h, line->rows[j], &bv, j, 2);
    return divide_by_weight(&h, line->anchor, 2, false);
}

static LF_ALWAYS_INLINE place place_on_curve(const lf_spline *curve, double x)
{
    uint32_t span = lf_axis_span(curve->axis, x);
    return (place){
        curve->axis, curve->points + (size_t)span * curve->axis->order, {span, 0}, {x, 0}};
}

lf_vec lf_curve_point(const lf_spline *curve, double x)
{
    const place p = place_on_curve(curve, x);
    return jet_with(&p, 0, true).point;
}

static LF_ALWAYS_INLINE lf_jet at_pace(lf_jet jet, double pace)
{
    const lf_vec zero = {0, 0, 0};
    return (lf_jet){jet.point, lf_scale(jet.du, pace), zero, lf_scale(jet.duu, pace * pace), zero,
                    zero};
}

lf_jet lf_curve_jet(const lf_spline *curve, double x, double pace, int derivatives)
{
    const place p = place_on_curve(curve, x);
    if (derivatives < 2)
        return at_pace(jet_with(&p, 1, true), pace);
    return at_pace(jet_with(&p, 2, true), pace);
}

lf_spline lf_iso_curve(lf_arena *arena, const lf_spline *surface, int direction, double at)
{
    const lf_axis *across = &surface->axis[1 - direction];
    lf_spline curve = lf_spline_new(arena, surface->axis[direction], lf_unit_axis(arena));
    uint32_t span = lf_axis_span(across, at);
    basis b;
    find_basis(across, across->order, span, at, 0, &b);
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
