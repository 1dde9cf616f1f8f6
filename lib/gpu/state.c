#include "gpu/state.h"

static const struct {
    GLenum target, query;
} targets[LF_TARGETS] = {
    [LF_TRANSFER] = {GL_COPY_WRITE_BUFFER, GL_COPY_WRITE_BUFFER_BINDING},
    [LF_DRAW_COMMANDS] = {GL_DRAW_INDIRECT_BUFFER, GL_DRAW_INDIRECT_BUFFER_BINDING},
    [LF_DISPATCH_COMMANDS] = {GL_DISPATCH_INDIRECT_BUFFER, GL_DISPATCH_INDIRECT_BUFFER_BINDING},
    [LF_STORAGE] = {GL_SHADER_STORAGE_BUFFER, GL_SHADER_STORAGE_BUFFER_BINDING},
};

static void save_target(lf_state *state, lf_target target)
{
    if (state->keep && !(state->saved_targets >> target & 1)) {
        glGetIntegerv(targets[target].query, &state->targets[target]);
        state->saved_targets |= 1U << target;
    }
}

GLenum lf_bind_buffer(lf_state *state, lf_target target, GLuint buffer)
{
    save_target(state, target);
    glBindBuffer(targets[target].target, buffer);
    return targets[target].target;
}

void lf_bind_storage(lf_state *state, GLuint slot, GLuint buffer, size_t start, size_t size)
{
    save_target(state, LF_STORAGE); /* binding a slot binds the plain target too */
    if (state->keep && !(state->saved_slots >> slot & 1)) {
        glGetIntegeri_v(GL_SHADER_STORAGE_BUFFER_BINDING, slot, &state->slots[slot].buffer);
        glGetInteger64i_v(GL_SHADER_STORAGE_BUFFER_START, slot, &state->slots[slot].start);
        glGetInteger64i_v(GL_SHADER_STORAGE_BUFFER_SIZE, slot, &state->slots[slot].size);
        state->saved_slots |= 1U << slot;
    }
    glBindBufferRange(GL_SHADER_STORAGE_BUFFER, slot, buffer, (GLintptr)start, (GLsizeiptr)size);
}

void lf_bind_buffer_texture(lf_state *state, GLuint unit, GLuint texture)
{
    if (!state->saved_units)
        glGetIntegerv(GL_ACTIVE_TEXTURE, &state->active_unit);
    glActiveTexture(GL_TEXTURE0 + unit);
    if (!(state->saved_units >> unit & 1))
        glGetIntegerv(GL_TEXTURE_BINDING_BUFFER, &state->units[unit]);
    state->saved_units |= 1U << unit;
    glBindTexture(GL_TEXTURE_BUFFER, texture);
}

static void restore_textures(lf_state *state)
{
    for (GLuint unit = 0; unit < LF_STORAGE_SLOTS; unit++) {
        if (state->saved_units >> unit & 1) {
            glActiveTexture(GL_TEXTURE0 + unit);
            glBindTexture(GL_TEXTURE_BUFFER, (GLuint)state->units[unit]);
        }
    }
    if (state->saved_units)
        glActiveTexture((GLenum)state->active_unit);
    state->saved_units = 0;
}

void lf_bind_vertex_array(lf_state *state, GLuint vertex_array)
{
    if (state->keep && !state->saved_vertex_array) {
        glGetIntegerv(GL_VERTEX_ARRAY_BINDING, &state->vertex_array);
        state->saved_vertex_array = true;
    }
    glBindVertexArray(vertex_array);
}

/* The fixed restart index, 2^32 - 1, is never one of a mesh's, so that switch can stay. */
void lf_disable_restart(lf_state *state)
{
    if (glIsEnabled(GL_PRIMITIVE_RESTART)) {
        glDisable(GL_PRIMITIVE_RESTART);
        state->had_restart = true;
    }
}

bool lf_can_replace_program(const lf_state *state)
{
    GLint program = 0, deleted = GL_FALSE, linked = GL_TRUE;
    if (!state->saved_program)
        glGetIntegerv(GL_CURRENT_PROGRAM, &program);
    if (program) {
        glGetProgramiv((GLuint)program, GL_DELETE_STATUS, &deleted);
        glGetProgramiv((GLuint)program, GL_LINK_STATUS, &linked);
    }
    return !deleted && linked;
}

void lf_use_program(lf_state *state, GLuint program)
{
    if (!state->saved_program) {
        GLboolean active = GL_FALSE, paused = GL_FALSE;
        glGetIntegerv(GL_CURRENT_PROGRAM, &state->program);
        glGetBooleanv(GL_TRANSFORM_FEEDBACK_ACTIVE, &active);
        glGetBooleanv(GL_TRANSFORM_FEEDBACK_PAUSED, &paused);
        state->saved_program = true;
        state->paused_feedback = active && !paused;
        if (state->paused_feedback)
            glPauseTransformFeedback();
    }
    glUseProgram(program);
}

static void restore_program(lf_state *state)
{
    if (state->saved_program)
        glUseProgram((GLuint)state->program);
    if (state->paused_feedback)
        glResumeTransformFeedback();
    state->saved_program = state->paused_feedback = false;
}

void lf_restore_state(lf_state *state)
{
    restore_program(state);
    restore_textures(state);
    for (GLuint slot = 0; slot < LF_STORAGE_SLOTS; slot++) {
        if (!(state->saved_slots >> slot & 1))
            continue;
        GLuint buffer = (GLuint)state->slots[slot].buffer;
        if (buffer && state->slots[slot].size)
            glBindBufferRange(GL_SHADER_STORAGE_BUFFER, slot, buffer,
                              (GLintptr)state->slots[slot].start,
                              (GLsizeiptr)state->slots[slot].size);
        else
            glBindBufferBase(GL_SHADER_STORAGE_BUFFER, slot, buffer);
    }
    for (int target = 0; target < LF_TARGETS; target++)
        if (state->saved_targets >> target & 1)
            glBindBuffer(targets[target].target, (GLuint)state->targets[target]);
    if (state->saved_vertex_array)
        glBindVertexArray((GLuint)state->vertex_array);
    if (state->had_restart)
        glEnable(GL_PRIMITIVE_RESTART);
    state->saved_targets = state->saved_slots = 0;
    state->saved_vertex_array = state->had_restart = false;
}

void lf_forget_buffer(lf_state *state, GLuint buffer)
{
    for (int slot = 0; slot < LF_STORAGE_SLOTS; slot++)
        if ((GLuint)state->slots[slot].buffer == buffer)
            state->slots[slot].buffer = 0;
    for (int target = 0; target < LF_TARGETS; target++)
        if ((GLuint)state->targets[target] == buffer)
            state->targets[target] = 0;
}

uint32_t lf_active_texture(void)
{
    GLint unit = GL_TEXTURE0;
    glGetIntegerv(GL_ACTIVE_TEXTURE, &unit);
    return (uint32_t)(unit - GL_TEXTURE0);
}
