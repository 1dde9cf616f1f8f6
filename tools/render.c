/* loft render. */
#include "paint/painter.h"
#include "print.h"

#include <stdlib.h>

/* The camera frames the model's box. A small trial picture shows how much of that is empty. */
static void frame_tightly(painter *p)
{
    enum { SIDE = 200 };
    static float depths[SIDE][SIDE];
    if (!bind_new_framebuffer(SIDE, SIDE, 0))
        return;
    int *size = p->camera.size, width = size[0], height = size[1];
    for (int d = 0; d < 2; d++)
        size[d] = 1 + size[d] * (SIDE - 1) / (width > height ? width : height);
    painter_draw_depths(p);
    glReadPixels(0, 0, SIDE, SIDE, GL_DEPTH_COMPONENT, GL_FLOAT, depths);
    vec4 box = {SIDE, SIDE, 0, 0};
    for (int y = 0; y < size[1]; y++) {
        for (int x = 0; x < size[0]; x++) {
            float left = (float)x, top = (float)(size[1] - 1 - y);
            if (depths[y][x] < 1)
                glm_vec4_copy((vec4){fminf(box[0], left - 1), fminf(box[1], top - 1),
                                     fmaxf(box[2], left + 2), fmaxf(box[3], top + 2)},
                              box);
        }
    }
    if (box[2] > box[0])
        camera_close_in(&p->camera, box);
    size[0] = width;
    size[1] = height;
}

/* The error in pixels to mesh to, or 0 if the options ask for something else. */
static float pixels_of(const options *o)
{
    const float usual = 0.25F; /* no facet shows on an outline that has 4 samples a pixel */
    return o->pixels > 0 ? o->pixels : o->grid || o->tolerance > 0 || o->angle > 0 ? 0 : usual;
}

static bool evaluate(painter *p, const options *o)
{
    return pixels_of(o) > 0 ? painter_tessellate(p, pixels_of(o), true) : painter_evaluate(p, o);
}

static bool show_files(painter *p, const options *o)
{
    bool shown = painter_expect(p, input_count(o));
    for (int i = 0; i < input_count(o) && shown; i++) {
        loaded file = load_file(&(load_desc){.path = input_path(o, i), .options = o});
        shown = painter_add(p, o, &file);
    }
    if (shown)
        painter_fit(p);
    return shown;
}

static void print_stats(painter *p, const options *o)
{
    double best = HUGE_VAL, vertices = 0;
    for (int run = 0; run < 5; run++) {
        double start = seconds_now();
        evaluate(p, o);
        glFinish();
        best = fmin(best, seconds_now() - start);
    }
    for (int k = 0; k < p->count * LOFT_SET_COUNT; k++) {
        loft_mesh_info info = {0};
        loft_mesh_get_info(p->exhibits[k / LOFT_SET_COUNT].scene.meshes[k % LOFT_SET_COUNT], &info);
        vertices += info.vertex_count;
    }
    loft_context_info device;
    loft_context_get_info(p->loft, &device);
    printf("device: %s%s\nthroughput: %.0f vertices in %.2f ms, %.1f million vertices a second\n",
           device.device, device.software ? " (software)" : "", vertices, 1e3 * best,
           1e-6 * vertices / best);
}

static void note_if_missed(const painter *p)
{
    double range[2];
    box_range(painter_bounds(p), p->section.normal, range);
    if (p->section.offset <= range[0] || p->section.offset > range[1])
        complain("note: the section's plane misses the model, and cuts away %s of it",
                 p->section.offset > range[1] ? "none" : "all");
}

int render_files(const options *o, loft_context *loft)
{
    painter p;
    bool ready = painter_open(&p, loft, o) && show_files(&p, o) && evaluate(&p, o);
    if (ready)
        frame_tightly(&p);
    ready = ready && (pixels_of(o) == 0 || evaluate(&p, o));
    if (ready && p.has_section)
        note_if_missed(&p);
    ready = ready && painter_trace(&p, true);
    int status = ready && painter_save(&p, o->to_standard_output ? NULL : o->output) ? EXIT_SUCCESS
                                                                                     : EXIT_FAILURE;
    if (status == EXIT_SUCCESS && o->stats)
        print_stats(&p, o);
    for (int i = 0; i < p.count && status == EXIT_SUCCESS; i++)
        status = scene_is_partial(&p.exhibits[i].scene) ? EXIT_PARTIAL : status;
    painter_close(&p);
    return status;
}
