/* The original names of GL's evaluator calls, on the thread's current Loft evaluator.
 *
 * Include this after the GL header or loader, and call loft_gl_compat_create() once the GL context
 * is current. Calls that serve both the evaluator and GL (glEnable, glGet, glGetError) go where
 * their argument belongs. docs/porting.md says what is covered, and what is not.
 */
#ifndef LOFT_GL_COMPAT_H
#define LOFT_GL_COMPAT_H

#include <loft/eval.h>

#ifndef GL_VERSION_1_0
#ifndef GL_VERSION_1_1
#include <epoxy/gl.h>
#endif
#endif

#ifndef GL_MAP2_VERTEX_3
#define GL_QUAD_STRIP LOFT_GL_QUAD_STRIP
#define GL_POLYGON LOFT_GL_POLYGON
#define GL_AUTO_NORMAL LOFT_GL_AUTO_NORMAL
#define GL_MAP1_COLOR_4 LOFT_GL_MAP1_COLOR_4
#define GL_MAP1_INDEX LOFT_GL_MAP1_INDEX
#define GL_MAP1_NORMAL LOFT_GL_MAP1_NORMAL
#define GL_MAP1_TEXTURE_COORD_1 LOFT_GL_MAP1_TEXTURE_COORD_1
#define GL_MAP1_TEXTURE_COORD_2 LOFT_GL_MAP1_TEXTURE_COORD_2
#define GL_MAP1_TEXTURE_COORD_3 LOFT_GL_MAP1_TEXTURE_COORD_3
#define GL_MAP1_TEXTURE_COORD_4 LOFT_GL_MAP1_TEXTURE_COORD_4
#define GL_MAP1_VERTEX_3 LOFT_GL_MAP1_VERTEX_3
#define GL_MAP1_VERTEX_4 LOFT_GL_MAP1_VERTEX_4
#define GL_MAP2_COLOR_4 LOFT_GL_MAP2_COLOR_4
#define GL_MAP2_INDEX LOFT_GL_MAP2_INDEX
#define GL_MAP2_NORMAL LOFT_GL_MAP2_NORMAL
#define GL_MAP2_TEXTURE_COORD_1 LOFT_GL_MAP2_TEXTURE_COORD_1
#define GL_MAP2_TEXTURE_COORD_2 LOFT_GL_MAP2_TEXTURE_COORD_2
#define GL_MAP2_TEXTURE_COORD_3 LOFT_GL_MAP2_TEXTURE_COORD_3
#define GL_MAP2_TEXTURE_COORD_4 LOFT_GL_MAP2_TEXTURE_COORD_4
#define GL_MAP2_VERTEX_3 LOFT_GL_MAP2_VERTEX_3
#define GL_MAP2_VERTEX_4 LOFT_GL_MAP2_VERTEX_4
#define GL_COEFF LOFT_GL_COEFF
#define GL_ORDER LOFT_GL_ORDER
#define GL_DOMAIN LOFT_GL_DOMAIN
#define GL_CURRENT_COLOR LOFT_GL_CURRENT_COLOR
#define GL_CURRENT_INDEX LOFT_GL_CURRENT_INDEX
#define GL_CURRENT_NORMAL LOFT_GL_CURRENT_NORMAL
#define GL_CURRENT_TEXTURE_COORDS LOFT_GL_CURRENT_TEXTURE_COORDS
#define GL_MAX_EVAL_ORDER LOFT_GL_MAX_EVAL_ORDER
#define GL_MAP1_GRID_DOMAIN LOFT_GL_MAP1_GRID_DOMAIN
#define GL_MAP1_GRID_SEGMENTS LOFT_GL_MAP1_GRID_SEGMENTS
#define GL_MAP2_GRID_DOMAIN LOFT_GL_MAP2_GRID_DOMAIN
#define GL_MAP2_GRID_SEGMENTS LOFT_GL_MAP2_GRID_SEGMENTS
#define GL_CURRENT_BIT LOFT_GL_CURRENT_BIT
#define GL_ENABLE_BIT LOFT_GL_ENABLE_BIT
#define GL_EVAL_BIT LOFT_GL_EVAL_BIT
#endif
#ifndef GL_QUADS
#define GL_QUADS LOFT_GL_QUADS
#endif

