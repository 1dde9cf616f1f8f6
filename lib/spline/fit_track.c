/* Fits pcurves to tracks: a line if one will do, and otherwise Hermite's cubics, in spans that are
 * halved until they fit. */
#include "spline/track.h"

enum {
    MOST_HALVINGS = 12,    /* between two marks; then the span is left straight */
    MOST_NEW_SPANS = 2000, /* from such halving, in one track */
    LEAST_TESTS = 2 /* of a span; one in the middle would miss an error that is odd about it */
};
/* Of the marks' distance. A fit need not be nearer than this share to what is that far off anyway.
 */
#define MISS_SHARE 0.05
/* Of an edge's length. If it is further off than this, its feet may jump or run backwards. They
 * then say little of its course, and a fit may miss them by so many times their distance. */
#define FAR_OFF 0.02
#define FAR_OFF_SHARE 2
/* Of a span. Its slope at an end is measured so far inside, since a knot may be a kink. */
#define SLOPE_STEP 1e-6

typedef struct cubic {
    double t[2];
    lf_vec points[4]; /* Bezier's */
} cubic;

typedef struct fitter {
    lf_arena *arena, *scratch;
    const lf_track *track;
    double precision;
    size_t new_spans;
    LF_ARRAY(cubic) spans;
} fitter;

static lf_vec cubic_at(const cubic *c, double t)
{
    double x = (t - c->t[0]) / (c->t[1] - c->t[0]), y = 1 - x;
    lf_vec ends = lf_add_scaled(lf_scale(c->points[0], y * y * y), c->points[3], x * x * x);
    return lf_add_scaled(ends, lf_add_scaled(lf_scale(c->points[1], y), c->points[2], x),
                         3 * x * y);
}

static cubic straight_between(const lf_mark *a, const lf_mark *b)
{
    lf_vec third = lf_scale(lf_sub(b->foot.uv, a->foot.uv), 1.0 / 3);
    return (cubic){{a->t, b->t},
                   {a->foot.uv, lf_add(a->foot.uv, third), lf_sub(b->foot.uv, third), b->foot.uv}};
}

static const lf_pole *pole_at(const lf_track *track, const lf_mark *mark)
{
    if (mark->t == track->marks.at[0].t)
        return track->poles[0];
    return mark->t == track->marks.at[track->marks.count - 1].t ? track->poles[1] : NULL;
}

/* The control point beside a mark, in the span from there to another. */
static lf_vec handle_of(const lf_track *track, const lf_mark *mark, const lf_mark *other)
{
    double step = SLOPE_STEP * (other->t - mark->t);
    lf_vec tangent = lf_path_jet(track->edge, mark->t + step, 1).du;
    lf_vec third = lf_scale(lf_step_on_sheet(track->sheet, &mark->foot, lf_scale(tangent, step)),
                            1 / (3 * SLOPE_STEP));
    const lf_pole *pole = pole_at(track, mark);
    lf_vec even = lf_scale(lf_sub(other->foot.uv, mark->foot.uv), 1.0 / 3);
    if (pole)
        third = pole->along ? (lf_vec){third.x, even.y, 0} : (lf_vec){even.x, third.y, 0};
    return lf_add(mark->foot.uv, third);
}

static cubic cubic_between(const lf_track *track, const lf_mark *a, const lf_mark *b)
{
    return (cubic){{a->t, b->t},
                   {a->foot.uv, handle_of(track, a, b), handle_of(track, b, a), b->foot.uv}};
}

/* In space. It is measured by the tangents, so that a place a period away does not pass. */
static double error_at(const cubic *c, const lf_mark *mark)
{
    lf_vec off = lf_sub(cubic_at(c, mark->t), mark->foot.uv);
    return lf_length(lf_add_scaled(lf_scale(mark->foot.du, off.x), mark->foot.dv, off.y));
}

static lf_mark mark_between(const lf_track *track, const lf_mark *a, const lf_mark *b, double share)
{
    double t = a->t + share * (b->t - a->t);
    lf_vec guess = lf_add_scaled(a->foot.uv, lf_sub(b->foot.uv, a->foot.uv), share);
    return (lf_mark){
        t, lf_foot_near(track->sheet, lf_path_point(track->edge, t), guess, track->precision)};
}

/* An end that was moved to a pole is off the edge, and its span cannot fit better than that. */
static double allowed_between(const fitter *f, const lf_mark *a, const lf_mark *b)
{
    const lf_mark *moved = pole_at(f->track, a) ? a : pole_at(f->track, b) ? b : NULL;
    return f->precision +
           (moved ? 2 * lf_distance(moved->foot.point, lf_path_point(f->track->edge, moved->t))
                  : 0);
}

static bool fits_new_marks(const fitter *f, const cubic *c, const lf_mark *a, const lf_mark *b)
{
    for (int k = 0; k < LEAST_TESTS; k++) {
        const lf_mark test = mark_between(f->track, a, b, k ? 0.7 : 0.3);
        if (!(error_at(c, &test) <= allowed_between(f, a, b)))
            return false;
    }
    return true;
}

