/* OpenGL's evaluators (glMap, glMapGrid, glEvalCoord, glEvalMesh) for core contexts.
 *
 * Each call takes GL's arguments and enum values, and behaves as its manual page says;
 * docs/porting.md lists them. Errors go to loft_eval_get_error(), with the detail in
 * loft_context_error(), and leave the state as it was.
 *
 * For all the GL-shaped calls, from loft_eval_map1f() on:
 * Errors: those of the manual page. Besides, OUT_OF_MEMORY if memory or a limit runs out, and
 *   INVALID_OPERATION if a draw fails. A NULL evaluator makes the call do nothing.
 * Owns: what a call takes is copied, and what it gives goes into the caller's array.
 * Thread: GL.
 */
#ifndef LOFT_EVAL_H
#define LOFT_EVAL_H

#include <loft/eval_enums.h>
#include <loft/mesh.h>

typedef struct loft_eval loft_eval;

typedef struct loft_eval_desc {
    /* AUTO_NORMAL starts enabled, as the manual page of glMap2 says. Set this to have it start
     * disabled, as the specification says and drivers do. */
    LOFT_BOOL auto_normal_off;
    uint64_t reserved[4];
} loft_eval_desc;

/* Creates an evaluator in GL's initial state. `desc` may be NULL.
 * Errors: ARGUMENT for a bad descriptor. MEMORY.
 * Owns: the caller destroys the evaluator.
 * Thread: GL. */
LOFT_API loft_status loft_eval_create(loft_context *context, const loft_eval_desc *desc,
                                      loft_eval **eval);

/* Frees an evaluator. If it is current on this thread, none is afterwards.
 * Errors: none.
 * Owns: the handle is invalid afterwards. Meshes that it recorded stay valid.
 * Thread: GL. */
LOFT_API void loft_eval_destroy(loft_eval *eval);

/* As loft_mesh_set_location(), for all that the evaluator draws or records. It feeds
 * LOFT_POSITION (vec4), LOFT_NORMAL (vec3), LOFT_COLOR, LOFT_TEXCOORD (vec4) and LOFT_INDEX.
 * Errors: as loft_mesh_set_location().
 * Owns: nothing.
 * Thread: GL. */
LOFT_API loft_status loft_eval_set_location(loft_eval *eval, loft_attribute attribute,
                                            int32_t location);

/* Starts a list. Until it ends, calls change the state as usual, but what they would draw is
 * recorded, with the current values of that moment.
 * Errors: ARGUMENT inside a list, or between begin and end.
 * Owns: the record is the evaluator's.
 * Thread: GL. */
LOFT_API loft_status loft_eval_begin_list(loft_eval *eval);

/* Evaluates the list into `mesh`, whose layout and locations become the evaluator's.
 * loft_mesh_draw() then draws it in the order of the calls.
 * Errors: ARGUMENT with no open list, or for a mesh of another context. LIMIT or MEMORY if
 *   anything could not be recorded; the mesh then stays as it was. SHADER.
 * Owns: the mesh's earlier contents are replaced, and its buffers may get new names.
 * Thread: GL. */
LOFT_API loft_status loft_eval_end_list(loft_eval *eval, loft_mesh *mesh);

/* Makes an evaluator, or NULL, the calling thread's, for gl_compat.h. While another GL context than
 * its own is current, those calls go to the evaluator that was last made current for that one.
 * Errors: none.
 * Owns: the evaluator stays the caller's.
 * Thread: any; each has its own. */
LOFT_API void loft_eval_make_current(loft_eval *eval);

/* The calling thread's evaluator, or NULL.
 * Errors: none.
 * Owns: nothing.
 * Thread: any. */
LOFT_API loft_eval *loft_eval_current(void);

/* The first GL error code since the last call of this function, or 0.
 * Errors: none.
 * Owns: nothing.
 * Thread: any. */
LOFT_API uint32_t loft_eval_get_error(loft_eval *eval);

/* Maps. The points are copied. */
LOFT_API void loft_eval_map1f(loft_eval *eval, uint32_t target, float u1, float u2, int32_t stride,
                              int32_t order, const float *points);
LOFT_API void loft_eval_map1d(loft_eval *eval, uint32_t target, double u1, double u2,
                              int32_t stride, int32_t order, const double *points);
LOFT_API void loft_eval_map2f(loft_eval *eval, uint32_t target, float u1, float u2, int32_t ustride,
                              int32_t uorder, float v1, float v2, int32_t vstride, int32_t vorder,
                              const float *points);
LOFT_API void loft_eval_map2d(loft_eval *eval, uint32_t target, double u1, double u2,
                              int32_t ustride, int32_t uorder, double v1, double v2,
                              int32_t vstride, int32_t vorder, const double *points);

