#include "gpu/fixed_pipeline.h"

#include "base/maths.h"

static GLint integer(GLenum name)
{
    GLint value = 0;
    glGetIntegerv(name, &value);
    return value;
}

lf_current_values lf_get_current_values(void)
{
    lf_current_values values = {0};
    glGetFloatv(GL_CURRENT_NORMAL, values.of[LF_AS_NORMAL]);
    glGetFloatv(GL_CURRENT_COLOR, values.of[LF_AS_COLOR]);
    GLenum unit = (GLenum)integer(GL_ACTIVE_TEXTURE);
    if (unit != GL_TEXTURE0)
        glActiveTexture(GL_TEXTURE0);
    glGetFloatv(GL_CURRENT_TEXTURE_COORDS, values.of[LF_AS_TEXCOORD]);
    if (unit != GL_TEXTURE0)
        glActiveTexture(unit);
    return values;
}

void lf_set_current_values(const lf_current_values *wanted, const lf_current_values *held)
{
    for (int role = LF_AS_NORMAL; role < LF_ROLES; role++) {
        const float *value = wanted->of[role];
        if (lf_same_bits(value, held->of[role], sizeof wanted->of[role]))
            continue;
        if (role == LF_AS_NORMAL)
            glNormal3fv(value);
        else if (role == LF_AS_COLOR)
            glColor4fv(value);
        else
            glTexCoord4fv(value);
    }
}

static void set_pointer(const lf_input *input)
{
    GLint size = (GLint)input->components;
    GLsizei stride = (GLsizei)input->stride;
    const void *start = lf_buffer_offset(input->offset);
    glBindBuffer(GL_ARRAY_BUFFER, input->buffer.name);
    if (input->role == LF_AS_VERTEX)
        glVertexPointer(size, GL_FLOAT, stride, start);
    else if (input->role == LF_AS_NORMAL)
        glNormalPointer(input->format == LF_PACKED_NORMAL ? GL_INT_2_10_10_10_REV : GL_FLOAT,
                        stride, start);
    else if (input->role == LF_AS_COLOR)
        glColorPointer(size, GL_FLOAT, stride, start);
    else
        glTexCoordPointer(size, GL_FLOAT, stride, start);
}

void lf_set_fixed_arrays(lf_vertex_array *array, const lf_input *inputs, size_t count)
{
    static const GLenum names[LF_ROLES] = {0, GL_VERTEX_ARRAY, GL_NORMAL_ARRAY, GL_COLOR_ARRAY,
                                           GL_TEXTURE_COORD_ARRAY};
    GLint buffer = integer(GL_ARRAY_BUFFER_BINDING), unit = integer(GL_CLIENT_ACTIVE_TEXTURE);
    glClientActiveTexture(GL_TEXTURE0);
    uint32_t roles = 0;
    for (size_t k = 0; k < count; k++) {
        if (inputs[k].role != LF_NO_ROLE && inputs[k].stride && !(roles >> inputs[k].role & 1)) {
            set_pointer(&inputs[k]);
            roles |= 1U << inputs[k].role;
        }
    }
    for (int role = LF_AS_VERTEX; role < LF_ROLES; role++)
        if ((roles ^ array->roles) >> role & 1)
            (roles >> role & 1 ? glEnableClientState : glDisableClientState)(names[role]);
    array->roles = roles;
    glClientActiveTexture((GLenum)unit);
    glBindBuffer(GL_ARRAY_BUFFER, (GLuint)buffer);
}

bool lf_is_compiling_list(void)
{
    return integer(GL_LIST_INDEX) != 0;
}

bool lf_is_not_rendering(void)
{
    return integer(GL_RENDER_MODE) != GL_RENDER;
}
