/* Measures how far drawn triangles are from a workload's patches, on screen. */
#include "bench.h"
#include "hausdorff.h"

#include <math.h>

enum { SHELF = 32, ORDER = 4, SAMPLED_TRIANGLES = 20000 };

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

/* In pixels from the middle of the viewport. */
static vec on_screen(const loft_adaptive_desc *view, vec p)
{
    const float *m = view->views->matrix;
    double clip[4];
    for (int row = 0; row < 4; row++)
        clip[row] = m[row] * p.x + m[4 + row] * p.y + m[8 + row] * p.z + m[12 + row];
    return vec_of(clip[0] / clip[3] * view->viewport[0] / 2,
                  clip[1] / clip[3] * view->viewport[1] / 2, 0);
}

double pixel_error(const workload *w, const loft_adaptive_desc *view, const captured *vertices,
                   size_t count)
{
    double most = 0;
    size_t stride = 3 * (1 + count / 3 / SAMPLED_TRIANGLES);
    for (size_t first = 0; first < count; first += stride) {
        vec corners[3];
        for (int k = 0; k < 3; k++)
            corners[k] = vec_floats(vertices[first + (size_t)k].position);
        for (int k = 0; k < 3; k++) {
            vec middle = vec_sum(vec_sum((vec){0}, corners[k], 0.5), corners[(k + 1) % 3], 0.5);
            vec normal = vec_floats(vertices[first + (size_t)k].normal);
            vec moved = vec_sum(middle, normal, distance_to_field(w, middle));
            most = fmax(most, vec_distance(on_screen(view, middle), on_screen(view, moved)));
        }
    }
    return most;
}
