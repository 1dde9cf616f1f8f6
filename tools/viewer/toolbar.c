/* The buttons and sliders at the bottom of the window. They take as many rows as they need. */
#include "viewer/viewer.h"

#define MOST_EXPLOSION 2.0
#define LEAST_EXPLOSION 1e-3 /* with none, the slider would go */
/* In heights of a line. */
#define ROW_HEIGHT 1.4F
#define PADDING 0.4F
#define SLIDER_WIDTH 7.0F

/* Its `top` counts rows from the last, upwards. */
static void add_widget(viewer *v, widget w)
{
    toolbar *t = &v->toolbar;
    if (t->count) {
        const widget *before = &t->widgets[t->count - 1];
        w.left = before->left + before->width;
        w.top = before->top;
    }
    if (w.left > 0 && w.left + w.width > (float)v->painter.camera.size[0]) {
        w.left = 0;
        w.top++;
    }
    t->widgets[t->count++] = w;
}

/* What a tool adds comes last, so that no button moves when it is pressed. */
static void lay_out(viewer *v, float line)
{
    toolbar *t = &v->toolbar;
    *t = (toolbar){.line = line};
    for (int added = 0; added < 2; added++) {
        for (const viewer_command *c = viewer_commands; c->help; c++) {
            if (!c->button || is_section_command(c) != added || (added && !v->painter.has_section))
                continue;
            const float width = roundf(overlay_width(v->overlay, c->button) + 2 * PADDING * line);
            add_widget(v, (widget){.width = width, .key = c->key});
        }
    }
    if (v->painter.has_section)
        add_widget(v, (widget){.width = SLIDER_WIDTH * line, .slider = PLANE_SLIDER});
    if (v->painter.explosion > 0)
        add_widget(v, (widget){.width = SLIDER_WIDTH * line, .slider = EXPLOSION_SLIDER});
    for (widget *w = t->widgets; w < t->widgets + t->count; w++)
        t->top = w->top = (float)v->painter.camera.size[1] - (w->top + 1) * ROW_HEIGHT * line;
}

static void draw_slider(viewer *v, const widget *w)
{
    const float line = v->toolbar.line, left = w->left + PADDING * line;
    const float length = w->width - 2 * PADDING * line, middle = w->top + ROW_HEIGHT * line / 2;
    const bool is_plane = w->slider == PLANE_SLIDER;
    const double share = is_plane ? section_share(v) : v->painter.explosion / MOST_EXPLOSION;
    overlay_rectangle(v->overlay, left, middle - line / 10, length, line / 5, FAINT);
    overlay_rectangle(v->overlay, left + length * glm_clamp_zo((float)share) - line / 4,
                      middle - line / 2, line / 2, line, is_plane ? ACCENT : INK);
}

static void draw_button(viewer *v, const widget *w)
{
    const float line = v->toolbar.line;
    const viewer_command *c = viewer_commands;
    while (c->key != w->key)
        c++;
    const bool is_on = is_command_on(v, c);
    overlay_rectangle(v->overlay, w->left + 1, w->top + 2, w->width - 2, ROW_HEIGHT * line - 4,
                      is_on ? ACCENT : 0xDDE2E8FF);
    overlay_text(v->overlay, w->left + PADDING * line, w->top + (ROW_HEIGHT - 1) * line / 2,
                 w->left + w->width, c->button, is_on ? PAPER | 0xFF : INK);
}

void draw_toolbar(viewer *v, float line)
{
    toolbar *t = &v->toolbar;
    lay_out(v, line);
    for (const widget *w = t->widgets; w < t->widgets + t->count; w++) {
        overlay_rectangle(v->overlay, w->left, w->top, w->width, ROW_HEIGHT * line, PAPER);
        (w->slider ? draw_slider : draw_button)(v, w);
    }
}

bool press_toolbar(viewer *v)
{
    const toolbar *t = &v->toolbar;
    for (const widget *w = t->widgets; w < t->widgets + t->count; w++) {
        const float x = v->cursor[0] - w->left, y = v->cursor[1] - w->top;
        if (x < 0 || x >= w->width || y < 0 || y >= ROW_HEIGHT * t->line)
            continue;
        v->held = w->slider;
        if (w->slider)
            drag_slider(v);
        else
            run_command(v, w->key);
        return true;
    }
    return false;
}

void drag_slider(viewer *v)
{
    const toolbar *t = &v->toolbar;
    for (const widget *w = t->widgets; w < t->widgets + t->count; w++) {
        if (w->slider != v->held)
            continue;
        const float padding = PADDING * t->line;
        const double share =
            glm_clamp_zo((v->cursor[0] - w->left - padding) / (w->width - 2 * padding));
        if (v->held == PLANE_SLIDER) {
            move_section(v, share);
        } else {
            painter_explode(&v->painter, fmax(share * MOST_EXPLOSION, LEAST_EXPLOSION));
            v->stale = true;
        }
    }
}
