/* Points and feet on a sheet. find_sheets.c makes sheets. */
#include "spline/sheet.h"

enum {
    LEAST_SEEDS = 8,  /* along each direction; a span gets two, if that makes more */
    MOST_SEEDS = 200, /* along each direction, unless there are more spans */
    SEEDS_TRIED = 4   /* the nearest seed may be on another turn or side of a thin surface */
};

/* ---- Points ---- */

static double into_domain(const lf_surface *surface, int d, double x)
{
    const double *domain = surface->domain[d], period = surface->period[d];
    bool is_outside = period > 0 && (x < domain[0] || x > domain[1]);
    return is_outside ? x - period * floor((x - domain[0]) / period) : x;
}

/* The point that is turned about the axis or swept along it, with its derivative as `du`. */
static lf_jet profile_at(const lf_sheet *sheet, double t)
{
    const loft_surface *desc = &sheet->surface.desc;
    const lf_vec x = lf_vec_of(desc->x), z = lf_vec_of(desc->z);
    double radius = desc->radius, height = t, outwards = 0, upwards = 1;
    if (desc->kind == LOFT_SURFACE_CONE) {
        outwards = sin(desc->angle);
        upwards = cos(desc->angle);
        radius += t * outwards;
        height = t * upwards;
    } else if (desc->kind == LOFT_SURFACE_SPHERE || desc->kind == LOFT_SURFACE_TORUS) {
        bool is_sphere = desc->kind == LOFT_SURFACE_SPHERE;
        double minor = is_sphere ? desc->radius : desc->minor;
        upwards = minor * cos(t);
        height = minor * sin(t);
        outwards = -height;
        radius = (is_sphere ? 0 : desc->radius) + upwards;
    } else if (desc->kind != LOFT_SURFACE_CYLINDER) {
        return lf_curve_jet(&sheet->profile.spline, t, 1, 1);
    }
    return (lf_jet){.point =
                        lf_add_scaled(lf_add_scaled(lf_vec_of(desc->origin), x, radius), z, height),
                    .du = lf_add_scaled(lf_scale(x, outwards), z, upwards)};
}

/* The part across the axis is turned by the angle with that cosine and sine. */
static lf_vec turned(const loft_surface *desc, lf_vec p, double cosine, double sine, double axial)
{
    const lf_vec x = lf_vec_of(desc->x), y = lf_vec_of(desc->y), z = lf_vec_of(desc->z);
    double a = lf_dot(p, x), b = lf_dot(p, y);
    lf_vec across = lf_add_scaled(lf_scale(x, a * cosine - b * sine), y, a * sine + b * cosine);
    return lf_add_scaled(across, z, axial * lf_dot(p, z));
}

lf_foot lf_sheet_at(const lf_sheet *sheet, lf_vec uv)
{
    const lf_surface *surface = &sheet->surface;
    const loft_surface *desc = &surface->desc;
    const lf_vec origin = lf_vec_of(desc->origin);
    double u = into_domain(surface, 0, uv.x), v = into_domain(surface, 1, uv.y);
    if (desc->kind == LOFT_SURFACE_NURBS) {
        const lf_jet jet = lf_spline_jet(&surface->nurbs, u, v, 1);
        return (lf_foot){uv, jet.point, jet.du, jet.dv};
    }
    if (desc->kind == LOFT_SURFACE_PLANE) {
        const lf_vec x = lf_vec_of(desc->x), y = lf_vec_of(desc->y);
        return (lf_foot){uv, lf_add_scaled(lf_add_scaled(origin, x, u), y, v), x, y};
    }
    if (desc->kind == LOFT_SURFACE_EXTRUSION) {
        const lf_jet profile = profile_at(sheet, u);
        const lf_vec z = lf_vec_of(desc->z);
        return (lf_foot){uv, lf_add_scaled(profile.point, z, v), profile.du, z};
    }
    const lf_jet profile = profile_at(sheet, v);
    const lf_vec arm = lf_sub(profile.point, origin);
    double cosine = cos(u), sine = sin(u);
    return (lf_foot){uv, lf_add(origin, turned(desc, arm, cosine, sine, 1)),
                     turned(desc, arm, -sine, cosine, 0),
                     turned(desc, profile.du, cosine, sine, 1)};
}

lf_vec lf_periods_between(const lf_sheet *sheet, lf_vec uv, lf_vec wanted)
{
    const double *period = sheet->surface.period;
    return (lf_vec){period[0] > 0 ? period[0] * round((wanted.x - uv.x) / period[0]) : 0,
                    period[1] > 0 ? period[1] * round((wanted.y - uv.y) / period[1]) : 0, 0};
}

