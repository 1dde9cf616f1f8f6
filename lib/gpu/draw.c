#include "gpu/draw.h"

#include <loft/mesh.h>

static const GLenum modes[] = {[1] = GL_POINTS, [2] = GL_LINES, [3] = GL_TRIANGLES};

static const void *buffer_offset(size_t bytes)
{
    return (const void *)bytes; // NOLINT(performance-no-int-to-ptr): GL's convention
}

void lf_vertex_array_set(lf_device *device, lf_vertex_array *array, lf_buffer vertices,
                         lf_buffer indices, const lf_input *inputs, size_t count)
{
    if (!array->name)
        glGenVertexArrays(1, &array->name);
    lf_bind_vertex_array(&device->state, array->name);
    glBindBuffer(GL_ELEMENT_ARRAY_BUFFER, indices.name);
    uint32_t enabled = 0;
    for (const lf_input *input = inputs; input < inputs + count; input++) {
        GLuint location = input->location;
        if (input->format == LF_UINT)
            glVertexAttribIFormat(location, 1, GL_UNSIGNED_INT, 0);
        else if (input->format == LF_PACKED_NORMAL)
            glVertexAttribFormat(location, 4, GL_INT_2_10_10_10_REV, GL_TRUE, 0);
        else
            glVertexAttribFormat(location, (GLint)input->components, GL_FLOAT, GL_FALSE, 0);
        uint32_t divisor = input->per_instance.name != 0;
        if ((array->per_instance >> location & 1) != divisor) {
            glVertexBindingDivisor(location, divisor);
            array->per_instance ^= 1U << location;
        }
        glBindVertexBuffer(location, divisor ? input->per_instance.name : vertices.name,
                           (GLintptr)input->offset, (GLsizei)input->stride);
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

loft_status lf_begin_draw(lf_device *device, lf_vertex_array array)
{
    lf_restore_state(&device->state); /* the host's program may read its own blocks and textures */
    if (device->core_profile && device->state.keeping != LF_KEEP_NOTHING && !has_program())
        return LF_FAIL(&device->heap->error, LOFT_ERROR_CONTEXT,
                       "no program is bound; Loft draws with the host's");
    lf_bind_vertex_array(&device->state, array.name);
    lf_disable_restart(&device->state);
    return LOFT_OK;
}

void lf_draw_indices(lf_device *device, uint32_t size, uint32_t first, uint32_t count)
{
    glDrawElements(modes[size], (GLsizei)count, GL_UNSIGNED_INT, buffer_offset(4 * (size_t)first));
    device->draws++;
}

void lf_draw_vertices(lf_device *device, uint32_t size, uint32_t count)
{
    glDrawArrays(modes[size], 0, (GLsizei)count);
    device->draws++;
}

void lf_draw_commands(lf_device *device, uint32_t size, lf_buffer commands, uint32_t first,
                      uint32_t count)
{
    lf_bind_buffer(&device->state, LF_DRAW_COMMANDS, commands.name);
    glMultiDrawElementsIndirect(modes[size], GL_UNSIGNED_INT,
                                buffer_offset(first * sizeof(loft_command)), (GLsizei)count, 0);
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
