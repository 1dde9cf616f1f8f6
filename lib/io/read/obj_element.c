#include "io/read/obj_element.h"

#include "spline/nurbs.h"

/* A Bezier element lists where its segments meet; as knots, each of those is repeated. */
static void bezier_knots(lf_io_model *m, const lf_obj_element *e, int d, loft_nurbs *nurbs)
{
    size_t degree = e->degree[d], given = e->parm[d].count, breaks = given;
    if (!given)
        breaks = e->kind == LF_SURF ? 2 : 1 + (e->points.count - 1) / degree;
    if (breaks < 2)
        lf_bad_line(m, given ? e->parm_line[d] : e->line,
                    "a Bezier element needs at least one segment in %c", "uv"[d]);
    size_t count = breaks * degree + 2;
    double *knots = lf_arena_alloc(&m->arena, count, sizeof *knots);
    for (size_t k = 0; k < count; k++) {
        size_t at = LF_MIN(k ? (k - 1) / degree : 0, breaks - 1);
        knots[k] = given ? e->parm[d].at[at] : (double)at;
    }
    nurbs->knots[d] = knots;
    nurbs->knot_count[d] = (uint32_t)count;
}

/* The knots in each direction are its points plus its order, or else two fewer. Gives which. */
static bool has_short_knots(const lf_obj_element *e)
{
    size_t points = 1;
    for (int d = 0; d < (e->kind == LF_SURF ? 2 : 1); d++)
        points *= e->parm[d].count > e->degree[d] ? e->parm[d].count + 1 - e->degree[d] : 0;
    return !e->bezier && points == e->points.count;
}

static void check_ascending(lf_io_model *m, const lf_obj_element *e, int d)
{
    const double *parm = e->parm[d].at;
    for (size_t k = 1; k < e->parm[d].count; k++)
        if (parm[k] < parm[k - 1] - lf_knot_rounding(parm, e->parm[d].count))
            lf_bad_line(m, e->parm_line[d],
                        "the knots in %c decrease: knot %zu is %.9g, after %.9g", "uv"[d], k + 1,
                        parm[k], parm[k - 1]);
}

/* Some writers give the whole knot vector as the range, though only its middle is valid. */
static void set_domain(lf_io_model *m, const lf_obj_element *e, int d, loft_nurbs *nurbs)
{
    double low = fmin(e->range[d][0], e->range[d][1]), high = fmax(e->range[d][0], e->range[d][1]);
    uint32_t outside = e->degree[d] - has_short_knots(e); /* knots beyond each end */
    double first = nurbs->knots[d][outside];
    double last = nurbs->knots[d][nurbs->knot_count[d] - 1 - outside];
    double rounding = LF_RANGE_ROUNDING * (last - first);
    if (fmax(low, first) < fmin(high, last) && (low < first - rounding || high > last + rounding)) {
        if (!m->wide_ranges++)
            lf_add_note(m,
                        "line %u: the range [%g, %g] is wider than the knots allow, so its part "
                        "in [%g, %g] is used; the same goes for any later such range",
                        e->line, low, high, first, last);
        low = fmax(low, first);
        high = fmin(high, last);
    }
    nurbs->domain[d][0] = low;
    nurbs->domain[d][1] = high;
}

static void set_axis(lf_io_model *m, const lf_obj_element *e, int d, loft_nurbs *nurbs)
{
    char name = "uv"[d];
    const double *parm = e->parm[d].at;
    if (!e->degree[d])
        lf_bad_line(m, e->line, "no deg statement before this gives the degree in %c", name);
    if (!e->bezier && !e->parm[d].count)
        lf_bad_line(m, e->line, "this B-spline has no \"parm %c\" statement with its knots", name);
    if (e->parm[d].count > LOFT_MAX_PATCHES)
        lf_bad_line(m, e->parm_line[d], "%zu knots pass the limit of %d", e->parm[d].count,
                    LOFT_MAX_PATCHES);
    check_ascending(m, e, d);
    if (e->bezier) {
        bezier_knots(m, e, d, nurbs);
    } else {
        nurbs->knots[d] = lf_arena_copy(&m->arena, parm, e->parm[d].count, sizeof *parm);
        nurbs->knot_count[d] = (uint32_t)e->parm[d].count;
    }
    nurbs->order[d] = e->degree[d] + 1;
    uint32_t full_count = nurbs->knot_count[d] + (has_short_knots(e) ? 2 : 0);
    if (full_count < 2 * nurbs->order[d])
        lf_bad_line(m, e->parm_line[d], "%u knots in %c are too few for degree %u",
                    nurbs->knot_count[d], name, e->degree[d]);
    nurbs->count[d] = full_count - nurbs->order[d];
    set_domain(m, e, d, nurbs);
}

typedef struct trial {
    lf_arena arena;
    const loft_nurbs *nurbs;
} trial;

static void try_nurbs(void *data)
{
    trial *t = data;
    lf_raise_if(&t->arena, lf_nurbs_prepare(&t->arena, t->nurbs, &(lf_nurbs){0}));
}

loft_nurbs lf_obj_nurbs(lf_io_model *m, const lf_obj_element *e)
{
    loft_nurbs nurbs = {0};
    for (int d = 0; d < (e->kind == LF_SURF ? 2 : 1); d++)
        set_axis(m, e, d, &nurbs);
    size_t count = (size_t)nurbs.count[0] * LF_MAX(nurbs.count[1], 1);
    if (count != e->points.count)
        lf_bad_line(m, e->line,
                    "there are %zu control points, but the degree and parm statements call for %zu",
                    e->points.count, count);

    double *points = lf_arena_alloc(&m->arena, count, (e->rational ? 4 : 3) * sizeof *points);
    for (size_t i = 0; i < count; i++) {
        memcpy(points + 3 * i, e->points.at[i].at, sizeof e->points.at[i].at);
        if (e->rational)
            points[3 * count + i] = e->points.at[i].weight;
    }
    nurbs.points = points;
    nurbs.weights = e->rational ? points + 3 * count : NULL;

    /* The library's own checks, now, while the line is known. */
    trial t = {{.heap = &m->heap}, &nurbs};
    loft_status status = lf_arena_try(&t.arena, try_nurbs, &t);
    lf_arena_free(&t.arena);
    loft_error cause = m->heap.error;
    if (status == LOFT_ERROR_MEMORY)
        lf_raise_again(&m->arena);
    if (status != LOFT_OK)
        lf_bad_line(m, e->line, "%s", cause.message);
    return nurbs;
}