const lf_axis *lf_sheet_axis(const lf_sheet *sheet, int direction)
{
    loft_surface_kind kind = sheet->surface.desc.kind;
    if (kind == LOFT_SURFACE_NURBS)
        return &sheet->surface.nurbs.axis[direction];
    return kind == (direction ? LOFT_SURFACE_REVOLUTION : LOFT_SURFACE_EXTRUSION)
               ? sheet->profile.spline.axis
               : NULL;
}

bool lf_is_sealed(const lf_sheet *sheet)
{
    uint32_t sealed_borders = sheet->pole_count;
    for (int d = 0; d < 2; d++)
        sealed_borders += sheet->surface.period[d] > 0 ? 2 : 0;
    return sealed_borders >= 4;
}

/* ---- Feet in closed form ---- */

static double meridian_parameter(const lf_sheet *sheet, double radius, double height)
{
    const loft_surface *desc = &sheet->surface.desc;
    if (desc->kind == LOFT_SURFACE_CYLINDER)
        return height;
    if (desc->kind == LOFT_SURFACE_CONE)
        return (radius - desc->radius) * sin(desc->angle) + height * cos(desc->angle);
    bool is_sphere = desc->kind == LOFT_SURFACE_SPHERE;
    double sign = copysign(1, is_sphere ? desc->radius : desc->minor);
    double angle = atan2(sign * height, sign * (radius - (is_sphere ? 0 : desc->radius)));
    const double *domain = sheet->surface.domain[1];
    return angle + 2 * LF_PI * round(((domain[0] + domain[1]) / 2 - angle) / (2 * LF_PI));
}

static lf_foot analytic_foot(const lf_sheet *sheet, lf_vec target, lf_vec guess)
{
    const lf_surface *surface = &sheet->surface;
    const lf_vec arm = lf_sub(target, lf_vec_of(surface->desc.origin));
    double a = lf_dot(arm, lf_vec_of(surface->desc.x)), b = lf_dot(arm, lf_vec_of(surface->desc.y));
    if (surface->desc.kind == LOFT_SURFACE_PLANE)
        return lf_sheet_at(sheet, (lf_vec){a, b, 0});
    double radius = sheet->side * sqrt(a * a + b * b);
    lf_vec uv = {radius != 0 ? atan2(sheet->side * b, sheet->side * a) : guess.x,
                 meridian_parameter(sheet, radius, lf_dot(arm, lf_vec_of(surface->desc.z))), 0};
    if (surface->period[1] == 0)
        uv.y = lf_clamp(uv.y, surface->domain[1][0], surface->domain[1][1]);
    return lf_sheet_at(sheet, lf_add(uv, lf_periods_between(sheet, uv, guess)));
}

/* ---- Feet by searching ---- */

static lf_tangents tangents_of(const lf_foot *foot)
{
    lf_tangents tangents;
    lf_vec_store(foot->point, tangents.point);
    lf_vec_store(foot->du, tangents.du);
    lf_vec_store(foot->dv, tangents.dv);
    return tangents;
}

static lf_tangents evaluate(const void *sheet, const double uv[2])
{
    const lf_foot foot = lf_sheet_at(sheet, (lf_vec){uv[0], uv[1], 0});
    return tangents_of(&foot);
}

static lf_surface_search search_of(const lf_sheet *sheet)
{
    const lf_surface *s = &sheet->surface;
    return (lf_surface_search){evaluate,
                               sheet,
                               {s->domain[0][0], s->domain[1][0]},
                               {s->domain[0][1], s->domain[1][1]},
                               {s->period[0], s->period[1]}};
}

lf_foot lf_foot_near(const lf_sheet *sheet, lf_vec target, lf_vec guess, double precision)
{
    const double last_step_share = 0.02; /* of the precision */
    if (lf_is_analytic(sheet))
        return analytic_foot(sheet, target, guess);
    const lf_surface_search search = search_of(sheet);
    double uv[2] = {guess.x, guess.y};
    const lf_tangents found = lf_nearest_on_surface(
        &search, (double[]){target.x, target.y, target.z}, last_step_share * precision, uv);
    return (lf_foot){
        {uv[0], uv[1], 0}, lf_vec_of(found.point), lf_vec_of(found.du), lf_vec_of(found.dv)};
}

