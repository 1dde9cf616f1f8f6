#include "spline/shapes.h"

#include "spline/nurbs.h"

#define TURN (2 * LF_PI)

static lf_vec checked(lf_arena *arena, const double *p, const char *name)
{
    if (!lf_in_range(lf_vec_of(p)))
        lf_raise(arena, LOFT_ERROR_ARGUMENT, "%s is (%g, %g, %g), which is not usable", name, p[0],
                 p[1], p[2]);
    return lf_vec_of(p);
}

static lf_axis even_axis(lf_arena *arena, uint32_t order, uint32_t spans, const double range[2])
{
    lf_axis axis = {order, spans, lf_arena_alloc(arena, spans + 1, sizeof(double)), order == 3};
    for (uint32_t s = 0; s <= spans; s++)
        axis.breaks[s] = s == spans ? range[1] : range[0] + (range[1] - range[0]) * s / spans;
    return axis;
}

static lf_spline line(lf_arena *arena, lf_vec origin, lf_vec step, const double range[2])
{
    lf_spline spline = lf_spline_new(arena, even_axis(arena, 2, 1, range), lf_unit_axis(arena));
    for (int i = 0; i < 2; i++)
        spline.points[i] = (lf_point){lf_add_scaled(origin, step, range[i]), 1};
    return spline;
}

/* Arcs of at most a quarter turn. */
static lf_spline ellipse(lf_arena *arena, lf_vec centre, lf_vec x, lf_vec y, const double range[2])
{
    double quarters = ceil((range[1] - range[0]) / (TURN / 4) - 1e-6);
    if (!(quarters <= 4000))
        lf_raise(arena, LOFT_ERROR_LIMIT, "the angles [%g, %g] span over 1000 turns", range[0],
                 range[1]);
    lf_axis axis = even_axis(arena, 3, (uint32_t)fmax(quarters, 1), range);
    lf_spline spline = lf_spline_new(arena, axis, lf_unit_axis(arena));
    double weight = cos((axis.breaks[1] - axis.breaks[0]) / 2);
    for (uint32_t k = 0; k < 3 * axis.spans; k++) {
        const double *ends = axis.breaks + k / 3;
        bool middle = k % 3 == 1;
        double angle = middle ? (ends[0] + ends[1]) / 2 : ends[k % 3 / 2],
               reach = middle ? 1 / weight : 1;
        lf_vec at =
            lf_add_scaled(lf_add_scaled(centre, x, reach * cos(angle)), y, reach * sin(angle));
        spline.points[k] = (lf_point){at, middle ? weight : 1};
    }
    return spline;
}

static lf_spline extract(lf_arena *arena, const loft_nurbs *desc)
{
    lf_nurbs nurbs = lf_nurbs_prepare(arena, desc);
    lf_spline spline = lf_spline_new(arena, nurbs.axis[0], nurbs.axis[1]);
    for (size_t s = 0; s < lf_span_count(nurbs.axis); s++)
        lf_nurbs_span(&nurbs, (uint32_t)(s % nurbs.axis[0].spans),
                      (uint32_t)(s / nurbs.axis[0].spans),
                      spline.points + s * lf_span_size(nurbs.axis));
    return spline;
}

/* A closed spline is repeated to reach a range; an open one is extrapolated. */
static lf_spline cover(lf_arena *arena, lf_spline spline, int direction, const double range[2])
{
    const lf_axis *axis = &spline.axis[direction];
    double slack = 1e-3 * lf_axis_length(axis);
    if (range[0] >= axis->breaks[0] - slack && range[1] <= axis->breaks[axis->spans] + slack)
        return spline;
    return lf_spline_is_closed(&spline, direction)
               ? lf_spline_unroll(arena, &spline, direction, range[0], range[1])
               : spline;
}

