/* Dragging the points of the control net. */
#include "viewer/viewer.h"

#include <string.h>

enum { GRAB_PIXELS = 10 };

void grab_point(viewer *v)
{
    float nearest = GRAB_PIXELS;
    for (exhibit *e = v->painter.exhibits; e && e < v->painter.exhibits + v->painter.count; e++) {
        for (const double *point = e->net; point && point < e->net + 3 * e->net_points;
             point += 3) {
            vec3 pixel;
            painter_project(&v->painter, point, pixel);
            if (pixel[2] > 0 && glm_vec2_distance(pixel, v->cursor) < nearest) {
                nearest = glm_vec2_distance(pixel, v->cursor);
                v->grabbed = e;
                memcpy(v->grabbed_point, point, sizeof v->grabbed_point);
            }
        }
    }
}

/* Moves every control point that is where the grabbed one is, so that patches stay joined. */
void drag_point(viewer *v, vec2 move)
{
    painter *p = &v->painter;
    const scene *s = &v->grabbed->scene;
    double old[3], step[3], *point = v->grabbed->net;
    vec3 pixel, target, in_view;
    memcpy(old, v->grabbed_point, sizeof old);
    painter_unplace_step(p, p->camera.target, step);
    painter_project(
        &v->painter,
        (double[]){p->centre[0] + step[0], p->centre[1] + step[1], p->centre[2] + step[2]}, target);
    painter_project(&v->painter, old, pixel);
    camera_step(&p->camera, move[0] * pixel[2] / target[2], move[1] * pixel[2] / target[2],
                in_view);
    painter_unplace_step(p, in_view, step);
    for (int k = 0; k < 3; k++)
        v->grabbed_point[k] += step[k];
    for (uint32_t n = 0; n < s->model->surfaces.count; n++) {
        const uint32_t *size = s->model->surfaces.nurbs[n].count;
        for (uint32_t k = 0; k < size[0] * size[1]; k++, point += 3)
            if (point[0] == old[0] && point[1] == old[1] && point[2] == old[2])
                loft_patches_move_point(s->sets[LOFT_SET_SURFACES], n, k,
                                        memcpy(point, v->grabbed_point, sizeof old));
    }
}
