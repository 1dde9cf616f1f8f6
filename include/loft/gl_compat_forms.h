/* A part of gl_compat.h. For each of GL's names, loft_NAME is a function with the same signature,
 * which can also be a callback. */
#ifndef LOFT_GL_COMPAT_FORMS_H
#define LOFT_GL_COMPAT_FORMS_H

#if defined(_WIN32) && !defined(_WIN64)
#define LOFT_GL_ENTRY __stdcall
#else
#define LOFT_GL_ENTRY
#endif

#define LOFT_GL_FORM(name, parameters, body)                                                       \
    static LOFT_INLINE void LOFT_GL_ENTRY name parameters                                          \
    {                                                                                              \
        body;                                                                                      \
    }

/* NOLINTBEGIN(bugprone-macro-parentheses): T is a type */
#define LOFT_GL_MAPS(t, T, type)                                                                   \
    LOFT_GL_FORM(loft_glMap1##t,                                                                   \
                 (GLenum target, T u1, T u2, GLint stride, GLint order, const T *points),          \
                 loft_gl_map(1, target, u1, u2, stride, order, 0, 1, 0, 1, type, points))          \
    LOFT_GL_FORM(                                                                                  \
        loft_glMap2##t,                                                                            \
        (GLenum target, T u1, T u2, GLint ustride, GLint uorder, T v1, T v2, GLint vstride,        \
         GLint vorder, const T *points),                                                           \
        loft_gl_map(2, target, u1, u2, ustride, uorder, v1, v2, vstride, vorder, type, points))    \
    LOFT_GL_FORM(loft_glMapGrid1##t, (GLint un, T u1, T u2),                                       \
                 loft_gl_map_grid(1, un, u1, u2, 1, 0, 1))                                         \
    LOFT_GL_FORM(loft_glMapGrid2##t, (GLint un, T u1, T u2, GLint vn, T v1, T v2),                 \
                 loft_gl_map_grid(2, un, u1, u2, vn, v1, v2))                                      \
    LOFT_GL_FORM(loft_glEvalCoord1##t, (T u), loft_gl_eval_coord(1, u, 0))                         \
    LOFT_GL_FORM(loft_glEvalCoord2##t, (T u, T v), loft_gl_eval_coord(2, u, v))                    \
    LOFT_GL_FORM(loft_glEvalCoord1##t##v, (const T *at), loft_gl_eval_coord(1, at[0], 0))          \
    LOFT_GL_FORM(loft_glEvalCoord2##t##v, (const T *at), loft_gl_eval_coord(2, at[0], at[1]))
LOFT_GL_MAPS(f, GLfloat, LOFT_GL_FLOAT)
LOFT_GL_MAPS(d, GLdouble, LOFT_GL_DOUBLE)

#define LOFT_GL_GET_MAPS(t, T, type)                                                               \
    LOFT_GL_FORM(loft_glGetMap##t##v, (GLenum target, GLenum query, T values[]),                   \
                 loft_gl_get_map(target, query, INT32_MAX, type, values))                          \
    LOFT_GL_FORM(loft_glGetnMap##t##v, (GLenum target, GLenum query, GLsizei bytes, T values[]),   \
                 loft_gl_get_map(target, query, bytes, type, values))
LOFT_GL_GET_MAPS(f, GLfloat, LOFT_GL_FLOAT)
LOFT_GL_GET_MAPS(d, GLdouble, LOFT_GL_DOUBLE)
LOFT_GL_GET_MAPS(i, GLint, LOFT_GL_INT)

LOFT_GL_FORM(loft_glEvalMesh1, (GLenum mode, GLint i1, GLint i2),
             loft_gl_eval_mesh(1, mode, i1, i2, 0, 0))
LOFT_GL_FORM(loft_glEvalMesh2, (GLenum mode, GLint i1, GLint i2, GLint j1, GLint j2),
             loft_gl_eval_mesh(2, mode, i1, i2, j1, j2))
LOFT_GL_FORM(loft_glEvalPoint1, (GLint i), loft_gl_eval_point(1, i, 0))
LOFT_GL_FORM(loft_glEvalPoint2, (GLint i, GLint j), loft_gl_eval_point(2, i, j))
LOFT_GL_FORM(loft_glBegin, (GLenum primitive), loft_gl_begin(primitive))
LOFT_GL_FORM(loft_glEnd, (void), loft_gl_end())
LOFT_GL_FORM(loft_glMaterialfv, (GLenum face, GLenum name, const GLfloat *values),
             loft_gl_material(face, name, LOFT_GL_FLOAT, values))
LOFT_GL_FORM(loft_glMaterialiv, (GLenum face, GLenum name, const GLint *values),
             loft_gl_material(face, name, LOFT_GL_INT, values))
LOFT_GL_FORM(loft_glMaterialf, (GLenum face, GLenum name, GLfloat value), GLfloat all[4] = {0};
             all[0] = value; loft_glMaterialfv(face, name, all))
LOFT_GL_FORM(loft_glMateriali, (GLenum face, GLenum name, GLint value), GLint all[4] = {0};
             all[0] = value; loft_glMaterialiv(face, name, all))
LOFT_GL_FORM(loft_glEdgeFlag, (GLboolean flag), loft_gl_edge_flag(flag != 0))
LOFT_GL_FORM(loft_glEdgeFlagv, (const GLboolean *flag), loft_gl_edge_flag(*flag != 0))
LOFT_GL_FORM(loft_glArrayElement, (GLint index), loft_gl_array_element(index))
LOFT_GL_FORM(loft_glPushAttrib, (GLbitfield mask), loft_gl_push_attrib(mask))
LOFT_GL_FORM(loft_glPopAttrib, (void), loft_gl_pop_attrib())
LOFT_GL_FORM(loft_glGetDoublev, (GLenum name, GLdouble *values),
             loft_gl_get(name, LOFT_GL_DOUBLE, values))
LOFT_GL_FORM(loft_glNewList, (GLuint list, GLenum mode), loft_gl_new_list(list, mode))
LOFT_GL_FORM(loft_glEndList, (void), loft_gl_end_list())
LOFT_GL_FORM(loft_glCallList, (GLuint list), loft_gl_call_list(list))
LOFT_GL_FORM(loft_glCallLists, (GLsizei count, GLenum type, const void *lists),
             loft_gl_call_lists(count, type, lists))
LOFT_GL_FORM(loft_glDeleteLists, (GLuint list, GLsizei range), loft_gl_delete_lists(list, range))

static LOFT_INLINE GLuint LOFT_GL_ENTRY loft_glGenLists(GLsizei range)
{
    return loft_gl_gen_lists(range);
}

/* ---- Vertices and current values ---- */

/* A number as it is; or an integer of a colour or normal, with its range spread over [-1, 1] or [0,
 * 1]. */
#define LOFT_GL_PLAIN(x, most) (float)(x)
#define LOFT_GL_SIGNED(x, most) (float)((2.0 * (x) + 1) / (most))
#define LOFT_GL_UNSIGNED(x, most) (float)((x) / (most))

#define LOFT_GL_1(name, a, T, as, most)                                                            \
    LOFT_GL_FORM(name, (T x), loft_gl_attribute(a, as(x, most), 0, 0, 1))                          \
    LOFT_GL_FORM(name##v, (const T *p), name(p[0]))
#define LOFT_GL_2(name, a, T, as, most)                                                            \
    LOFT_GL_FORM(name, (T x, T y), loft_gl_attribute(a, as(x, most), as(y, most), 0, 1))           \
    LOFT_GL_FORM(name##v, (const T *p), name(p[0], p[1]))
#define LOFT_GL_3(name, a, T, as, most)                                                            \
    LOFT_GL_FORM(name, (T x, T y, T z),                                                            \
                 loft_gl_attribute(a, as(x, most), as(y, most), as(z, most), 1))                   \
    LOFT_GL_FORM(name##v, (const T *p), name(p[0], p[1], p[2]))
#define LOFT_GL_4(name, a, T, as, most)                                                            \
    LOFT_GL_FORM(name, (T x, T y, T z, T w),                                                       \
                 loft_gl_attribute(a, as(x, most), as(y, most), as(z, most), as(w, most)))         \
    LOFT_GL_FORM(name##v, (const T *p), name(p[0], p[1], p[2], p[3]))

/* clang-format off */
#define LOFT_GL_REALS(forms, name, a) \
    forms(name##f, a, GLfloat, LOFT_GL_PLAIN, 1) \
    forms(name##d, a, GLdouble, LOFT_GL_PLAIN, 1)
#define LOFT_GL_COORDINATES(forms, name, a) \
    LOFT_GL_REALS(forms, name, a) \
    forms(name##s, a, GLshort, LOFT_GL_PLAIN, 1) \
    forms(name##i, a, GLint, LOFT_GL_PLAIN, 1)
#define LOFT_GL_DIRECTIONS(forms, name, a) \
    LOFT_GL_REALS(forms, name, a) \
    forms(name##b, a, GLbyte, LOFT_GL_SIGNED, 255.0) \
    forms(name##s, a, GLshort, LOFT_GL_SIGNED, 65535.0) \
    forms(name##i, a, GLint, LOFT_GL_SIGNED, 4294967295.0)
#define LOFT_GL_COLORS(forms, name) \
    LOFT_GL_DIRECTIONS(forms, name, LOFT_COLOR) \
    forms(name##ub, LOFT_COLOR, GLubyte, LOFT_GL_UNSIGNED, 255.0) \
    forms(name##us, LOFT_COLOR, GLushort, LOFT_GL_UNSIGNED, 65535.0) \
    forms(name##ui, LOFT_COLOR, GLuint, LOFT_GL_UNSIGNED, 4294967295.0)
/* clang-format on */

LOFT_GL_COORDINATES(LOFT_GL_2, loft_glVertex2, LOFT_POSITION)
LOFT_GL_COORDINATES(LOFT_GL_3, loft_glVertex3, LOFT_POSITION)
LOFT_GL_COORDINATES(LOFT_GL_4, loft_glVertex4, LOFT_POSITION)
LOFT_GL_COORDINATES(LOFT_GL_1, loft_glTexCoord1, LOFT_TEXCOORD)
LOFT_GL_COORDINATES(LOFT_GL_2, loft_glTexCoord2, LOFT_TEXCOORD)
LOFT_GL_COORDINATES(LOFT_GL_3, loft_glTexCoord3, LOFT_TEXCOORD)
LOFT_GL_COORDINATES(LOFT_GL_4, loft_glTexCoord4, LOFT_TEXCOORD)
LOFT_GL_COLORS(LOFT_GL_3, loft_glColor3)
LOFT_GL_COLORS(LOFT_GL_4, loft_glColor4)
LOFT_GL_DIRECTIONS(LOFT_GL_3, loft_glNormal3, LOFT_NORMAL)
LOFT_GL_COORDINATES(LOFT_GL_1, loft_glIndex, LOFT_INDEX)
/* NOLINTEND(bugprone-macro-parentheses) */

#endif
