/* Draws, as SVG, the mesh that Loft makes of two flat patches with given rates. The manual uses it.
 */
#include "headless.h"
#include "judge.h"

#include <stdio.h>

enum { PATCH_PIXELS = 260, MARGIN = 50 };

/* For the sides v = 0, u = 1, v = 1 and u = 0. The patches disagree about the edge between them. */
static const uint32_t rates[2][4] = {{6, 2, 3, 4}, {4, 3, 4, 5}};

static double pixel_x(double x)
{
    return MARGIN + PATCH_PIXELS * x;
}

static double pixel_y(double y)
{
    return MARGIN + PATCH_PIXELS * (1 - y);
}

static bool touches_a_side(const triangle *t)
{
    for (int k = 0; k < 3; k++)
        for (int d = 0; d < 2; d++)
            if (t->at[k].uv[d] == 0 || t->at[k].uv[d] == 1)
                return true;
    return false;
}

static void label(double x, double y, const char *words, uint32_t rate)
{
    printf("<text x='%.0f' y='%.0f'>%s%u</text>\n", pixel_x(x), pixel_y(y) + 5, words, rate);
}

static void draw(const soup *s)
{
    printf("<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d' font-size='14' "
           "font-family='sans-serif' text-anchor='middle'>\n"
           "<rect width='100%%' height='100%%' fill='white'/>\n",
           2 * PATCH_PIXELS + 2 * MARGIN, PATCH_PIXELS + 2 * MARGIN);
    for (const triangle *t = s->triangles; t < s->triangles + s->count; t++) {
        printf("<polygon stroke='#456' fill='%s' points='",
               touches_a_side(t) ? "#ffe9a8" : "#cfe3f7");
        for (int k = 0; k < 3; k++)
            printf("%.1f,%.1f ", pixel_x(t->at[k].position[0]), pixel_y(t->at[k].position[1]));
        printf("'/>\n");
    }
    for (int p = 0; p < 2; p++) {
        printf("<rect x='%.0f' y='%d' width='%d' height='%d' fill='none' stroke='black' "
               "stroke-width='2.5'/>\n",
               pixel_x(p), MARGIN, PATCH_PIXELS, PATCH_PIXELS);
        label(p + 0.5, -0.07, "rate ", rates[p][0]);
        label(p + 0.5, 1.07, "rate ", rates[p][2]);
    }
    label(-0.1, 0.5, "rate ", rates[0][3]);
    label(2.1, 0.5, "rate ", rates[1][1]);
    printf("<text x='%.0f' y='%.0f'>the left patch asks for %u here, the right one for %u</text>\n"
           "<path stroke='black' d='M%.0f %.0f V%.0f'/>\n</svg>\n",
           pixel_x(1), pixel_y(1.13), rates[0][1], rates[1][3], pixel_x(1), pixel_y(1.11),
           pixel_y(1.02));
}

int main(void)
{
    const float corners[] = {0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0,
                             1, 0, 0, 2, 0, 0, 1, 1, 0, 2, 1, 0};
    const loft_patches_desc squares = {.count = 2, .order = {2, 2}, .points.floats = corners};
    const loft_mesh_desc layout = {.attributes = LOFT_BIT(LOFT_POSITION) | LOFT_BIT(LOFT_NORMAL) |
                                                 LOFT_BIT(LOFT_UV)};
    headless gl;
    loft_error error;
    loft_context *loft;
    if (!headless_open(&gl, &(headless_desc){0}, &error) ||
        loft_context_create(NULL, &loft, &error)) {
        fprintf(stderr, "%s\n", error.message);
        return 1;
    }
    loft_patches *patches;
    loft_mesh *mesh;
    if (loft_patches_create(loft, &squares, &patches) || loft_mesh_create(loft, &layout, &mesh) ||
        loft_evaluate_adaptive(patches, &(loft_adaptive_desc){.edge_rates = rates[0]}, mesh)) {
        fprintf(stderr, "%s\n", loft_context_error(loft));
        return 1;
    }
    soup s = soup_of(mesh);
    draw(&s);
    soup_free(&s);
    loft_mesh_destroy(mesh);
    loft_patches_destroy(patches);
    loft_context_destroy(loft);
    headless_close(&gl);
    return 0;
}
