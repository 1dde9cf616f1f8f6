/* Pictures in files. */
#include "paint/painter.h"
#include "print.h"

#include <png.h>
#include <stdlib.h>

static bool write_png(const char *path, int width, int height)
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
        (!path || loft_file_write(path, pixels + raw, size, &error) == LOFT_OK);
    if (!done)
        complain("%s", error.message);
    else if (!path) /* main() sees whether that fails */
        fwrite(pixels + raw, 1, size, stdout);
    free(pixels);
    return done;
}

static void delete_framebuffer(GLuint framebuffer)
{
    GLint images[2] = {0, 0};
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    for (int k = 0; k < 2 && framebuffer; k++)
        glGetFramebufferAttachmentParameteriv(GL_FRAMEBUFFER,
                                              k ? GL_DEPTH_ATTACHMENT : GL_COLOR_ATTACHMENT0,
                                              GL_FRAMEBUFFER_ATTACHMENT_OBJECT_NAME, &images[k]);
    glDeleteFramebuffers(1, &framebuffer);
    glDeleteRenderbuffers(2, (GLuint[]){(GLuint)images[0], (GLuint)images[1]});
}

/* Its text grows with a large picture. */
static void add_legend(const painter *p)
{
    const float usual_height = 900; /* pixels */
    const float height = (float)p->camera.size[1];
    overlay *o = p->show & SHOW_CURVATURE ? overlay_create() : NULL;
    if (!o)
        return;
    const float line = overlay_begin(o, p->camera.size, fmaxf(height / usual_height, 1));
    painter_draw_legend(p, o, line / 2, height - line / 2, line);
    overlay_end(o);
    overlay_destroy(o);
}

bool painter_save(painter *p, const char *path)
{
    enum { SAMPLES = 4 };
    const int width = p->camera.size[0], height = p->camera.size[1];
    const GLuint resolved = bind_new_framebuffer(width, height, 0);
    const GLuint drawn = resolved ? bind_new_framebuffer(width, height, SAMPLES) : 0;
    if (drawn) {
        painter_draw(p);
        add_legend(p);
        glBindFramebuffer(GL_DRAW_FRAMEBUFFER, resolved);
        glBlitFramebuffer(0, 0, width, height, 0, 0, width, height, GL_COLOR_BUFFER_BIT,
                          GL_NEAREST);
        glBindFramebuffer(GL_READ_FRAMEBUFFER, resolved);
    } else {
        complain("the device cannot draw %d x %d pixels", width, height);
    }
    const bool is_saved = drawn && write_png(path, width, height);
    delete_framebuffer(resolved);
    delete_framebuffer(drawn);
    return is_saved;
}
