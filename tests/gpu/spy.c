#include "gpu/spy.h"

#include "gpu/checked_source.h"
#include "gpu/lag.h"

spy_state spy;

enum { NAMES = 1 << 16, GUARD_BYTES = 256, SLOTS = 8 };

static GLbitfield unseen[NAMES]; /* for each buffer: the barriers missing since a shader wrote it */
static GLuint writer[NAMES];     /* and which program did */
static GLint64 sizes[NAMES];     /* without the guard; 0 if it has none */
static unsigned char written[NAMES];   /* for each program: the slots that it may write */
static GLbitfield reads[NAMES][SLOTS]; /* and the barrier that its reading of each needs */

static const char other_drivers[] = "#undef QUIRKS\n#define QUIRKS 0\n";

#define REAL(type, name) ((type)driver_function(#name))

static GLuint bound(GLenum query)
{
    GLint name = 0;
    glGetIntegerv(query, &name);
    return (GLuint)name % NAMES;
}

static void use(GLuint buffer, GLbitfield barrier, const char *what)
{
    if ((unseen[buffer % NAMES] & barrier) && !*spy.fault)
        snprintf(spy.fault, sizeof spy.fault, "no barrier before %s, after program %u wrote", what,
                 writer[buffer % NAMES]);
}

/* The same, for a use by work that is queued. */
static void queue(GLuint buffer, GLbitfield barrier, const char *what, bool writes)
{
    use(buffer, barrier, what);
    lag_note_use(buffer, writes);
}

static void GLAPIENTRY on_barrier(GLbitfield bits)
{
    for (size_t b = 0; b < NAMES; b++)
        unseen[b] &= ~bits | spy.ignored_barriers;
    REAL(PFNGLMEMORYBARRIERPROC, glMemoryBarrier)(bits);
}

static void note_samplers(GLuint program)
{
    GLint count = 0, size, unit;
    glGetProgramiv(program, GL_ACTIVE_UNIFORMS, &count);
    for (GLuint k = 0; k < (GLuint)count; k++) {
        char name[40];
        GLenum type;
        glGetActiveUniform(program, k, sizeof name, NULL, &size, &type, name);
        if (type == GL_UNSIGNED_INT_SAMPLER_BUFFER) {
            glGetUniformiv(program, glGetUniformLocation(program, name), &unit);
            reads[program % NAMES][unit % SLOTS] |= GL_TEXTURE_FETCH_BARRIER_BIT;
            spy.fetches = true;
        }
    }
}

/* The caller frees it. */
static char *edited(const char *source)
{
    size_t room = strlen(source) + 1;
    for (const spy_edit *edit = spy.edits; edit && edit->after; edit++)
        room += strlen(edit->insert);
    char *text = malloc(room);
    TRUE(text);
    snprintf(text, room, "%s", source);
    for (const spy_edit *edit = spy.edits; edit && edit->after; edit++) {
        char *place = strstr(text, edit->after);
        if (!place)
            continue;
        size_t length = strlen(edit->insert);
        place += strlen(edit->after);
        memmove(place + length, place, strlen(place) + 1);
        memmove(place, edit->insert, length);
    }
    return text;
}

static GLuint GLAPIENTRY on_compile(GLenum kind, GLsizei count, const char *const *parts)
{
    if (spy.dump_to) {
        char path[300];
        snprintf(path, sizeof path, "%s/%d.comp", spy.dump_to, spy.compiles);
        FILE *file = fopen(path, "w");
        /* Every other one is written as other drivers would get it. */
        fprintf(file, "%s%s%s", parts[0], spy.compiles % 2 ? "" : other_drivers, parts[1]);
        fclose(file);
    }
    const char *empty = "#version 430 core\nlayout(local_size_x = 1) in; void main() {}";
    char *body = edited(parts[count - 1]);
    const char *sources[] = {spy.runs_nothing ? empty : parts[0], spy.runs_nothing ? "" : body};
    GLuint program = REAL(PFNGLCREATESHADERPROGRAMVPROC, glCreateShaderProgramv)(kind, 2, sources);
    free(body);
    GLuint p = program % NAMES;
    written[p] = 0;
    memset(reads[p], 0, sizeof reads[p]);
    GLint blocks = 0;
    glGetProgramInterfaceiv(program, GL_SHADER_STORAGE_BLOCK, GL_ACTIVE_RESOURCES, &blocks);
    int own_blocks = 0;
    for (GLuint b = 0; b < (GLuint)blocks; b++) {
        GLint slot;
        char name[40], declaration[80];
        glGetProgramResourceiv(program, GL_SHADER_STORAGE_BLOCK, b, 1,
                               (GLenum[]){GL_BUFFER_BINDING}, 1, NULL, &slot);
        glGetProgramResourceName(program, GL_SHADER_STORAGE_BLOCK, b, sizeof name, NULL, name);
        if (slot == REPORT_SLOT && strcmp(name, REPORT_BLOCK) == 0)
            continue;
        if (++own_blocks > SLOTS)
            snprintf(spy.fault, sizeof spy.fault, "a kernel has over %d storage blocks", SLOTS);
        snprintf(declaration, sizeof declaration, "readonly buffer %s ", name);
        bool read_only = strstr(parts[1], declaration) || strstr(name, "Table_");
        snprintf(declaration, sizeof declaration, "writeonly buffer %s ", name);
        reads[p][slot % SLOTS] |= strstr(parts[1], declaration) ? 0 : GL_SHADER_STORAGE_BARRIER_BIT;
        written[p] |= (unsigned char)(read_only ? 0 : 1 << slot);
    }
    note_samplers(program);
    spy.compiles++;
    spy.live_objects++;
    return program;
}

