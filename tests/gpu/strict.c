#include "gpu/strict.h"

#include "gpu/checked_source.h"
#include "support.h"

strict_state strict;

enum { ALIGNMENT = 256, PROGRAMS = 1 << 16 };

#define RUBBISH 0x7FCDCDCDU /* not a number as a float, and far too large as an index */
#define REAL(type, name) ((type)headless_function(#name))

typedef void (*any_function)(void);

static int depth;
static char kernel_names[PROGRAMS][24];

/* Queries go straight to the driver, since some tests count those that Loft makes. */
static GLuint bound(GLenum query)
{
    GLint name = 0;
    REAL(PFNGLGETINTEGERVPROC, glGetIntegerv)(query, &name);
    return (GLuint)name;
}

typedef struct binding {
    GLint64 buffer, start, size;
} binding;

static binding binding_of(GLuint slot)
{
    PFNGLGETINTEGER64I_VPROC get = REAL(PFNGLGETINTEGER64I_VPROC, glGetInteger64i_v);
    binding b;
    get(GL_SHADER_STORAGE_BUFFER_BINDING, slot, &b.buffer);
    get(GL_SHADER_STORAGE_BUFFER_START, slot, &b.start);
    get(GL_SHADER_STORAGE_BUFFER_SIZE, slot, &b.size);
    return b;
}

#define FAULT(...) (*strict.fault ? 0 : snprintf(strict.fault, sizeof strict.fault, __VA_ARGS__))

/* ---- Rubbish ---- */

static void fill_with_rubbish(GLenum target)
{
    GLint64 size = 0;
    REAL(PFNGLGETBUFFERPARAMETERI64VPROC, glGetBufferParameteri64v)(target, GL_BUFFER_SIZE, &size);
    REAL(PFNGLCLEARBUFFERSUBDATAPROC, glClearBufferSubData)
    (target, GL_R32UI, 0, size / 4 * 4, GL_RED_INTEGER, GL_UNSIGNED_INT, &(uint32_t){RUBBISH});
    REAL(PFNGLFINISHPROC, glFinish)(); /* on NVIDIA's driver, an upload may overtake the clear */
}

/* Loft allocates through GL_COPY_WRITE_BUFFER. */
static void GLAPIENTRY on_allocate(GLenum target, GLsizeiptr size, const void *data, GLenum usage)
{
    REAL(PFNGLBUFFERDATAPROC, glBufferData)(target, size, data, usage);
    if (target == GL_COPY_WRITE_BUFFER && !data)
        fill_with_rubbish(target);
}

static void GLAPIENTRY on_discard(GLuint buffer)
{
    GLuint previous = bound(GL_COPY_READ_BUFFER_BINDING);
    glBindBuffer(GL_COPY_READ_BUFFER, buffer);
    fill_with_rubbish(GL_COPY_READ_BUFFER);
    glBindBuffer(GL_COPY_READ_BUFFER, previous);
}

/* ---- Bindings ---- */

static void GLAPIENTRY on_query(GLenum name, GLint *value)
{
    REAL(PFNGLGETINTEGERVPROC, glGetIntegerv)(name, value);
    if (name == GL_SHADER_STORAGE_BUFFER_OFFSET_ALIGNMENT)
        *value = ALIGNMENT;
}

static void GLAPIENTRY on_bind_range(GLenum target, GLuint slot, GLuint buffer, GLintptr offset,
                                     GLsizeiptr size)
{
    if (size > (GLsizeiptr)strict.cut_bytes)
        size -= (GLsizeiptr)strict.cut_bytes;
    REAL(PFNGLBINDBUFFERRANGEPROC, glBindBufferRange)(target, slot, buffer, offset, size);
}

static void check_bindings(GLuint program)
{
    GLint blocks = 0;
    glGetProgramInterfaceiv(program, GL_SHADER_STORAGE_BLOCK, GL_ACTIVE_RESOURCES, &blocks);
    for (GLuint block = 0; block < (GLuint)blocks; block++) {
        GLint slot = 0;
        glGetProgramResourceiv(program, GL_SHADER_STORAGE_BLOCK, block, 1,
                               (GLenum[]){GL_BUFFER_BINDING}, 1, NULL, &slot);
        binding b = binding_of((GLuint)slot);
        if (!b.buffer || b.start % ALIGNMENT)
            FAULT("%s has buffer %d in slot %d, from byte %d", kernel_names[program % PROGRAMS],
                  (int)b.buffer, slot, (int)b.start);
    }
}

