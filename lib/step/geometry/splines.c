/* B-spline curves and surfaces, and polylines. */
#include "step/geometry.h"

/* The subtypes that give knots, for curves and then for surfaces. */
static const struct {
    lf_step_type with_knots, uniform, bezier;
} forms[2] = {{STEP_B_SPLINE_CURVE_WITH_KNOTS, STEP_UNIFORM_CURVE, STEP_BEZIER_CURVE},
              {STEP_B_SPLINE_SURFACE_WITH_KNOTS, STEP_UNIFORM_SURFACE, STEP_BEZIER_SURFACE}};

static double *start_knots(const lf_geometry *g, loft_nurbs *nurbs, int d)
{
    nurbs->knot_count[d] = nurbs->count[d] + nurbs->order[d];
    double *knots = lf_arena_alloc_unset(g->arena, nurbs->knot_count[d], sizeof *knots);
    nurbs->knots[d] = knots;
    return knots;
}

/* Writers of periodic splines give one period of knots, with the ends' multiplicity counted twice.
 */
static void unroll_knots(const lf_geometry *g, loft_nurbs *nurbs, int d, uint32_t multiplicity)
{
    const double *given = nurbs->knots[d];
    const uint32_t count = nurbs->count[d];
    const double period = given[count] - given[0];
    const int64_t lead = (int64_t)multiplicity - 1;
    double *knots = lf_arena_alloc_unset(g->arena, count + (size_t)1, sizeof *knots);
    for (uint32_t k = 0; k <= count; k++)
        knots[k] = k + lead <= count ? given[k + lead] : given[k + lead - count] + period;
    nurbs->knots[d] = knots;
    nurbs->knot_count[d] = count + 1;
    nurbs->periodic[d] = true;
}

static void read_knots(const lf_geometry *g, loft_nurbs *nurbs, int d, lf_field multiplicities,
                       lf_field values)
{
    const uint32_t count = lf_item_count(values);
    if (lf_item_count(multiplicities) != count || count < 2)
        lf_bad_entity(g->all, values.owner, "it has %u knots, and %u multiplicities", count,
                      multiplicities.value->count);
    double *knots = start_knots(g, nurbs, d);
    uint64_t total = 0;
    uint32_t times = 0;
    for (uint32_t k = 0; k < count; k++) {
        times = lf_as_count(lf_item(multiplicities, k), 1, nurbs->knot_count[d]);
        double knot = lf_as_number(lf_item(values, k));
        for (uint64_t place = total; place < LF_MIN(total + times, nurbs->knot_count[d]); place++)
            knots[place] = knot;
        total += times;
    }
    if (times < nurbs->order[d] && total == nurbs->count[d] + times)
        unroll_knots(g, nurbs, d, times);
    else if (total != nurbs->knot_count[d])
        lf_cannot_take(
            g->all, values.owner, "its knots count %llu times, but %u points of degree %u need %u",
            (unsigned long long)total, nurbs->count[d], nurbs->order[d] - 1, nurbs->knot_count[d]);
}

/* One apart, as the standard has them for the subtypes that list none. */
static void make_knots(const lf_geometry *g, const lf_entity *e, loft_nurbs *nurbs, int d, int form)
{
    double *knots = start_knots(g, nurbs, d);
    const double degree = nurbs->order[d] - 1, spans = nurbs->count[d] - degree;
    bool is_uniform = lf_is(g->all, e, forms[form].uniform);
    bool is_bezier = lf_is(g->all, e, forms[form].bezier);
    for (uint32_t k = 0; k < nurbs->knot_count[d]; k++) {
        double clamped = lf_clamp(k - degree, 0, spans);
        knots[k] = is_uniform ? k - degree : is_bezier ? ceil(clamped / degree) : clamped;
    }
}

static void set_axis(const lf_geometry *g, const lf_entity *e, loft_nurbs *nurbs, uint32_t d,
                     lf_step_type type)
{
    const uint32_t form = type == STEP_B_SPLINE_SURFACE;
    const lf_step_type with_knots = forms[form].with_knots;
    nurbs->order[d] = 1 + lf_as_count(lf_attribute(g->all, e, type, d), 1, LOFT_MAX_ORDER - 1);
    if (lf_is(g->all, e, with_knots))
        read_knots(g, nurbs, (int)d, lf_attribute(g->all, e, with_knots, d),
                   lf_attribute(g->all, e, with_knots, 1 + form + d));
    else if (nurbs->count[d] >= nurbs->order[d])
        make_knots(g, e, nurbs, (int)d, (int)form);
}

