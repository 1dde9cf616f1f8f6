/* Curves. Those that Loft has no kind for become NURBS: exactly if they can, and otherwise by
 * fitting. */
#include "spline/fitting.h"
#include "step/geometry.h"

enum { MOST_DEPTH = 32 };

void lf_enter_geometry(lf_geometry *g, const lf_entity *e)
{
    if (++g->depth > MOST_DEPTH)
        lf_bad_entity(g->all, e, "it is defined by itself, or by over %d others in a row",
                      MOST_DEPTH);
}

lf_path lf_checked_path(const lf_geometry *g, const lf_entity *e, const loft_curve *curve)
{
    lf_path path;
    if (lf_path_of(g->scratch, curve, &path) != LOFT_OK) {
        const loft_error cause = g->scratch->heap->error;
        lf_cannot_take(g->all, e, "%s", cause.message);
    }
    lf_spend(g->all, e, lf_axis_points(path.spline.axis));
    return path;
}

static double length_of(const lf_geometry *g, const lf_entity *e, lf_step_type type, uint32_t index)
{
    return lf_as_number(lf_attribute(g->all, e, type, index)) * g->units.length;
}

/* ---- Conics ---- */

static lf_matrix frame_of(const lf_geometry *g, const lf_entity *conic)
{
    return lf_read_frame(g, lf_attribute(g->all, conic, STEP_CONIC, 0));
}

static loft_curve read_ellipse(const lf_geometry *g, const lf_entity *e)
{
    const lf_matrix frame = frame_of(g, e);
    const lf_step_type type = lf_is(g->all, e, STEP_CIRCLE) ? STEP_CIRCLE : STEP_ELLIPSE;
    loft_curve curve = {.kind = LOFT_CURVE_ELLIPSE};
    lf_vec_store(frame.origin, curve.origin);
    lf_vec_store(lf_scale(frame.x, length_of(g, e, type, 0)), curve.x);
    lf_vec_store(lf_scale(frame.y, length_of(g, e, type, type == STEP_ELLIPSE)), curve.y);
    return curve;
}

static bool is_open_conic(const lf_geometry *g, const lf_entity *e)
{
    return lf_is(g->all, e, STEP_PARABOLA) || lf_is(g->all, e, STEP_HYPERBOLA);
}

/* The arc of a parabola or a hyperbola between two of its parameters, which is one quadratic span.
 */
static loft_curve open_conic_arc(const lf_geometry *g, const lf_entity *e, double from, double to)
{
    const lf_matrix frame = frame_of(g, e);
    const bool is_parabola = lf_is(g->all, e, STEP_PARABOLA);
    const double a = length_of(g, e, is_parabola ? STEP_PARABOLA : STEP_HYPERBOLA, 0);
    const double b = is_parabola ? 2 * a : length_of(g, e, STEP_HYPERBOLA, 1);
    const double at[3] = {from, (from + to) / 2, to},
                 weight = is_parabola ? 1 : cosh((to - from) / 2);
    double *numbers = lf_arena_alloc(g->arena, 12, sizeof *numbers);
    for (size_t k = 0; k < 3; k++) {
        numbers[9 + k] = k == 1 ? weight : 1;
        lf_vec local = is_parabola
                           ? (lf_vec){a * (k == 1 ? from * to : at[k] * at[k]), b * at[k], 0}
                           : (lf_vec){a * cosh(at[k]), b * sinh(at[k]), 0};
        lf_vec_store(lf_map_point(&frame, lf_scale(local, 1 / numbers[9 + k])), numbers + 3 * k);
    }
    const loft_nurbs nurbs = {{3}, {3}, .points = numbers, .weights = numbers + 9};
    return (loft_curve){.nurbs = lf_arena_copy(g->arena, &nurbs, 1, sizeof nurbs)};
}