/* `range` ascends. {0, 0} is replaced by the curve's natural range. */
static lf_spline curve_over(lf_arena *arena, const loft_curve *curve, double range[2])
{
    bool natural = range[0] == 0 && range[1] == 0;
    if (LF_CHECK_RESERVED(&arena->heap->error, curve) != LOFT_OK)
        lf_raise_again(arena);
    if (!natural && !(range[0] < range[1] && range[1] - range[0] <= LF_MAX_COORDINATE))
        lf_raise(arena, LOFT_ERROR_ARGUMENT, "a curve's range [%g, %g] is empty or not finite",
                 range[0], range[1]);
    if (curve->kind == LOFT_CURVE_NURBS) {
        if (curve->nurbs && (curve->nurbs->order[1] || curve->nurbs->count[1]))
            lf_raise(arena, LOFT_ERROR_ARGUMENT, "a curve's NURBS is a surface");
        lf_spline spline = extract(arena, curve->nurbs);
        if (natural) {
            range[0] = spline.axis[0].breaks[0];
            range[1] = spline.axis[0].breaks[spline.axis[0].spans];
        }
        return cover(arena, spline, 0, range);
    }
    if (curve->kind != LOFT_CURVE_LINE && curve->kind != LOFT_CURVE_ELLIPSE)
        lf_raise(arena, LOFT_ERROR_ARGUMENT, "%d is no loft_curve_kind", (int)curve->kind);
    if (natural)
        range[1] = curve->kind == LOFT_CURVE_LINE ? 1 : TURN;
    lf_vec origin = checked(arena, curve->origin, "a curve's origin"),
           x = checked(arena, curve->x, "a curve's x");
    if (curve->kind == LOFT_CURVE_LINE)
        return line(arena, origin, x, range);
    return ellipse(arena, origin, x, checked(arena, curve->y, "a curve's y"), range);
}

lf_path lf_path_of(lf_arena *arena, const loft_curve *curve)
{
    bool backwards = curve->range[0] > curve->range[1];
    double range[2] = {curve->range[backwards], curve->range[!backwards]};
    lf_path path = {.spline = curve_over(arena, curve, range)};
    const lf_axis *axis = path.spline.axis;
    path.from = range[backwards];
    path.to = range[!backwards];
    path.linear = axis->order == 2 && axis->spans == 1 &&
                  path.spline.points[0].weight == path.spline.points[1].weight;
    return path;
}

lf_path lf_segment(lf_arena *arena, lf_vec from, lf_vec to)
{
    return (lf_path){
        .spline = line(arena, from, lf_sub(to, from), (double[]){0, 1}), .to = 1, .linear = true};
}

static void set_range(lf_surface *surface, int d, double low, double high, bool closed)
{
    surface->domain[d][0] = low;
    surface->domain[d][1] = high;
    surface->period[d] = closed ? high - low : 0;
}

static void set_spline_range(lf_surface *surface, int d, const lf_spline *spline, int direction)
{
    const lf_axis *axis = &spline->axis[direction];
    set_range(surface, d, axis->breaks[0], axis->breaks[axis->spans],
              lf_spline_is_closed(spline, direction));
}

static void set_profile_range(lf_arena *arena, lf_surface *surface, int d)
{
    const loft_curve *profile = surface->desc.profile;
    if (!profile)
        lf_raise(arena, LOFT_ERROR_ARGUMENT, "the surface has no profile");
    lf_path path = lf_path_of(arena, profile);
    if (profile->kind == LOFT_CURVE_LINE && profile->range[0] == profile->range[1])
        return;
    double low = fmin(path.from, path.to), high = fmax(path.from, path.to);
    bool whole = high - low > 0.999999 * lf_axis_length(path.spline.axis);
    set_range(surface, d, low, high, whole && lf_spline_is_closed(&path.spline, 0));
}

