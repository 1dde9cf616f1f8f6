/* A part of gl_compat.h: the names that OpenGL ES has too. Qt has members of these names, as in
 * gl->glEnable(...), which a macro would rename. So in C++ they are functions where that is
 * possible. */
#ifndef LOFT_GL_COMPAT_SHARED_H
#define LOFT_GL_COMPAT_SHARED_H

#if defined(__cplusplus) && defined(glEnable)
/* A loader has made macros of them, and declares no such functions. */
#define LOFT_GL_NAME(name) name
#define LOFT_GL_SHARED static LOFT_INLINE
#elif defined(__cplusplus) && defined(__GNUC__) && !defined(_WIN32)
/* A definition for calls alone: it adds no symbol beside GL's. */
#define LOFT_GL_NAME(name) name
#define LOFT_GL_SHARED extern inline __attribute__((gnu_inline, always_inline))
#else
#define LOFT_GL_NAME(name) loft_##name
#define LOFT_GL_SHARED static LOFT_INLINE
#define LOFT_GL_RENAMES
#endif

#undef glEnable
#undef glDisable
#undef glIsEnabled
#undef glGetError
#undef glGetBooleanv
#undef glGetFloatv
#undef glGetIntegerv

#ifdef __cplusplus
extern "C" {
#endif

LOFT_GL_SHARED void LOFT_GL_ENTRY LOFT_GL_NAME(glEnable)(GLenum name)
{
    loft_gl_enable(name);
}

LOFT_GL_SHARED void LOFT_GL_ENTRY LOFT_GL_NAME(glDisable)(GLenum name)
{
    loft_gl_disable(name);
}

LOFT_GL_SHARED GLboolean LOFT_GL_ENTRY LOFT_GL_NAME(glIsEnabled)(GLenum name)
{
    return loft_gl_is_enabled(name);
}

LOFT_GL_SHARED GLenum LOFT_GL_ENTRY LOFT_GL_NAME(glGetError)(void)
{
    return loft_gl_get_error();
}

LOFT_GL_SHARED void LOFT_GL_ENTRY LOFT_GL_NAME(glGetBooleanv)(GLenum name, GLboolean *values)
{
    loft_gl_get(name, LOFT_GL_UNSIGNED_BYTE, values);
}

LOFT_GL_SHARED void LOFT_GL_ENTRY LOFT_GL_NAME(glGetFloatv)(GLenum name, GLfloat *values)
{
    loft_gl_get(name, LOFT_GL_FLOAT, values);
}

LOFT_GL_SHARED void LOFT_GL_ENTRY LOFT_GL_NAME(glGetIntegerv)(GLenum name, GLint *values)
{
    loft_gl_get(name, LOFT_GL_INT, values);
}

#ifdef __cplusplus
}
#endif

/* Otherwise, beside Qt, they stay GL's. A compatibility context does not need them. */
#if defined(LOFT_GL_RENAMES) && !defined(QT_VERSION)
#define glEnable loft_glEnable
#define glDisable loft_glDisable
#define glIsEnabled loft_glIsEnabled
#define glGetError loft_glGetError
#define glGetBooleanv loft_glGetBooleanv
#define glGetFloatv loft_glGetFloatv
#define glGetIntegerv loft_glGetIntegerv
#endif

#endif
