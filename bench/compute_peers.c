/* The two compute-shader peers: one that only stores, and the plain one. */
#include "bench.h"
#include "bench_shaders.h"

#include <math.h>
#include <stdio.h>

typedef struct kernel {
    GLuint program, output, points, count, side, groups;
} kernel;

static void run_kernel(void *data)
{
    const kernel *k = data;
    glUseProgram(k->program);
    glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 0, k->output);
    glBindBufferBase(GL_SHADER_STORAGE_BUFFER, 1, k->points);
    glUniform1ui(0, k->count);
    if (k->side)
        glUniform1ui(1, k->side);
    glDispatchCompute(k->groups, 1, 1);
    glMemoryBarrier(GL_ALL_BARRIER_BITS);
}

contender store_only_peer(const workload *w, GLuint output)
{
    static const struct {
        const char *chunk;
        uint32_t bytes, run, step;
    } forms[] = {{"dvec4", 32, 255, 1}, {"dvec4", 32, 48, 32}, {"dvec4", 32, 48, 8},
                 {"vec4", 16, 510, 1},  {"vec4", 16, 3, 32},   {"vec4", 16, 48, 32}};
    static kernel best;
    double least = HUGE_VAL;
    for (size_t f = 0; f < sizeof forms / sizeof *forms; f++) {
        char prefix[200];
        snprintf(prefix, sizeof prefix,
                 "#version 430 core\n#define Chunk %s\n#define RUN %uu\n#define STEP %uu\n",
                 forms[f].chunk, forms[f].run, forms[f].step);
        kernel k = {link_program(&(program_desc){.compute = (const char *)shader_store_only,
                                                 .prefix = prefix}),
                    output,
                    0,
                    w->patches * w->side * w->side * 24 / forms[f].bytes,
                    0,
                    0};
        k.groups = k.count / (32 * forms[f].run) + 1;
        for (int run = 0; run < 6; run++) {
            double start = seconds_now();
            run_kernel(&k);
            glFinish();
            if (seconds_now() - start < least) {
                least = seconds_now() - start;
                best = k;
            }
        }
    }
    return (contender){.name = "store_only", .run = run_kernel, .data = &best};
}

contender per_vertex_peer(const workload *w, GLuint output)
{
    static kernel k;
    double start = seconds_now();
    GLuint count = w->patches * w->side * w->side;
    k = (kernel){link_program(&(program_desc){.compute = (const char *)shader_per_vertex}),
                 output,
                 upload_points(w),
                 count,
                 w->side,
                 (count + 63) / 64};
    return (contender){
        .name = "per_vertex", .run = run_kernel, .data = &k, .first = seconds_now() - start};
}
