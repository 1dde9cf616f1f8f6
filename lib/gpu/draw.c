#include "gpu/draw.h"

#include "gpu/fixed_pipeline.h"

#include <loft/mesh.h>

static const GLenum modes[] = {[1] = GL_POINTS, [2] = GL_LINES, [3] = GL_TRIANGLES};

GLenum lf_mode_of(uint32_t size)
{
    return modes[size];
}

void lf_vertex_array_set(lf_device *device, lf_vertex_array *array, uint32_t feeding,
                         lf_buffer indices, const lf_input *inputs, size_t count)
{
    if (!array->name)
        glGenVertexArrays(1, &array->name);
    lf_bind_vertex_array(&device->state, array->name);
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, indices.name);
    uint32_t enabled = 0;
    for (const lf_input *input = inputs; input < inputs + count; input++) {
        if (input->location < 0 || !(feeding & LF_FEED_LOCATIONS))
            continue;
        GLuint location = (GLuint)input->location;
        if (input->format == LF_UINT)
            glVertexAttribIFormat(location, 1, GL_UNSIGNED_INT, 0);
        else if (input->format == LF_PACKED_NORMAL)
            glVertexAttribFormat(location, 4, GL_INT_2_10_10_10_REV, GL_TRUE, 0);
        else
            glVertexAttribFormat(location, (GLint)input->components, GL_FLOAT, GL_FALSE, 0);
        uint32_t divisor = input->per_instance;
        if ((array->per_instance >> location & 1) != divisor) {
            glVertexBindingDivisor(location, divisor);
            array->per_instance ^= 1U << location;
        }
        glBindVertexBuffer(location, input->buffer.name, (GLintptr)input->offset,
                           (GLsizei)input->stride);
        glEnableVertexAttribArray(location);
        enabled |= 1U << location;
    }
    for (GLuint location = 0; location < LOFT_MAX_ATTRIBUTES; location++) {
        if ((array->enabled & ~enabled) >> location & 1) {
            glDisableVertexAttribArray(location);
            glBindVertexBuffer(location, 0, 0, 0);
        }
    }
    array->enabled = enabled;
    array->feeding = feeding;
    if ((feeding & LF_FEED_FIXED) || array->roles)
        lf_set_fixed_arrays(array, inputs, feeding & LF_FEED_FIXED ? count : 0);
}

void lf_vertex_array_delete(lf_device *device, lf_vertex_array *array)
{
    if (array->name && device->reachable)
        glDeleteVertexArrays(1, &array->name);
    *array = (lf_vertex_array){0};
}

static bool has_program(void)
{
    GLint name = 0;
    glGetIntegerv(GL_CURRENT_PROGRAM, &name);
    if (!name)
        glGetIntegerv(GL_PROGRAM_PIPELINE_BINDING, &name);
    return name != 0;
}

loft_status lf_choose_feeding(lf_device *device, bool like_gl, uint32_t *feeding)
{
    lf_restore_state(&device->state); /* the host's program may read its own blocks and textures */
    *feeding = LF_FEED_LOCATIONS;
    if (device->state.keeping == LF_KEEP_NOTHING)
        return LOFT_OK;
    bool shaded = has_program();
    if (device->core_profile && !shaded)
        return LF_FAIL(&device->heap->error, LOFT_ERROR_CONTEXT,
                       "no program is bound; Loft draws with the host's");
    if (!shaded)
        *feeding = LF_FEED_FIXED;
    else if (like_gl && !device->core_profile)
        *feeding |= LF_FEED_FIXED;
    return LOFT_OK;
}

void lf_begin_draw(lf_device *device, lf_vertex_array array)
{
    if (array.feeding == LF_FEED_FIXED && (device->quirks & LF_QUIRK_FINISH_BEFORE_FIXED))
        glFinish();
    lf_bind_vertex_array(&device->state, array.name);
    lf_disable_restart(&device->state);
}

void lf_draw_indices(lf_device *device, GLenum mode, uint32_t first, uint32_t count)
{
    glDrawElements(mode, (GLsizei)count, GL_UNSIGNED_INT, lf_buffer_offset(4 * (size_t)first));
    device->draws++;
}

void lf_draw_vertices(lf_device *device, GLenum mode, uint32_t first, uint32_t count)
{
    glDrawArrays(mode, (GLint)first, (GLsizei)count);
    device->draws++;
}

void lf_draw_commands(lf_device *device, uint32_t size, lf_buffer commands, uint32_t first,
                      uint32_t count)
{
    lf_bind_buffer(&device->state, LF_DRAW_COMMANDS, commands.name);
    glMultiDrawElementsIndirect(modes[size], GL_UNSIGNED_INT,
                                lf_buffer_offset(first * sizeof(loft_command)), (GLsizei)count, 0);
    device->draws++;
}

void lf_draw_mirrored(lf_device *device, uint32_t size, lf_buffer commands, uint32_t first,
                      uint32_t count)
{
    GLint front = GL_CCW;
    if (device->state.keeping != LF_KEEP_NOTHING)
        glGetIntegerv(GL_FRONT_FACE, &front);
    glFrontFace(front == GL_CCW ? GL_CW : GL_CCW);
    lf_draw_commands(device, size, commands, first, count);
    glFrontFace((GLenum)front);
}
