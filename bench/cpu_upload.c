/* Bicubic patches in plain C on one core, written for the vectoriser, and then uploaded. */
#include "bench.h"

#include <math.h>
#include <stdlib.h>

enum { SIDE = 33, PADDED = 48, BATCH = 16 }; /* a batch of patches stays in the cache */

typedef struct cpu {
    workload work;
    GLuint output;
    float value[4][PADDED], slope[4][PADDED];
} cpu;

#if defined(__x86_64__) && defined(__linux__) && defined(__GNUC__) && !defined(__clang__)
__attribute__((target_clones("arch=x86-64-v4", "arch=x86-64-v3", "default")))
#endif
static void
evaluate_row(const cpu *c, const float *net, int j, float *restrict out)
{
    float row[4][3] = {{0}}, across[4][3] = {{0}}, planes[6][PADDED];
    for (int k = 0; k < 4; k++) {
        for (int n = 0; n < 12; n++) {
            row[n / 3][n % 3] += c->value[k][j] * net[12 * k + n];
            across[n / 3][n % 3] += c->slope[k][j] * net[12 * k + n];
        }
    }
    for (int i = 0; i < PADDED; i++) {
        float du[3] = {0}, dv[3] = {0};
        for (int a = 0; a < 3; a++) {
            planes[a][i] = 0;
            for (int k = 0; k < 4; k++) {
                planes[a][i] += c->value[k][i] * row[k][a];
                du[a] += c->slope[k][i] * row[k][a];
                dv[a] += c->value[k][i] * across[k][a];
            }
        }
        float x = du[1] * dv[2] - du[2] * dv[1], y = du[2] * dv[0] - du[0] * dv[2],
              z = du[0] * dv[1] - du[1] * dv[0];
        float scale = 1 / sqrtf(x * x + y * y + z * z);
        planes[3][i] = x * scale;
        planes[4][i] = y * scale;
        planes[5][i] = z * scale;
    }
    for (int i = 0; i < SIDE; i++)
        for (int a = 0; a < 6; a++)
            out[6 * i + a] = planes[a][i];
}

static void run_cpu(void *data)
{
    static float staged[BATCH * SIDE][SIDE * 6];
    const cpu *c = data;
    glBindBuffer(GL_ARRAY_BUFFER, c->output);
    for (size_t first = 0; first < c->work.patches; first += BATCH) {
        for (size_t row = 0; row < (size_t)BATCH * SIDE; row++)
            evaluate_row(c, c->work.points + 48 * (first + row / SIDE), (int)(row % SIDE),
                         staged[row]);
        glBufferSubData(GL_ARRAY_BUFFER, (GLintptr)(first / BATCH * sizeof staged), sizeof staged,
                        staged);
    }
}

contender cpu_upload_peer(const workload *w, GLuint output)
{
    static cpu c;
    if (w->side != SIDE || w->patches % BATCH)
        give_up("the C peer is written for batches of 33 x 33 grids");
    c = (cpu){.work = *w, .output = output};
    for (int i = 0; i < PADDED; i++) {
        float t = (float)(i % SIDE) / (SIDE - 1), s = 1 - t;
        const float value[4] = {s * s * s, 3 * t * s * s, 3 * t * t * s, t * t * t};
        const float slope[4] = {-3 * s * s, 3 * s * (s - 2 * t), 3 * t * (2 * s - t), 3 * t * t};
        for (int k = 0; k < 4; k++) {
            c.value[k][i] = value[k];
            c.slope[k][i] = slope[k];
        }
    }
    return (contender){.name = "cpu_upload", .run = run_cpu, .data = &c};
}
