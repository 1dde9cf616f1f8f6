#include "gpu/program.h"

#include "base/maths.h"
#include "gpu/views.h"

#include <stdio.h>

struct lf_program {
    lf_variant variant;
    GLuint name;
    GLint args;
    uint32_t storage_slots, viewed_slots; /* that it uses, a bit for each */
};

static void write_preamble(const lf_variant *variant, char *text, size_t size)
{
#define CONSTANT_NAME(name, validated) #name,
    static const char *const names[] = {LF_CONSTANTS(CONSTANT_NAME)};
    size_t used = (size_t)snprintf(text, size, "#version 430 core\n");
    for (int i = 0; i < LF_CONSTANT_COUNT; i++)
        used += (size_t)snprintf(text + used, size - used, "#define %s %d\n", names[i],
                                 variant->constants[i]);
}

/* The driver's message gives line numbers, so the log gets the source to match. */
static void log_source(const lf_device *device, const char *const parts[2])
{
    int number = 1;
    for (int part = 0; part < 2; part++) {
        for (const char *line = parts[part]; *line;) {
            char text[200];
            size_t length = strcspn(line, "\n");
            snprintf(text, sizeof text, "%4d %.*s", number++, (int)LF_MIN(length, 180), line);
            lf_log(device, LOFT_LOG_DEBUG, text);
            line += length + (line[length] != '\0');
        }
    }
}

static uint32_t storage_slots_of(GLuint program)
{
    GLint count = 0;
    uint32_t slots = 0;
    glGetProgramInterfaceiv(program, GL_SHADER_STORAGE_BLOCK, GL_ACTIVE_RESOURCES, &count);
    for (GLuint block = 0; block < (GLuint)count; block++) {
        GLint slot = 0;
        glGetProgramResourceiv(program, GL_SHADER_STORAGE_BLOCK, block, 1,
                               (GLenum[]){GL_BUFFER_BINDING}, 1, NULL, &slot);
        slots |= 1U << slot;
    }
    return slots;
}

static loft_status compile(lf_device *device, struct lf_program *program)
{
    char preamble[64 + 40 * LF_CONSTANT_COUNT], cause[400] = "";
    write_preamble(&program->variant, preamble, sizeof preamble);
    const char *const parts[2] = {preamble, (const char *)program->variant.shader};
    GLint linked = GL_FALSE;
    program->name = glCreateShaderProgramv(GL_COMPUTE_SHADER, 2, parts);
    if (!program->name)
        return LF_FAIL(&device->heap->error, LOFT_ERROR_MEMORY, "OpenGL cannot create a program");
    glGetProgramiv(program->name, GL_LINK_STATUS, &linked);
    if (!linked) {
        glGetProgramInfoLog(program->name, sizeof cause, NULL, cause);
        glDeleteProgram(program->name);
        log_source(device, parts);
        const char *name = parts[1] + strlen("// ");
        return LF_FAIL(&device->heap->error, LOFT_ERROR_SHADER, "the driver refused %.*s: %s",
                       (int)strcspn(name, "\n"), name, cause);
    }
    program->args = glGetUniformLocation(program->name, "arg_words");
    program->storage_slots = storage_slots_of(program->name);
    program->viewed_slots = lf_viewed_slots(program->name);
    return LOFT_OK;
}

