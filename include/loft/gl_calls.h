/* The functions behind the names of gl_compat.h. Each stands for a family of GL's calls, and sends
 * it to the current GL context's evaluator or to GL, as docs/porting.md says.
 *
 * For all from loft_gl_map() on:
 * Errors: GL's, through loft_gl_get_error().
 * Owns: as GL's calls.
 * Thread: GL.
 */
#ifndef LOFT_GL_CALLS_H
#define LOFT_GL_CALLS_H

#include <loft/eval.h>

/* Creates an evaluator that starts as a driver's does, and makes it current.
 * Errors: as loft_eval_create().
 * Owns: the caller destroys the evaluator.
 * Thread: GL. */
LOFT_API loft_status loft_gl_compat_create(loft_context *context, loft_eval **eval);

/* Who evaluates for gl_compat.h and GLU in a compatibility context. A core context has only Loft.
 */
typedef enum loft_evaluation {
    LOFT_EVALUATE_AUTO,   /* Loft, but the driver and libGLU where the work is too small to pay */
    LOFT_EVALUATE_ALWAYS, /* Loft, wherever it can */
    LOFT_EVALUATE_NEVER   /* the driver and libGLU */
} loft_evaluation;

/* Chooses for the whole process. Until it is called, the environment's LOFT_EVALUATE does, with
 * "auto", "always" or "never". The default is AUTO.
 * Errors: ARGUMENT for another value.
 * Owns: nothing.
 * Thread: any. */
LOFT_API loft_status loft_gl_set_evaluation(loft_evaluation evaluation);

/* GL's values for the type of a pointer's numbers. */
enum {
    LOFT_GL_UNSIGNED_BYTE = 0x1401,
    LOFT_GL_INT = 0x1404,
    LOFT_GL_FLOAT = 0x1406,
    LOFT_GL_DOUBLE = 0x140A
};

/* `dimensions` is 1 or 2, as in the name of GL's call. With 1, what is for v is not used. */
LOFT_API void loft_gl_map(int32_t dimensions, uint32_t target, double u1, double u2,
                          int32_t ustride, int32_t uorder, double v1, double v2, int32_t vstride,
                          int32_t vorder, uint32_t type, const void *points);
LOFT_API void loft_gl_map_grid(int32_t dimensions, int32_t un, double u1, double u2, int32_t vn,
                               double v1, double v2);
LOFT_API void loft_gl_eval_mesh(int32_t dimensions, uint32_t mode, int32_t i1, int32_t i2,
                                int32_t j1, int32_t j2);
LOFT_API void loft_gl_eval_coord(int32_t dimensions, double u, double v);
LOFT_API void loft_gl_eval_point(int32_t dimensions, int32_t i, int32_t j);

LOFT_API void loft_gl_begin(uint32_t primitive);
LOFT_API void loft_gl_end(void);
/* A vertex for LOFT_POSITION, or the current LOFT_NORMAL, LOFT_COLOR, LOFT_TEXCOORD or LOFT_INDEX.
 */
LOFT_API void loft_gl_attribute(loft_attribute attribute, float x, float y, float z, float w);
LOFT_API void loft_gl_material(uint32_t face, uint32_t name, uint32_t type, const void *values);
LOFT_API void loft_gl_edge_flag(LOFT_BOOL flag);
LOFT_API void loft_gl_array_element(int32_t index);

LOFT_API void loft_gl_enable(uint32_t name);
LOFT_API void loft_gl_disable(uint32_t name);
LOFT_API LOFT_BOOL loft_gl_is_enabled(uint32_t name);
LOFT_API void loft_gl_push_attrib(uint32_t mask);
LOFT_API void loft_gl_pop_attrib(void);
/* LOFT_GL_UNSIGNED_BYTE is for booleans. */
LOFT_API void loft_gl_get(uint32_t name, uint32_t type, void *values);
/* `bytes` is the room in `values`, or INT32_MAX for any. */
LOFT_API void loft_gl_get_map(uint32_t target, uint32_t query, int32_t bytes, uint32_t type,
                              void *values);
/* The evaluator's first, then GL's. */
LOFT_API uint32_t loft_gl_get_error(void);

LOFT_API uint32_t loft_gl_gen_lists(int32_t range);
LOFT_API void loft_gl_new_list(uint32_t list, uint32_t mode);
LOFT_API void loft_gl_end_list(void);
LOFT_API void loft_gl_call_list(uint32_t list);
LOFT_API void loft_gl_call_lists(int32_t count, uint32_t type, const void *lists);
LOFT_API void loft_gl_delete_lists(uint32_t list, int32_t range);

#endif
