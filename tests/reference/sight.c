#include "sight.h"

#include "hausdorff.h"

#include <math.h>

static vec scaled(vec a, double times)
{
    return vec_sum(vec_of(0, 0, 0), a, times);
}

static void set_row(loft_view *view, int row, vec slope, vec from, double offset)
{
    const double numbers[4] = {slope.x, slope.y, slope.z, offset - vec_dot(slope, from)};
    for (int column = 0; column < 4; column++)
        view->matrix[4 * column + row] = (float)numbers[column];
}

loft_view view_towards(vec target, vec offset, double reach, bool orthographic)
{
    const vec somewhat_up = {0.3, 0.2, 0.93};
    vec ahead = vec_unit(scaled(offset, -1)), right = vec_unit(vec_cross(ahead, somewhat_up));
    vec eye = vec_sum(target, offset, 1);
    double distance = vec_distance(eye, target), near = distance / 20;
    double focal = 1 / tan(PI / 8) / (orthographic ? distance : 1);
    loft_view view = {0};
    set_row(&view, 0, scaled(right, focal * SCREEN_HEIGHT / SCREEN_WIDTH), eye, 0);
    set_row(&view, 1, scaled(vec_cross(right, ahead), focal), eye, 0);
    if (orthographic) {
        set_row(&view, 2, scaled(ahead, 1 / reach), target, 0);
        set_row(&view, 3, vec_of(0, 0, 0), eye, 1);
    } else {
        set_row(&view, 2, scaled(ahead, (reach + near) / (reach - near)), eye,
                -2 * reach * near / (reach - near));
        set_row(&view, 3, ahead, eye, 0);
    }
    return view;
}

static vec row_of(const loft_view *view, int row)
{
    return vec_of(view->matrix[row], view->matrix[4 + row], view->matrix[8 + row]);
}

static double clip(const loft_view *view, int row, vec point)
{
    return vec_dot(row_of(view, row), point) + view->matrix[12 + row];
}

double pixels_a_unit(const loft_view *view, vec point)
{
    double w = clip(view, 3, point);
    for (int row = 0; row < 3; row++)
        if (!(fabs(clip(view, row, point)) <= w))
            return 0;
    /* The larger singular value of the derivatives of the point's place on the screen. */
    vec x = scaled(vec_sum(row_of(view, 0), row_of(view, 3), -clip(view, 0, point) / w),
                   SCREEN_WIDTH / 2.0 / w);
    vec y = scaled(vec_sum(row_of(view, 1), row_of(view, 3), -clip(view, 1, point) / w),
                   SCREEN_HEIGHT / 2.0 / w);
    double a = vec_dot(x, x), b = vec_dot(y, y);
    return sqrt((a + b) / 2 + hypot((a - b) / 2, vec_dot(x, y)));
}

/* The ray is where two planes meet. Gives false if it misses the triangle. */
static bool find_shares(const triangle *t, const loft_view *view, double x, double y,
                        double shares[3])
{
    double across[3], up[3], sum = 0;
    for (int k = 0; k < 3; k++) {
        vec p = vec_floats(t->at[k].position);
        across[k] = clip(view, 0, p) - x * clip(view, 3, p);
        up[k] = clip(view, 1, p) - y * clip(view, 3, p);
    }
    for (int k = 0; k < 3; k++) {
        shares[k] = across[(k + 1) % 3] * up[(k + 2) % 3] - across[(k + 2) % 3] * up[(k + 1) % 3];
        sum += shares[k];
    }
    for (int k = 0; k < 3; k++)
        shares[k] /= sum;
    return shares[0] >= 0 && shares[1] >= 0 && shares[2] >= 0;
}

double error_on_ray(const soup *s, sighted_shapes truth, const loft_view *view, double x, double y)
{
    double error = 0;
    for (const triangle *t = s->triangles; t != s->triangles + s->count; t++) {
        double shares[3], u = 0, v = 0;
        if (!find_shares(t, view, x, y, shares))
            continue;
        vec point = {0, 0, 0};
        for (int k = 0; k < 3; k++) {
            point = vec_sum(point, vec_floats(t->at[k].position), shares[k]);
            u += shares[k] * t->at[k].uv[0];
            v += shares[k] * t->at[k].uv[1];
        }
        double gain = pixels_a_unit(view, point);
        if (gain == 0)
            continue;
        const void *shape = (const char *)truth.shapes + t->surface * truth.size;
        const double enough_pixels = 0.25;
        point = vec_sum(point, s->origin, 1);
        double distance = truth.awkward ? distance_to_patch(shape, point, u, v,
                                                            truth.slack + enough_pixels / gain)
                                        : distance_to(truth.function, shape, point, u, v);
        error = fmax(error, gain * (distance - truth.slack));
    }
    return error;
}

static double distance_to_triangle(vec corners[3], vec point)
{
    vec normal =
        vec_cross(vec_sum(corners[1], corners[0], -1), vec_sum(corners[2], corners[0], -1));
    bool above = vec_dot(normal, normal) > 0;
    double nearest = HUGE_VAL;
    for (int k = 0; k < 3; k++) {
        vec side = vec_sum(corners[(k + 1) % 3], corners[k], -1),
            to_point = vec_sum(point, corners[k], -1);
        above = above && vec_dot(vec_cross(side, to_point), normal) >= 0;
        double along = vec_dot(to_point, side) / fmax(vec_dot(side, side), 1e-300);
        nearest = fmin(nearest, vec_distance(to_point, scaled(side, fmin(fmax(along, 0), 1))));
    }
    return above ? fabs(vec_dot(vec_sum(point, corners[0], -1), vec_unit(normal))) : nearest;
}

/* Whether a triangle is surely further from a point than that, along some axis. */
static bool is_beyond(const triangle *t, vec point, double distance)
{
    const double at[3] = {point.x, point.y, point.z};
    for (int axis = 0; axis < 3; axis++) {
        int above = 0, below = 0;
        for (int k = 0; k < 3; k++) {
            above += t->at[k].position[axis] > at[axis] + distance;
            below += t->at[k].position[axis] < at[axis] - distance;
        }
        if (above == 3 || below == 3)
            return true;
    }
    return false;
}

double distance_to_soup(const soup *s, vec point)
{
    double nearest = HUGE_VAL;
    for (const triangle *t = s->triangles; t != s->triangles + s->count; t++) {
        if (is_beyond(t, point, nearest))
            continue;
        vec corners[3];
        for (int k = 0; k < 3; k++)
            corners[k] = vec_floats(t->at[k].position);
        nearest = fmin(nearest, distance_to_triangle(corners, point));
    }
    return nearest;
}