static void set_frame(lf_arena *arena, loft_surface *desc)
{
    checked(arena, desc->origin, "the surface's origin");
    checked(arena, (double[]){desc->radius, desc->minor, desc->angle}, "(radius, minor, angle)");
    lf_vec x = checked(arena, desc->x, "the surface's x"),
           y = checked(arena, desc->y, "the surface's y");
    lf_vec z = checked(arena, desc->z, "the surface's z");
    if (lf_length(z) == 0)
        z = lf_length(lf_cross(x, y)) > 0 ? lf_unit(lf_cross(x, y)) : (lf_vec){0, 0, 1};
    if (desc->kind == LOFT_SURFACE_REVOLUTION)
        z = lf_unit(z);
    if (desc->kind == LOFT_SURFACE_REVOLUTION || lf_length(x) == 0) {
        x = lf_unit(fabs(z.y) < 0.9 ? lf_cross((lf_vec){0, 1, 0}, z)
                                    : lf_cross(z, (lf_vec){0, 0, 1}));
        y = (lf_vec){0, 0, 0};
    }
    lf_vec_store(x, desc->x);
    lf_vec_store(lf_length(y) > 0 ? y : lf_cross(z, x), desc->y);
    lf_vec_store(z, desc->z);
}

/* The range of the profile of a cone, sphere or torus. */
static void set_meridian(lf_surface *surface, double v)
{
    const loft_surface *desc = &surface->desc;
    if (desc->kind == LOFT_SURFACE_CONE && sin(desc->angle) != 0) {
        double apex = -desc->radius / sin(desc->angle);
        set_range(surface, 1, v >= apex ? apex : -HUGE_VAL, v >= apex ? HUGE_VAL : apex, false);
    } else if (desc->kind == LOFT_SURFACE_SPHERE) {
        double middle =
            LF_PI * round(v / LF_PI * (1 - 1e-6)); /* a pole belongs to the usual half */
        set_range(surface, 1, middle - TURN / 4, middle + TURN / 4, false);
    } else if (desc->kind == LOFT_SURFACE_TORUS && fabs(desc->minor) > fabs(desc->radius)) {
        double pole = acos(-desc->radius / desc->minor), middle = TURN * round(v / TURN);
        if (fabs(v - middle) > pole * (1 + 1e-6)) { /* the lemon inside the apple */
            middle += copysign(LF_PI, v - middle);
            pole = LF_PI - pole;
        }
        set_range(surface, 1, middle - pole, middle + pole, false);
    } else if (desc->kind == LOFT_SURFACE_TORUS) {
        set_range(surface, 1, 0, TURN, true);
    }
}

lf_surface lf_surface_of(lf_arena *arena, const loft_surface *desc, double v)
{
    if (LF_CHECK_RESERVED(&arena->heap->error, desc) != LOFT_OK)
        lf_raise_again(arena);
    if ((unsigned)desc->kind > LOFT_SURFACE_EXTRUSION)
        lf_raise(arena, LOFT_ERROR_ARGUMENT, "%d is no loft_surface_kind", (int)desc->kind);
    lf_surface surface = {.desc = *desc, .domain = {{-HUGE_VAL, HUGE_VAL}, {-HUGE_VAL, HUGE_VAL}}};
    if (desc->kind == LOFT_SURFACE_NURBS) {
        if (desc->nurbs && (desc->nurbs->order[0] == 1 || desc->nurbs->order[1] < 2))
            lf_raise(arena, LOFT_ERROR_ARGUMENT,
                     "a face's NURBS needs an order of at least 2 in u and v");
        surface.nurbs = extract(arena, desc->nurbs);
        set_spline_range(&surface, 0, &surface.nurbs, 0);
        set_spline_range(&surface, 1, &surface.nurbs, 1);
        return surface;
    }
    set_frame(arena, &surface.desc);
    if (desc->kind == LOFT_SURFACE_EXTRUSION) {
        set_profile_range(arena, &surface, 0);
    } else if (desc->kind != LOFT_SURFACE_PLANE) {
        set_range(&surface, 0, 0, TURN, true);
        if (desc->kind == LOFT_SURFACE_REVOLUTION)
            set_profile_range(arena, &surface, 1);
        set_meridian(&surface, v);
    }
    surface.uniform[0] = desc->kind != LOFT_SURFACE_EXTRUSION;
    surface.uniform[1] = desc->kind == LOFT_SURFACE_PLANE || desc->kind == LOFT_SURFACE_EXTRUSION ||
                         desc->kind == LOFT_SURFACE_CYLINDER;
    return surface;
}

