#include "paint/camera.h"

static const float distance_in_radii = 3.5F;

void camera_look(camera *c, int view)
{
    static const float degrees[][2] = {{-62, 26}, {-90, 0},  {90, 0},   {180, 0},
                                       {0, 0},    {-90, 90}, {-90, -90}};
    c->yaw = glm_rad(degrees[view][0]);
    c->pitch = glm_rad(degrees[view][1]);
}

static void axes(const camera *c, vec3 right, vec3 up, vec3 back)
{
    glm_vec3_copy(
        (vec3){cosf(c->yaw) * cosf(c->pitch), sinf(c->yaw) * cosf(c->pitch), sinf(c->pitch)}, back);
    glm_vec3_copy((vec3){-sinf(c->yaw), cosf(c->yaw), 0}, right);
    glm_vec3_cross(back, right, up);
}

void camera_fit(camera *c, vec3 half)
{
    vec3 right, up, back;
    axes(c, right, up, back);
    glm_vec3_zero(c->target);
    c->radius = 1e-3F;
    float aspect = (float)c->size[0] / (float)c->size[1];
    for (int k = 0; k < 8; k++) {
        vec3 corner = {k & 1 ? half[0] : -half[0], k & 2 ? half[1] : -half[1],
                       k & 4 ? half[2] : -half[2]};
        float reach =
            fmaxf(fabsf(glm_vec3_dot(corner, right)) / aspect, fabsf(glm_vec3_dot(corner, up)));
        float nearer = c->orthographic ? 0 : glm_vec3_dot(corner, back) / distance_in_radii;
        c->radius = fmaxf(c->radius, 1.05F * reach + nearer);
    }
}

void camera_matrices(const camera *c, mat4 view, mat4 projection)
{
    vec3 right, up, back, eye;
    axes(c, right, up, back);
    float distance = distance_in_radii * c->radius, aspect = (float)c->size[0] / (float)c->size[1];
    glm_vec3_copy((float *)c->target, eye);
    glm_vec3_muladds(back, distance, eye);
    float centre = glm_vec3_dot(eye, back); /* how far ahead the model's middle is */
    glm_vec3_negate(back);
    glm_look(eye, back, up, view);
    if (c->orthographic) {
        glm_ortho(-aspect * c->radius, aspect * c->radius, -c->radius, c->radius,
                  centre - 2 - c->reach, centre + 2 + c->reach, projection);
    } else {
        float near = fmaxf(centre - 1.5F - c->reach, 0.05F * distance);
        glm_perspective(2 * atanf(1 / distance_in_radii), aspect, near,
                        fmaxf(centre + 2 + c->reach, 2 * near), projection);
    }
}

void camera_eye(const camera *c, vec4 eye)
{
    vec3 right, up, back;
    axes(c, right, up, back);
    glm_vec4(back, 0, eye);
    if (c->orthographic)
        return;
    glm_vec4((float *)c->target, 1, eye);
    glm_vec3_muladds(back, distance_in_radii * c->radius, eye);
}

void camera_project(const camera *c, const vec3 point, vec3 pixel)
{
    mat4 view, projection;
    vec4 at = {point[0], point[1], point[2], 1};
    camera_matrices(c, view, projection);
    glm_mat4_mulv(view, at, at);
    glm_mat4_mulv(projection, at, at);
    glm_vec3_copy((vec3){(1 + at[0] / at[3]) * (float)c->size[0] / 2,
                         (1 - at[1] / at[3]) * (float)c->size[1] / 2, at[3]},
                  pixel);
}

void camera_step(const camera *c, float dx, float dy, vec3 step)
{
    vec3 right, up, back;
    axes(c, right, up, back);
    float pixel = 2 * c->radius / (float)c->size[1];
    glm_vec3_scale(right, dx * pixel, step);
    glm_vec3_muladds(up, -dy * pixel, step);
}

void camera_zoom(camera *c, float factor, float x, float y)
{
    vec3 offset;
    factor = glm_clamp(c->radius * factor, 1e-4F, 100) / c->radius;
    camera_step(c, x - (float)c->size[0] / 2, y - (float)c->size[1] / 2, offset);
    glm_vec3_muladds(offset, 1 - factor, c->target);
    c->radius *= factor;
}

void camera_close_in(camera *c, const vec4 pixels)
{
    vec3 offset;
    float width = (float)c->size[0], height = (float)c->size[1];
    camera_step(c, (pixels[0] + pixels[2] - width) / 2, (pixels[1] + pixels[3] - height) / 2,
                offset);
    glm_vec3_add(c->target, offset, c->target);
    /* Coming closer enlarges the near side most, so some room is left. */
    c->radius *=
        fminf(1, 1.2F * fmaxf((pixels[2] - pixels[0]) / width, (pixels[3] - pixels[1]) / height));
}