static GLint buffer_of_texture_unit(GLuint unit)
{
    GLint buffer = 0;
    GLuint active = bound(GL_ACTIVE_TEXTURE);
    glActiveTexture(GL_TEXTURE0 + unit);
    if (bound(GL_TEXTURE_BINDING_BUFFER))
        glGetTexLevelParameteriv(GL_TEXTURE_BUFFER, 0, GL_TEXTURE_BUFFER_DATA_STORE_BINDING,
                                 &buffer);
    glActiveTexture(active);
    return buffer;
}

static void note_dispatch(void)
{
    GLuint program = bound(GL_CURRENT_PROGRAM);
    GLint buffers[SLOTS];
    for (GLuint slot = 0; slot < SLOTS; slot++) {
        glGetIntegeri_v(GL_SHADER_STORAGE_BUFFER_BINDING, slot, &buffers[slot]);
        if (reads[program][slot] & GL_TEXTURE_FETCH_BARRIER_BIT)
            buffers[slot] = buffer_of_texture_unit(slot);
        /* One kernel, dispatched in pieces, works on separate words or with atomics. */
        if (reads[program][slot] && writer[buffers[slot] % NAMES] != program)
            use((GLuint)buffers[slot], reads[program][slot], "a kernel's read");
    }
    for (GLuint slot = 0; slot < SLOTS; slot++) {
        if (reads[program][slot] || (written[program] >> slot & 1))
            lag_note_use((GLuint)buffers[slot], written[program] >> slot & 1);
        if (written[program] >> slot & 1) {
            unseen[buffers[slot] % NAMES] = GL_ALL_BARRIER_BITS;
            writer[buffers[slot] % NAMES] = program;
        }
    }
}

static void GLAPIENTRY on_dispatch(GLuint x, GLuint y, GLuint z)
{
    note_dispatch();
    spy.groups += x;
    if (!spy.runs_nothing)
        REAL(PFNGLDISPATCHCOMPUTEPROC, glDispatchCompute)(x, y, z);
}

static void GLAPIENTRY on_dispatch_indirect(GLintptr offset)
{
    queue(bound(GL_DISPATCH_INDIRECT_BUFFER_BINDING), GL_COMMAND_BARRIER_BIT,
          "an indirect dispatch", false);
    note_dispatch();
    if (!spy.runs_nothing) /* the empty kernels leave rubbish for its size */
        REAL(PFNGLDISPATCHCOMPUTEINDIRECTPROC, glDispatchComputeIndirect)(offset);
}

static void note_draw(void)
{
    GLint vertices = 0;
    glGetVertexAttribiv(0, GL_VERTEX_ATTRIB_ARRAY_BUFFER_BINDING, &vertices);
    queue((GLuint)vertices, GL_VERTEX_ATTRIB_ARRAY_BARRIER_BIT, "fetching vertices", false);
    queue(bound(GL_ELEMENT_ARRAY_BUFFER_BINDING), GL_ELEMENT_ARRAY_BARRIER_BIT, "fetching indices",
          false);
}

static void GLAPIENTRY on_draw(GLenum mode, GLsizei count, GLenum type, const void *offset)
{
    note_draw();
    REAL(PFNGLDRAWELEMENTSPROC, glDrawElements)(mode, count, type, offset);
}

static void GLAPIENTRY on_draw_indirect(GLenum mode, GLenum type, const void *offset, GLsizei count,
                                        GLsizei stride)
{
    note_draw();
    queue(bound(GL_DRAW_INDIRECT_BUFFER_BINDING), GL_COMMAND_BARRIER_BIT, "an indirect draw",
          false);
    if (!spy.runs_nothing)
        REAL(PFNGLMULTIDRAWELEMENTSINDIRECTPROC, glMultiDrawElementsIndirect)
    (mode, type, offset, count, stride);
}