/* The parameter of a point on such a conic. */
static double open_conic_parameter(const lf_geometry *g, const lf_entity *e, lf_vec point)
{
    const lf_matrix frame = frame_of(g, e);
    double y = lf_dot(lf_sub(point, frame.origin), frame.y);
    return lf_is(g->all, e, STEP_PARABOLA) ? y / (2 * length_of(g, e, STEP_PARABOLA, 0))
                                           : asinh(y / length_of(g, e, STEP_HYPERBOLA, 1));
}

static loft_curve read_open_conic(const lf_geometry *g, const lf_entity *e)
{
    if (lf_box_is_empty(g->reach))
        lf_cannot_take(g->all, e, "it has no end");
    const lf_box reach = lf_box_widened(g->reach, lf_box_diagonal(g->reach));
    double from = HUGE_VAL, to = -HUGE_VAL;
    for (int k = 0; k < 8; k++) {
        double t = open_conic_parameter(g, e, lf_box_corner(reach, k));
        from = lf_min(from, t);
        to = lf_max(to, t);
    }
    return open_conic_arc(g, e, from, to);
}

/* ---- Trimmed curves ---- */

typedef struct trim {
    bool has_point, has_parameter;
    lf_vec point;
    double parameter;
} trim;

static trim read_trim(const lf_geometry *g, lf_field list)
{
    trim t = {0};
    for (uint32_t k = lf_item_count(list); k-- > 0;) {
        const lf_field item = lf_item(list, k);
        bool is_point = item.value->kind == LF_REFERENCE || item.value->kind == LF_DANGLING;
        if (is_point)
            t.point = lf_read_point(g, item);
        else
            t.parameter = lf_as_number(item);
        t.has_point |= is_point;
        t.has_parameter |= !is_point;
    }
    if (!t.has_point && !t.has_parameter)
        lf_cannot_take(g->all, list.owner, "one of its ends is not given");
    return t;
}

/* Of a closed curve, the part that runs the wanted way. Equal parameters mean all of it. */
static void choose_way_round(double range[2], double period, bool forwards)
{
    const double rounding = 1e-9;
    double sense = forwards ? 1 : -1, turns = sense * (range[1] - range[0]) / period;
    turns -= floor(turns);
    range[1] = range[0] + sense * period * (turns < rounding ? 1 : turns);
}

static loft_curve trim_by_parameters(const lf_geometry *g, const lf_entity *e, loft_curve curve,
                                     const trim trims[2], bool forwards)
{
    const double scale = curve.kind == LOFT_CURVE_ELLIPSE ? g->units.angle : 1;
    double range[2] = {scale * trims[0].parameter, scale * trims[1].parameter};
    curve.range[0] = curve.range[1] = 0;
    const lf_path whole = lf_checked_path(g, e, &curve);
    bool runs_right = forwards ? range[0] < range[1] : range[0] > range[1];
    if (curve.kind != LOFT_CURVE_LINE && !runs_right && lf_spline_is_closed(&whole.spline, 0))
        choose_way_round(range, whole.to - whole.from, forwards);
    if (range[0] == range[1])
        return lf_line_between(lf_curve_point(&whole.spline, range[0]),
                               lf_curve_point(&whole.spline, range[0]));
    memcpy(curve.range, range, sizeof range);
    return curve;
}