LOFT_API void loft_eval_map_grid1f(loft_eval *eval, int32_t un, float u1, float u2);
LOFT_API void loft_eval_map_grid1d(loft_eval *eval, int32_t un, double u1, double u2);
LOFT_API void loft_eval_map_grid2f(loft_eval *eval, int32_t un, float u1, float u2, int32_t vn,
                                   float v1, float v2);
LOFT_API void loft_eval_map_grid2d(loft_eval *eval, int32_t un, double u1, double u2, int32_t vn,
                                   double v1, double v2);

/* Outside a list, these and loft_eval_end() draw at once, with the host's program and state. */
LOFT_API void loft_eval_mesh1(loft_eval *eval, uint32_t mode, int32_t i1, int32_t i2);
LOFT_API void loft_eval_mesh2(loft_eval *eval, uint32_t mode, int32_t i1, int32_t i2, int32_t j1,
                              int32_t j2);

LOFT_API void loft_eval_begin(loft_eval *eval, uint32_t primitive);
LOFT_API void loft_eval_end(loft_eval *eval);

/* Vertices, between begin and end; elsewhere they do nothing. */
LOFT_API void loft_eval_coord1f(loft_eval *eval, float u);
LOFT_API void loft_eval_coord1d(loft_eval *eval, double u);
LOFT_API void loft_eval_coord2f(loft_eval *eval, float u, float v);
LOFT_API void loft_eval_coord2d(loft_eval *eval, double u, double v);
LOFT_API void loft_eval_coord1fv(loft_eval *eval, const float *u);
LOFT_API void loft_eval_coord1dv(loft_eval *eval, const double *u);
LOFT_API void loft_eval_coord2fv(loft_eval *eval, const float *uv);
LOFT_API void loft_eval_coord2dv(loft_eval *eval, const double *uv);
LOFT_API void loft_eval_point1(loft_eval *eval, int32_t i);
LOFT_API void loft_eval_point2(loft_eval *eval, int32_t i, int32_t j);
LOFT_API void loft_eval_vertex4f(loft_eval *eval, float x, float y, float z, float w);

/* Current values: what a vertex gets where no map is enabled. */
LOFT_API void loft_eval_color4f(loft_eval *eval, float red, float green, float blue, float alpha);
LOFT_API void loft_eval_normal3f(loft_eval *eval, float x, float y, float z);
LOFT_API void loft_eval_tex_coord4f(loft_eval *eval, float s, float t, float r, float q);
LOFT_API void loft_eval_indexf(loft_eval *eval, float index);

/* The eighteen maps and AUTO_NORMAL. */
LOFT_API void loft_eval_enable(loft_eval *eval, uint32_t capability);
LOFT_API void loft_eval_disable(loft_eval *eval, uint32_t capability);
LOFT_API LOFT_BOOL loft_eval_is_enabled(loft_eval *eval, uint32_t capability);

/* EVAL_BIT, ENABLE_BIT and CURRENT_BIT count, and other bits are ignored. The stack holds 16. */
LOFT_API void loft_eval_push_attrib(loft_eval *eval, uint32_t mask);
LOFT_API void loft_eval_pop_attrib(loft_eval *eval);

/* `query` is COEFF, ORDER or DOMAIN. The sized forms take the room in `values`, in bytes. */
LOFT_API void loft_eval_get_mapfv(loft_eval *eval, uint32_t target, uint32_t query, float *values);
LOFT_API void loft_eval_get_mapdv(loft_eval *eval, uint32_t target, uint32_t query, double *values);
LOFT_API void loft_eval_get_mapiv(loft_eval *eval, uint32_t target, uint32_t query,
                                  int32_t *values);
LOFT_API void loft_eval_getn_mapfv(loft_eval *eval, uint32_t target, uint32_t query, int32_t bytes,
                                   float *values);
LOFT_API void loft_eval_getn_mapdv(loft_eval *eval, uint32_t target, uint32_t query, int32_t bytes,
                                   double *values);
LOFT_API void loft_eval_getn_mapiv(loft_eval *eval, uint32_t target, uint32_t query, int32_t bytes,
                                   int32_t *values);

/* glGet for the grids, MAX_EVAL_ORDER, the enables and the current values. */
LOFT_API void loft_eval_get_floatv(loft_eval *eval, uint32_t name, float *values);
LOFT_API void loft_eval_get_doublev(loft_eval *eval, uint32_t name, double *values);
LOFT_API void loft_eval_get_integerv(loft_eval *eval, uint32_t name, int32_t *values);

#endif
