/* The original names of GL's evaluator calls, on the thread's current Loft evaluator.
 *
 * Include this after the GL header or loader, and call loft_gl_compat_create() once the GL context
 * is current. In a compatibility context, that is the whole port. With no current evaluator, every
 * call goes to GL. docs/porting.md has the details.
 */
#ifndef LOFT_GL_COMPAT_H
#define LOFT_GL_COMPAT_H

#include <loft/gl_calls.h>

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

#include <loft/gl_compat_names.h>

#endif
