/* loft render. */
#include "paint/painter.h"
#include "print.h"

#include <png.h>
#include <stdlib.h>

static bool write_png(const options *o, int width, int height)
{
    png_image image = {.version = PNG_IMAGE_VERSION,
                       .width = (png_uint_32)width,
                       .height = (png_uint_32)height,
                       .format = PNG_FORMAT_RGB};
    size_t raw = 3 * (size_t)width * (size_t)height;
    png_alloc_size_t size = raw + raw / 8 + 4 * (size_t)height + 4096;
    unsigned char *pixels = malloc(raw + size);
    loft_error error = {.message = "out of memory for the picture"};
    glPixelStorei(GL_PACK_ALIGNMENT, 1);
    if (pixels)
        glReadPixels(0, 0, width, height, GL_RGB, GL_UNSIGNED_BYTE, pixels);
    bool done =
        pixels &&
        png_image_write_to_memory(&image, pixels + raw, &size, 0, pixels, -3 * width, NULL) &&
        (o->to_standard_output ||
         loft_file_write(o->output, pixels + raw, size, &error) == LOFT_OK);
    if (!done)
        complain("%s", error.message);
    else if (o->to_standard_output) /* main() sees whether that fails */
        fwrite(pixels + raw, 1, size, stdout);
    free(pixels);
    return done;
}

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

static bool draw_to_file(painter *p, const options *o)
{
    int width = p->camera.size[0], height = p->camera.size[1];
    GLuint resolved = bind_new_framebuffer(width, height, 0);
    if (!resolved || !bind_new_framebuffer(width, height, 4)) {
        complain("the device cannot draw %d x %d pixels", width, height);
        return false;
    }
    painter_draw(p);
    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, resolved);
    glBlitFramebuffer(0, 0, width, height, 0, 0, width, height, GL_COLOR_BUFFER_BIT, GL_NEAREST);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, resolved);
    return write_png(o, width, height);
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

int render_files(const options *o, loft_context *loft)
{
    painter p;
    bool ready = painter_open(&p, loft, o) && show_files(&p, o) && evaluate(&p, o);
    if (ready)
        frame_tightly(&p);
    ready = ready && (pixels_of(o) == 0 || evaluate(&p, o));
    int status = ready && draw_to_file(&p, o) ? EXIT_SUCCESS : EXIT_FAILURE;
    if (status == EXIT_SUCCESS && o->stats)
        print_stats(&p, o);
    for (int i = 0; i < p.count && status == EXIT_SUCCESS; i++)
        status = scene_is_partial(&p.exhibits[i].scene) ? EXIT_PARTIAL : status;
    painter_close(&p);
    return status;
}
