#include "spline/nurbs.h"

#include <float.h>

static const char axis_names[] = "uv";

static loft_status check_shape(lf_arena *arena, const loft_nurbs *desc, int d)
{
    char name = axis_names[d];
    uint32_t order = desc->order[d], count = desc->count[d];
    if (order < 1 || order > LOFT_MAX_ORDER)
        return LF_REFUSE(&arena->heap->error, "the order in %c is %u; it must be 1 to %d", name,
                         order, LOFT_MAX_ORDER);
    if (count < (desc->periodic[d] ? 1 : order))
        return LF_REFUSE(&arena->heap->error, "%u control points in %c are too few for order %u",
                         count, name, order);
    if (count > LOFT_MAX_PATCHES)
        return LF_FAIL(&arena->heap->error, LOFT_ERROR_LIMIT,
                       "%u control points in %c pass the limit of %d", count, name,
                       LOFT_MAX_PATCHES);
    return LOFT_OK;
}

double lf_knot_rounding(const double *knots, size_t count)
{
    double first = knots[0], last = knots[count - 1];
    return LF_KNOT_ROUNDING * fabs(last - first) + 4 * DBL_EPSILON * fmax(fabs(first), fabs(last));
}

static loft_status check_knots(lf_arena *arena, const loft_nurbs *desc, int d)
{
    char name = axis_names[d];
    const double *knots = desc->knots[d];
    uint32_t order = desc->order[d], count = desc->count[d], given = desc->knot_count[d];
    uint32_t needed = count + (desc->periodic[d] ? 1 : order);
    bool may_be_short = !desc->periodic[d] && order > 1;
    if (given != needed && !(may_be_short && given == needed - 2))
        return LF_REFUSE(&arena->heap->error,
                         "there are %u knots in %c, but %u points of order %u need %u%s", given,
                         name, count, order, needed, may_be_short ? ", or two fewer" : "");
    for (uint32_t k = 0; k < given; k++)
        if (!(fabs(knots[k]) <= LF_MAX_COORDINATE))
            return LF_REFUSE(&arena->heap->error, "knot %u in %c is %g, not a usable number", k,
                             name, knots[k]);
    double rounding = lf_knot_rounding(knots, given), highest = knots[0];
    for (uint32_t k = 1; k < given; k++) {
        if (knots[k] < highest - rounding)
            return LF_REFUSE(&arena->heap->error, "knot %u in %c decreases, from %.9g to %.9g", k,
                             name, highest, knots[k]);
        highest = fmax(highest, knots[k]);
    }
    return LOFT_OK;
}

static bool ascends(const double *knots, uint32_t count)
{
    for (uint32_t k = 1; k < count; k++)
        if (knots[k] < knots[k - 1])
            return false;
    return true;
}

/* Replaces the knots by ones that never decrease, and that have the outermost two. Those have no
 * effect within the domain. */
static void tidy_knots(lf_arena *arena, loft_nurbs *desc, int d)
{
    const double *given = desc->knots[d];
    uint32_t count = desc->knot_count[d];
    uint32_t added = !desc->periodic[d] && count < desc->count[d] + desc->order[d];
    if (!added && ascends(given, count))
        return;
    double *knots = lf_arena_alloc(arena, count + 2 * added, sizeof *knots);
    knots[0] = given[0];
    for (uint32_t k = 1; k < count + 2 * added; k++)
        knots[k] = fmax(knots[k - 1], given[LF_MIN(k - added, count - 1)]);
    desc->knots[d] = knots;
    desc->knot_count[d] = count + 2 * added;
}

