/* GLU's NURBS interface on the GPU. glu_compat.h gives these the original names.
 *
 * A renderer draws through the evaluator of the current GL context, whose enables, current values,
 * locations and cache it uses. If there is none, Loft makes one. What Loft cannot draw goes to the
 * system's libGLU, which is loaded then; docs/porting.md lists the cases.
 *
 * For all the calls but the first two, which take GLU's arguments and enum values:
 * Errors: GLU's, to the error callback. Besides, OUT_OF_MEMORY if memory or a limit runs out,
 *   INVALID_VALUE for a number that cannot be used, and INVALID_OPERATION if a draw fails, or needs
 * a libGLU that is missing. The context's loft_context_error() has the detail of those. A NULL
 * renderer makes the call do nothing. Owns: what a call takes is copied. Thread: GL.
 */
#ifndef LOFT_GLU_H
#define LOFT_GLU_H

#include <loft/eval.h>
#include <loft/glu_enums.h>

#if defined(_WIN32) && !defined(_WIN64)
#define LOFT_CALLBACK __stdcall
#else
#define LOFT_CALLBACK
#endif

typedef struct loft_glu loft_glu;
/* Cast to this from the type that GLU gives each callback. */
typedef void LOFT_CALLBACK loft_glu_function(void);

/* Creates a renderer with GLU's initial properties.
 * Errors: NULL for want of memory.
 * Owns: the caller destroys the renderer.
 * Thread: any. */
LOFT_API loft_glu *loft_glu_create(void);

/* Frees a renderer. Display lists that it drew into stay valid.
 * Errors: none.
 * Owns: the handle is invalid afterwards.
 * Thread: GL. */
LOFT_API void loft_glu_destroy(loft_glu *glu);

LOFT_API void loft_glu_set_property(loft_glu *glu, uint32_t property, float value);
LOFT_API void loft_glu_get_property(loft_glu *glu, uint32_t property, float *value);
LOFT_API void loft_glu_load_sampling_matrices(loft_glu *glu, const float *model,
                                              const float *projection, const int32_t *viewport);
LOFT_API void loft_glu_set_callback(loft_glu *glu, uint32_t which, loft_glu_function *function);
LOFT_API void loft_glu_set_callback_data(loft_glu *glu, void *data);

/* The end calls draw. With NURBS_TESSELLATOR they wait for the GPU, and call back with its mesh. */
LOFT_API void loft_glu_begin_surface(loft_glu *glu);
LOFT_API void loft_glu_end_surface(loft_glu *glu);
LOFT_API void loft_glu_begin_curve(loft_glu *glu);
LOFT_API void loft_glu_end_curve(loft_glu *glu);
LOFT_API void loft_glu_begin_trim(loft_glu *glu);
LOFT_API void loft_glu_end_trim(loft_glu *glu);

LOFT_API void loft_glu_nurbs_surface(loft_glu *glu, int32_t u_knot_count, const float *u_knots,
                                     int32_t v_knot_count, const float *v_knots, int32_t u_stride,
                                     int32_t v_stride, const float *points, int32_t u_order,
                                     int32_t v_order, uint32_t type);
LOFT_API void loft_glu_nurbs_curve(loft_glu *glu, int32_t knot_count, const float *knots,
                                   int32_t stride, const float *points, int32_t order,
                                   uint32_t type);
LOFT_API void loft_glu_pwl_curve(loft_glu *glu, int32_t count, const float *points, int32_t stride,
                                 uint32_t type);

#endif
