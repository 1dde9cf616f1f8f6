#include "trim/schedule/dimensions.h"

#include "trim/surface.h"

/* Of its size: how near a NURBS must keep to a plane, a line or a circle to count as one. */
#define SAME_SHAPE 1e-7

/* ---- Faces ---- */

static bool is_flat(const lf_face *face, lf_vec origin, lf_vec normal)
{
    const lf_spline *spline = &face->region.spline;
    const size_t count = lf_span_count(spline->axis) * lf_span_size(spline->axis);
    for (size_t k = 0; k < count; k++)
        if (fabs(lf_dot(lf_sub(spline->points[k].at, origin), normal)) >
            SAME_SHAPE * face->region.size)
            return false;
    return lf_length(normal) > 0;
}

lf_face_shape lf_describe_face(const lf_face *face)
{
    if (lf_is_left_out(face))
        return (lf_face_shape){.shell = LF_NONE};
    const loft_surface *surface = &face->region.surface.desc;
    lf_face_shape shape = {face->shell, (uint8_t)surface->kind, .closed = face->is_shell_closed};
    if (surface->kind != LOFT_SURFACE_NURBS) {
        shape.origin = lf_vec_of(surface->origin);
        shape.axis = lf_unit(lf_vec_of(surface->z));
    }
    if (surface->kind >= LOFT_SURFACE_CYLINDER && surface->kind <= LOFT_SURFACE_TORUS) {
        shape.radius = surface->radius;
        shape.minor = surface->kind == LOFT_SURFACE_TORUS ? surface->minor : 0;
        shape.angle = surface->kind == LOFT_SURFACE_CONE ? surface->angle : 0;
        return shape;
    }

    const double(*bounds)[2] = face->region.bounds;
    const lf_vec middle = {(bounds[0][0] + bounds[0][1]) / 2, (bounds[1][0] + bounds[1][1]) / 2, 0};
    const lf_jet jet = lf_face_jet(face, middle, 1);
    const lf_vec normal = lf_unit(lf_cross(jet.du, jet.dv));
    if (!lf_is_plane(face) && !is_flat(face, jet.point, normal))
        return shape;
    shape.kind = LOFT_SURFACE_PLANE;
    shape.origin = lf_is_plane(face) ? shape.origin : jet.point;
    shape.axis = face->desc->reversed != face->turned_over ? lf_scale(normal, -1) : normal;
    return shape;
}

/* ---- Edges ---- */

/* A path in space, or in the parameters of a face. */
typedef struct track {
    const lf_path *path;
    const lf_face *face; /* or NULL */
} track;

/* Its point and first derivative, by the fraction. */
static lf_jet jet_at(track along, double t)
{
    const lf_jet own = lf_path_jet(along.path, t, 1);
    if (!along.face)
        return own;
    const lf_jet surface = lf_face_jet(along.face, own.point, 1);
    return (lf_jet){.point = surface.point, .du = lf_slope_along(&surface, own.du)};
}

/* By Gauss's rule of five points, on each of some equal steps. */
static double length_between(track along, double from, double to, uint32_t steps)
{
    static const double places[] = {-0.9061798459386640, -0.5384693101056831, 0, 0.5384693101056831,
                                    0.9061798459386640};
    static const double weights[] = {0.2369268850561891, 0.4786286704993665, 0.5688888888888889,
                                     0.4786286704993665, 0.2369268850561891};
    const double half_step = (to - from) / steps / 2;
    double sum = 0;
    for (uint32_t step = 0; step < steps; step++)
        for (size_t k = 0; k < LF_COUNT(places); k++)
            sum += weights[k] *
                   lf_length(jet_at(along, from + (2 * step + 1 + places[k]) * half_step).du);
    return sum * fabs(half_step);
}

static double length_of(track along)
{
    enum { LEAST_STEPS = 8 }; /* over the whole path */
    const lf_path *path = along.path;
    const lf_axis *axis = path->spline.axis;
    if (path->from == path->to)
        return 0;
    const uint32_t steps = lf_divide_up(LEAST_STEPS, lf_path_spans(path, 0, 1));
    double length = 0;
    for (uint32_t s = 0; s < axis->spans; s++) {
        const double ends[2] = {s ? axis->breaks[s] : -HUGE_VAL,
                                s + 1 < axis->spans ? axis->breaks[s + 1] : HUGE_VAL};
        const double from = lf_clamp((ends[0] - path->from) / (path->to - path->from), 0, 1);
        const double to = lf_clamp((ends[1] - path->from) / (path->to - path->from), 0, 1);
        length += from != to ? length_between(along, from, to, steps) : 0;
    }
    return length;
}

