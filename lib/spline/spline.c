#include "spline/spline.h"

loft_status lf_check_spline_size(loft_error *error, lf_axis u, lf_axis v)
{
    if ((uint64_t)lf_axis_points(&u) * lf_axis_points(&v) > LOFT_MAX_PATCHES)
        return LF_FAIL(error, LOFT_ERROR_LIMIT, "%u x %u spans have over %d Bezier points", u.spans,
                       v.spans, LOFT_MAX_PATCHES);
    return LOFT_OK;
}

lf_spline lf_spline_new(lf_arena *arena, lf_axis u, lf_axis v)
{
    lf_spline spline = {.axis = {u, v}};
    spline.points =
        lf_arena_alloc(arena, lf_axis_points(&u) * lf_axis_points(&v), sizeof *spline.points);
    return spline;
}

lf_axis lf_unit_axis(lf_arena *arena)
{
    return (lf_axis){.order = 1,
                     .spans = 1,
                     .breaks = lf_arena_copy(arena, (double[]){0, 1}, 2, sizeof(double))};
}

bool lf_spline_is_closed(const lf_spline *spline, int direction)
{
    size_t length = lf_axis_points(&spline->axis[direction]);
    double gap = 0, size = 0;
    for (size_t j = 0; j < lf_axis_points(&spline->axis[1 - direction]); j++) {
        lf_vec start = lf_spline_point_along(spline, direction, 0, j)->at;
        gap = fmax(gap,
                   lf_distance(start, lf_spline_point_along(spline, direction, length - 1, j)->at));
        size = fmax(
            size, lf_distance(start, lf_spline_point_along(spline, direction, length / 2, j)->at));
    }
    return size > 0 && gap <= 1e-5 * size;
}

loft_status lf_spline_unroll(lf_arena *arena, lf_spline *spline, int direction, double low,
                             double high)
{
    const lf_axis *old = &spline->axis[direction];
    double period = lf_axis_length(old), turn = floor((low - old->breaks[0]) / period);
    double turns = floor((high - old->breaks[0]) / period) - turn;
    if (!(turns <= 1000))
        return LF_FAIL(&arena->heap->error, LOFT_ERROR_LIMIT,
                       "[%g, %g] goes round a closed spline over 1000 times", low, high);
    size_t first = lf_axis_span(old, low - turn * period);
    size_t last = lf_axis_span(old, high - (turn + turns) * period) + (size_t)turns * old->spans;
    if (last - first >= LOFT_MAX_PATCHES)
        return LF_FAIL(&arena->heap->error, LOFT_ERROR_LIMIT, "[%g, %g] covers over %d spans", low,
                       high, LOFT_MAX_PATCHES);

    lf_axis axis[2] = {spline->axis[0], spline->axis[1]}, *fresh = &axis[direction];
    fresh->spans = (uint32_t)(last - first + 1);
    fresh->breaks = lf_arena_alloc(arena, fresh->spans + 1, sizeof *fresh->breaks);
    for (size_t s = first; s <= last + 1; s++) {
        size_t laps = s / old->spans;
        fresh->breaks[s - first] = old->breaks[s % old->spans] + (turn + (double)laps) * period;
    }
    LF_TRY(lf_check_spline_size(&arena->heap->error, axis[0], axis[1]));
    lf_spline unrolled = lf_spline_new(arena, axis[0], axis[1]);
    for (size_t j = 0; j < lf_axis_points(&axis[1 - direction]); j++)
        for (size_t i = 0; i < lf_axis_points(fresh); i++)
            *lf_spline_point_along(&unrolled, direction, i, j) = *lf_spline_point_along(
                spline, direction, (i + first * old->order) % lf_axis_points(old), j);
    *spline = unrolled;
    return LOFT_OK;
}

static double origin_between(double low, double high, double size)
{
    const double near = 8; /* sizes from zero; up to there, floats lose only three bits */
    double middle = (low + high) / 2;
    if (fabs(middle) <= near * size)
        return 0;
    if (size == 0)
        return middle;
    int exponent;
    frexp(size, &exponent);
    return ldexp(round(ldexp(middle, -exponent)), exponent);
}