/* The knots of `count` points, with a periodic vector unrolled and a missing one made up. */
static const double *full_knots(lf_arena *arena, const loft_nurbs *desc, int d, uint32_t count)
{
    const double *given = desc->knots[d];
    if (given && !desc->periodic[d])
        return given;
    int64_t degree = desc->order[d] - 1, spans = count - degree;
    double *knots = lf_arena_alloc(arena, count + desc->order[d], sizeof *knots);
    for (int64_t k = -degree; k <= spans + degree; k++) {
        int64_t turns = (k + spans * degree) / spans - degree, within = k - turns * spans;
        if (!desc->periodic[d])
            knots[k + degree] = (double)LF_MIN(LF_MAX(k, 0), spans) / (double)spans;
        else if (!given)
            knots[k + degree] = (double)k / (double)spans;
        else if (k >= 0 && k <= spans)
            knots[k + degree] = given[k];
        else
            knots[k + degree] = given[within] + (double)turns * (given[spans] - given[0]);
    }
    return knots;
}

static void mix_rows(double *out, const double *a, const double *b, double t, uint32_t order)
{
    for (uint32_t i = 0; i < order; i++)
        out[i] = (1 - t) * a[i] + t * b[i];
}

/* De Boor's algorithm on unit vectors: insert `low` until it is full, then `high`.
 * `t` holds the 2 * degree knots round the span. */
static void span_rows(const double *t, uint32_t order, double low, double high, double *rows)
{
    size_t p = order - 1;
    for (size_t i = 0; i < order; i++)
        rows[i * order + i] = 1;
    for (size_t r = 1; r <= p; r++)
        for (size_t i = 0; i + r <= p; i++)
            if (t[i + r - 1] != low)
                mix_rows(rows + i * order, rows + i * order, rows + (i + 1) * order,
                         (low - t[i + r - 1]) / (t[i + p] - t[i + r - 1]), order);
    for (size_t r = 1; r <= p; r++)
        for (size_t i = p; i >= r; i--)
            if (t[p + i - r] != high)
                mix_rows(rows + i * order, rows + (i - 1) * order, rows + i * order,
                         (high - low) / (t[p + i - r] - low), order);
}

/* Gives `to` the nonzero factors of `from`, if they are the same but for rounding in the knots.
 * Equal control points then give equal bits. */
static void share_row(const double *from, double *to, uint32_t order)
{
    uint32_t a = 0, b = 0, length = 0;
    while (from[a] == 0)
        a++;
    while (to[b] == 0)
        b++;
    for (; a + length < order || b + length < order; length++) {
        double x = a + length < order ? from[a + length] : 0;
        double y = b + length < order ? to[b + length] : 0;
        if (fabs(x - y) > 1e-5 || (x == 0) != (y == 0))
            return;
    }
    memcpy(to + b, from + a, (order - LF_MAX(a, b)) * sizeof *to);
}

static loft_status find_domain(lf_arena *arena, const loft_nurbs *desc, int d, double domain[2])
{
    char name = axis_names[d];
    const double *wanted = desc->domain[d];
    if (!(domain[0] < domain[1]))
        return LF_REFUSE(&arena->heap->error, "the knots in %c leave no domain: it is [%g, %g]",
                         name, domain[0], domain[1]);
    if (wanted[0] == 0 && wanted[1] == 0)
        return LOFT_OK;
    double slack = LF_RANGE_ROUNDING * (domain[1] - domain[0]);
    if (!(wanted[0] >= domain[0] - slack && wanted[1] <= domain[1] + slack &&
          fmax(wanted[0], domain[0]) < fmin(wanted[1], domain[1])))
        return LF_REFUSE(&arena->heap->error,
                         "the range [%g, %g] in %c is not a part of the knots' domain [%g, %g]",
                         wanted[0], wanted[1], name, domain[0], domain[1]);
    domain[0] = fmax(wanted[0], domain[0]);
    domain[1] = fmin(wanted[1], domain[1]);
    return LOFT_OK;
}

