#include "gpu/state.h"

#include <string.h>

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
    if (state->keeping == LF_KEEP_ALL && !(state->saved_targets >> target & 1)) {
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

static lf_slice query_slot(GLuint slot)
{
    GLint buffer = 0;
    GLint64 start = 0, size = 0;
    glGetIntegeri_v(GL_SHADER_STORAGE_BUFFER_BINDING, slot, &buffer);
    if (buffer)
        glGetInteger64i_v(GL_SHADER_STORAGE_BUFFER_SIZE, slot, &size);
    if (size)
        glGetInteger64i_v(GL_SHADER_STORAGE_BUFFER_START, slot, &start);
    return (lf_slice){(GLuint)buffer, (size_t)start, (size_t)size, true};
}

static void bind_slot(GLuint slot, lf_slice slice)
{
    if (slice.buffer && slice.size)
        glBindBufferRange(GL_SHADER_STORAGE_BUFFER, slot, slice.buffer, (GLintptr)slice.start,
                          (GLsizeiptr)slice.size);
    else
        glBindBufferBase(GL_SHADER_STORAGE_BUFFER, slot, slice.buffer);
}

void lf_bind_storage(lf_state *state, GLuint slot, lf_slice slice)
{
    if (lf_same_slice(state->bound[slot], slice))
        return;
    save_target(state, LF_STORAGE); /* binding a slot binds the plain target too */
    if (state->keeping == LF_KEEP_ALL && !(state->saved_slots >> slot & 1)) {
        state->slots[slot] = query_slot(slot);
        state->saved_slots |= 1U << slot;
    }
    bind_slot(slot, slice);
    state->bound[slot] = slice;
}

void lf_bind_buffer_texture(lf_state *state, GLuint unit, GLuint texture)
{
    bool query = state->keeping != LF_KEEP_NOTHING;
    if (!state->saved_units)
        state->active_unit = (GLint)(GL_TEXTURE0 + lf_active_texture(state));
    glActiveTexture(GL_TEXTURE0 + unit);
    if (query && !(state->saved_units >> unit & 1))
        glGetIntegerv(GL_TEXTURE_BINDING_BUFFER, &state->units[unit]);
    state->saved_units |= 1U << unit;
    glBindTexture(GL_TEXTURE_BUFFER, texture);
    state->bound_textures[unit] = texture;
}

static void restore_textures(lf_state *state)
{
    for (GLuint unit = 0; unit < LF_STORAGE_SLOTS; unit++) {
        if (state->saved_units >> unit & 1) {
            glActiveTexture(GL_TEXTURE0 + unit);
            glBindTexture(GL_TEXTURE_BUFFER, (GLuint)state->units[unit]);
            state->units[unit] = 0;
            state->bound_textures[unit] = 0;
        }
    }
    if (state->saved_units)
        glActiveTexture((GLenum)state->active_unit);
    state->saved_units = 0;
}

void lf_bind_vertex_array(lf_state *state, GLuint vertex_array)
{
    if (state->keeping == LF_KEEP_ALL && !state->saved_vertex_array) {
        glGetIntegerv(GL_VERTEX_ARRAY_BINDING, &state->vertex_array);
        state->saved_vertex_array = true;
    }
    glBindVertexArray(vertex_array);
}

/* The fixed restart index, 2^32 - 1, is never one of a mesh's, so that switch can stay. */
void lf_disable_restart(lf_state *state)
{
    if (state->keeping != LF_KEEP_NOTHING && glIsEnabled(GL_PRIMITIVE_RESTART)) {
        glDisable(GL_PRIMITIVE_RESTART);
        state->had_restart = true;
    }
}

static bool can_bind_again(GLuint program)
{
    GLint deleted = GL_FALSE, linked = GL_TRUE;
    if (program) {
        glGetProgramiv(program, GL_DELETE_STATUS, &deleted);
        glGetProgramiv(program, GL_LINK_STATUS, &linked);
    }
    return !deleted && linked;
}

static bool is_capturing(void)
{
    GLboolean active = GL_FALSE, paused = GL_FALSE;
    glGetBooleanv(GL_TRANSFORM_FEEDBACK_ACTIVE, &active);
    if (active)
        glGetBooleanv(GL_TRANSFORM_FEEDBACK_PAUSED, &paused);
    return active && !paused;
}

static const GLenum stages[LF_STAGES] = {GL_VERTEX_SHADER,          GL_TESS_CONTROL_SHADER,
                                         GL_TESS_EVALUATION_SHADER, GL_GEOMETRY_SHADER,
                                         GL_FRAGMENT_SHADER,        GL_COMPUTE_SHADER};

/* Mesa raises an error if it is asked for the locations of a stage that the program lacks. */
static void save_stage(lf_subroutines *saved, GLuint program, GLenum stage)
{
    glGetProgramStageiv(program, stage, GL_ACTIVE_SUBROUTINE_UNIFORMS, &saved->count);
    if (saved->count)
        glGetProgramStageiv(program, stage, GL_ACTIVE_SUBROUTINE_UNIFORM_LOCATIONS, &saved->count);
    if (saved->count > LF_SUBROUTINE_LOCATIONS)
        saved->count = 0;
    for (GLint location = 0; location < saved->count; location++)
        glGetUniformSubroutineuiv(stage, location, &saved->chosen[location]);
}

static void save_subroutines(lf_state *state)
{
    GLint pipeline = 0;
    if (!state->program)
        glGetIntegerv(GL_PROGRAM_PIPELINE_BINDING, &pipeline);
    for (int k = 0; k < LF_STAGES; k++) {
        GLint program = state->program;
        if (pipeline)
            glGetProgramPipelineiv((GLuint)pipeline, stages[k], &program);
        if (program)
            save_stage(&state->subroutines[k], (GLuint)program, stages[k]);
    }
}

static void restore_subroutines(lf_state *state)
{
    for (int k = 0; k < LF_STAGES; k++) {
        lf_subroutines *saved = &state->subroutines[k];
        if (saved->count)
            glUniformSubroutinesuiv(stages[k], saved->count, saved->chosen);
        saved->count = 0;
    }
}

bool lf_save_program(lf_state *state)
{
    if (state->saved_program)
        return true;
    state->program = 0;
    if (state->keeping != LF_KEEP_NOTHING) {
        glGetIntegerv(GL_CURRENT_PROGRAM, &state->program);
        if (!can_bind_again((GLuint)state->program))
            return false;
        save_subroutines(state);
        state->paused_feedback = is_capturing();
        if (state->paused_feedback)
            glPauseTransformFeedback();
    }
    state->saved_program = true;
    return true;
}

static void restore_program(lf_state *state)
{
    if (state->saved_program) {
        glUseProgram((GLuint)state->program);
        restore_subroutines(state);
    }
    if (state->paused_feedback)
        glResumeTransformFeedback();
    state->saved_program = state->paused_feedback = false;
}

void lf_restore_state(lf_state *state)
{
    restore_program(state);
    restore_textures(state);
    for (GLuint slot = 0; slot < LF_STORAGE_SLOTS; slot++)
        if (state->saved_slots >> slot & 1)
            bind_slot(slot, state->slots[slot]);
    memset(state->bound, 0, sizeof state->bound);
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
    for (int slot = 0; slot < LF_STORAGE_SLOTS; slot++) {
        if (state->slots[slot].buffer == buffer)
            state->slots[slot].buffer = 0;
        if (state->bound[slot].buffer == buffer)
            state->bound[slot].buffer = 0;
    }
    for (int target = 0; target < LF_TARGETS; target++)
        if ((GLuint)state->targets[target] == buffer)
            state->targets[target] = 0;
}

uint32_t lf_active_texture(const lf_state *state)
{
    GLint unit = GL_TEXTURE0;
    if (state->keeping != LF_KEEP_NOTHING)
        glGetIntegerv(GL_ACTIVE_TEXTURE, &unit);
    return (uint32_t)(unit - GL_TEXTURE0);
}
