/* An orbiting camera. It works in a space where the model fills the unit sphere, with z up. */
#ifndef CAMERA_H
#define CAMERA_H

#include <cglm/cglm.h>

typedef struct camera {
    vec3 target;
    float yaw, pitch;
    float radius; /* half the height that is seen at the target */
    float reach;  /* how far beyond the unit sphere an exploded model goes */
    bool orthographic;
    int size[2];
} camera;

/* One of the standard views, as --view lists them. */
void camera_look(camera *c, int view);
/* Frames a box round zero with these half sizes. */
void camera_fit(camera *c, vec3 half);

/* Moves and zooms so that a rectangle of the picture (left, top, right, bottom) nearly fills it. */
void camera_close_in(camera *c, const vec4 pixels);

void camera_matrices(const camera *c, mat4 view, mat4 projection);

/* The eye as a homogeneous point. With no perspective, it is the direction to the eye. */
void camera_eye(const camera *c, vec4 eye);
/* In pixels from the top left, with the point's w as z. */
void camera_project(const camera *c, const vec3 point, vec3 pixel);

/* The step in space, in the plane of the target, for a step on screen in pixels (y down). */
void camera_step(const camera *c, float dx, float dy, vec3 step);
/* Keeps the point under the pixel (x, y) in place. */
void camera_zoom(camera *c, float factor, float x, float y);

#endif
