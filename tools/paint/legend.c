/* The legend of the curvature map. */
#include "paint/layers.h"

#include <stdio.h>
#include <stdlib.h>

enum { DECADES = 3, STEPS_A_DECADE = 10 }; /* the first is as in looks.glsl */

/* `share` is from -1 for the most concave to 1 for the most convex. */
static uint32_t color_at(float share)
{
    const vec3 flat = {0.85F, 0.85F, 0.85F}, convex = {0.85F, 0.1F, 0.1F},
               concave = {0.1F, 0.25F, 0.9F};
    uint32_t color = 0;
    for (int k = 0; k < 3; k++) {
        const float mixed = glm_lerp(flat[k], (share > 0 ? convex : concave)[k], fabsf(share));
        color = color << 8 | (uint32_t)lroundf(255 * mixed);
    }
    return color << 8 | 0xFF;
}

void painter_draw_legend(const painter *p, overlay *o, float left, float bottom, float line)
{
    if (!(p->show & SHOW_CURVATURE) || !p->count)
        return;
    const float top = bottom - (2 * DECADES + 2) * line,
                right = left + LEGEND_WIDTH_IN_LINES * line;
    const float middle = top + (DECADES + 1.5F) * line, step = line / STEPS_A_DECADE;
    overlay_rectangle(o, left, top, right - left, bottom - top, PAPER);
    overlay_text(o, left + line / 2, top, right, "least radius", INK);
    for (int k = -DECADES * STEPS_A_DECADE; k < DECADES * STEPS_A_DECADE; k++)
        overlay_rectangle(o, left + line / 2, middle + step * (float)k, line, step + 1,
                          color_at(-((float)k + 0.5F) / (DECADES * STEPS_A_DECADE)));
    const char *unit = p->exhibits[0].scene.model->millimetres ? " mm" : "";
    for (int k = -DECADES; k <= DECADES; k++) {
        char text[60];
        snprintf(text, sizeof text, "%g%s %s", flat_radius(p) / pow(10, abs(k)), unit,
                 k == -DECADES  ? "convex"
                 : k == DECADES ? "concave"
                 : k            ? ""
                                : "or flat");
        overlay_text(o, left + 2 * line, middle + line * ((float)k - 0.5F), right, text, INK);
    }
}