/* ---- Indices ---- */

/* The source of one of Loft's kernels is the second of two parts, and starts with its name. */
static GLuint GLAPIENTRY on_compile(GLenum kind, GLsizei count, const char *const *parts)
{
    PFNGLCREATESHADERPROGRAMVPROC compile =
        REAL(PFNGLCREATESHADERPROGRAMVPROC, glCreateShaderProgramv);
    char name[sizeof *kernel_names] = "";
    if (kind != GL_COMPUTE_SHADER || count != 2 || sscanf(parts[1], "// %23s", name) != 1)
        return compile(kind, count, parts);
    char *body = checked_source(parts[1]);
    GLuint program = compile(kind, count, (const char *const[]){parts[0], body});
    free(body);
    memcpy(kernel_names[program % PROGRAMS], name, sizeof name);
    return program;
}

/* Gives the kernel an empty report, in a buffer of its own. */
static GLuint begin_dispatch(void)
{
    GLuint report = 0, previous = bound(GL_SHADER_STORAGE_BUFFER_BINDING);
    REAL(PFNGLGENBUFFERSPROC, glGenBuffers)(1, &report);
    glBindBufferBase(GL_SHADER_STORAGE_BUFFER, REPORT_SLOT, report);
    REAL(PFNGLBUFFERDATAPROC, glBufferData)
    (GL_SHADER_STORAGE_BUFFER, sizeof(uint32_t[4]), (uint32_t[4]){0}, GL_STREAM_READ);
    glBindBuffer(GL_SHADER_STORAGE_BUFFER, previous);
    check_bindings(bound(GL_CURRENT_PROGRAM));
    return report;
}

static void end_dispatch(GLuint buffer)
{
    index_report report = {0};
    GLuint previous = bound(GL_COPY_READ_BUFFER_BINDING);
    REAL(PFNGLMEMORYBARRIERPROC, glMemoryBarrier)(GL_BUFFER_UPDATE_BARRIER_BIT);
    glBindBuffer(GL_COPY_READ_BUFFER, buffer);
    REAL(PFNGLGETBUFFERSUBDATAPROC, glGetBufferSubData)
    (GL_COPY_READ_BUFFER, 0, sizeof report, &report);
    glBindBuffer(GL_COPY_READ_BUFFER, previous);
    REAL(PFNGLDELETEBUFFERSPROC, glDeleteBuffers)(1, &buffer);
    if (report.line)
        FAULT("%s, line %u: index %u of %u", kernel_names[bound(GL_CURRENT_PROGRAM) % PROGRAMS],
              report.line, report.index, report.length);
}

static void GLAPIENTRY on_dispatch(GLuint x, GLuint y, GLuint z)
{
    GLuint report = begin_dispatch();
    REAL(PFNGLDISPATCHCOMPUTEPROC, glDispatchCompute)(x, y, z);
    end_dispatch(report);
}

static void GLAPIENTRY on_dispatch_indirect(GLintptr offset)
{
    GLuint report = begin_dispatch();
    REAL(PFNGLDISPATCHCOMPUTEINDIRECTPROC, glDispatchComputeIndirect)(offset);
    end_dispatch(report);
}

/* ---- Hooks ---- */

// clang-format off
#define HOOKS(X) \
    X(glBufferData, on_allocate) \
    X(glInvalidateBufferData, on_discard) \
    X(glGetIntegerv, on_query) \
    X(glBindBufferRange, on_bind_range) \
    X(glCreateShaderProgramv, on_compile) \
    X(glDispatchCompute, on_dispatch) \
    X(glDispatchComputeIndirect, on_dispatch_indirect)
// clang-format on

any_function driver_function(const char *name)
{
#define FIND_HOOK(hooked, hook)                                                                    \
    if (depth && !strcmp(name, #hooked))                                                           \
        return (any_function)(hook);
    HOOKS(FIND_HOOK)
    return headless_function(name);
}

static void point_epoxy(void)
{
#define POINT(name, hook)                                                                          \
    memcpy(&epoxy_##name, &(any_function){driver_function(#name)}, sizeof(any_function));
    HOOKS(POINT)
}

void strict_start(void)
{
    depth++;
    point_epoxy();
}

void strict_stop(void)
{
    depth--;
    point_epoxy();
}
