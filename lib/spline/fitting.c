#include "spline/fitting.h"

#include "spline/track.h"

/* ---- Joining paths ---- */

static lf_point mix(lf_point a, lf_point b, double t)
{
    double weight = a.weight + t * (b.weight - a.weight);
    return (lf_point){lf_add_scaled(a.at, lf_sub(b.at, a.at), t * b.weight / weight), weight};
}

/* The part [from, to] of a Bezier span, with its order raised. Point k of a part is the blossom at
 * k times `to`, and otherwise `from`. */
static void take_part(const lf_point *span, uint32_t order, double from, double to, uint32_t raised,
                      lf_point *part)
{
    for (uint32_t k = 0; k < order; k++) {
        lf_point row[LOFT_MAX_ORDER];
        memcpy(row, span, order * sizeof *row);
        for (uint32_t level = 1; level < order; level++)
            for (uint32_t i = 0; i + level < order; i++)
                row[i] = mix(row[i], row[i + 1], level <= k ? to : from);
        part[k] = row[0];
    }
    for (; order < raised; order++) {
        part[order] = part[order - 1];
        for (uint32_t k = order - 1; k > 0; k--)
            part[k] = mix(part[k], part[k - 1], (double)k / order);
    }
}

/* Where a parameter is within a span. An arc's spans start and end with its path. */
static double share_of(const lf_axis *axis, uint32_t span, double x)
{
    return lf_clamp((x - axis->breaks[span]) / (axis->breaks[span + 1] - axis->breaks[span]), 0, 1);
}

const loft_nurbs *lf_join_paths(lf_arena *arena, const lf_path *paths, size_t count)
{
    uint32_t order = 2, spans = 0;
    size_t most_spans = 0;
    for (const lf_path *path = paths; path < paths + count; path++) {
        order = LF_MAX(order, path->spline.axis->order);
        most_spans += lf_path_spans(path, 0, 1);
    }
    double *points = lf_arena_alloc(arena, most_spans * order, 3 * sizeof *points);
    double *weights = lf_arena_alloc(arena, most_spans * order, sizeof *weights);
    double *knots = lf_arena_alloc(arena, (most_spans + 1) * order, sizeof *knots);
    for (const lf_path *path = paths; path < paths + count; path++) {
        const lf_axis *axis = path->spline.axis;
        const uint32_t first = lf_axis_span(axis, path->from);
        for (uint32_t k = 0; k < lf_path_spans(path, 0, 1); k++) {
            uint32_t s = path->to > path->from ? first + k : first - k;
            double from = share_of(axis, s, path->from), to = share_of(axis, s, path->to);
            if (from == to && lf_path_spans(path, 0, 1) > 1)
                continue;
            lf_point part[LOFT_MAX_ORDER];
            take_part(path->spline.points + (size_t)s * axis->order, axis->order, from, to, order,
                      part);
            for (size_t i = 0, place = (size_t)spans++ * order; i < order; i++, place++) {
                lf_vec_store(part[i].at, points + 3 * place);
                weights[place] = part[i].weight;
                knots[place + order] = spans;
            }
        }
    }
    const loft_nurbs nurbs = {{order},          {spans * order},   {knots}, {(spans + 1) * order},
                              .points = points, .weights = weights};
    return lf_arena_copy(arena, &nurbs, 1, sizeof nurbs);
}

/* ---- Fitting. A cubic span goes through the function at its ends and thirds. ---- */

enum { MOST_SPANS = 4096, LEAST_BREAKS = 4, TEST_LINES = 5 };
#define FIT 2e-7 /* of the size */

typedef LF_ARRAY(double) breaks;

typedef struct fitter {
    lf_arena *scratch;
    lf_point_function *function;
    const void *data;
    breaks breaks[2]; /* a curve has one in v */
} fitter;

static lf_vec point_at(const fitter *f, int d, double along, double across)
{
    return d ? f->function(f->data, across, along) : f->function(f->data, along, across);
}

static double line_across(const fitter *f, int d, int line)
{
    const breaks *other = &f->breaks[1 - d];
    return other->at[0] + (other->at[other->count - 1] - other->at[0]) * (line + 0.5) / TEST_LINES;
}

/* In the middle of the span, where Lagrange's weights are (-1, 9, 9, -1) / 16. */
static double error_of(const fitter *f, int d, double from, double to)
{
    double worst = 0;
    for (int line = 0; line < (f->breaks[1].count > 1 ? TEST_LINES : 1); line++) {
        double across = line_across(f, d, line);
        lf_vec off = lf_scale(point_at(f, d, (from + to) / 2, across), -1);
        for (int k = 0; k < 4; k++)
            off = lf_add_scaled(off, point_at(f, d, from + (to - from) * k / 3, across),
                                k % 3 ? 9.0 / 16 : -1.0 / 16);
        worst = lf_max(worst, lf_length(off));
    }
    return worst;
}

