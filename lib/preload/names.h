/* The functions that are hooked, as X(name without "gl", parameters, arguments). The state is GL's,
 * so the calls that only set or query it need no hook. */
#ifndef LF_PRELOAD_NAMES_H
#define LF_PRELOAD_NAMES_H

// clang-format off
// NOLINTBEGIN(bugprone-macro-parentheses): T is a type

/* A call of 1 to 4 numbers, and its form with a pointer. E ends the name. */
#define LF_OF_1(X, n, T, E) X(n##E, (T a), (a)) X(n##v##E, (const T *p), (p))
#define LF_OF_2(X, n, T, E) X(n##E, (T a, T b), (a, b)) X(n##v##E, (const T *p), (p))
#define LF_OF_3(X, n, T, E) X(n##E, (T a, T b, T c), (a, b, c)) X(n##v##E, (const T *p), (p))
#define LF_OF_4(X, n, T, E) X(n##E, (T a, T b, T c, T d), (a, b, c, d)) X(n##v##E, (const T *p), (p))
/* The same after a texture unit or a location. */
#define LF_AT_V(X, n, T, E) X(n##v##E, (GLuint i, const T *p), (i, p))
#define LF_AT_1(X, n, T, E) X(n##E, (GLuint i, T a), (i, a)) LF_AT_V(X, n, T, E)
#define LF_AT_2(X, n, T, E) X(n##E, (GLuint i, T a, T b), (i, a, b)) LF_AT_V(X, n, T, E)
#define LF_AT_3(X, n, T, E) X(n##E, (GLuint i, T a, T b, T c), (i, a, b, c)) LF_AT_V(X, n, T, E)
#define LF_AT_4(X, n, T, E) X(n##E, (GLuint i, T a, T b, T c, T d), (i, a, b, c, d)) LF_AT_V(X, n, T, E)