/* Creates an evaluator that starts as a driver's does, and makes it current.
 * Errors: as loft_eval_create().
 * Owns: the caller destroys the evaluator.
 * Thread: GL. */
static inline loft_status loft_gl_compat_create(loft_context *context, loft_eval **eval)
{
    const loft_eval_desc desc = {true, {0}};
    loft_status status = loft_eval_create(context, &desc, eval);
    if (status == LOFT_OK)
        loft_eval_make_current(*eval);
    return status;
}

static inline bool loft_gl_is_capability(GLenum name)
{
    return name == LOFT_GL_AUTO_NORMAL ||
           (name >= LOFT_GL_MAP1_COLOR_4 && name <= LOFT_GL_MAP1_VERTEX_4) ||
           (name >= LOFT_GL_MAP2_COLOR_4 && name <= LOFT_GL_MAP2_VERTEX_4);
}

/* How many values the evaluator has for a glGet name; 0 if the name is GL's. */
static inline int loft_gl_value_count(GLenum name)
{
    switch (name) {
    case LOFT_GL_CURRENT_COLOR:
    case LOFT_GL_CURRENT_TEXTURE_COORDS:
    case LOFT_GL_MAP2_GRID_DOMAIN:
        return 4;
    case LOFT_GL_CURRENT_NORMAL:
        return 3;
    case LOFT_GL_MAP1_GRID_DOMAIN:
    case LOFT_GL_MAP2_GRID_SEGMENTS:
        return 2;
    case LOFT_GL_CURRENT_INDEX:
    case LOFT_GL_MAP1_GRID_SEGMENTS:
    case LOFT_GL_MAX_EVAL_ORDER:
        return 1;
    default:
        return loft_gl_is_capability(name);
    }
}

static inline void loft_gl_enable(GLenum name)
{
    if (loft_gl_is_capability(name))
        loft_eval_enable(loft_eval_current(), name);
    else
        glEnable(name);
}

static inline void loft_gl_disable(GLenum name)
{
    if (loft_gl_is_capability(name))
        loft_eval_disable(loft_eval_current(), name);
    else
        glDisable(name);
}

static inline GLboolean loft_gl_is_enabled(GLenum name)
{
    if (loft_gl_is_capability(name))
        return loft_eval_is_enabled(loft_eval_current(), name);
    return glIsEnabled(name);
}

static inline GLenum loft_gl_get_error(void)
{
    GLenum error = loft_eval_get_error(loft_eval_current());
    return error ? error : glGetError();
}

static inline void loft_gl_get_floatv(GLenum name, GLfloat *values)
{
    if (loft_gl_value_count(name))
        loft_eval_get_floatv(loft_eval_current(), name, values);
    else
        glGetFloatv(name, values);
}

static inline void loft_gl_get_doublev(GLenum name, GLdouble *values)
{
    if (loft_gl_value_count(name))
        loft_eval_get_doublev(loft_eval_current(), name, values);
    else
        glGetDoublev(name, values);
}

static inline void loft_gl_get_integerv(GLenum name, GLint *values)
{
    if (loft_gl_value_count(name))
        loft_eval_get_integerv(loft_eval_current(), name, values);
    else
        glGetIntegerv(name, values);
}

static inline void loft_gl_get_booleanv(GLenum name, GLboolean *values)
{
    double numbers[4] = {0};
    if (!loft_gl_value_count(name)) {
        glGetBooleanv(name, values);
        return;
    }
    loft_eval_get_doublev(loft_eval_current(), name, numbers);
    for (int i = 0; i < loft_gl_value_count(name); i++)
        values[i] = numbers[i] != 0;
}

#include <loft/gl_compat_names.h>

#endif
