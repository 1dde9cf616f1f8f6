#include "gpu/views.h"

uint32_t lf_viewed_slots(GLuint program)
{
    GLint count = 0;
    uint32_t slots = 0;
    glGetProgramInterfaceiv(program, GL_UNIFORM, GL_ACTIVE_RESOURCES, &count);
    for (GLuint uniform = 0; uniform < (GLuint)count; uniform++) {
        GLint facts[2] = {0, 0}, unit = 0;
        glGetProgramResourceiv(program, GL_UNIFORM, uniform, 2, (GLenum[]){GL_TYPE, GL_LOCATION}, 2,
                               NULL, facts);
        if (facts[0] == GL_UNSIGNED_INT_SAMPLER_BUFFER) {
            glGetUniformiv(program, facts[1], &unit);
            slots |= 1U << unit;
        }
    }
    return slots;
}

/* llvmpipe compiles a kernel again whenever the size of a texture's buffer becomes a power of two
 * or stops being one. So it does when the second byte of the texture's own size becomes zero. */
enum { VIEW_SLACK = 256 };

size_t lf_size_for_views(size_t size)
{
    size += VIEW_SLACK;
    return size & (size - 1) ? size : size + 16;
}

static size_t size_of_view(lf_buffer_name name, size_t size)
{
    bool may_be_hosts = name == LF_BUFFER_MATRICES || name >= LF_BUFFER_SAMPLES;
    return may_be_hosts || (size >> 8 & 255) ? size : size + VIEW_SLACK;
}

void lf_bind_view(lf_device *device, GLuint unit, lf_buffer_name name, lf_slice slice)
{
    lf_view *view = &device->views[name];
    bool same = lf_same_slice(view->of, slice);
    if (same && device->state.bound_textures[unit] == view->texture)
        return;
    if (!view->texture)
        glGenTextures(1, &view->texture);
    lf_bind_buffer_texture(&device->state, unit, view->texture);
    if (!same)
        glTexBufferRange(GL_TEXTURE_BUFFER, GL_RGBA32UI, slice.buffer, (GLintptr)slice.start,
                         (GLsizeiptr)size_of_view(name, slice.size));
    view->of = slice;
}

static void drop(lf_device *device, lf_view *view)
{
    if (!view->texture)
        return;
    for (int unit = 0; unit < LF_STORAGE_SLOTS; unit++)
        if (device->state.bound_textures[unit] == view->texture)
            device->state.bound_textures[unit] = 0;
    glDeleteTextures(1, &view->texture);
    *view = (lf_view){0};
}

void lf_drop_views(lf_device *device, GLuint buffer)
{
    for (int name = 0; name < LF_BUFFER_NAMES; name++)
        if (device->views[name].of.buffer == buffer)
            drop(device, &device->views[name]);
}

void lf_drop_all_views(lf_device *device)
{
    for (int name = 0; name < LF_BUFFER_NAMES; name++)
        drop(device, &device->views[name]);
}
