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
        desc.tolerance = s->tolerance;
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

bool scene_evaluate_edges(scene *s, const options *o, uint64_t flags,
                          loft_mesh *const edges[LOFT_SET_COUNT])
{
    if (o->tolerance == 0 && !scene_find_bounds(s))
        return false;
    scene lines = *s; /* the same sets, into other meshes */
    lines.flags = flags;
    options by_tolerance = *o;
    by_tolerance.grid = 0;
    for (int set = 0; set < LOFT_SET_COUNT; set++) {
        lines.meshes[set] = edges[set];
        lines.sets[set] = edges[set] ? s->sets[set] : NULL;
    }
    const bool is_done = scene_evaluate(&lines, &by_tolerance);
    s->error = lines.error;
    return is_done;
}