static void GLAPIENTRY on_upload(GLenum target, GLintptr offset, GLsizeiptr size, const void *data)
{
    use(bound(GL_COPY_WRITE_BUFFER_BINDING), GL_BUFFER_UPDATE_BARRIER_BIT, "an upload");
    spy.waits += lag_is_in_use(bound(GL_COPY_WRITE_BUFFER_BINDING));
    REAL(PFNGLBUFFERSUBDATAPROC, glBufferSubData)(target, offset, size, data);
}

static void GLAPIENTRY on_clear(GLenum target, GLenum format, GLintptr offset, GLsizeiptr size,
                                GLenum layout, GLenum type, const void *data)
{
    queue(bound(GL_COPY_WRITE_BUFFER_BINDING), GL_BUFFER_UPDATE_BARRIER_BIT, "a clear", true);
    REAL(PFNGLCLEARBUFFERSUBDATAPROC, glClearBufferSubData)
    (target, format, offset, size, layout, type, data);
}

static void GLAPIENTRY on_download(GLenum target, GLintptr offset, GLsizeiptr size, void *data)
{
    spy.waits += !spy.lag || lag_is_being_written(bound(GL_COPY_WRITE_BUFFER_BINDING));
    use(bound(GL_COPY_WRITE_BUFFER_BINDING), GL_BUFFER_UPDATE_BARRIER_BIT, "a readback");
    REAL(PFNGLGETBUFFERSUBDATAPROC, glGetBufferSubData)(target, offset, size, data);
}

static void GLAPIENTRY on_copy(GLenum from, GLenum to, GLintptr from_offset, GLintptr to_offset,
                               GLsizeiptr size)
{
    TRUE(from == GL_SHADER_STORAGE_BUFFER && to == GL_COPY_WRITE_BUFFER);
    queue(bound(GL_SHADER_STORAGE_BUFFER_BINDING), GL_BUFFER_UPDATE_BARRIER_BIT, "a copy", false);
    queue(bound(GL_COPY_WRITE_BUFFER_BINDING), GL_BUFFER_UPDATE_BARRIER_BIT, "a copy", true);
    REAL(PFNGLCOPYBUFFERSUBDATAPROC, glCopyBufferSubData)(from, to, from_offset, to_offset, size);
}

/* What was discarded becomes rubbish, as it may on a GPU. */
static void GLAPIENTRY on_discard(GLuint buffer)
{
    GLuint previous = bound(GL_COPY_READ_BUFFER_BINDING);
    glBindBuffer(GL_COPY_READ_BUFFER, buffer);
    glClearBufferData(GL_COPY_READ_BUFFER, GL_R32UI, GL_RED_INTEGER, GL_UNSIGNED_INT,
                      &(uint32_t){0xABABABAB});
    glBindBuffer(GL_COPY_READ_BUFFER, previous);
    lag_forget(buffer);
}

static void GLAPIENTRY on_flush(void)
{
    spy.flushes++;
    REAL(PFNGLFLUSHPROC, glFlush)();
}

static void GLAPIENTRY on_wait(void)
{
    spy.waits++;
    fail_at(__FILE__, __LINE__, "a call mapped a buffer, waited, or took a GL error");
}

/* Loft allocates through GL_COPY_WRITE_BUFFER. Those buffers get a guard, and start as rubbish. */
static void GLAPIENTRY on_allocate(GLenum target, GLsizeiptr size, const void *data, GLenum usage)
{
    bool ours = target == GL_COPY_WRITE_BUFFER;
    spy.allocations += ours;
    if (ours && spy.fail_allocation && --spy.fail_allocation == 0)
        return;
    REAL(PFNGLBUFFERDATAPROC, glBufferData)(target, size + (ours ? GUARD_BYTES : 0), data, usage);
    if (ours) {
        sizes[bound(GL_COPY_WRITE_BUFFER_BINDING)] = size;
        lag_forget(bound(GL_COPY_WRITE_BUFFER_BINDING));
        glClearBufferData(target, GL_R32UI, GL_RED_INTEGER, GL_UNSIGNED_INT,
                          &(uint32_t){0xABABABAB});
        REAL(PFNGLFINISHPROC, glFinish)
        (); /* on NVIDIA's driver, an upload may overtake the clear */
    }
}

static void GLAPIENTRY on_size(GLenum target, GLenum name, GLint64 *value)
{
    REAL(PFNGLGETBUFFERPARAMETERI64VPROC, glGetBufferParameteri64v)(target, name, value);
    *value -= sizes[bound(GL_COPY_WRITE_BUFFER_BINDING)] ? GUARD_BYTES : 0;
}

/* With the guard in the range, a stray write is not stopped by the driver's own bounds check. */
static void GLAPIENTRY on_bind_range(GLenum target, GLuint slot, GLuint buffer, GLintptr offset,
                                     GLsizeiptr size)
{
    REAL(PFNGLBINDBUFFERRANGEPROC, glBindBufferRange)
    (target, slot, buffer, offset,
     size + (offset + size == sizes[buffer % NAMES] ? GUARD_BYTES : 0));
}

