/* The figures, the selection, the list of controls and the progress of a load. */
#include "print.h"
#include "viewer/viewer.h"

enum { HELP_WIDTH_IN_LINES = 19, KEY_WIDTH_IN_LINES = 5, BAR_WIDTH_IN_LINES = 20 };

static const uint32_t ink = 0x20242CFF, paper = 0xFFFFFFE8, track = 0xC8CDD4FF, bar = 0x3078C8FF;

static const char *const controls[][2] = {
    {"left drag", "orbit"},
    {"right drag", "pan"},
    {"wheel", "zoom to the cursor"},
    {"click", "select a face, an edge or a part"},
    {"T", "assembly tree"},
    {"Space", "hide or show the selected part"},
    {"I", "isolate the selected part"},
    {"A", "show all"},
    {"F", "fit"},
    {"1 to 7", "standard views"},
    {"O", "orthographic"},
    {"E", "edges"},
    {"W", "wireframe"},
    {"N", "normals"},
    {"Z", "zebra stripes"},
    {"C", "control net: drag its points"},
    {"drop files", "open them"},
    {"Escape", "cancel a load, or quit"},
    {"Q", "quit"},
};

static void draw_controls(overlay *o, float right, float top, float line)
{
    const size_t count = sizeof controls / sizeof *controls;
    float left = fmaxf(right - HELP_WIDTH_IN_LINES * line, 0);
    overlay_rectangle(o, left, top, right - left, line * (float)count, paper);
    for (size_t k = 0; k < count; k++) {
        float x = left + line / 2, y = top + line * (float)k;
        overlay_text(o, x, y, right, controls[k][0], ink);
        overlay_text(o, x + KEY_WIDTH_IN_LINES * line, y, right, controls[k][1], ink);
    }
}

static void draw_progress(overlay *o, const int size[2], float line, const char *text, double done)
{
    float width = fminf(BAR_WIDTH_IN_LINES * line, (float)size[0] - line);
    float x = ((float)size[0] - width) / 2, y = (float)size[1] / 2 - 2 * line;
    overlay_rectangle(o, x - line / 2, y - line / 2, width + line, 4 * line, paper);
    overlay_text(o, x, y, x + width, text, ink);
    overlay_rectangle(o, x, y + 1.25F * line, width, line / 2, track);
    overlay_rectangle(o, x, y + 1.25F * line, width * (float)done, line / 2, bar);
    overlay_text(o, x, y + 2 * line, x + width, "Escape cancels", ink);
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
    char figures[200], title[sizeof figures + sizeof v->message + 20];
    snprintf(figures, sizeof figures, "%.0f triangles, evaluation %.1f ms, frame %.1f ms",
             v->triangles, v->evaluation_ms, v->frame_ms);
    overlay_text(v->overlay, line / 2, line / 4, right, figures, ink);
    overlay_text(v->overlay, line / 2, 1.25F * line, right,
                 *v->message ? v->message : "H: controls", ink);
    tree_draw(&v->tree, v->overlay, 3 * line, (float)size[1], line);
    if (v->help)
        draw_controls(v->overlay, right, 3 * line, line);
    if (v->loading) {
        load_status status = loading_status(v->loading);
        snprintf(figures, sizeof figures, "%s %.0f%%, %.0f s: %.120s",
                 status.cancelled ? "cancelling at" : "loading", 100 * status.done, status.seconds,
                 status.name);
        draw_progress(v->overlay, size, line, figures, status.done);
    }
    overlay_end(v->overlay);
    snprintf(title, sizeof title, "Loft: %s%s%s", figures, *v->message ? ", " : "", v->message);
    set_title(v->window, title);
}
