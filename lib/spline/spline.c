#include "spline/spline.h"

uint32_t lf_axis_span(const lf_axis *axis, double x)
{
    uint32_t low = 0, high = axis->spans - 1;
    while (low < high) {
        uint32_t middle = high - (high - low) / 2;
        if (axis->breaks[middle] <= x)
            low = middle;
        else
            high = middle - 1;
    }
    return low;
}

lf_spline lf_spline_new(lf_arena *arena, lf_axis u, lf_axis v)
{
    lf_spline spline = {.axis = {u, v}};
    uint64_t points = (uint64_t)lf_axis_points(&u) * lf_axis_points(&v);
    if (points > LOFT_MAX_PATCHES)
        lf_raise(arena, LOFT_ERROR_LIMIT, "%u x %u spans have over %d Bezier points", u.spans,
                 v.spans, LOFT_MAX_PATCHES);
    spline.points = lf_arena_alloc(arena, (size_t)points, sizeof *spline.points);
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

lf_spline lf_spline_unroll(lf_arena *arena, const lf_spline *spline, int direction, double low,
                           double high)
{
    const lf_axis *old = &spline->axis[direction];
    double period = lf_axis_length(old), turn = floor((low - old->breaks[0]) / period);
    double turns = floor((high - old->breaks[0]) / period) - turn;
    if (!(turns <= 1000))
        lf_raise(arena, LOFT_ERROR_LIMIT, "[%g, %g] goes round a closed spline over 1000 times",
                 low, high);
    size_t first = lf_axis_span(old, low - turn * period);
    size_t last = lf_axis_span(old, high - (turn + turns) * period) + (size_t)turns * old->spans;
    if (last - first >= LOFT_MAX_PATCHES)
        lf_raise(arena, LOFT_ERROR_LIMIT, "[%g, %g] covers over %d spans", low, high,
                 LOFT_MAX_PATCHES);

    lf_axis axis[2] = {spline->axis[0], spline->axis[1]}, *fresh = &axis[direction];
    fresh->spans = (uint32_t)(last - first + 1);
    fresh->breaks = lf_arena_alloc(arena, fresh->spans + 1, sizeof *fresh->breaks);
    for (size_t s = first; s <= last + 1; s++) {
        size_t laps = s / old->spans;
        fresh->breaks[s - first] = old->breaks[s % old->spans] + (turn + (double)laps) * period;
    }
    lf_spline unrolled = lf_spline_new(arena, axis[0], axis[1]);
    for (size_t j = 0; j < lf_axis_points(&axis[1 - direction]); j++)
        for (size_t i = 0; i < lf_axis_points(fresh); i++)
            *lf_spline_point_along(&unrolled, direction, i, j) = *lf_spline_point_along(
                spline, direction, (i + first * old->order) % lf_axis_points(old), j);
    return unrolled;
}

static double origin_between(double low, double high, double size)
{
    double middle = (low + high) / 2;
    if (fabs(middle) <= 8 * size)
        return 0;
    if (size == 0)
        return middle;
    int exponent;
    frexp(size, &exponent);
    return ldexp(round(ldexp(middle, -exponent)), exponent);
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
