#include "gpu/program.h"

#include "base/maths.h"
#include "gpu/views.h"

#include <stdio.h>

enum { PREAMBLE_BYTES = 64 + 40 * (LF_CONSTANT_COUNT + LF_STORAGE_SLOTS) };

#define BUFFER_NAME(name) #name,
static const char *const buffer_names[] = {LF_BUFFERS(BUFFER_NAME)};

static void write_preamble(const lf_program *program, char text[PREAMBLE_BYTES])
{
#define CONSTANT_NAME(name, validated) #name,
    static const char *const constants[] = {LF_CONSTANTS(CONSTANT_NAME)};
    size_t used = (size_t)snprintf(text, PREAMBLE_BYTES, "#version 430 core\n");
    for (int i = 0; i < LF_CONSTANT_COUNT; i++)
        used += (size_t)snprintf(text + used, PREAMBLE_BYTES - used, "#define %s %d\n",
                                 constants[i], program->variant.constants[i]);
    for (int name = 0, slot = 0; name < LF_BUFFER_NAMES && slot < LF_STORAGE_SLOTS; name++)
        if (program->listed >> name & 1)
            used += (size_t)snprintf(text + used, PREAMBLE_BYTES - used, "#define SLOT_%s %d\n",
                                     buffer_names[name], slot++);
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

/* A driver's words for a slot that is not defined are obscure, so this says which ones are. */
static loft_status refuse(lf_device *device, const lf_program *program, const char *cause)
{
    char listed[PREAMBLE_BYTES] = "";
    size_t used = 0;
    for (int name = 0; name < LF_BUFFER_NAMES; name++)
        if (program->listed >> name & 1)
            used +=
                (size_t)snprintf(listed + used, sizeof listed - used, " %s", buffer_names[name]);
    const char *kernel = (const char *)program->variant.shader + strlen("// ");
    return LF_FAIL(&device->heap->error, LOFT_ERROR_SHADER,
                   "the driver refused %.*s, whose dispatch lists%s: %s",
                   (int)strcspn(kernel, "\n"), kernel, listed, cause);
}

/* glCreateShaderProgramv() may wait for the compiler, to give its log. */
static GLuint start_linking(const char *const parts[2])
{
    const GLuint shader = glCreateShader(GL_COMPUTE_SHADER),
                 program = shader ? glCreateProgram() : 0;
    if (program) {
        glShaderSource(shader, 2, parts, NULL);
        glCompileShader(shader);
        glAttachShader(program, shader);
        glLinkProgram(program);
    }
    glDeleteShader(shader);
    return program;
}

static loft_status start(lf_device *device, lf_program *program)
{
    char preamble[PREAMBLE_BYTES];
    write_preamble(program, preamble);
    const char *const parts[2] = {preamble, (const char *)program->variant.shader};
    program->name = device->purpose == LF_TO_START_COMPILING
                        ? start_linking(parts)
                        : glCreateShaderProgramv(GL_COMPUTE_SHADER, 2, parts);
    program->is_pending = true;
    if (!program->name)
        return LF_FAIL(&device->heap->error, LOFT_ERROR_MEMORY, "OpenGL cannot create a program");
    return LOFT_OK;
}

/* A program that the driver has refused leaves the list. */
static loft_status finish(lf_device *device, lf_program *program)
{
    GLint linked = GL_FALSE;
    glGetProgramiv(program->name, GL_LINK_STATUS, &linked);
    if (!linked) {
        const lf_program refused = *program;
        char preamble[PREAMBLE_BYTES], cause[400] = "";
        *program = device->programs.at[--device->programs.count];
        glGetProgramInfoLog(refused.name, sizeof cause, NULL, cause);
        glDeleteProgram(refused.name);
        write_preamble(&refused, preamble);
        log_source(device, (const char *[]){preamble, (const char *)refused.variant.shader});
        return refuse(device, &refused, cause);
    }
    program->is_pending = false;
    program->args = glGetUniformLocation(program->name, "arg_words");
    program->storage_slots = storage_slots_of(program->name);
    program->viewed_slots = lf_viewed_slots(program->name);
    return LOFT_OK;
}

static bool is_same(const lf_program *a, const lf_program *b)
{
    return a->variant.shader == b->variant.shader && a->listed == b->listed &&
           !memcmp(a->variant.constants, b->variant.constants, sizeof a->variant.constants);
}

static loft_status find_or_start(lf_device *device, const lf_variant *variant, uint64_t listed,
                                 lf_program **program)
{
    lf_program key = {.variant = *variant, .listed = listed};
    key.variant.constants[LF_QUIRKS] = (int)device->quirks;
    if (!key.variant.constants[LF_GROUP_SIZE])
        key.variant.constants[LF_GROUP_SIZE] = (int)device->group_size;

    size_t i = 0;
    while (i < device->programs.count && !is_same(&device->programs.at[i], &key))
        i++;
    if (i == device->programs.count) {
        if (!LF_RESERVE(device->heap, device->programs, 1))
            return LOFT_ERROR_MEMORY;
        LF_TRY(start(device, &key));
        device->programs.at[device->programs.count++] = key;
    }
    *program = &device->programs.at[i];
    return LOFT_OK;
}

loft_status lf_start_program(lf_device *device, const lf_variant *variant, uint64_t listed)
{
    lf_program *program;
    return find_or_start(device, variant, listed, &program);
}

loft_status lf_find_program(lf_device *device, const lf_variant *variant, uint64_t listed,
                            const lf_program **program)
{
    lf_program *found;
    LF_TRY(find_or_start(device, variant, listed, &found));
    *program = found;
    return found->is_pending ? finish(device, found) : LOFT_OK;
}

loft_status lf_poll_programs(lf_device *device, bool *ready)
{
    *ready = true;
    for (lf_program *p = device->programs.at; p != LF_END(device->programs); p++) {
        GLint is_done = GL_FALSE;
        if (p->is_pending)
            glGetProgramiv(p->name, GL_COMPLETION_STATUS_KHR, &is_done);
        if (is_done)
            LF_TRY(finish(device, p));
        *ready = *ready && !p->is_pending;
    }
    return LOFT_OK;
}

uint32_t lf_group_tasks(const lf_device *device, const lf_variant *variant)
{
    uint32_t group_size = (uint32_t)variant->constants[LF_GROUP_SIZE];
    if (variant->group_tasks)
        return variant->group_tasks;
    return group_size ? group_size : device->group_size;
}

void lf_delete_programs(lf_device *device)
{
    for (size_t i = 0; i < device->programs.count && device->reachable; i++)
        glDeleteProgram(device->programs.at[i].name);
    lf_free(device->heap, device->programs.at);
}
