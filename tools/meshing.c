/* Meshes a scene as the options ask. */
#include "scene.h"

#include <math.h>
#include <stdio.h>

static bool evaluate_grid(scene *s, uint32_t segments)
{
    if (s->sets[LOFT_SET_FACES])
        return scene_fail(s, LOFT_ERROR_ARGUMENT, "trimmed faces have no grid; use --tolerance");
    for (int set = 0; set < LOFT_SET_FACES; set++) {
        loft_patches_info info = {0};
        loft_patches_get_info(s->sets[set], &info);
        double primitives =
            (double)info.patches * segments * (set == LOFT_SET_CURVES ? 1 : 2.0 * segments);
        if (primitives > MOST_PRIMITIVES) {
            char cause[200];
            snprintf(cause, sizeof cause,
                     "--grid %u would need %.0f triangles or lines; the limit is %d", segments,
                     primitives, MOST_PRIMITIVES);
            return scene_fail(s, LOFT_ERROR_LIMIT, cause);
        }
        if (s->sets[set] &&
            !scene_check(s,
                         loft_evaluate_grid(s->sets[set], &(loft_grid_desc){.segments = {segments}},
                                            s->meshes[set])))
            return false;
    }
    return true;
}

bool scene_evaluate(scene *s, const options *o)
{
    if (o->grid)
        return evaluate_grid(s, o->grid);
    loft_adaptive_desc desc = {.tolerance = o->tolerance, .angle = o->angle};
    if (desc.tolerance == 0) {
        if (!scene_find_bounds(s))
            return false;
        const double *low = s->bounds.low, *high = s->bounds.high;
        desc.tolerance = 1e-3 * hypot(hypot(high[0] - low[0], high[1] - low[1]), high[2] - low[2]);
    }
    /* An instance that is scaled up has its errors scaled up too. */
    double scale = 1;
    for (uint32_t i = 0; !s->instances && i < s->model->instance_count; i++) {
        const double *matrix = s->model->instances[i].matrix;
        scale = fmax(scale, hypot(hypot(matrix[0], matrix[1]), matrix[2]));
    }
    desc.tolerance /= scale;
    return scene_evaluate_adaptive(s, desc);
}
