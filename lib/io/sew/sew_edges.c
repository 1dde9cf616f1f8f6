/* The curves in space that sewn parts share. */
#include "io/sew/sew.h"

#define FIT_SHARE 0.002 /* of the gap: a fitted curve is this close, which floats cannot see */
#define INSIDE_SPAN                                                                                \
    1e-9                /* of a span: its end slopes are taken there, on its own side of a kink    \
                         */
#define SAME_POINT 1e-7 /* of the gap: control points this close round to the same floats */
enum { MOST_HALVINGS = 14, MOST_FITTED_SPANS = 4096, FIRST_FITTED_SPANS = 2 };

static double parameter_at(const lf_border *border, double t, int direction)
{
    lf_vec uv = lf_path_point(&border->pcurve, t);
    return direction ? uv.y : uv.x;
}

static lf_spline iso_curve_of(const lf_sewing *s, const lf_border *border)
{
    return lf_iso_curve(s->scratch, &s->sheets.at[border->sheet].surface.nurbs, border->along,
                        parameter_at(border, 0, 1 - border->along));
}

bool lf_share_control_points(const lf_sewing *s, const lf_border_part *a, const lf_border_part *b)
{
    if (s->sheets.at[a->border->sheet].face.loop_count ||
        s->sheets.at[b->border->sheet].face.loop_count || a->border->along < 0 ||
        b->border->along < 0)
        return false;
    lf_spline first = iso_curve_of(s, a->border), second = iso_curve_of(s, b->border);
    if (first.axis->order != second.axis->order || first.axis->spans != second.axis->spans)
        return false;
    size_t count = lf_axis_points(first.axis);
    bool same[2] = {true, true}; /* forwards, and backwards */
    for (size_t i = 0; i < count; i++) {
        for (int way = 0; way < 2; way++) {
            lf_point p = first.points[i], q = second.points[way ? count - 1 - i : i];
            same[way] &= lf_distance(p.at, q.at) <= SAME_POINT * s->gap &&
                         (float)p.weight == (float)q.weight;
        }
    }
    return same[0] || same[1];
}

/* Spans `first` to `last` of a curve, as a NURBS whose knots are all full. */
static const loft_nurbs *nurbs_of(lf_arena *arena, const lf_spline *curve, uint32_t first,
                                  uint32_t last)
{
    uint32_t order = curve->axis->order, count = (last + 1 - first) * order;
    double *knots = lf_arena_alloc(arena, count + order, sizeof *knots);
    double *points = lf_arena_alloc(arena, count, 3 * sizeof *points);
    double *weights = lf_arena_alloc(arena, count, sizeof *weights);
    for (uint32_t k = 0; k < count + order; k++)
        knots[k] = curve->axis->breaks[first + k / order];
    for (size_t i = 0; i < count; i++) {
        lf_point p = curve->points[(size_t)first * order + i];
        lf_vec_store(p.at, points + 3 * i);
        weights[i] = p.weight;
    }
    loft_nurbs nurbs = {.order = {order},
                        .count = {count},
                        .knots = {knots},
                        .knot_count = {count + order},
                        .points = points,
                        .weights = weights};
    return lf_arena_copy(arena, &nurbs, 1, sizeof nurbs);
}

static loft_curve exact_curve(const lf_sewing *s, const lf_border_part *part)
{
    lf_spline iso = iso_curve_of(s, part->border);
    double from = parameter_at(part->border, part->t[0], part->border->along);
    double to = parameter_at(part->border, part->t[1], part->border->along);
    return (loft_curve){.nurbs =
                            nurbs_of(&s->model->arena, &iso, lf_axis_span(iso.axis, fmin(from, to)),
                                     lf_axis_span(iso.axis, fmax(from, to))),
                        .range = {from, to}};
}

/* ---- Any other part gets Hermite's cubics, at the pace of its trim ---- */

typedef struct fitter {
    const lf_sewing *sewing;
    const lf_border *border;
    LF_ARRAY(double) breaks;
    LF_ARRAY(lf_point) points;
} fitter;

static lf_vec cubic_at(const lf_vec p[4], double x)
{
    double y = 1 - x;
    return lf_add(lf_add_scaled(lf_scale(p[0], y * y * y), p[1], 3 * y * y * x),
                  lf_add_scaled(lf_scale(p[3], x * x * x), p[2], 3 * y * x * x));
}

static void fit(fitter *f, double t0, double t1, int halvings)
{
    const lf_sewing *s = f->sewing;
    double width = t1 - t0, inset = INSIDE_SPAN * width, miss = 0;
    lf_vec p[4] = {
        [0] = lf_border_jet(s, f->border, t0).point, [3] = lf_border_jet(s, f->border, t1).point};
    p[1] = lf_add_scaled(p[0], lf_border_jet(s, f->border, t0 + inset).du, width / 3);
    p[2] = lf_add_scaled(p[3], lf_border_jet(s, f->border, t1 - inset).du, -width / 3);
    for (int quarter = 1; quarter < 4; quarter++) {
        lf_vec wanted = lf_border_jet(s, f->border, t0 + width * quarter / 4).point;
        miss = fmax(miss, lf_distance(cubic_at(p, quarter / 4.0), wanted));
    }
    bool may_halve = halvings < MOST_HALVINGS && f->breaks.count < MOST_FITTED_SPANS;
    if (miss > FIT_SHARE * s->gap && may_halve) {
        fit(f, t0, t0 + width / 2, halvings + 1);
        fit(f, t0 + width / 2, t1, halvings + 1);
        return;
    }
    LF_PUSH(s->scratch, f->breaks, t1);
    for (int k = 0; k < 4; k++)
        LF_PUSH(s->scratch, f->points, (lf_point){p[k], 1});
}

static loft_curve fitted_curve(const lf_sewing *s, const lf_border_part *part)
{
    fitter f = {.sewing = s, .border = part->border};
    double width = part->t[1] - part->t[0];
    int spans = FIRST_FITTED_SPANS * (int)lf_path_spans(&f.border->pcurve, part->t[0], part->t[1]);
    LF_PUSH(s->scratch, f.breaks, part->t[0]);
    for (int k = 0; k < spans; k++)
        fit(&f, f.breaks.at[f.breaks.count - 1], part->t[0] + width * (k + 1) / spans, 0);
    uint32_t count = (uint32_t)f.breaks.count - 1;
    lf_spline curve = {.axis = {{4, count, f.breaks.at, false}}, .points = f.points.at};
    return (loft_curve){.nurbs = nurbs_of(&s->model->arena, &curve, 0, count - 1)};
}

loft_curve lf_curve_of_part(const lf_sewing *s, const lf_border_part *part)
{
    return part->border->along >= 0 ? exact_curve(s, part) : fitted_curve(s, part);
}
