#include "io/obj_element.h"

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
    for (size_t k = 1; k < e->parm[d].count; k++)
        if (parm[k] < parm[k - 1])
            lf_bad_line(m, e->parm_line[d], "the knots in %c decrease: knot %zu is %g, after %g",
                        name, k + 1, parm[k], parm[k - 1]);
    if (e->bezier) {
        bezier_knots(m, e, d, nurbs);
    } else {
        nurbs->knots[d] = lf_arena_copy(&m->arena, parm, e->parm[d].count, sizeof *parm);
        nurbs->knot_count[d] = (uint32_t)e->parm[d].count;
    }
    nurbs->order[d] = e->degree[d] + 1;
    if (nurbs->knot_count[d] < 2 * nurbs->order[d])
        lf_bad_line(m, e->parm_line[d], "%u knots in %c are too few for degree %u",
                    nurbs->knot_count[d], name, e->degree[d]);
    nurbs->count[d] = nurbs->knot_count[d] - nurbs->order[d];
    nurbs->domain[d][0] = fmin(e->range[d][0], e->range[d][1]);
    nurbs->domain[d][1] = fmax(e->range[d][0], e->range[d][1]);
}

typedef struct trial {
    lf_arena arena;
    const loft_nurbs *nurbs;
} trial;

static void try_nurbs(void *data)
{
    trial *t = data;
    lf_nurbs_prepare(&t->arena, t->nurbs);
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
