#include "spline/shapes.h"

#include "spline/nurbs.h"

#define TURN (2 * LF_PI)

static loft_status check_vector(lf_arena *arena, const double *p, const char *name)
{
    if (!lf_in_range(lf_vec_of(p)))
        return LF_REFUSE(&arena->heap->error, "%s is (%g, %g, %g), which is not usable", name, p[0],
                         p[1], p[2]);
    return LOFT_OK;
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
static loft_status ellipse(lf_arena *arena, lf_vec centre, lf_vec x, lf_vec y,
                           const double range[2], lf_spline *spline)
{
    double quarters = ceil((range[1] - range[0]) / (TURN / 4) - 1e-6);
    if (!(quarters <= 4000))
        return LF_FAIL(&arena->heap->error, LOFT_ERROR_LIMIT,
                       "the angles [%g, %g] span over 1000 turns", range[0], range[1]);
    lf_axis axis = even_axis(arena, 3, (uint32_t)fmax(quarters, 1), range);
    *spline = lf_spline_new(arena, axis, lf_unit_axis(arena));
    double weight = cos((axis.breaks[1] - axis.breaks[0]) / 2);
    for (uint32_t k = 0; k < 3 * axis.spans; k++) {
        const double *ends = axis.breaks + k / 3;
        bool middle = k % 3 == 1;
        double angle = middle ? (ends[0] + ends[1]) / 2 : ends[k % 3 / 2],
               reach = middle ? 1 / weight : 1;
        lf_vec at =
            lf_add_scaled(lf_add_scaled(centre, x, reach * cos(angle)), y, reach * sin(angle));
        spline->points[k] = (lf_point){at, middle ? weight : 1};
    }
    return LOFT_OK;
}

/* A closed spline is repeated to reach a range; an open one is extrapolated. */
static loft_status cover(lf_arena *arena, lf_spline *spline, int direction, const double range[2])
{
    const lf_axis *axis = &spline->axis[direction];
    double slack = 1e-3 * lf_axis_length(axis);
    bool covers =
        range[0] >= axis->breaks[0] - slack && range[1] <= axis->breaks[axis->spans] + slack;
    if (covers || !lf_spline_is_closed(spline, direction))
        return LOFT_OK;
    return lf_spline_unroll(arena, spline, direction, range[0], range[1]);
}

/* `range` ascends. {0, 0} is replaced by the curve's natural range. */
static loft_status curve_over(lf_arena *arena, const loft_curve *curve, double range[2],
                              lf_spline *spline)
{
    bool natural = range[0] == 0 && range[1] == 0;
    LF_TRY(LF_CHECK_RESERVED(&arena->heap->error, curve));
    if (!natural && !(range[0] < range[1] && range[1] - range[0] <= LF_MAX_COORDINATE))
        return LF_REFUSE(&arena->heap->error, "a curve's range [%g, %g] is empty or not finite",
                         range[0], range[1]);
    if (curve->kind == LOFT_CURVE_NURBS) {
        if (curve->nurbs && (curve->nurbs->order[1] || curve->nurbs->count[1]))
            return LF_REFUSE(&arena->heap->error, "a curve's NURBS is a surface");
        LF_TRY(lf_spline_of_nurbs(arena, curve->nurbs, spline));
        if (natural) {
            range[0] = spline->axis[0].breaks[0];
            range[1] = spline->axis[0].breaks[spline->axis[0].spans];
        }
        return cover(arena, spline, 0, range);
    }
    if (curve->kind != LOFT_CURVE_LINE && curve->kind != LOFT_CURVE_ELLIPSE)
        return LF_REFUSE(&arena->heap->error, "%d is no loft_curve_kind", (int)curve->kind);
    if (natural)
        range[1] = curve->kind == LOFT_CURVE_LINE ? 1 : TURN;
    LF_TRY(check_vector(arena, curve->origin, "a curve's origin"));
    LF_TRY(check_vector(arena, curve->x, "a curve's x"));
    lf_vec origin = lf_vec_of(curve->origin), x = lf_vec_of(curve->x);
    if (curve->kind == LOFT_CURVE_LINE) {
        *spline = line(arena, origin, x, range);
        return LOFT_OK;
    }
    LF_TRY(check_vector(arena, curve->y, "a curve's y"));
    return ellipse(arena, origin, x, lf_vec_of(curve->y), range, spline);
}

loft_status lf_path_of(lf_arena *arena, const loft_curve *curve, lf_path *path)
{
    bool backwards = curve->range[0] > curve->range[1];
    double range[2] = {curve->range[backwards], curve->range[!backwards]};
    lf_spline spline;
    LF_TRY(curve_over(arena, curve, range, &spline));
    bool linear = spline.axis->order == 2 && spline.axis->spans == 1 &&
                  spline.points[0].weight == spline.points[1].weight;
    *path = (lf_path){
        .spline = spline, .from = range[backwards], .to = range[!backwards], .linear = linear};
    return LOFT_OK;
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

static loft_status set_profile_range(lf_arena *arena, lf_surface *surface, int d)
{
    const loft_curve *profile = surface->desc.profile;
    if (!profile)
        return LF_REFUSE(&arena->heap->error, "the surface has no profile");
    lf_path path;
    LF_TRY(lf_path_of(arena, profile, &path));
    if (profile->kind == LOFT_CURVE_LINE && profile->range[0] == profile->range[1])
        return LOFT_OK;
    double low = fmin(path.from, path.to), high = fmax(path.from, path.to);
    bool whole = high - low > 0.999999 * lf_axis_length(path.spline.axis);
    set_range(surface, d, low, high, whole && lf_spline_is_closed(&path.spline, 0));
    return LOFT_OK;
}

static loft_status set_frame(lf_arena *arena, loft_surface *desc)
{
    LF_TRY(check_vector(arena, desc->origin, "the surface's origin"));
    LF_TRY(check_vector(arena, (double[]){desc->radius, desc->minor, desc->angle},
                        "(radius, minor, angle)"));
    LF_TRY(check_vector(arena, desc->x, "the surface's x"));
    LF_TRY(check_vector(arena, desc->y, "the surface's y"));
    LF_TRY(check_vector(arena, desc->z, "the surface's z"));
    lf_vec x = lf_vec_of(desc->x), y = lf_vec_of(desc->y), z = lf_vec_of(desc->z);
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
    return LOFT_OK;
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

loft_status lf_surface_of(lf_arena *arena, const loft_surface *desc, double v, lf_surface *surface)
{
    LF_TRY(LF_CHECK_RESERVED(&arena->heap->error, desc));
    if ((unsigned)desc->kind > LOFT_SURFACE_EXTRUSION)
        return LF_REFUSE(&arena->heap->error, "%d is no loft_surface_kind", (int)desc->kind);
    *surface =
        (lf_surface){.desc = *desc, .domain = {{-HUGE_VAL, HUGE_VAL}, {-HUGE_VAL, HUGE_VAL}}};
    if (desc->kind == LOFT_SURFACE_NURBS) {
        if (desc->nurbs && (desc->nurbs->order[0] == 1 || desc->nurbs->order[1] < 2))
            return LF_REFUSE(&arena->heap->error,
                             "a face's NURBS needs an order of at least 2 in u and v");
        LF_TRY(lf_spline_of_nurbs(arena, desc->nurbs, &surface->nurbs));
        set_spline_range(surface, 0, &surface->nurbs, 0);
        set_spline_range(surface, 1, &surface->nurbs, 1);
        return LOFT_OK;
    }
    LF_TRY(set_frame(arena, &surface->desc));
    if (desc->kind == LOFT_SURFACE_EXTRUSION) {
        LF_TRY(set_profile_range(arena, surface, 0));
    } else if (desc->kind != LOFT_SURFACE_PLANE) {
        set_range(surface, 0, 0, TURN, true);
        if (desc->kind == LOFT_SURFACE_REVOLUTION)
            LF_TRY(set_profile_range(arena, surface, 1));
        set_meridian(surface, v);
    }
    surface->uniform[0] = desc->kind != LOFT_SURFACE_EXTRUSION;
    surface->uniform[1] = desc->kind == LOFT_SURFACE_PLANE ||
                          desc->kind == LOFT_SURFACE_EXTRUSION ||
                          desc->kind == LOFT_SURFACE_CYLINDER;
    return LOFT_OK;
}

static loft_status extrude(lf_arena *arena, lf_spline profile, lf_vec step, const double range[2],
                           lf_spline *surface)
{
    lf_axis along = even_axis(arena, 2, 1, range);
    LF_TRY(lf_check_spline_size(&arena->heap->error, profile.axis[0], along));
    *surface = lf_spline_new(arena, profile.axis[0], along);
    for (size_t j = 0; j < 2; j++)
        for (size_t i = 0; i < lf_axis_points(&profile.axis[0]); i++)
            *lf_spline_point(surface, i, j) = (lf_point){
                lf_add_scaled(profile.points[i].at, step, range[j]), profile.points[i].weight};
    return LOFT_OK;
}

static loft_status revolve(lf_arena *arena, const loft_surface *desc, lf_spline profile,
                           const double range[2], lf_spline *surface)
{
    lf_vec origin = lf_vec_of(desc->origin), x = lf_vec_of(desc->x), y = lf_vec_of(desc->y),
           z = lf_vec_of(desc->z);
    lf_spline circle;
    LF_TRY(ellipse(arena, (lf_vec){0, 0, 0}, (lf_vec){1, 0, 0}, (lf_vec){0, 1, 0}, range, &circle));
    LF_TRY(lf_check_spline_size(&arena->heap->error, circle.axis[0], profile.axis[0]));
    *surface = lf_spline_new(arena, circle.axis[0], profile.axis[0]);
    for (size_t j = 0; j < lf_axis_points(&profile.axis[0]); j++) {
        lf_vec p = lf_sub(profile.points[j].at, origin),
               centre = lf_add_scaled(origin, z, lf_dot(p, z));
        double a = lf_dot(p, x), b = lf_dot(p, y);
        for (size_t i = 0; i < lf_axis_points(&circle.axis[0]); i++) {
            lf_vec c = circle.points[i].at;
            lf_vec at =
                lf_add_scaled(lf_add_scaled(centre, x, a * c.x - b * c.y), y, a * c.y + b * c.x);
            *lf_spline_point(surface, i, j) =
                (lf_point){at, circle.points[i].weight * profile.points[j].weight};
        }
    }
    return LOFT_OK;
}

static loft_status meridian(lf_arena *arena, const loft_surface *desc, double range[2],
                            lf_spline *curve)
{
    lf_vec origin = lf_vec_of(desc->origin), x = lf_vec_of(desc->x), z = lf_vec_of(desc->z);
    lf_vec rim = lf_add_scaled(origin, x, desc->radius);
    switch (desc->kind) {
    case LOFT_SURFACE_CYLINDER:
        *curve = line(arena, rim, z, range);
        return LOFT_OK;
    case LOFT_SURFACE_CONE:
        *curve = line(arena, rim, lf_add_scaled(lf_scale(x, sin(desc->angle)), z, cos(desc->angle)),
                      range);
        return LOFT_OK;
    case LOFT_SURFACE_SPHERE:
        return ellipse(arena, origin, lf_scale(x, desc->radius), lf_scale(z, desc->radius), range,
                       curve);
    case LOFT_SURFACE_TORUS:
        return ellipse(arena, rim, lf_scale(x, desc->minor), lf_scale(z, desc->minor), range,
                       curve);
    default:
        return curve_over(arena, desc->profile, range, curve);
    }
}

loft_status lf_surface_spline(lf_arena *arena, const lf_surface *surface, double bounds[2][2],
                              lf_spline *spline)
{
    const loft_surface *desc = &surface->desc;
    lf_spline profile;
    switch (desc->kind) {
    case LOFT_SURFACE_NURBS:
        *spline = surface->nurbs;
        LF_TRY(cover(arena, spline, 0, bounds[0]));
        return cover(arena, spline, 1, bounds[1]);
    case LOFT_SURFACE_PLANE:
        profile = line(arena, lf_vec_of(desc->origin), lf_vec_of(desc->x), bounds[0]);
        return extrude(arena, profile, lf_vec_of(desc->y), bounds[1], spline);
    case LOFT_SURFACE_EXTRUSION:
        LF_TRY(curve_over(arena, desc->profile, bounds[0], &profile));
        return extrude(arena, profile, lf_vec_of(desc->z), bounds[1], spline);
    default:
        LF_TRY(meridian(arena, desc, bounds[1], &profile));
        return revolve(arena, desc, profile, bounds[0], spline);
    }
}