static void GLAPIENTRY on_new_buffers(GLsizei count, GLuint *names)
{
    spy.live_objects += count;
    REAL(PFNGLGENBUFFERSPROC, glGenBuffers)(count, names);
}

static void GLAPIENTRY on_delete_buffers(GLsizei count, const GLuint *names)
{
    GLuint b = *names % NAMES, previous = bound(GL_COPY_READ_BUFFER_BINDING);
    if (sizes[b]) {
        unsigned char guard[GUARD_BYTES];
        glBindBuffer(GL_COPY_READ_BUFFER, *names);
        REAL(PFNGLGETBUFFERSUBDATAPROC, glGetBufferSubData)
        (GL_COPY_READ_BUFFER, sizes[b], GUARD_BYTES, guard);
        glBindBuffer(GL_COPY_READ_BUFFER, previous);
        if (guard[0] != 0xAB || memcmp(guard, guard + 1, GUARD_BYTES - 1) != 0)
            snprintf(spy.fault, sizeof spy.fault, "a kernel wrote past the end of a buffer");
    }
    sizes[b] = unseen[b] = 0;
    spy.live_objects -= count;
    REAL(PFNGLDELETEBUFFERSPROC, glDeleteBuffers)(count, names);
}

static void GLAPIENTRY on_new_arrays(GLsizei count, GLuint *names)
{
    spy.live_objects += count;
    REAL(PFNGLGENVERTEXARRAYSPROC, glGenVertexArrays)(count, names);
}

static void GLAPIENTRY on_delete_arrays(GLsizei count, const GLuint *names)
{
    spy.live_objects -= count;
    REAL(PFNGLDELETEVERTEXARRAYSPROC, glDeleteVertexArrays)(count, names);
}

static void GLAPIENTRY on_new_textures(GLsizei count, GLuint *names)
{
    spy.live_objects += count;
    REAL(PFNGLGENTEXTURESPROC, glGenTextures)(count, names);
}

static void GLAPIENTRY on_delete_textures(GLsizei count, const GLuint *names)
{
    spy.live_objects -= count;
    REAL(PFNGLDELETETEXTURESPROC, glDeleteTextures)(count, names);
}

static void GLAPIENTRY on_delete_program(GLuint program)
{
    spy.live_objects--;
    REAL(PFNGLDELETEPROGRAMPROC, glDeleteProgram)(program);
}

// clang-format off
#define HOOKS(X) \
    X(glMemoryBarrier, on_barrier) \
    X(glCreateShaderProgramv, on_compile) \
    X(glDispatchCompute, on_dispatch) \
    X(glDispatchComputeIndirect, on_dispatch_indirect) \
    X(glDrawElements, on_draw) \
    X(glMultiDrawElementsIndirect, on_draw_indirect) \
    X(glBufferSubData, on_upload) \
    X(glClearBufferSubData, on_clear) \
    X(glGetBufferSubData, on_download) \
    X(glCopyBufferSubData, on_copy) \
    X(glInvalidateBufferData, on_discard) \
    X(glFlush, on_flush) \
    X(glFenceSync, lag_fence) \
    X(glGetSynciv, lag_fence_status) \
    X(glDeleteSync, lag_delete_fence) \
    X(glBufferData, on_allocate) \
    X(glGetBufferParameteri64v, on_size) \
    X(glBindBufferRange, on_bind_range) \
    X(glGenBuffers, on_new_buffers) \
    X(glDeleteBuffers, on_delete_buffers) \
    X(glGenVertexArrays, on_new_arrays) \
    X(glDeleteVertexArrays, on_delete_arrays) \
    X(glGenTextures, on_new_textures) \
    X(glDeleteTextures, on_delete_textures) \
    X(glDeleteProgram, on_delete_program) \
    X(glFinish, on_wait) \
    X(glMapBuffer, on_wait) \
    X(glMapBufferRange, on_wait) \
    X(glClientWaitSync, on_wait) \
    X(glGetQueryObjectuiv, on_wait) \
    X(glReadPixels, on_wait) \
    X(glGetError, on_wait)
// clang-format on

typedef void (*any_function)(void);

void spy_start(void)
{
    spy = (spy_state){0};
#define HOOK(name, hook)                                                                           \
    memcpy(&epoxy_##name, &(any_function){(any_function)(hook)}, sizeof(any_function));
    HOOKS(HOOK)
}

void spy_stop(void)
{
#define UNHOOK(name, hook)                                                                         \
    memcpy(&epoxy_##name, &(any_function){driver_function(#name)}, sizeof(any_function));
    HOOKS(UNHOOK)
}
