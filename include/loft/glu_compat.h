/* The original names of GLU's NURBS calls, on Loft. It includes gl_compat.h, and links no libGLU.
 * Where GLU's own header is installed, it includes that too, so all the rest of GLU stays as it is.
 */
#ifndef LOFT_GLU_COMPAT_H
#define LOFT_GLU_COMPAT_H

#include <loft/gl_compat.h>
#include <loft/glu.h>

/* A loader for core contexts may forbid the <GL/gl.h> that GLU's header includes. */
#if !defined(GLU_VERSION_1_1) && !defined(LOFT_NO_GLU_HEADER) && defined(__has_include)
#if __has_include(<GL/glu.h>) && (defined(__gl_h_) || defined(__GL_H__))
#include <GL/glu.h>
#endif
#endif

#ifndef GLU_VERSION_1_1
typedef struct GLUnurbs GLUnurbs;
typedef GLUnurbs GLUnurbsObj;
#endif

#include <loft/glu_compat_enums.h>

/* Old C passes any function without a cast, as GLU's header allows. */
#ifdef __cplusplus
typedef loft_glu_function loft_glu_any_function;
#else
#ifdef __GNUC__
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wstrict-prototypes"
#endif
typedef void LOFT_CALLBACK loft_glu_any_function();
#ifdef __GNUC__
#pragma GCC diagnostic pop
#endif
#endif

static LOFT_INLINE GLUnurbs *loft_gluNewNurbsRenderer(void)
{
    return (GLUnurbs *)loft_glu_create();
}

LOFT_GL_FORM(loft_gluDeleteNurbsRenderer, (GLUnurbs * renderer),
             loft_glu_destroy((loft_glu *)renderer))
LOFT_GL_FORM(loft_gluNurbsProperty, (GLUnurbs * renderer, GLenum property, GLfloat value),
             loft_glu_set_property((loft_glu *)renderer, property, value))
LOFT_GL_FORM(loft_gluGetNurbsProperty, (GLUnurbs * renderer, GLenum property, GLfloat *value),
             loft_glu_get_property((loft_glu *)renderer, property, value))
LOFT_GL_FORM(loft_gluLoadSamplingMatrices,
             (GLUnurbs * renderer, const GLfloat *model, const GLfloat *projection,
              const GLint *viewport),
             loft_glu_load_sampling_matrices((loft_glu *)renderer, model, projection, viewport))
LOFT_GL_FORM(loft_gluNurbsCallback,
             (GLUnurbs * renderer, GLenum which, loft_glu_any_function *function),
             loft_glu_set_callback((loft_glu *)renderer, which, (loft_glu_function *)function))
LOFT_GL_FORM(loft_gluNurbsCallbackData, (GLUnurbs * renderer, void *data),
             loft_glu_set_callback_data((loft_glu *)renderer, data))
LOFT_GL_FORM(loft_gluBeginSurface, (GLUnurbs * renderer),
             loft_glu_begin_surface((loft_glu *)renderer))
LOFT_GL_FORM(loft_gluEndSurface, (GLUnurbs * renderer), loft_glu_end_surface((loft_glu *)renderer))
LOFT_GL_FORM(loft_gluBeginCurve, (GLUnurbs * renderer), loft_glu_begin_curve((loft_glu *)renderer))
LOFT_GL_FORM(loft_gluEndCurve, (GLUnurbs * renderer), loft_glu_end_curve((loft_glu *)renderer))
LOFT_GL_FORM(loft_gluBeginTrim, (GLUnurbs * renderer), loft_glu_begin_trim((loft_glu *)renderer))
LOFT_GL_FORM(loft_gluEndTrim, (GLUnurbs * renderer), loft_glu_end_trim((loft_glu *)renderer))
LOFT_GL_FORM(loft_gluNurbsSurface,
             (GLUnurbs * renderer, GLint u_knot_count, const GLfloat *u_knots, GLint v_knot_count,
              const GLfloat *v_knots, GLint u_stride, GLint v_stride, const GLfloat *points,
              GLint u_order, GLint v_order, GLenum type),
             loft_glu_nurbs_surface((loft_glu *)renderer, u_knot_count, u_knots, v_knot_count,
                                    v_knots, u_stride, v_stride, points, u_order, v_order, type))
LOFT_GL_FORM(loft_gluNurbsCurve,
             (GLUnurbs * renderer, GLint knot_count, const GLfloat *knots, GLint stride,
              const GLfloat *points, GLint order, GLenum type),
             loft_glu_nurbs_curve((loft_glu *)renderer, knot_count, knots, stride, points, order,
                                  type))
LOFT_GL_FORM(loft_gluPwlCurve,
             (GLUnurbs * renderer, GLint count, const GLfloat *points, GLint stride, GLenum type),
             loft_glu_pwl_curve((loft_glu *)renderer, count, points, stride, type))

#define gluNewNurbsRenderer loft_gluNewNurbsRenderer
#define gluDeleteNurbsRenderer loft_gluDeleteNurbsRenderer
#define gluNurbsProperty loft_gluNurbsProperty
#define gluGetNurbsProperty loft_gluGetNurbsProperty
#define gluLoadSamplingMatrices loft_gluLoadSamplingMatrices
#define gluNurbsCallback loft_gluNurbsCallback
#define gluNurbsCallbackData loft_gluNurbsCallbackData
#define gluBeginSurface loft_gluBeginSurface
#define gluEndSurface loft_gluEndSurface
#define gluBeginCurve loft_gluBeginCurve
#define gluEndCurve loft_gluEndCurve
#define gluBeginTrim loft_gluBeginTrim
#define gluEndTrim loft_gluEndTrim
#define gluNurbsSurface loft_gluNurbsSurface
#define gluNurbsCurve loft_gluNurbsCurve
#define gluPwlCurve loft_gluPwlCurve
#define gluNurbsCallbackDataEXT loft_gluNurbsCallbackData

#endif
