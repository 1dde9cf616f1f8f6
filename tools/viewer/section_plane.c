/* The plane of the section: where it starts, the frame that shows it, and dragging it. */
#include "viewer/viewer.h"

#define GRAB_LINES 0.4F /* how near the cursor must be to the frame */

/* Round the models as they are drawn. An explosion moves nothing further than it would the ends. */
static box drawn_bounds(const painter *p)
{
    box all = painter_bounds(p);
    for (int k = 0; k < 3; k++) {
        all.low[k] += p->explosion * (all.low[k] - p->centre[k]);
        all.high[k] += p->explosion * (all.high[k] - p->centre[k]);
    }
    return all;
}

/* -1 if the plane is across none. */
static int axis_of(plane p)
{
    for (int k = 0; k < 3; k++)
        if (fabs(p.normal[k]) == 1)
            return k;
    return -1;
}

void describe_section(viewer *v)
{
    const plane s = v->painter.section;
    const int axis = axis_of(s);
    if (axis >= 0)
        snprintf(v->message, sizeof v->message, "section %c=%.6g", 'x' + axis,
                 s.offset * s.normal[axis] + 0.0);
    else
        snprintf(v->message, sizeof v->message, "section %.6g,%.6g,%.6g,%.6g", s.normal[0],
                 s.normal[1], s.normal[2], s.offset);
    v->is_untraced = v->dirty = true;
}

static void cut_across(viewer *v, int axis)
{
    plane middle = {.offset = v->painter.centre[axis]};
    middle.normal[axis] = 1;
    painter_cut(&v->painter, middle);
    describe_section(v);
    announce(v);
}

/* It takes the axis that points most nearly at the camera. */
void start_section(viewer *v)
{
    vec4 eye;
    double way[3];
    camera_eye(&v->painter.camera, eye);
    glm_vec3_muladds(v->painter.camera.target, -eye[3], eye);
    painter_unplace_step(&v->painter, eye, way);
    int axis = 0;
    for (int k = 1; k < 3; k++)
        axis = fabs(way[k]) > fabs(way[axis]) ? k : axis;
    cut_across(v, axis);
}

void turn_section(viewer *v)
{
    cut_across(v, (axis_of(v->painter.section) + 1) % 3);
}

/* The offsets at the two ends of the slider. Reversing the plane does not move its knob. */
static void find_range(const painter *p, double range[2])
{
    const double *normal = p->section.normal;
    double along[2];
    box_range(drawn_bounds(p), normal, along);
    const bool descends = normal[0] + normal[1] + normal[2] < 0;
    range[0] = along[descends];
    range[1] = along[!descends];
}

double section_share(const viewer *v)
{
    double range[2];
    find_range(&v->painter, range);
    const double share = (v->painter.section.offset - range[0]) / (range[1] - range[0]);
    return isfinite(share) ? share : 0.5;
}

void move_section(viewer *v, double share)
{
    double range[2];
    if (!v->painter.count)
        return;
    find_range(&v->painter, range);
    v->painter.section.offset = range[0] + fmin(fmax(share, 0), 1) * (range[1] - range[0]);
    describe_section(v);
}

/* ---- The frame ---- */

/* Two directions in the plane. They are axes if its normal is one. */
static void find_sides(const double normal[3], double sides[2][3])
{
    const int least = fabs(normal[0]) < fabs(normal[1]) ? 0 : 1;
    for (int k = 0; k < 3; k++)
        sides[0][k] =
            ((k == least) - normal[least] * normal[k]) / sqrt(1 - normal[least] * normal[least]);
    for (int k = 0; k < 3; k++)
        sides[1][k] = normal[(k + 1) % 3] * sides[0][(k + 2) % 3] -
                      normal[(k + 2) % 3] * sides[0][(k + 1) % 3];
}

/* In pixels, in order round it. False if there is no frame, or some of it is behind the eye. */
static bool find_corners(const painter *p, vec3 corners[4])
{
    const double margin = 0.04 / p->scale;
    if (!p->has_section || !p->count)
        return false;
    double sides[2][3], ranges[2][2];
    find_sides(p->section.normal, sides);
    for (int d = 0; d < 2; d++)
        box_range(drawn_bounds(p), sides[d], ranges[d]);
    for (int n = 0; n < 4; n++) {
        const int high[2] = {n == 1 || n == 2, n >= 2};
        double at[3];
        for (int k = 0; k < 3; k++) {
            at[k] = p->section.offset * p->section.normal[k];
            for (int d = 0; d < 2; d++)
                at[k] += (ranges[d][high[d]] + (high[d] ? margin : -margin)) * sides[d][k];
        }
        painter_project(p, at, corners[n]);
        if (!(corners[n][2] > 0))
            return false;
    }
    return true;
}

void draw_plane_frame(viewer *v, float line)
{
    vec3 corners[4];
    for (int n = 0; n < 4 && find_corners(&v->painter, corners); n++) {
        overlay_line(v->overlay, corners[n], corners[(n + 1) % 4], line / 10, ACCENT);
        overlay_rectangle(v->overlay, corners[n][0] - line / 4, corners[n][1] - line / 4, line / 2,
                          line / 2, ACCENT);
    }
}

bool is_on_plane_frame(const viewer *v)
{
    vec3 corners[4];
    for (int n = 0; n < 4 && find_corners(&v->painter, corners); n++) {
        vec2 side, to_cursor;
        glm_vec2_sub(corners[(n + 1) % 4], corners[n], side);
        glm_vec2_sub((float *)v->cursor, corners[n], to_cursor);
        const float share = glm_vec2_dot(side, to_cursor) / fmaxf(glm_vec2_norm2(side), 1);
        glm_vec2_muladds(side, -glm_clamp_zo(share), to_cursor);
        if (glm_vec2_norm(to_cursor) < GRAB_LINES * v->toolbar.line)
            return true;
    }
    return false;
}

/* The plane follows the cursor along its normal. If that points at the eye, upwards is away. */
void drag_plane(viewer *v, const vec2 move)
{
    const float least_slant = 0.05F; /* the square of the sine of the normal's angle to the eye */
    painter *p = &v->painter;
    vec3 normal, step, right, up;
    painter_place_step(p, p->section.normal, normal);
    glm_vec3_normalize(normal);
    camera_step(&p->camera, move[0], move[1], step);
    camera_step(&p->camera, 1, 0, right);
    camera_step(&p->camera, 0, -1, up);
    const float pixel = glm_vec3_norm(up);
    const float slant =
        glm_pow2(glm_vec3_dot(normal, right) / pixel) + glm_pow2(glm_vec3_dot(normal, up) / pixel);
    const float along = slant > least_slant ? glm_vec3_dot(normal, step) / slant : move[1] * pixel;
    p->section.offset += along / p->scale;
    move_section(v, section_share(v));
}
