/* Measures how far drawn triangles are from a workload's patches, on screen. */
#include "bench.h"
#include "hausdorff.h"

#include <math.h>

enum { SHELF = 32, ORDER = 4, SAMPLED_TRIANGLES = 20000, STEPS_ACROSS_CLIPPED = 6 };

/* Patches lie side by side on unit squares, and their borders wander by less than this. */
static const double wander = 0.1;

static double distance_to_field(const workload *w, vec point)
{
    double best = HUGE_VAL, points[3 * ORDER * ORDER];
    const loft_nurbs patch = {.order = {ORDER, ORDER}, .points = points};
    for (int y = (int)fmax(point.y - wander, 0); y <= point.y + wander && y < SHELF; y++) {
        for (int x = (int)fmax(point.x - wander, 0); x <= point.x + wander && x < SHELF; x++) {
            for (int k = 0; k < 3 * ORDER * ORDER; k++)
                points[k] = w->points[(y * SHELF + x) * 3 * ORDER * ORDER + k];
            best = fmin(best, distance_near(&patch, point, point.x - x, point.y - y));
        }
    }
    return best;
}

typedef struct clip_point {
    double at[4];
} clip_point;

static clip_point in_clip_space(const loft_adaptive_desc *view, vec p)
{
    const float *m = view->views->matrix;
    clip_point clip;
    for (int row = 0; row < 4; row++)
        clip.at[row] = m[row] * p.x + m[4 + row] * p.y + m[8 + row] * p.z + m[12 + row];
    return clip;
}

/* In pixels from the middle of the viewport. */
static vec on_screen(const loft_adaptive_desc *view, vec p)
{
    clip_point clip = in_clip_space(view, p);
    return vec_of(clip.at[0] / clip.at[3] * view->viewport[0] / 2,
                  clip.at[1] / clip.at[3] * view->viewport[1] / 2, 0);
}

/* A bit for each plane of the frustum that the point is beyond. */
static unsigned outcode(const loft_adaptive_desc *view, vec p)
{
    clip_point clip = in_clip_space(view, p);
    unsigned code = 0;
    for (unsigned axis = 0; axis < 3; axis++) {
        code |= (unsigned)(clip.at[axis] < -clip.at[3]) << 2 * axis;
        code |= (unsigned)(clip.at[axis] > clip.at[3]) << (2 * axis + 1);
    }
    return code;
}

static bool may_be_seen(const loft_adaptive_desc *view, const captured *corners)
{
    unsigned common = ~0U;
    for (int k = 0; k < 3; k++)
        common &= outcode(view, vec_floats(corners[k].position));
    return common == 0;
}

static double error_at(const workload *w, const loft_adaptive_desc *view, vec point, vec normal)
{
    if (outcode(view, point))
        return 0;
    vec moved = vec_sum(point, normal, distance_to_field(w, point));
    return vec_distance(on_screen(view, point), on_screen(view, moved));
}

/* Samples the middles of the sides. Those of a triangle that leaves the view may all be unseen, so
 * that one is sampled all over. */
static double error_of_triangle(const workload *w, const loft_adaptive_desc *view,
                                const captured *corners)
{
    vec at[3], normal[3];
    bool wholly_seen = true;
    for (int k = 0; k < 3; k++) {
        at[k] = vec_floats(corners[k].position);
        normal[k] = vec_floats(corners[k].normal);
        wholly_seen = wholly_seen && !outcode(view, at[k]);
    }
    const int steps = wholly_seen ? 2 : STEPS_ACROSS_CLIPPED;
    double most = 0;
    for (int i = 0; i < steps; i++) {
        for (int j = i == 0; j < steps && i + j <= steps; j++) {
            vec point = vec_sum((vec){0}, at[0], (double)(steps - i - j) / steps);
            point = vec_sum(point, at[1], (double)i / steps);
            point = vec_sum(point, at[2], (double)j / steps);
            most = fmax(most, error_at(w, view, point, normal[j == 0 ? 0 : i == 0 ? 2 : 1]));
        }
    }
    return most;
}

double pixel_error(const workload *w, const loft_adaptive_desc *view, const captured *vertices,
                   size_t count)
{
    size_t visible = 0, passed = 0;
    for (size_t first = 0; first < count; first += 3)
        visible += may_be_seen(view, vertices + first);
    size_t stride = 1 + visible / SAMPLED_TRIANGLES;
    double most = 0;
    for (size_t first = 0; first < count; first += 3)
        if (may_be_seen(view, vertices + first) && passed++ % stride == 0)
            most = fmax(most, error_of_triangle(w, view, vertices + first));
    return most;
}