static void check_count(lf_field list, uint32_t wanted)
{
    if (lf_item_count(list) != wanted)
        lf_bad_entity(list.all, list.owner, "it has a list of %u where %u must be",
                      list.value->count, wanted);
}

/* Both read a list into every `stride`th place. */
static void read_points(const lf_geometry *g, lf_field list, double *points, size_t stride)
{
    for (uint32_t k = 0; k < list.value->count; k++)
        lf_vec_store(lf_read_point(g, lf_item(list, k)), points + 3 * stride * k);
}

static void read_weights(lf_field list, double *weights, size_t stride)
{
    for (uint32_t k = 0; k < list.value->count; k++)
        weights[stride * k] = lf_as_number(lf_item(list, k));
}

static loft_nurbs *new_curve(const lf_geometry *g, lf_field list)
{
    loft_nurbs *nurbs = lf_arena_alloc(g->arena, 1, sizeof *nurbs);
    nurbs->count[0] = lf_item_count(list);
    double *points = lf_arena_alloc_unset(g->arena, nurbs->count[0], 3 * sizeof *points);
    read_points(g, list, points, 1);
    nurbs->points = points;
    return nurbs;
}

const loft_nurbs *lf_read_polyline(const lf_geometry *g, const lf_entity *e)
{
    loft_nurbs *nurbs = new_curve(g, lf_attribute(g->all, e, STEP_POLYLINE, 0));
    nurbs->order[0] = 2;
    make_knots(g, e, nurbs, 0, 0);
    return nurbs;
}

const loft_nurbs *lf_read_spline_curve(const lf_geometry *g, const lf_entity *e)
{
    loft_nurbs *nurbs = new_curve(g, lf_attribute(g->all, e, STEP_B_SPLINE_CURVE, 1));
    set_axis(g, e, nurbs, 0, STEP_B_SPLINE_CURVE);
    if (lf_is(g->all, e, STEP_RATIONAL_B_SPLINE_CURVE)) {
        const lf_field list = lf_attribute(g->all, e, STEP_RATIONAL_B_SPLINE_CURVE, 0);
        check_count(list, nurbs->count[0]);
        double *weights = lf_arena_alloc_unset(g->arena, nurbs->count[0], sizeof *weights);
        read_weights(list, weights, 1);
        nurbs->weights = weights;
    }
    return nurbs;
}

/* STEP has a list for each u, and Loft a row for each v. */
const loft_nurbs *lf_read_spline_surface(const lf_geometry *g, const lf_entity *e)
{
    loft_nurbs *nurbs = lf_arena_alloc(g->arena, 1, sizeof *nurbs);
    const lf_field net = lf_attribute(g->all, e, STEP_B_SPLINE_SURFACE, 2);
    const uint32_t columns = lf_item_count(net),
                   rows = columns ? lf_item_count(lf_item(net, 0)) : 0;
    for (uint32_t i = 0; i < columns; i++)
        check_count(lf_item(net, i), rows);
    double *points = lf_arena_alloc_unset(g->arena, (size_t)columns * rows, 3 * sizeof *points);
    for (size_t i = 0; i < columns; i++)
        read_points(g, lf_item(net, (uint32_t)i), points + 3 * i, columns);
    *nurbs = (loft_nurbs){.count = {columns, rows}, .points = points};
    for (uint32_t d = 0; d < 2; d++)
        set_axis(g, e, nurbs, d, STEP_B_SPLINE_SURFACE);
    if (lf_is(g->all, e, STEP_RATIONAL_B_SPLINE_SURFACE)) {
        const lf_field all_weights = lf_attribute(g->all, e, STEP_RATIONAL_B_SPLINE_SURFACE, 0);
        check_count(all_weights, columns);
        double *weights = lf_arena_alloc_unset(g->arena, (size_t)columns * rows, sizeof *weights);
        for (uint32_t i = 0; i < columns; i++) {
            check_count(lf_item(all_weights, i), rows);
            read_weights(lf_item(all_weights, i), weights + i, columns);
        }
        nurbs->weights = weights;
    }
    return nurbs;
}