/* Tries the circle through three of its points on some others. */
static void find_circle(track along, lf_edge_facts *facts)
{
    static const double trials[] = {0.11, 0.23, 0.47, 0.59, 0.83, 1};
    const lf_vec start = facts->ends[0];
    const lf_vec a = lf_sub(jet_at(along, 1 / 3.0).point, start);
    const lf_vec b = lf_sub(jet_at(along, 2 / 3.0).point, start);
    const lf_vec normal = lf_cross(a, b);
    const lf_vec spread = lf_sub(lf_scale(b, lf_dot(a, a)), lf_scale(a, lf_dot(b, b)));
    if (!(lf_dot(normal, normal) > 0))
        return;
    const lf_vec to_centre = lf_scale(lf_cross(spread, normal), 0.5 / lf_dot(normal, normal));
    const lf_vec centre = lf_add(start, to_centre);
    const double radius = lf_length(to_centre);
    for (size_t k = 0; k < LF_COUNT(trials); k++) {
        const lf_vec arm = lf_sub(jet_at(along, trials[k]).point, centre);
        const double off = hypot(lf_length(arm) - radius, lf_dot(arm, lf_unit(normal)));
        if (!(off <= SAME_SHAPE * facts->length))
            return;
    }
    facts->curve = LOFT_CURVE_ELLIPSE;
    facts->radius = radius;
    facts->centre = centre;
}

/* A circle or an ellipse of the host's. Gives whether it is the first, and then describes it. */
static bool take_circle(const loft_curve *given, const lf_path *path, lf_edge_facts *facts)
{
    const lf_vec x = lf_vec_of(given->x), y = lf_vec_of(given->y);
    const double radius = lf_length(x);
    facts->curve = LOFT_CURVE_ELLIPSE;
    if (fabs(lf_length(y) - radius) + fabs(lf_dot(x, y)) / radius > SAME_SHAPE * radius)
        return false;
    facts->radius = radius;
    facts->centre = lf_vec_of(given->origin);
    facts->length = radius * fabs(path->to - path->from);
    return true;
}

/* `given` may be NULL. */
static void measure_edge(track along, const loft_edge *given, lf_edge_facts *facts)
{
    for (int end = 0; end < 2; end++)
        facts->ends[end] = jet_at(along, end).point;
    if (given && given->curve.kind == LOFT_CURVE_ELLIPSE &&
        take_circle(&given->curve, along.path, facts))
        return;
    const double chord = lf_distance(facts->ends[0], facts->ends[1]);
    facts->length = along.path->linear && !along.face ? chord : length_of(along);
    const lf_vec middle = lf_sub(jet_at(along, 0.5).point, facts->ends[0]);
    const double bow = lf_length(lf_cross(middle, lf_unit(lf_sub(facts->ends[1], facts->ends[0]))));
    if (facts->length - chord <= SAME_SHAPE * chord && bow <= SAME_SHAPE * chord)
        facts->curve = LOFT_CURVE_LINE;
    else
        find_circle(along, facts);
}

lf_edge_facts *lf_describe_edges(const lf_preparation *p, lf_arena *arena)
{
    lf_edge_facts *list = lf_arena_alloc(arena, p->edges.count, sizeof *list);
    size_t trim = 0; /* the first of a loop, through all the loops of a face */
    loft_edge_source loop = {LF_NONE, 0, 0};
    for (size_t k = 0; k < p->edges.count; k++) {
        const loft_edge_source source = list[k].source = p->edges.at[k];
        const lf_face *face = &p->faces[source.face];
        if (loop.face != source.face) {
            loop = (loft_edge_source){.face = source.face};
            trim = 0;
        }
        for (; loop.loop < source.loop; loop.loop++)
            trim += face->desc->loops[loop.loop].count;
        const loft_edge *given = face->desc->loops[source.loop].trims[source.trim].edge;
        const lf_edge *edge = given ? lf_find_host_edge(&p->topology, given) : NULL;
        list[k].kind = (uint8_t)(lf_is_left_out(face) ? LOFT_EDGE_OPEN
                                 : edge               ? edge->kind
                                                      : LOFT_EDGE_SEAM);
        if (edge && edge->path)
            measure_edge((track){edge->path, NULL}, given, &list[k]);
        else if (!lf_is_left_out(face))
            measure_edge((track){&face->trims.at[trim + source.trim].pcurve, face}, NULL, &list[k]);
    }

    /* Trims without an edge have their own. */
    for (const lf_face *face = p->faces; face < p->faces + p->desc->count; face++) {
        for (size_t u = 0; u < face->region.uses.count && !lf_is_left_out(face); u++) {
            const lf_edge *edge = face->region.uses.at[u].edge;
            if (edge->number != LF_NONE)
                list[edge->number].kind = (uint8_t)LF_MAX(list[edge->number].kind, edge->kind);
        }
    }
    return list;
}
