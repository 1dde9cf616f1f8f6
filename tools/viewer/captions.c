/* The figures, the message, the axes, the list of controls and the progress of a load. */
#include "print.h"
#include "viewer/viewer.h"

enum { HELP_WIDTH_IN_LINES = 19, KEY_WIDTH_IN_LINES = 5, BAR_WIDTH_IN_LINES = 20 };

static void draw_controls(overlay *o, float right, float top, float bottom, float line)
{
    int count = 0;
    while (viewer_commands[count].help)
        count++;
    const float step = fminf(line, (bottom - top) / (float)count); /* a low window crowds them */
    const float left = fmaxf(right - HELP_WIDTH_IN_LINES * line, 0);
    overlay_rectangle(o, left, top, right - left, step * (float)(count - 1) + line, PAPER);
    for (int k = 0; k < count; k++) {
        const float x = left + line / 2, y = top + step * (float)k;
        overlay_text(o, x, y, right, viewer_commands[k].key_name, INK);
        overlay_text(o, x + KEY_WIDTH_IN_LINES * line, y, right, viewer_commands[k].help, INK);
    }
}

/* The model's axes, as the camera sees them. */
static void draw_triad(const viewer *v, const vec2 origin, float line)
{
    static const uint32_t colors[] = {0xD02020FF, 0x189018FF, 0x2050E0FF};
    mat4 view, projection;
    camera_matrices(&v->painter.camera, view, projection);
    for (int k = 0; k < 3; k++) {
        vec3 axis;
        painter_place_step(&v->painter, (double[]){k == 0, k == 1, k == 2}, axis);
        glm_mat4_mulv3(view, axis, 0, axis);
        glm_vec3_scale(axis, line / (float)v->painter.scale, axis);
        const vec2 tip = {origin[0] + 1.5F * axis[0], origin[1] - 1.5F * axis[1]};
        overlay_line(v->overlay, origin, tip, line / 10, colors[k]);
        overlay_text(v->overlay, origin[0] + 2 * axis[0] - line / 5,
                     origin[1] - 2 * axis[1] - line / 2, HUGE_VALF, (char[]){(char)('x' + k), 0},
                     colors[k]);
    }
}

static void draw_progress(overlay *o, const int size[2], float line, const char *text, double done)
{
    float width = fminf(BAR_WIDTH_IN_LINES * line, (float)size[0] - line);
    float x = ((float)size[0] - width) / 2, y = (float)size[1] / 2 - 2 * line;
    overlay_rectangle(o, x - line / 2, y - line / 2, width + line, 4 * line, PAPER);
    overlay_text(o, x, y, x + width, text, INK);
    overlay_rectangle(o, x, y + 1.25F * line, width, line / 2, FAINT);
    overlay_rectangle(o, x, y + 1.25F * line, width * (float)done, line / 2, ACCENT);
    overlay_text(o, x, y + 2 * line, x + width, "Escape cancels", INK);
}

/* A title must be UTF-8, which a name need not be. */
static void set_title(GLFWwindow *window, char *title)
{
    uint32_t code;
    for (char *c = title; *c;) {
        int length = read_character(c, &code);
        if (!length)
            *c = '?';
        c += length ? length : 1;
    }
    glfwSetWindowTitle(window, title);
}

void draw_captions(viewer *v)
{
    const int *size = v->painter.camera.size;
    float density, right = (float)size[0];
    glfwGetWindowContentScale(v->window, &density, NULL);
    float line = overlay_begin(v->overlay, size, fmaxf(density, 1));
    char figures[200], title[sizeof figures + sizeof v->message + sizeof v->faults + 20];
    snprintf(figures, sizeof figures, "%.0f triangles, evaluation %.1f ms, frame %.1f ms",
             v->triangles, v->evaluation_ms, v->frame_ms);
    draw_plane_frame(v, line);
    overlay_text(v->overlay, line / 2, 0, right, figures, INK);
    overlay_text(v->overlay, line / 2, line, right, *v->message ? v->message : "H: controls", INK);
    overlay_text(v->overlay, line / 2, 2 * line, right, v->faults, ALARM);
    draw_toolbar(v, line);
    const float top = 3 * line, bottom = v->toolbar.top;
    const float triad_reach = 2.5F * line, legend_width = LEGEND_WIDTH_IN_LINES * line;
    draw_triad(v, (vec2){right - triad_reach, bottom - triad_reach}, line);
    painter_draw_legend(&v->painter, v->overlay, right - legend_width, bottom - 2 * triad_reach,
                        line);
    tree_draw(&v->tree, v->overlay, top, bottom, line);
    draw_measures(v, top, line);
    if (v->help)
        draw_controls(v->overlay, right, top, bottom, line);
    if (v->loading) {
        load_status status = loading_status(v->loading);
        snprintf(figures, sizeof figures, "%s %.0f%%, %.0f s: %.120s",
                 status.cancelled ? "cancelling at" : "loading", 100 * status.done, status.seconds,
                 status.name);
        draw_progress(v->overlay, size, line, figures, status.done);
    }
    overlay_end(v->overlay);
    snprintf(title, sizeof title, "Loft: %s%s%s%s%s", figures, *v->message ? ", " : "", v->message,
             *v->faults ? ", " : "", v->faults);
    set_title(v->window, title);
}