lf_vec lf_step_on_sheet(const lf_sheet *sheet, const lf_foot *foot, lf_vec in_space)
{
    const lf_surface_search search = search_of(sheet);
    const lf_tangents here = tangents_of(foot);
    double uv[2] = {foot->uv.x, foot->uv.y};
    lf_step_on_surface(&search, &here, (double[]){in_space.x, in_space.y, in_space.z}, uv);
    return (lf_vec){uv[0] - foot->uv.x, uv[1] - foot->uv.y, 0};
}

/* The parameters of the seeds in one direction. A direction in which the target gives the parameter
 * has one. They stay off the borders, where a pole would give a search no direction. */
typedef LF_ARRAY(double) stations;

static stations stations_of(const lf_sheet *sheet, int d)
{
    const lf_axis *axis = lf_sheet_axis(sheet, d);
    stations found = {0};
    if (!axis) {
        LF_PUSH(sheet->arena, found, 0);
        return found;
    }
    uint32_t steps =
        2 * axis->spans > MOST_SEEDS ? 1 : LF_MAX(lf_divide_up(LEAST_SEEDS, axis->spans), 2);
    const double *range = sheet->near[d];
    for (uint32_t s = 0; s < axis->spans; s++) {
        double low = s ? lf_max(axis->breaks[s], range[0]) : range[0];
        double high = s + 1 < axis->spans ? lf_min(axis->breaks[s + 1], range[1]) : range[1];
        for (uint32_t k = 0; k < steps && low < high; k++)
            LF_PUSH(sheet->arena, found, low + (high - low) * (k + 0.5) / steps);
    }
    return found;
}

static void sow_seeds(lf_sheet *sheet)
{
    const stations u = stations_of(sheet, 0), v = stations_of(sheet, 1);
    LF_START_ARRAY(sheet->arena, sheet->seeds, u.count * v.count);
    for (size_t j = 0; j < v.count; j++)
        for (size_t i = 0; i < u.count; i++)
            LF_PUSH(sheet->arena, sheet->seeds, lf_sheet_at(sheet, (lf_vec){u.at[i], v.at[j], 0}));
}

/* Moves a seed as near to the target as turning or sweeping it can. Gives the square of the
 * distance.
 */
static double reach_from_seed(const lf_sheet *sheet, const lf_foot *seed, lf_vec target, lf_vec *uv)
{
    const loft_surface *desc = &sheet->surface.desc;
    const lf_vec z = lf_vec_of(desc->z);
    lf_vec miss = lf_sub(target, seed->point);
    *uv = seed->uv;
    if (desc->kind == LOFT_SURFACE_EXTRUSION) {
        uv->y = lf_dot(miss, z) / lf_dot(z, z);
        miss = lf_add_scaled(miss, z, -uv->y);
    } else if (desc->kind == LOFT_SURFACE_REVOLUTION) {
        const lf_vec origin = lf_vec_of(desc->origin);
        lf_vec from = lf_cross(z, lf_sub(seed->point, origin)),
               to = lf_cross(z, lf_sub(target, origin));
        uv->x = atan2(lf_dot(lf_cross(from, to), z), lf_dot(from, to));
        miss = (lf_vec){lf_length(to) - lf_length(from), lf_dot(miss, z), 0};
    }
    return lf_dot(miss, miss);
}

lf_foot lf_foot_anywhere(lf_sheet *sheet, lf_vec target, double precision)
{
    if (lf_is_analytic(sheet))
        return analytic_foot(sheet, target, (lf_vec){LF_PI, LF_PI, 0});
    if (!sheet->seeds.count)
        sow_seeds(sheet);
    struct {
        double square;
        lf_vec uv;
    } nearest[SEEDS_TRIED + 1] = {0}; /* in order, with a spare place at the end */
    size_t count = 0;
    for (const lf_foot *seed = sheet->seeds.at; seed != LF_END(sheet->seeds); seed++) {
        lf_vec uv;
        double square = reach_from_seed(sheet, seed, target, &uv);
        size_t place = count;
        for (; place > 0 && square < nearest[place - 1].square; place--)
            nearest[place] = nearest[place - 1];
        nearest[place].square = square;
        nearest[place].uv = uv;
        count = LF_MIN(count + 1, SEEDS_TRIED);
    }
    lf_foot best = lf_foot_near(sheet, target, nearest[0].uv, precision);
    for (size_t k = 1; k < count && lf_distance(best.point, target) > precision; k++) {
        const lf_foot other = lf_foot_near(sheet, target, nearest[k].uv, precision);
        if (lf_distance(other.point, target) < lf_distance(best.point, target))
            best = other;
    }
    return best;
}