static lf_spline extrude(lf_arena *arena, lf_spline profile, lf_vec step, const double range[2])
{
    lf_spline surface = lf_spline_new(arena, profile.axis[0], even_axis(arena, 2, 1, range));
    for (size_t j = 0; j < 2; j++)
        for (size_t i = 0; i < lf_axis_points(&profile.axis[0]); i++)
            *lf_spline_point(&surface, i, j) = (lf_point){
                lf_add_scaled(profile.points[i].at, step, range[j]), profile.points[i].weight};
    return surface;
}

static lf_spline revolve(lf_arena *arena, const loft_surface *desc, lf_spline profile,
                         const double range[2])
{
    lf_vec origin = lf_vec_of(desc->origin), x = lf_vec_of(desc->x), y = lf_vec_of(desc->y),
           z = lf_vec_of(desc->z);
    lf_spline circle =
        ellipse(arena, (lf_vec){0, 0, 0}, (lf_vec){1, 0, 0}, (lf_vec){0, 1, 0}, range);
    lf_spline surface = lf_spline_new(arena, circle.axis[0], profile.axis[0]);
    for (size_t j = 0; j < lf_axis_points(&profile.axis[0]); j++) {
        lf_vec p = lf_sub(profile.points[j].at, origin),
               centre = lf_add_scaled(origin, z, lf_dot(p, z));
        double a = lf_dot(p, x), b = lf_dot(p, y);
        for (size_t i = 0; i < lf_axis_points(&circle.axis[0]); i++) {
            lf_vec c = circle.points[i].at;
            lf_vec at =
                lf_add_scaled(lf_add_scaled(centre, x, a * c.x - b * c.y), y, a * c.y + b * c.x);
            *lf_spline_point(&surface, i, j) =
                (lf_point){at, circle.points[i].weight * profile.points[j].weight};
        }
    }
    return surface;
}

static lf_spline meridian(lf_arena *arena, const loft_surface *desc, double range[2])
{
    lf_vec origin = lf_vec_of(desc->origin), x = lf_vec_of(desc->x), z = lf_vec_of(desc->z);
    lf_vec rim = lf_add_scaled(origin, x, desc->radius);
    switch (desc->kind) {
    case LOFT_SURFACE_CYLINDER:
        return line(arena, rim, z, range);
    case LOFT_SURFACE_CONE:
        return line(arena, rim, lf_add_scaled(lf_scale(x, sin(desc->angle)), z, cos(desc->angle)),
                    range);
    case LOFT_SURFACE_SPHERE:
        return ellipse(arena, origin, lf_scale(x, desc->radius), lf_scale(z, desc->radius), range);
    case LOFT_SURFACE_TORUS:
        return ellipse(arena, rim, lf_scale(x, desc->minor), lf_scale(z, desc->minor), range);
    default:
        return curve_over(arena, desc->profile, range);
    }
}

lf_spline lf_surface_spline(lf_arena *arena, const lf_surface *surface, double bounds[2][2])
{
    const loft_surface *desc = &surface->desc;
    switch (desc->kind) {
    case LOFT_SURFACE_NURBS:
        return cover(arena, cover(arena, surface->nurbs, 0, bounds[0]), 1, bounds[1]);
    case LOFT_SURFACE_PLANE:
        return extrude(arena, line(arena, lf_vec_of(desc->origin), lf_vec_of(desc->x), bounds[0]),
                       lf_vec_of(desc->y), bounds[1]);
    case LOFT_SURFACE_EXTRUSION:
        return extrude(arena, curve_over(arena, desc->profile, bounds[0]), lf_vec_of(desc->z),
                       bounds[1]);
    default:
        return revolve(arena, desc, meridian(arena, desc, bounds[1]), bounds[0]);
    }
}