static loft_status prepare_axis(lf_arena *arena, const loft_nurbs *desc, int d, lf_nurbs *nurbs)
{
    uint32_t order = desc->order[d], count = desc->count[d] + (desc->periodic[d] ? order - 1 : 0);
    const double *knots = full_knots(arena, desc, d, count);
    double domain[2] = {knots[order - 1], knots[count]};
    LF_TRY(find_domain(arena, desc, d, domain));

    lf_axis *axis = &nurbs->axis[d];
    lf_blends *blends = &nurbs->blends[d];
    *axis = (lf_axis){.order = order};
    *blends = (lf_blends){.count = desc->count[d]};
    blends->first = lf_arena_alloc(arena, count - order + 1, sizeof *blends->first);
    for (uint32_t k = order - 1; k < count; k++)
        if (LF_MAX(knots[k], domain[0]) < LF_MIN(knots[k + 1], domain[1]))
            blends->first[axis->spans++] = k + 1 - order;

    size_t size = (size_t)order * order;
    axis->breaks = lf_arena_alloc(arena, axis->spans + 1, sizeof *axis->breaks);
    blends->rows = lf_arena_alloc(arena, axis->spans, size * sizeof *blends->rows);
    axis->breaks[0] = domain[0];
    for (uint32_t s = 0; s < axis->spans; s++) {
        double *rows = blends->rows + s * size;
        axis->breaks[s + 1] = LF_MIN(knots[blends->first[s] + order], domain[1]);
        span_rows(knots + blends->first[s] + 1, order, axis->breaks[s], axis->breaks[s + 1], rows);
        if (s)
            share_row(rows - order, rows, order);
    }
    if (axis->spans > 1)
        share_row(blends->rows, blends->rows + axis->spans * size - order, order);
    return LOFT_OK;
}

static loft_status copy_net(lf_arena *arena, const loft_nurbs *desc, lf_nurbs *nurbs)
{
    size_t count = (size_t)desc->count[0] * desc->count[1];
    nurbs->net = lf_arena_alloc(arena, count, sizeof *nurbs->net);
    nurbs->box = LF_EMPTY_BOX;
    for (size_t i = 0; i < count; i++) {
        lf_point p = {lf_vec_of(desc->points + 3 * i), desc->weights ? desc->weights[i] : 1};
        if (!lf_in_range(p.at))
            return LF_REFUSE(
                &arena->heap->error,
                "control point %zu is (%g, %g, %g); coordinates must be finite, within %g", i,
                p.at.x, p.at.y, p.at.z, LF_MAX_COORDINATE);
        if (!(p.weight >= LF_MIN_WEIGHT && p.weight <= LF_MAX_WEIGHT))
            return LF_REFUSE(&arena->heap->error, "weight %zu is %g; it must be positive, %g to %g",
                             i, p.weight, LF_MIN_WEIGHT, LF_MAX_WEIGHT);
        nurbs->rational |= p.weight != 1;
        nurbs->net[i] = p;
        lf_box_add(&nurbs->box, p.at);
    }
    return LOFT_OK;
}

loft_status lf_nurbs_prepare(lf_arena *arena, const loft_nurbs *desc, lf_nurbs *nurbs)
{
    if (!desc || !desc->points)
        return LF_REFUSE(&arena->heap->error, "the NURBS has no points");
    LF_TRY(LF_CHECK_RESERVED(&arena->heap->error, desc));
    loft_nurbs full = *desc;
    if (!full.order[1] && !full.count[1])
        full.order[1] = full.count[1] = 1;
    for (int d = 0; d < 2; d++) {
        LF_TRY(check_shape(arena, &full, d));
        if (full.knots[d]) {
            LF_TRY(check_knots(arena, &full, d));
            tidy_knots(arena, &full, d);
        }
    }
    if ((uint64_t)full.count[0] * full.count[1] > LOFT_MAX_PATCHES)
        return LF_FAIL(&arena->heap->error, LOFT_ERROR_LIMIT,
                       "%u x %u control points pass the limit of %d", full.count[0], full.count[1],
                       LOFT_MAX_PATCHES);
    *nurbs = (lf_nurbs){0};
    LF_TRY(prepare_axis(arena, &full, 0, nurbs));
    LF_TRY(prepare_axis(arena, &full, 1, nurbs));
    return copy_net(arena, &full, nurbs);
}

