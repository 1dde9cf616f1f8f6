#include "spline/nearest.h"

#include "base/maths.h"

enum {
    SURFACE_STEPS = 20,
    STEP_HALVINGS = 10, /* of a step that overshoots */
    STEPS_A_PERIOD = 8  /* at least; a longer step could land in another period */
};

#define NOT_ZERO 1e-300 /* the least divisor */
/* Added to the squared length of each tangent: this share of their sum, and the least. */
#define DAMPING 1e-14
#define LEAST_DAMPING 1e-150

/* move = (target - point) . tangent / |tangent|^2 */
double lf_nearest_on_curve(const lf_curve_search *search, double guess, const double target[3])
{
    double t = guess;
    for (int step = 0; step < search->most_steps; step++) {
        const lf_tangents here = search->evaluate(search->curve, t);
        lf_vec tangent = lf_vec_of(here.du),
               miss = lf_sub(lf_vec_of(target), lf_vec_of(here.point));
        double move = lf_dot(miss, tangent) / lf_max(lf_dot(tangent, tangent), NOT_ZERO);
        double next = lf_clamp(t + lf_clamp(move, -search->longest_move, search->longest_move),
                               search->low, search->high);
        if (!(fabs(move) > search->least_move) || next == t)
            break;
        t = next;
    }
    return t;
}

/* ---- Surfaces. A place or a step in (u, v) is the x and y of a vector. ---- */

static lf_tangents surface_at(const lf_surface_search *search, lf_vec uv)
{
    return search->evaluate(search->surface, (double[]){uv.x, uv.y});
}

static lf_vec within_range(const lf_surface_search *search, lf_vec uv)
{
    if (search->period[0] == 0)
        uv.x = lf_clamp(uv.x, search->low[0], search->high[0]);
    if (search->period[1] == 0)
        uv.y = lf_clamp(uv.y, search->low[1], search->high[1]);
    return uv;
}

/* The least-squares step. At a pole, where one tangent vanishes, the damping leaves that parameter
 * as it is. */
static lf_vec step_for(const lf_tangents *here, lf_vec in_space)
{
    lf_vec du = lf_vec_of(here->du), dv = lf_vec_of(here->dv);
    double damping = DAMPING * (lf_dot(du, du) + lf_dot(dv, dv)) + LEAST_DAMPING;
    double e = lf_dot(du, du) + damping, f = lf_dot(du, dv), g = lf_dot(dv, dv) + damping;
    double a = lf_dot(du, in_space), b = lf_dot(dv, in_space);
    double determinant = lf_max(e * g - f * f, NOT_ZERO);
    return (lf_vec){(g * a - f * b) / determinant, (e * b - f * a) / determinant, 0};
}

/* The same from `uv`. If it would leave by a border that `uv` is on, it runs along that border. */
static lf_vec step_within(const lf_surface_search *search, const lf_tangents *here, lf_vec uv,
                          lf_vec in_space)
{
    const lf_vec step = step_for(here, in_space), end = within_range(search, lf_add(uv, step));
    const bool holds_u = step.x != 0 && end.x == uv.x, holds_v = step.y != 0 && end.y == uv.y;
    if (holds_u == holds_v)
        return step;
    lf_tangents border = *here;
    lf_vec_store((lf_vec){0, 0, 0}, holds_u ? border.du : border.dv);
    return step_for(&border, in_space);
}

static lf_vec shorten_to_period(const lf_surface_search *search, lf_vec step)
{
    double in_u = search->period[0] > 0 ? fabs(step.x) / search->period[0] : 0;
    double in_v = search->period[1] > 0 ? fabs(step.y) / search->period[1] : 0;
    return lf_scale(step, lf_min(1, 1 / lf_max(STEPS_A_PERIOD * lf_max(in_u, in_v), NOT_ZERO)));
}

static double length_in_space(const lf_tangents *here, lf_vec step)
{
    return lf_length(
        lf_add_scaled(lf_scale(lf_vec_of(here->du), step.x), lf_vec_of(here->dv), step.y));
}

/* Takes one step, halved until it gets nearer. False if there is no such step. */
static bool step_downhill(const lf_surface_search *search, lf_tangents *here, lf_vec target,
                          double least_step, lf_vec *uv)
{
    lf_vec miss = lf_sub(target, lf_vec_of(here->point));
    lf_vec step = shorten_to_period(search, step_within(search, here, *uv, miss));
    for (int halvings = 0; halvings <= STEP_HALVINGS; halvings++) {
        lf_vec next = within_range(search, lf_add(*uv, step));
        if (length_in_space(here, lf_sub(next, *uv)) < least_step)
            break;
        const lf_tangents there = surface_at(search, next);
        if (lf_distance(lf_vec_of(there.point), target) < lf_length(miss)) {
            *uv = next;
            *here = there;
            return true;
        }
        step = lf_scale(step, 0.5);
    }
    return false;
}

lf_tangents lf_nearest_on_surface(const lf_surface_search *search, const double target[3],
                                  double least_step, double uv[2])
{
    lf_vec place = within_range(search, (lf_vec){uv[0], uv[1], 0});
    lf_tangents here = surface_at(search, place);
    for (int step = 0; step < SURFACE_STEPS; step++)
        if (!step_downhill(search, &here, lf_vec_of(target), least_step, &place))
            break;
    uv[0] = place.x;
    uv[1] = place.y;
    return here;
}

void lf_step_on_surface(const lf_surface_search *search, const lf_tangents *here,
                        const double in_space[3], double uv[2])
{
    lf_vec place = {uv[0], uv[1], 0};
    place =
        within_range(search, lf_add(place, step_within(search, here, place, lf_vec_of(in_space))));
    uv[0] = place.x;
    uv[1] = place.y;
}