/* Points are trusted before parameters, whose units and meaning writers get wrong. */
static loft_curve read_trimmed(lf_geometry *g, const lf_entity *e)
{
    const lf_field basis = lf_attribute(g->all, e, STEP_TRIMMED_CURVE, 0);
    trim trims[2] = {read_trim(g, lf_attribute(g->all, e, STEP_TRIMMED_CURVE, 1)),
                     read_trim(g, lf_attribute(g->all, e, STEP_TRIMMED_CURVE, 2))};
    const bool forwards = lf_as_flag(lf_attribute(g->all, e, STEP_TRIMMED_CURVE, 3));
    if (is_open_conic(g, lf_as_entity(basis, STEP_UNKNOWN))) {
        for (trim *t = trims; t < trims + 2; t++)
            if (t->has_point)
                t->parameter = open_conic_parameter(g, basis.value->entity, t->point);
        return open_conic_arc(g, basis.value->entity, trims[0].parameter, trims[1].parameter);
    }
    const loft_curve curve = lf_read_curve(g, basis);
    if (!(trims[0].has_point && trims[1].has_point) && trims[0].has_parameter &&
        trims[1].has_parameter)
        return trim_by_parameters(g, e, curve, trims, forwards);
    for (trim *t = trims; t < trims + 2; t++) {
        double scale = curve.kind == LOFT_CURVE_ELLIPSE ? g->units.angle : 1;
        loft_curve from_there = curve;
        from_there.range[0] = scale * t->parameter;
        from_there.range[1] = from_there.range[0] + 1;
        if (!t->has_point) {
            const lf_path path = lf_checked_path(g, e, &from_there);
            t->point = lf_path_point(&path, 0);
        }
    }
    return lf_curve_between(g, e, curve, (lf_vec[]){trims[0].point, trims[1].point}, forwards);
}

/* ---- Curves that are made of others ---- */

static loft_curve read_composite(lf_geometry *g, const lf_entity *e)
{
    const lf_field segments = lf_attribute(g->all, e, STEP_COMPOSITE_CURVE, 0);
    const uint32_t count = lf_item_count(segments);
    if (!count)
        lf_bad_entity(g->all, e, "it has no segments");
    lf_path *paths = lf_arena_alloc(g->scratch, count, sizeof *paths);
    for (uint32_t k = 0; k < count; k++) {
        const lf_step_type type = STEP_COMPOSITE_CURVE_SEGMENT;
        const lf_entity *segment = lf_as_entity(lf_item(segments, k), type);
        const loft_curve curve = lf_read_curve(g, lf_attribute(g->all, segment, type, 2));
        paths[k] = lf_checked_path(g, segment, &curve);
        if (!lf_as_flag(lf_attribute(g->all, segment, type, 1)))
            paths[k] =
                (lf_path){paths[k].spline, paths[k].to, paths[k].from, .linear = paths[k].linear};
    }
    return (loft_curve){.nurbs = lf_join_paths(g->arena, paths, count)};
}

/* A line has no ends of its own. */
static lf_path path_within_reach(const lf_geometry *g, const lf_entity *e, loft_curve curve)
{
    if (curve.kind == LOFT_CURVE_LINE && curve.range[0] == curve.range[1] &&
        !lf_box_is_empty(g->reach)) {
        lf_box box = g->reach;
        lf_box_add(&box, lf_vec_of(curve.origin));
        curve.range[1] = 2 * lf_box_diagonal(box) / lf_length(lf_vec_of(curve.x));
        curve.range[0] = -curve.range[1];
    }
    return lf_checked_path(g, e, &curve);
}

typedef struct derived_curve {
    lf_path path;
    lf_vec across;         /* of an offset curve: its reference direction, times its distance */
    const lf_sheet *sheet; /* of a pcurve */
    double scales[2];
} derived_curve;

static lf_vec offset_point(const void *data, double t, double unused)
{
    (void)unused;
    const derived_curve *c = data;
    const lf_jet jet = lf_path_jet(&c->path, t, 1);
    return lf_add_scaled(jet.point, lf_unit(lf_cross(c->across, jet.du)), lf_length(c->across));
}

static loft_curve read_offset(lf_geometry *g, const lf_entity *e)
{
    const lf_step_type type = STEP_OFFSET_CURVE_3D;
    const derived_curve c = {
        .path = path_within_reach(g, e, lf_read_curve(g, lf_attribute(g->all, e, type, 0))),
        .across = lf_scale(lf_read_direction(lf_attribute(g->all, e, type, 3)),
                           length_of(g, e, type, 1))};
    return (loft_curve){.nurbs = lf_fit_curve(g->arena, g->scratch, &c.path, offset_point, &c)};
}