/* Zero factors are skipped, so they change no bit. */
static lf_point blend(const double *row, const lf_point *points, uint32_t order)
{
    lf_point sum = {{0, 0, 0}, 0};
    for (uint32_t i = 0; i < order; i++) {
        if (row[i] == 1)
            return points[i];
        if (row[i] != 0) {
            double weight = row[i] * points[i].weight;
            sum.at = lf_add_scaled(sum.at, points[i].at, weight);
            sum.weight += weight;
        }
    }
    sum.at = lf_scale(sum.at, 1 / sum.weight);
    return sum;
}

void lf_nurbs_span(const lf_nurbs *nurbs, uint32_t span_u, uint32_t span_v, lf_point *points)
{
    const lf_blends *u = &nurbs->blends[0], *v = &nurbs->blends[1];
    uint32_t order_u = nurbs->axis[0].order, order_v = nurbs->axis[1].order;
    const double *rows_u = u->rows + (size_t)span_u * order_u * order_u;
    const double *rows_v = v->rows + (size_t)span_v * order_v * order_v;
    lf_point line[LOFT_MAX_ORDER];

    for (size_t j = 0; j < order_v; j++) {
        const lf_point *row = nurbs->net + (v->first[span_v] + j) % v->count * u->count;
        for (uint32_t i = 0; i < order_u; i++)
            line[i] = row[(u->first[span_u] + i) % u->count];
        for (size_t i = 0; i < order_u; i++)
            points[j * order_u + i] = blend(rows_u + i * order_u, line, order_u);
    }
    for (size_t i = 0; i < order_u && order_v > 1; i++) {
        for (size_t j = 0; j < order_v; j++)
            line[j] = points[j * order_u + i];
        for (size_t j = 0; j < order_v; j++)
            points[j * order_u + i] = blend(rows_v + j * order_v, line, order_v);
    }
}

loft_status lf_spline_of_nurbs(lf_arena *arena, const loft_nurbs *desc, lf_spline *spline)
{
    lf_nurbs nurbs;
    LF_TRY(lf_nurbs_prepare(arena, desc, &nurbs));
    LF_TRY(lf_check_spline_size(&arena->heap->error, nurbs.axis[0], nurbs.axis[1]));
    *spline = lf_spline_new(arena, nurbs.axis[0], nurbs.axis[1]);
    for (size_t s = 0; s < lf_span_count(nurbs.axis); s++)
        lf_nurbs_span(&nurbs, (uint32_t)(s % nurbs.axis[0].spans),
                      (uint32_t)(s / nurbs.axis[0].spans),
                      spline->points + s * lf_span_size(nurbs.axis));
    return LOFT_OK;
}

lf_blends lf_blends_of_bezier(lf_arena *arena, const lf_axis *axis, uint32_t order)
{
    const size_t size = (size_t)order * order;
    const lf_blends blends = {order, lf_arena_alloc(arena, axis->spans, sizeof(uint32_t)),
                              lf_arena_alloc(arena, axis->spans, size * sizeof(double))};
    double knots[2 * LOFT_MAX_ORDER] = {0};
    for (uint32_t k = 0; k < 2 * order; k++)
        knots[k] = axis->breaks[k + 1 < order ? 0 : axis->spans];
    for (uint32_t s = 0; s < axis->spans; s++)
        span_rows(knots, order, axis->breaks[s], axis->breaks[s + 1], blends.rows + s * size);
    return blends;
}

bool lf_nurbs_touches(const lf_nurbs *nurbs, int direction, uint32_t span, uint32_t index)
{
    const lf_blends *blends = &nurbs->blends[direction];
    return (index + blends->count - blends->first[span]) % blends->count <
           nurbs->axis[direction].order;
}