/* Halves the spans that do not fit. Gives whether there were any. */
static bool refine(fitter *f, int d, double allowed)
{
    const breaks old = f->breaks[d];
    if (2 * old.count * LF_MAX(f->breaks[1 - d].count - 1, 1) > MOST_SPANS)
        return false;
    f->breaks[d] = (breaks){0};
    for (size_t k = 0; k < old.count; k++) {
        if (k && error_of(f, d, old.at[k - 1], old.at[k]) > allowed)
            LF_PUSH(f->scratch, f->breaks[d], (old.at[k - 1] + old.at[k]) / 2);
        LF_PUSH(f->scratch, f->breaks[d], old.at[k]);
    }
    return f->breaks[d].count > old.count;
}

static double parameter_of(const breaks *b, size_t point)
{
    const double *ends = b->at + point / 3;
    return point % 3 ? ends[0] + (ends[1] - ends[0]) * (double)(point % 3) / 3 : ends[0];
}

/* Turns four points on a cubic, `step` apart, into its control points. */
static void to_bezier(lf_vec *p, size_t step)
{
    const lf_vec on[4] = {p[0], p[step], p[2 * step], p[3 * step]};
    for (size_t k = 1; k <= 2; k++) {
        lf_vec sum = lf_add_scaled(lf_scale(on[k], 18), on[3 - k], -9);
        sum = lf_add_scaled(lf_add_scaled(sum, on[k == 1 ? 0 : 3], -5), on[k == 1 ? 3 : 0], 2);
        p[k * step] = lf_scale(sum, 1.0 / 6);
    }
}

static const loft_nurbs *fit(lf_arena *arena, fitter *f)
{
    const int directions = f->breaks[1].count > 1 ? 2 : 1;
    lf_box box = LF_EMPTY_BOX;
    for (size_t k = 0; k < f->breaks[0].count * TEST_LINES; k++)
        lf_box_add(&box, point_at(f, 0, f->breaks[0].at[k / TEST_LINES],
                                  line_across(f, 0, (int)(k % TEST_LINES))));
    for (bool has_grown = true; has_grown;) {
        has_grown = false;
        for (int d = 0; d < directions; d++)
            has_grown |= refine(f, d, FIT * lf_box_diagonal(box));
    }
    loft_nurbs nurbs = {0};
    for (int d = 0; d < directions; d++) {
        const size_t count = 3 * f->breaks[d].count - 2;
        double *knots = lf_arena_alloc(arena, count + 4, sizeof *knots);
        for (size_t k = 0; k < count + 4; k++) {
            // NOLINTNEXTLINE(clang-analyzer-core.NullDereference): it has two breaks at least
            knots[k] = f->breaks[d].at[LF_MIN(k ? (k - 1) / 3 : 0, f->breaks[d].count - 1)];
        }
        nurbs.order[d] = 4;
        nurbs.count[d] = (uint32_t)count;
        nurbs.knots[d] = knots;
        nurbs.knot_count[d] = (uint32_t)count + 4;
    }
    const size_t columns = nurbs.count[0], rows = LF_MAX(nurbs.count[1], 1);
    lf_vec *points = lf_arena_alloc(arena, columns * rows, sizeof *points);
    for (size_t j = 0; j < rows; j++) {
        for (size_t i = 0; i < columns; i++)
            points[j * columns + i] =
                point_at(f, 0, parameter_of(&f->breaks[0], i), parameter_of(&f->breaks[1], j));
        for (size_t i = 0; i + 3 < columns; i += 3)
            to_bezier(points + j * columns + i, 1);
    }
    for (size_t j = 0; j + 3 < rows; j += 3)
        for (size_t i = 0; i < columns; i++)
            to_bezier(points + j * columns + i, columns);
    nurbs.points = &points->x;
    return lf_arena_copy(arena, &nurbs, 1, sizeof nurbs);
}

const loft_nurbs *lf_fit_curve(lf_arena *arena, lf_arena *scratch, const lf_path *path,
                               lf_point_function *function, const void *data)
{
    fitter f = {scratch, function, data, {{0}}};
    const lf_track track = lf_new_track(&(lf_sheet){.arena = scratch}, path, 0, 1, LEAST_BREAKS);
    for (size_t k = 0; k < track.marks.count; k++)
        LF_PUSH(scratch, f.breaks[0], track.marks.at[k].t);
    LF_PUSH(scratch, f.breaks[1], 0);
    return fit(arena, &f);
}

const loft_nurbs *lf_fit_surface(lf_arena *arena, lf_arena *scratch, const lf_sheet *sheet,
                                 lf_point_function *function, const void *data)
{
    fitter f = {scratch, function, data, {{0}}};
    for (int d = 0; d < 2; d++) {
        const double *range = sheet->near[d];
        const lf_axis *axis = lf_sheet_axis(sheet, d);
        const uint32_t spans = axis && axis->spans > 1 ? axis->spans : LEAST_BREAKS;
        LF_PUSH(scratch, f.breaks[d], range[0]);
        for (uint32_t k = 1; k < spans; k++) {
            double at = axis && axis->spans > 1 ? axis->breaks[k]
                                                : range[0] + (range[1] - range[0]) * k / spans;
            if (at > range[0] && at < range[1])
                LF_PUSH(scratch, f.breaks[d], at);
        }
        LF_PUSH(scratch, f.breaks[d], range[1]);
    }
    return fit(arena, &f);
}
