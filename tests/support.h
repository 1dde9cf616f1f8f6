/* What every suite uses. A test runs with `loft` on a debug context, and fails on any GL error.
 * LOFT_TEST_COMPATIBILITY=1 makes that a compatibility context, and LOFT_TEST_MINIMUM=1 lowers the
 * limits to those that GL 4.3 promises. For LOFT_TEST_STRICT=1, see gpu/strict.h. */
#ifndef SUPPORT_H
#define SUPPORT_H

#include "base/error.h"
#include "debug/checks.h"
#include "gpu/strict.h"
#include "headless.h"
#include "judge.h"

#include <check.h>
#include <loft/io.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifdef __cplusplus
extern "C" {
#endif

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))

/* Check's own assertions write to a file even when they hold, which is slow in a loop. */
#define EXPECT(condition, ...) ((condition) ? (void)0 : fail_at(__FILE__, __LINE__, __VA_ARGS__))
#define TRUE(condition) EXPECT(condition, "%s", #condition)
#define NEAR(value, wanted, slack) expect_near(__FILE__, __LINE__, #value, value, wanted, slack)
#define OK(call) EXPECT((call) == LOFT_OK, "%s: %s", #call, loft_context_error(loft))
#define REFUSED(call, words)                                                                       \
    EXPECT((call) != LOFT_OK && strstr(loft_context_error(loft), words),                           \
           "wanted \"%s\", got \"%s\"", words, loft_context_error(loft))

#define SUITE(name, ...)                                                                           \
    EXTERN_C Suite *name##_suite(void)                                                             \
    {                                                                                              \
        const TTest *tests[] = {__VA_ARGS__};                                                      \
        return make_suite(#name, tests, COUNT(tests));                                             \
    }

void __attribute__((noreturn)) fail_at(const char *file, int line, const char *format, ...)
    LF_PRINTF(3, 4);
void expect_near(const char *file, int line, const char *what, double value, double wanted,
                 double slack);
Suite *make_suite(const char *name, const TTest **tests, size_t count);

extern headless gl;
extern loft_context *loft;
extern int gl_errors; /* reported by the debug callback since the test began */

/* Opens a context with a framebuffer, or ends the process. */
headless open_gl(headless_desc desc);
void start_tests(void);
/* Replaces `loft` for the rest of the test. */
void use_context(loft_context_desc desc);

/* These are destroyed when the test ends, as is memory from scratch().
 * new_faces() also checks the invariants after each stage of their preparation. */
loft_patches *new_patches(loft_patches_desc desc);
loft_patches *new_nurbs(const loft_nurbs *nurbs, uint32_t count);
loft_patches *new_faces(const loft_face *faces, uint32_t count);
loft_mesh *new_mesh_as(loft_mesh_desc desc);
loft_mesh *new_mesh(uint32_t attributes, loft_primitive primitive);
loft_eval *new_eval(void);
void *scratch(size_t count, size_t size);
soup read_soup(loft_mesh *mesh);
/* An adaptive mesh with positions, normals and parameters. */
soup tessellate(loft_patches *patches, loft_adaptive_desc desc);
/* Evaluates it, and gives whether the request was met within its capacity. */
bool fits(loft_patches *set, const loft_adaptive_desc *request, loft_mesh *mesh);

typedef struct readout {
    loft_mesh_info info;
    loft_mesh_data data;
} readout;

readout read_mesh(loft_mesh *mesh);
readout grid_of(loft_patches *patches, uint32_t u, uint32_t v, uint32_t attributes);
const float *field(const readout *r, size_t vertex, loft_attribute attribute);
bool same_bytes(const void *a, const void *b, size_t size);
bool same_mesh(const readout *a, const readout *b);

typedef struct trials {
    uint64_t first, end;
    bool chosen;
} trials;

/* Those that the environment's LOFT_TEST_TRIALS=FIRST,COUNT chooses, or else `count` from 0. */
trials choose_trials(uint64_t count);

/* Coordinates in [-1, 1] that floats hold exactly. */
double *random_points(uint64_t *seed, size_t count);
/* The same, as a gentle height field over the unit square. */
double *random_sheet(uint64_t *seed, uint32_t columns, uint32_t rows);
loft_nurbs bezier(uint32_t order_u, uint32_t order_v, const double *points);
GLuint new_buffer(const void *data, size_t size);

bool is_mesa(void);
/* False, after saying what is left out, if the driver is not Mesa. GL leaves the triangles of a
 * mesh to the driver, and Loft makes Mesa's. */
bool has_mesa_to_judge(const char *what);

/* A file of the corpus; or NULL, after saying what is left out, if there is no corpus. */
const char *corpus_file(const char *folder, const char *name);
loft_model *read_model(const char *path);

/* Each takes any bytes, and must neither crash nor hang. */
typedef void fuzz_target(const uint8_t *bytes, size_t size);
fuzz_target fuzz_readers, fuzz_knots, fuzz_trims, fuzz_calls;
/* The set that fuzz_trims evaluates. */
loft_patches *faces_of_bytes(const uint8_t *bytes, size_t size);

#ifdef __cplusplus
}
#define EXTERN_C extern "C"
#else
#define EXTERN_C
#endif

#endif
