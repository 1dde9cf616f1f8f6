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

void lf_bind_views(lf_device *device, uint32_t slots)
{
    for (GLuint slot = 0; slot < LF_STORAGE_SLOTS; slot++) {
        if (!(slots >> slot & 1) || !device->slices[slot].buffer)
            continue;
        lf_view *view = &device->views[slot];
        lf_slice wanted = device->slices[slot];
        bool same = lf_same_slice(view->of, wanted);
        if (same && (device->state.saved_units >> slot & 1))
            continue;
        if (!view->texture)
            glGenTextures(1, &view->texture);
        lf_bind_buffer_texture(&device->state, slot, view->texture);
        if (!same)
            glTexBufferRange(GL_TEXTURE_BUFFER, GL_RGBA32UI, wanted.buffer, (GLintptr)wanted.start,
                             (GLsizeiptr)wanted.size);
        view->of = wanted;
    }
}

void lf_drop_views(lf_device *device, GLuint buffer)
{
    for (int slot = 0; slot < LF_STORAGE_SLOTS; slot++) {
        if (device->slices[slot].buffer == buffer)
            device->slices[slot] = (lf_slice){0};
        if (device->views[slot].of.buffer == buffer) {
            glDeleteTextures(1, &device->views[slot].texture);
            device->views[slot] = (lf_view){0};
        }
    }
}