static lf_vec point_on_surface(const void *data, double t, double unused)
{
    (void)unused;
    const derived_curve *c = data;
    const lf_vec uv = lf_path_point(&c->path, t);
    return lf_sheet_at(c->sheet, (lf_vec){c->scales[0] * uv.x, c->scales[1] * uv.y, 0}).point;
}

/* Only for an edge with no curve in space. Elsewhere Loft finds pcurves itself. */
static loft_curve read_pcurve(lf_geometry *g, const lf_entity *e)
{
    const lf_step_surface on = lf_read_surface(g, lf_attribute(g->all, e, STEP_PCURVE, 0));
    const lf_entity *holder =
        lf_as_entity(lf_attribute(g->all, e, STEP_PCURVE, 1), STEP_REPRESENTATION);
    const lf_field items = lf_attribute(g->all, holder, STEP_REPRESENTATION, 1);
    if (!lf_item_count(items))
        lf_bad_entity(g->all, holder, "it has no curve");
    lf_geometry flat = *g;
    flat.units.length = 1;
    flat.reach = LF_EMPTY_BOX;
    loft_curve curve = lf_read_curve(&flat, lf_item(items, 0));
    lf_sheet *sheet =
        lf_checked_sheet(g, e, &on.surface, &g->reach.low, !lf_box_is_empty(g->reach));
    if (curve.kind == LOFT_CURVE_LINE && curve.range[0] == curve.range[1])
        lf_cannot_take(g->all, e, "it is an endless line, and there is no curve in space");
    const derived_curve c = {lf_checked_path(g, e, &curve), .sheet = sheet,
                             .scales = {on.scales[0], on.scales[1]}};
    return (loft_curve){.nurbs = lf_fit_curve(g->arena, g->scratch, &c.path, point_on_surface, &c)};
}

static loft_curve read_any(lf_geometry *g, const lf_entity *e)
{
    lf_entities *all = g->all;
    loft_curve curve = {0};
    if (lf_is(all, e, STEP_LINE)) {
        curve.kind = LOFT_CURVE_LINE;
        lf_vec_store(lf_read_point(g, lf_attribute(all, e, STEP_LINE, 0)), curve.origin);
        lf_vec_store(lf_read_vector(g, lf_attribute(all, e, STEP_LINE, 1)), curve.x);
    } else if (lf_is(all, e, STEP_CIRCLE) || lf_is(all, e, STEP_ELLIPSE)) {
        curve = read_ellipse(g, e);
    } else if (lf_is(all, e, STEP_B_SPLINE_CURVE)) {
        curve.nurbs = lf_read_spline_curve(g, e);
    } else if (lf_is(all, e, STEP_SURFACE_CURVE)) {
        curve = lf_read_curve(g, lf_attribute(all, e, STEP_SURFACE_CURVE, 0));
    } else if (lf_is(all, e, STEP_TRIMMED_CURVE)) {
        curve = read_trimmed(g, e);
    } else if (lf_is(all, e, STEP_POLYLINE)) {
        curve.nurbs = lf_read_polyline(g, e);
    } else if (lf_is(all, e, STEP_COMPOSITE_CURVE)) {
        curve = read_composite(g, e);
    } else if (is_open_conic(g, e)) {
        curve = read_open_conic(g, e);
    } else if (lf_is(all, e, STEP_OFFSET_CURVE_3D)) {
        curve = read_offset(g, e);
    } else if (lf_is(all, e, STEP_PCURVE)) {
        curve = read_pcurve(g, e);
    } else {
        lf_wrong_type(all, e, "curve");
    }
    return curve;
}

loft_curve lf_read_curve(lf_geometry *g, lf_field f)
{
    const lf_entity *e = lf_as_entity(f, STEP_UNKNOWN);
    lf_enter_geometry(g, e);
    const loft_curve curve = read_any(g, e);
    g->depth--;
    return curve;
}