double lf_span_width(const lf_spline *spline, int direction, uint32_t span)
{
    size_t order = spline->axis[direction].order, first = span * order;
    double most_squared = 0;
    for (size_t j = 0; j < lf_axis_points(&spline->axis[1 - direction]); j++) {
        lf_vec start = lf_spline_point_along(spline, direction, first, j)->at;
        for (size_t i = first + 1; i < first + order; i++) {
            lf_vec reach = lf_sub(lf_spline_point_along(spline, direction, i, j)->at, start);
            most_squared = LF_MAX(most_squared, lf_dot(reach, reach));
        }
    }
    return sqrt(most_squared);
}

static bool is_hairline(const lf_spline *spline, int direction, uint32_t span)
{
    enum { PARTS = 4 }; /* the spline's size is judged from the ends of this many parts of it */
    const lf_axis *axis = &spline->axis[direction];
    if (axis->breaks[span + 1] - axis->breaks[span] > LF_HAIRLINE * lf_axis_length(axis))
        return false;
    lf_box whole = LF_EMPTY_BOX;
    for (size_t j = 0; j < lf_axis_points(&spline->axis[1 - direction]); j++) {
        for (size_t k = 0; k <= PARTS; k++) {
            size_t i = k * (lf_axis_points(axis) - 1) / PARTS;
            lf_box_add(&whole, lf_spline_point_along(spline, direction, i, j)->at);
        }
    }
    return lf_span_width(spline, direction, span) <= LF_HAIRLINE / 2 * lf_box_diagonal(whole);
}

lf_spline lf_spline_drop_hairlines(lf_arena *arena, const lf_spline *spline, int direction)
{
    const lf_axis *old = &spline->axis[direction];
    uint32_t hairlines = 0;
    for (uint32_t span = 0; span < old->spans; span++)
        hairlines += is_hairline(spline, direction, span);
    enum { MOST_HAIRLINES = 64 }; /* more spans than this that are so fine are meant */
    if (!hairlines || hairlines > LF_MIN(old->spans - 1, MOST_HAIRLINES))
        return *spline;

    lf_axis axis[2] = {spline->axis[0], spline->axis[1]};
    axis[direction].spans -= hairlines;
    double *breaks = axis[direction].breaks =
        lf_arena_alloc(arena, axis[direction].spans + 1, sizeof *breaks);
    lf_spline result = lf_spline_new(arena, axis[0], axis[1]);
    size_t order = old->order, start = 0; /* of the old spans that the next new one covers */
    breaks[0] = old->breaks[0];
    for (uint32_t span = 0, kept = 0; span < old->spans; span++) {
        if (is_hairline(spline, direction, span))
            continue;
        size_t end = kept + 1 == axis[direction].spans ? old->spans : span + 1;
        for (size_t j = 0; j < lf_axis_points(&axis[1 - direction]); j++) {
            for (size_t i = 0; i < order; i++) {
                size_t from = i == 0           ? start * order
                              : i + 1 == order ? end * order - 1
                                               : span * order + i;
                *lf_spline_point_along(&result, direction, kept * order + i, j) =
                    *lf_spline_point_along(spline, direction, from, j);
            }
        }
        breaks[++kept] = old->breaks[end];
        start = end;
    }
    return result;
}

lf_vec lf_choose_origin(lf_box box)
{
    if (box.low.x > box.high.x)
        return (lf_vec){0, 0, 0};
    double size = lf_box_diagonal(box);
    return (lf_vec){origin_between(box.low.x, box.high.x, size),
                    origin_between(box.low.y, box.high.y, size),
                    origin_between(box.low.z, box.high.z, size)};
}

bool lf_is_one_point(const lf_spline *curve)
{
    for (size_t i = 1; i < lf_axis_points(curve->axis); i++)
        if (lf_distance(curve->points[i].at, curve->points[0].at) > 0)
            return false;
    return true;
}