/* Binds the variant's program and the slices that it uses, and gives its entry in the cache. */
static loft_status use(lf_device *device, const lf_variant *variant, const struct lf_program **used)
{
    if (!lf_save_program(&device->state))
        return LF_FAIL(&device->heap->error, LOFT_ERROR_CONTEXT,
                       "the current program was deleted or failed to link again, so Loft could not "
                       "give it back; bind another one, or none");
    struct lf_program key = {.variant = *variant};
    key.variant.constants[LF_QUIRKS] = (int)device->quirks;
    if (!key.variant.constants[LF_GROUP_SIZE])
        key.variant.constants[LF_GROUP_SIZE] = (int)device->group_size;

    size_t i = 0;
    for (; i < device->programs.count; i++) {
        const lf_variant *known = &device->programs.at[i].variant;
        if (known->shader == variant->shader &&
            !memcmp(known->constants, key.variant.constants, sizeof known->constants))
            break;
    }
    if (i == device->programs.count) {
        if (!LF_RESERVE(device->heap, device->programs, 1))
            return LOFT_ERROR_MEMORY;
        LF_TRY(compile(device, &key));
        device->programs.at[device->programs.count++] = key;
    }
    *used = &device->programs.at[i];
    glUseProgram((*used)->name);
    for (GLuint slot = 0; slot < LF_STORAGE_SLOTS; slot++)
        if (((*used)->storage_slots >> slot & 1) && device->slices[slot].buffer)
            lf_bind_storage(&device->state, slot, device->slices[slot]);
    lf_bind_views(device, (*used)->viewed_slots);
    return LOFT_OK;
}

uint32_t lf_group_tasks(const lf_device *device, const lf_variant *variant)
{
    uint32_t group_size = (uint32_t)variant->constants[LF_GROUP_SIZE];
    if (variant->group_tasks)
        return variant->group_tasks;
    return group_size ? group_size : device->group_size;
}

loft_status lf_dispatch(lf_device *device, const lf_variant *variant, void *args, size_t size,
                        uint32_t tasks)
{
    if (!tasks)
        return LOFT_OK;
    const struct lf_program *program;
    LF_TRY(use(device, variant, &program));
    uint32_t group_tasks = lf_group_tasks(device, variant);
    uint32_t groups = lf_divide_up(tasks, group_tasks);
    uint32_t affordable = lf_affordable(device, variant->task_cost) / group_tasks;
    uint32_t most = LF_MIN(device->max_groups, LF_MAX(affordable, 1));
    for (uint32_t done = 0; done < groups; done += most) {
        uint32_t count = LF_MIN(groups - done, most);
        lf_spend(device, (uint64_t)count * group_tasks * variant->task_cost);
        *(lf_range_args *)args = (lf_range_args){done * group_tasks, tasks};
        glUniform1uiv(program->args, (GLsizei)(size / 4), args);
        glDispatchCompute(count, 1, 1);
        device->dispatches++;
    }
    return LOFT_OK;
}

loft_status lf_dispatch_indirect(lf_device *device, const lf_variant *variant, const void *args,
                                 size_t size, lf_buffer commands, size_t offset)
{
    const struct lf_program *program;
    LF_TRY(use(device, variant, &program));
    glUniform1uiv(program->args, (GLsizei)(size / 4), args);
    lf_bind_buffer(&device->state, LF_DISPATCH_COMMANDS, commands.name);
    glDispatchComputeIndirect((GLintptr)offset);
    device->dispatches++;
    return LOFT_OK;
}

void lf_barrier_for_kernels(void)
{
    glMemoryBarrier(GL_SHADER_STORAGE_BARRIER_BIT | GL_TEXTURE_FETCH_BARRIER_BIT |
                    GL_COMMAND_BARRIER_BIT);
}

void lf_barrier_for_all(void)
{
    glMemoryBarrier(GL_SHADER_STORAGE_BARRIER_BIT | GL_COMMAND_BARRIER_BIT |
                    GL_VERTEX_ATTRIB_ARRAY_BARRIER_BIT | GL_ELEMENT_ARRAY_BARRIER_BIT |
                    GL_BUFFER_UPDATE_BARRIER_BIT | GL_TEXTURE_FETCH_BARRIER_BIT);
}

void lf_delete_programs(lf_device *device)
{
    for (size_t i = 0; i < device->programs.count && device->reachable; i++)
        glDeleteProgram(device->programs.at[i].name);
    lf_free(device->heap, device->programs.at);
}
