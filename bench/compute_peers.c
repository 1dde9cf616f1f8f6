/* The compute-shader peers that we wrote: two that only store, and the plain evaluator. They get
 * the same workarounds for the driver as Loft's kernels. */
#include "bench.h"
#include "bench_shaders.h"
#include "gpu/quirks.h"

#include <math.h>
#include <stdio.h>

enum { POINTS_SLOT = 1, STORE_GROUP = 32, PLAIN_GROUP = 64, VERTEX_BYTES = 24, TRIES = 6 };

typedef struct kernel {
    GLuint program, output, points, points_texture, count, side, groups;
} kernel;

static void run_kernel(void *data)
{
    const kernel *k = data;
    glUseProgram(k->program);
    glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 0, k->output);
    glBindBufferBase(GL_SHADER_STORAGE_BUFFER, POINTS_SLOT, k->points);
    glActiveTexture(GL_TEXTURE0 + POINTS_SLOT);
    glBindTexture(GL_TEXTURE_BUFFER, k->points_texture);
    glActiveTexture(GL_TEXTURE0);
    glUniform1ui(0, k->count);
    if (k->side)
        glUniform1ui(1, k->side);
    glDispatchCompute(k->groups, 1, 1);
    glMemoryBarrier(GL_ALL_BARRIER_BITS);
}

static uint32_t find_quirks(void)
{
    return lf_find_quirks((const char *)glGetString(GL_RENDERER),
                          (const char *)glGetString(GL_VENDOR),
                          (const char *)glGetString(GL_VERSION));
}

static GLuint compile(const unsigned char *source, const char *definitions)
{
    char prefix[300];
    snprintf(prefix, sizeof prefix, "#version 430 core\n#define QUIRKS %u\n%s", find_quirks(),
             definitions);
    return link_program(&(program_desc){.compute = (const char *)source, .prefix = prefix});
}

/* A way to fill a buffer. An invocation makes `run` stores of `bytes`, which are `step` apart. */
typedef struct store_form {
    uint32_t bytes, run, step;
} store_form;

static kernel fastest_form(const unsigned char *source, const store_form *forms, size_t count,
                           const workload *w, GLuint output)
{
    kernel best = {0};
    double least = HUGE_VAL;
    for (const store_form *form = forms; form < forms + count; form++) {
        char definitions[200];
        snprintf(definitions, sizeof definitions,
                 "#define PAIRS_A_STORE %u\n#define RUN %uu\n#define STEP %uu\n", form->bytes / 8,
                 form->run, form->step);
        kernel k = {.program = compile(source, definitions),
                    .output = output,
                    .count = w->patches * w->side * w->side * VERTEX_BYTES / form->bytes};
        k.groups = k.count / (STORE_GROUP * form->run) + 1;
        for (int run = 0; run < TRIES; run++) {
            double start = seconds_now();
            run_kernel(&k);
            glFinish();
            double seconds = seconds_now() - start;
            if (seconds < least) {
                least = seconds;
                best = k;
            }
        }
    }
    return best;
}

contender store_only_peer(const workload *w, GLuint output)
{
    static const store_form forms[] = {{32, 255, 1}, {32, 48, 32}, {32, 48, 8},
                                       {16, 510, 1}, {16, 3, 32},  {16, 48, 32}};
    static kernel k;
    k = fastest_form(shader_store_only, forms, sizeof forms / sizeof *forms, w, output);
    return (contender){.name = "store_only", .run = run_kernel, .data = &k};
}

contender store_limit_peer(const workload *w, GLuint output)
{
    enum { WITHOUT_DOUBLES = 6 }; /* the later forms need them */
    static const store_form forms[] = {{8, 1020, 1}, {8, 6, 32},   {16, 510, 1},
                                       {16, 3, 32},  {16, 48, 32}, {16, 48, 8},
                                       {32, 255, 1}, {32, 48, 32}, {32, 48, 8}};
    size_t count =
        find_quirks() & LF_QUIRK_STORE_DOUBLES ? sizeof forms / sizeof *forms : WITHOUT_DOUBLES;
    static kernel k;
    k = fastest_form(shader_store_limit, forms, count, w, output);
    return (contender){.name = "store_limit", .run = run_kernel, .data = &k};
}

contender per_vertex_peer(const workload *w, GLuint output)
{
    static kernel k;
    double start = seconds_now();
    GLuint count = w->patches * w->side * w->side;
    glDeleteTextures(1, &k.points_texture);
    glDeleteBuffers(1, &k.points);
    k = (kernel){.program = compile(shader_per_vertex, ""),
                 .output = output,
                 .points = upload_points(w),
                 .count = count,
                 .side = w->side,
                 .groups = (count + PLAIN_GROUP - 1) / PLAIN_GROUP};
    glGenTextures(1, &k.points_texture);
    glBindTexture(GL_TEXTURE_BUFFER, k.points_texture);
    glTexBuffer(GL_TEXTURE_BUFFER, GL_RGBA32UI, k.points);
    glBindTexture(GL_TEXTURE_BUFFER, 0);
    return (contender){
        .name = "per_vertex", .run = run_kernel, .data = &k, .first = seconds_now() - start};
}