/* Between two marks with none among them. */
static void fit_step(fitter *f, const lf_mark *a, const lf_mark *b, int halvings)
{
    const cubic c = cubic_between(f->track, a, b);
    if (fits_new_marks(f, &c, a, b)) {
        LF_PUSH(f->scratch, f->spans, c);
    } else if (halvings == MOST_HALVINGS || f->new_spans >= MOST_NEW_SPANS) {
        LF_PUSH(f->scratch, f->spans, straight_between(a, b));
    } else {
        const lf_mark middle = mark_between(f->track, a, b, 0.5);
        f->new_spans++;
        fit_step(f, a, &middle, halvings + 1);
        fit_step(f, &middle, b, halvings + 1);
    }
}

static bool fits_marks(const fitter *f, const cubic *c, const lf_mark *a, const lf_mark *b)
{
    for (const lf_mark *mark = a + 1; mark < b; mark++)
        if (!(error_at(c, mark) <= allowed_between(f, a, b)))
            return false;
    return b - a > LEAST_TESTS || fits_new_marks(f, c, a, b);
}

static void fit_marks(fitter *f, const lf_mark *a, const lf_mark *b)
{
    if (b == a + 1) {
        fit_step(f, a, b, 0);
        return;
    }
    cubic c = straight_between(a, b);
    bool fits = fits_marks(f, &c, a, b);
    if (!fits) {
        c = cubic_between(f->track, a, b);
        fits = fits_marks(f, &c, a, b);
    }
    if (fits) {
        LF_PUSH(f->scratch, f->spans, c);
    } else {
        fit_marks(f, a, a + (b - a) / 2);
        fit_marks(f, a + (b - a) / 2, b);
    }
}

/* A knot stands three times between spans that meet, and four times at a jump or an end. */
static const loft_nurbs *join_spans(const fitter *f)
{
    const size_t most_points = 4 * f->spans.count;
    lf_vec *points = lf_arena_alloc_unset(f->arena, most_points, sizeof *points);
    double *knots = lf_arena_alloc_unset(f->arena, most_points + 4, sizeof *knots);
    uint32_t count = 0, knot_count = 0;
    for (const cubic *c = f->spans.at; c != LF_END(f->spans); c++) {
        bool meets = count && lf_same_bits(&points[count - 1], c->points, sizeof *points);
        for (int k = meets; k < 4; k++) {
            points[count++] = c->points[k];
            knots[knot_count++] = c->t[0];
        }
    }
    for (int k = 0; k < 4; k++)
        knots[knot_count++] = 1;
    const loft_nurbs nurbs = {{4}, {count}, {knots}, {knot_count}, .points = &points->x};
    return lf_arena_copy(f->arena, &nurbs, 1, sizeof nurbs);
}

loft_curve lf_fit_tracks(lf_arena *arena, lf_arena *scratch, const lf_track *tracks, size_t count)
{
    fitter f = {.arena = arena, .scratch = scratch};
    for (f.track = tracks; f.track < tracks + count; f.track++) {
        const lf_mark *first = f.track->marks.at, *last = first + f.track->marks.count - 1;
        const double share = f.track->miss > FAR_OFF * f.track->length ? FAR_OFF_SHARE : MISS_SHARE;
        f.precision = lf_max(f.track->precision, share * f.track->miss);
        f.new_spans = 0;
        const cubic straight = straight_between(first, last);
        if (count == 1 && fits_marks(&f, &straight, first, last))
            return lf_line_between(first->foot.uv, last->foot.uv);
        fit_marks(&f, first, last);
    }
    return (loft_curve){.nurbs = join_spans(&f), .range = {0, 1}};
}

/* ---- Planes ---- */

static void flatten(const loft_surface *plane, const double *p, bool is_point, double *out)
{
    lf_vec arm = is_point ? lf_sub(lf_vec_of(p), lf_vec_of(plane->origin)) : lf_vec_of(p);
    lf_vec_store((lf_vec){lf_dot(arm, lf_vec_of(plane->x)), lf_dot(arm, lf_vec_of(plane->y)), 0},
                 out);
}

loft_curve lf_flatten_curve(lf_arena *arena, const loft_curve *curve, const loft_surface *plane)
{
    loft_curve flat = *curve;
    flatten(plane, curve->origin, true, flat.origin);
    flatten(plane, curve->x, false, flat.x);
    flatten(plane, curve->y, false, flat.y);
    if (curve->kind == LOFT_CURVE_NURBS) {
        loft_nurbs *nurbs = lf_arena_copy(arena, curve->nurbs, 1, sizeof *nurbs);
        double *points = lf_arena_alloc_unset(arena, nurbs->count[0], 3 * sizeof *points);
        for (size_t k = 0; k < nurbs->count[0]; k++)
            flatten(plane, nurbs->points + 3 * k, true, points + 3 * k);
        nurbs->points = points;
        flat.nurbs = nurbs;
    }
    return flat;
}
