/* The macros of gl_compat.h, one for each original name. Include that header, not this one. */
#ifndef LOFT_GL_COMPAT_NAMES_H
#define LOFT_GL_COMPAT_NAMES_H

#include <loft/eval.h>

/* A vertex or a current value from `count` numbers, completed to (x, 0, 0, 1). */
typedef void loft_gl_setter(loft_eval *eval, float x, float y, float z, float w);

static inline void loft_gl_set(loft_gl_setter *set, double x, double y, double z, double w)
{
    set(loft_eval_current(), (float)x, (float)y, (float)z, (float)w);
}

static inline void loft_gl_set_fv(loft_gl_setter *set, int count, const float *v)
{
    set(loft_eval_current(), v[0], count > 1 ? v[1] : 0, count > 2 ? v[2] : 0,
        count > 3 ? v[3] : 1);
}

static inline void loft_gl_set_dv(loft_gl_setter *set, int count, const double *v)
{
    loft_gl_set(set, v[0], count > 1 ? v[1] : 0, count > 2 ? v[2] : 0, count > 3 ? v[3] : 1);
}

static inline void loft_gl_normal(loft_eval *eval, float x, float y, float z, float unused)
{
    (void)unused;
    loft_eval_normal3f(eval, x, y, z);
}

#undef glMap1f
#define glMap1f(...) loft_eval_map1f(loft_eval_current(), __VA_ARGS__)
#undef glMap1d
#define glMap1d(...) loft_eval_map1d(loft_eval_current(), __VA_ARGS__)
#undef glMap2f
#define glMap2f(...) loft_eval_map2f(loft_eval_current(), __VA_ARGS__)
#undef glMap2d
#define glMap2d(...) loft_eval_map2d(loft_eval_current(), __VA_ARGS__)
#undef glMapGrid1f
#define glMapGrid1f(...) loft_eval_map_grid1f(loft_eval_current(), __VA_ARGS__)
#undef glMapGrid1d
#define glMapGrid1d(...) loft_eval_map_grid1d(loft_eval_current(), __VA_ARGS__)
#undef glMapGrid2f
#define glMapGrid2f(...) loft_eval_map_grid2f(loft_eval_current(), __VA_ARGS__)
#undef glMapGrid2d
#define glMapGrid2d(...) loft_eval_map_grid2d(loft_eval_current(), __VA_ARGS__)
#undef glEvalCoord1f
#define glEvalCoord1f(...) loft_eval_coord1f(loft_eval_current(), __VA_ARGS__)
#undef glEvalCoord1d
#define glEvalCoord1d(...) loft_eval_coord1d(loft_eval_current(), __VA_ARGS__)
#undef glEvalCoord2f
#define glEvalCoord2f(...) loft_eval_coord2f(loft_eval_current(), __VA_ARGS__)
#undef glEvalCoord2d
#define glEvalCoord2d(...) loft_eval_coord2d(loft_eval_current(), __VA_ARGS__)
#undef glEvalCoord1fv
#define glEvalCoord1fv(...) loft_eval_coord1fv(loft_eval_current(), __VA_ARGS__)
#undef glEvalCoord1dv
#define glEvalCoord1dv(...) loft_eval_coord1dv(loft_eval_current(), __VA_ARGS__)
#undef glEvalCoord2fv
#define glEvalCoord2fv(...) loft_eval_coord2fv(loft_eval_current(), __VA_ARGS__)
#undef glEvalCoord2dv
#define glEvalCoord2dv(...) loft_eval_coord2dv(loft_eval_current(), __VA_ARGS__)
#undef glEvalPoint1
#define glEvalPoint1(...) loft_eval_point1(loft_eval_current(), __VA_ARGS__)
#undef glEvalPoint2
#define glEvalPoint2(...) loft_eval_point2(loft_eval_current(), __VA_ARGS__)
#undef glEvalMesh1
#define glEvalMesh1(...) loft_eval_mesh1(loft_eval_current(), __VA_ARGS__)
#undef glEvalMesh2
#define glEvalMesh2(...) loft_eval_mesh2(loft_eval_current(), __VA_ARGS__)
#undef glBegin
#define glBegin(...) loft_eval_begin(loft_eval_current(), __VA_ARGS__)
#undef glPushAttrib
#define glPushAttrib(...) loft_eval_push_attrib(loft_eval_current(), __VA_ARGS__)
#undef glIndexf
#define glIndexf(...) loft_eval_indexf(loft_eval_current(), __VA_ARGS__)
#undef glGetMapfv
#define glGetMapfv(...) loft_eval_get_mapfv(loft_eval_current(), __VA_ARGS__)
#undef glGetMapdv
#define glGetMapdv(...) loft_eval_get_mapdv(loft_eval_current(), __VA_ARGS__)
#undef glGetMapiv
#define glGetMapiv(...) loft_eval_get_mapiv(loft_eval_current(), __VA_ARGS__)
#undef glGetnMapfv
#define glGetnMapfv(...) loft_eval_getn_mapfv(loft_eval_current(), __VA_ARGS__)
#undef glGetnMapdv
#define glGetnMapdv(...) loft_eval_getn_mapdv(loft_eval_current(), __VA_ARGS__)
#undef glGetnMapiv
#define glGetnMapiv(...) loft_eval_getn_mapiv(loft_eval_current(), __VA_ARGS__)
#undef glIndexi
#define glIndexi(i) glIndexf((float)(i))
#undef glIndexd
#define glIndexd(i) glIndexf((float)(i))
#undef glEnd
#define glEnd() loft_eval_end(loft_eval_current())
#undef glPopAttrib
#define glPopAttrib() loft_eval_pop_attrib(loft_eval_current())
#undef glEnable
#define glEnable loft_gl_enable
#undef glDisable
#define glDisable loft_gl_disable
#undef glIsEnabled
#define glIsEnabled loft_gl_is_enabled
#undef glGetError
#define glGetError loft_gl_get_error
#undef glGetFloatv
#define glGetFloatv loft_gl_get_floatv
#undef glGetDoublev
#define glGetDoublev loft_gl_get_doublev
#undef glGetIntegerv
#define glGetIntegerv loft_gl_get_integerv
#undef glGetBooleanv
#define glGetBooleanv loft_gl_get_booleanv
#undef glVertex2f
#define glVertex2f(x, y) loft_gl_set(loft_eval_vertex4f, x, y, 0, 1)
#undef glVertex2fv
#define glVertex2fv(v) loft_gl_set_fv(loft_eval_vertex4f, 2, v)
#undef glVertex2d
#define glVertex2d(x, y) loft_gl_set(loft_eval_vertex4f, x, y, 0, 1)
#undef glVertex2dv
#define glVertex2dv(v) loft_gl_set_dv(loft_eval_vertex4f, 2, v)
#undef glVertex2i
#define glVertex2i(x, y) loft_gl_set(loft_eval_vertex4f, x, y, 0, 1)
#undef glVertex3f
#define glVertex3f(x, y, z) loft_gl_set(loft_eval_vertex4f, x, y, z, 1)
#undef glVertex3fv
#define glVertex3fv(v) loft_gl_set_fv(loft_eval_vertex4f, 3, v)
#undef glVertex3d
#define glVertex3d(x, y, z) loft_gl_set(loft_eval_vertex4f, x, y, z, 1)
#undef glVertex3dv
#define glVertex3dv(v) loft_gl_set_dv(loft_eval_vertex4f, 3, v)
#undef glVertex3i
#define glVertex3i(x, y, z) loft_gl_set(loft_eval_vertex4f, x, y, z, 1)
#undef glVertex4f
#define glVertex4f(x, y, z, w) loft_gl_set(loft_eval_vertex4f, x, y, z, w)
#undef glVertex4fv
#define glVertex4fv(v) loft_gl_set_fv(loft_eval_vertex4f, 4, v)
#undef glVertex4d
#define glVertex4d(x, y, z, w) loft_gl_set(loft_eval_vertex4f, x, y, z, w)
#undef glVertex4dv
#define glVertex4dv(v) loft_gl_set_dv(loft_eval_vertex4f, 4, v)
#undef glVertex4i
#define glVertex4i(x, y, z, w) loft_gl_set(loft_eval_vertex4f, x, y, z, w)
#undef glColor3f
#define glColor3f(x, y, z) loft_gl_set(loft_eval_color4f, x, y, z, 1)
#undef glColor3fv
#define glColor3fv(v) loft_gl_set_fv(loft_eval_color4f, 3, v)
#undef glColor3d
#define glColor3d(x, y, z) loft_gl_set(loft_eval_color4f, x, y, z, 1)
#undef glColor3dv
#define glColor3dv(v) loft_gl_set_dv(loft_eval_color4f, 3, v)
#undef glColor4f
#define glColor4f(x, y, z, w) loft_gl_set(loft_eval_color4f, x, y, z, w)
#undef glColor4fv
#define glColor4fv(v) loft_gl_set_fv(loft_eval_color4f, 4, v)
#undef glColor4d
#define glColor4d(x, y, z, w) loft_gl_set(loft_eval_color4f, x, y, z, w)
#undef glColor4dv
#define glColor4dv(v) loft_gl_set_dv(loft_eval_color4f, 4, v)
#undef glNormal3f
#define glNormal3f(x, y, z) loft_gl_set(loft_gl_normal, x, y, z, 1)
#undef glNormal3fv
#define glNormal3fv(v) loft_gl_set_fv(loft_gl_normal, 3, v)
#undef glNormal3d
#define glNormal3d(x, y, z) loft_gl_set(loft_gl_normal, x, y, z, 1)
#undef glNormal3dv
#define glNormal3dv(v) loft_gl_set_dv(loft_gl_normal, 3, v)
#undef glTexCoord1f
#define glTexCoord1f(x) loft_gl_set(loft_eval_tex_coord4f, x, 0, 0, 1)
#undef glTexCoord1fv
#define glTexCoord1fv(v) loft_gl_set_fv(loft_eval_tex_coord4f, 1, v)
#undef glTexCoord1d
#define glTexCoord1d(x) loft_gl_set(loft_eval_tex_coord4f, x, 0, 0, 1)
#undef glTexCoord1dv
#define glTexCoord1dv(v) loft_gl_set_dv(loft_eval_tex_coord4f, 1, v)
#undef glTexCoord2f
#define glTexCoord2f(x, y) loft_gl_set(loft_eval_tex_coord4f, x, y, 0, 1)
#undef glTexCoord2fv
#define glTexCoord2fv(v) loft_gl_set_fv(loft_eval_tex_coord4f, 2, v)
#undef glTexCoord2d
#define glTexCoord2d(x, y) loft_gl_set(loft_eval_tex_coord4f, x, y, 0, 1)
#undef glTexCoord2dv
#define glTexCoord2dv(v) loft_gl_set_dv(loft_eval_tex_coord4f, 2, v)
#undef glTexCoord3f
#define glTexCoord3f(x, y, z) loft_gl_set(loft_eval_tex_coord4f, x, y, z, 1)
#undef glTexCoord3fv
#define glTexCoord3fv(v) loft_gl_set_fv(loft_eval_tex_coord4f, 3, v)
#undef glTexCoord3d
#define glTexCoord3d(x, y, z) loft_gl_set(loft_eval_tex_coord4f, x, y, z, 1)
#undef glTexCoord3dv
#define glTexCoord3dv(v) loft_gl_set_dv(loft_eval_tex_coord4f, 3, v)
#undef glTexCoord4f
#define glTexCoord4f(x, y, z, w) loft_gl_set(loft_eval_tex_coord4f, x, y, z, w)
#undef glTexCoord4fv
#define glTexCoord4fv(v) loft_gl_set_fv(loft_eval_tex_coord4f, 4, v)
#undef glTexCoord4d
#define glTexCoord4d(x, y, z, w) loft_gl_set(loft_eval_tex_coord4f, x, y, z, w)
#undef glTexCoord4dv
#define glTexCoord4dv(v) loft_gl_set_dv(loft_eval_tex_coord4f, 4, v)
#undef glColor4ub
#define glColor4ub(r, g, b, a) glColor4d((r) / 255.0, (g) / 255.0, (b) / 255.0, (a) / 255.0)
#undef glColor3ub
#define glColor3ub(r, g, b) glColor4ub(r, g, b, 255)

#endif