#define LF_REALS(F, X, n, E) F(X, n##f, GLfloat, E) F(X, n##d, GLdouble, E)
#define LF_SHORTS(F, X, n, E) LF_REALS(F, X, n, E) F(X, n##s, GLshort, E)
#define LF_COORDINATES(F, X, n, E) LF_SHORTS(F, X, n, E) F(X, n##i, GLint, E)
#define LF_DIRECTIONS(F, X, n, E) LF_COORDINATES(F, X, n, E) F(X, n##b, GLbyte, E)
#define LF_COLORS(F, X, n, E) LF_DIRECTIONS(F, X, n, E) \
    F(X, n##ub, GLubyte, E) F(X, n##us, GLushort, E) F(X, n##ui, GLuint, E)
#define LF_SIZES(TYPES, X, n, E) \
    TYPES(LF_AT_1, X, n##1, E) TYPES(LF_AT_2, X, n##2, E) TYPES(LF_AT_3, X, n##3, E) TYPES(LF_AT_4, X, n##4, E)

/* Loft must always see these. */
#define LF_DRAWING_CALLS(X) \
    X(Begin, (GLenum mode), (mode)) \
    X(End, (void), ()) \
    X(EvalMesh1, (GLenum mode, GLint i1, GLint i2), (mode, i1, i2)) \
    X(EvalMesh2, (GLenum mode, GLint i1, GLint i2, GLint j1, GLint j2), (mode, i1, i2, j1, j2)) \
    X(PopAttrib, (void), ()) \
    X(NewList, (GLuint list, GLenum mode), (list, mode)) \
    X(EndList, (void), ()) \
    X(CallList, (GLuint list), (list)) \
    X(CallLists, (GLsizei count, GLenum type, const void *lists), (count, type, lists)) \
    X(DeleteLists, (GLuint list, GLsizei range), (list, range))

/* These only while it watches a primitive. */
#define LF_VERTEX_CALLS(X) \
    LF_REALS(LF_OF_1, X, EvalCoord1, ) \
    LF_REALS(LF_OF_2, X, EvalCoord2, ) \
    X(EvalPoint1, (GLint i), (i)) \
    X(EvalPoint2, (GLint i, GLint j), (i, j)) \
    LF_COORDINATES(LF_OF_2, X, Vertex2, ) \
    LF_COORDINATES(LF_OF_3, X, Vertex3, ) \
    LF_COORDINATES(LF_OF_4, X, Vertex4, ) \
    LF_COORDINATES(LF_OF_1, X, TexCoord1, ) \
    LF_COORDINATES(LF_OF_2, X, TexCoord2, ) \
    LF_COORDINATES(LF_OF_3, X, TexCoord3, ) \
    LF_COORDINATES(LF_OF_4, X, TexCoord4, ) \
    LF_COLORS(LF_OF_3, X, Color3, ) \
    LF_COLORS(LF_OF_4, X, Color4, ) \
    LF_DIRECTIONS(LF_OF_3, X, Normal3, ) \
    LF_COORDINATES(LF_OF_1, X, Index, ) \
    LF_OF_1(X, EdgeFlag, GLboolean, ) \
    X(Materialf, (GLenum face, GLenum name, GLfloat value), (face, name, value)) \
    X(Materiali, (GLenum face, GLenum name, GLint value), (face, name, value)) \
    X(Materialfv, (GLenum face, GLenum name, const GLfloat *values), (face, name, values)) \
    X(Materialiv, (GLenum face, GLenum name, const GLint *values), (face, name, values)) \
    X(ArrayElement, (GLint index), (index))

/* The header has none of these. Inside a primitive, they leave it to the driver. */
#define LF_LATER_VERTEX_CALLS(X) \
    LF_SIZES(LF_COORDINATES, X, MultiTexCoord, ) \
    LF_SIZES(LF_COORDINATES, X, MultiTexCoord, ARB) \
    LF_SIZES(LF_SHORTS, X, VertexAttrib, ) \
    LF_SIZES(LF_SHORTS, X, VertexAttrib, ARB) \
    LF_COLORS(LF_OF_3, X, SecondaryColor3, ) \
    LF_COLORS(LF_OF_3, X, SecondaryColor3, EXT) \
    LF_REALS(LF_OF_1, X, FogCoord, ) \
    LF_REALS(LF_OF_1, X, FogCoord, EXT)

/* Every renderer is Loft's, so these never go on. */
#define LF_GLU_CALLS(X) \
    X(uDeleteNurbsRenderer, (GLUnurbs *r), (r)) \
    X(uNurbsProperty, (GLUnurbs *r, GLenum name, GLfloat value), (r, name, value)) \
    X(uGetNurbsProperty, (GLUnurbs *r, GLenum name, GLfloat *value), (r, name, value)) \
    X(uLoadSamplingMatrices, (GLUnurbs *r, const GLfloat *model, const GLfloat *projection, const GLint *viewport), (r, model, projection, viewport)) \
    X(uNurbsCallback, (GLUnurbs *r, GLenum which, loft_glu_function *function), (r, which, function)) \
    X(uNurbsCallbackData, (GLUnurbs *r, void *data), (r, data)) \
    X(uNurbsCallbackDataEXT, (GLUnurbs *r, void *data), (r, data)) \
    X(uBeginSurface, (GLUnurbs *r), (r)) \
    X(uEndSurface, (GLUnurbs *r), (r)) \
    X(uBeginCurve, (GLUnurbs *r), (r)) \
    X(uEndCurve, (GLUnurbs *r), (r)) \
    X(uBeginTrim, (GLUnurbs *r), (r)) \
    X(uEndTrim, (GLUnurbs *r), (r)) \
    X(uNurbsSurface, (GLUnurbs *r, GLint m, GLfloat *u, GLint n, GLfloat *v, GLint u_stride, GLint v_stride, GLfloat *points, GLint u_order, GLint v_order, GLenum type), (r, m, u, n, v, u_stride, v_stride, points, u_order, v_order, type)) \
    X(uNurbsCurve, (GLUnurbs *r, GLint m, GLfloat *u, GLint stride, GLfloat *points, GLint order, GLenum type), (r, m, u, stride, points, order, type)) \
    X(uPwlCurve, (GLUnurbs *r, GLint count, GLfloat *points, GLint stride, GLenum type), (r, count, points, stride, type))

// NOLINTEND(bugprone-macro-parentheses)
// clang-format on

#endif
