/* The headers in old C, and beside a program's own bool. That it compiles is the test;
 * CMakeLists.txt builds it in each way. */
#if defined(MACRO_BEFORE)
#define bool int
#elif defined(ENUM_BEFORE)
typedef enum { false, true } bool;
#endif

#include <GL/gl.h>
#include <loft/glu_compat.h>
#include <loft/loft.h>

#ifdef ENUM_AFTER
typedef enum { false, true } bool;
#endif

/* A program's bool must not reach Loft's structs. */
typedef char bool_is_one_byte[sizeof(((loft_eval_desc *)0)->auto_normal_off) == 1 ? 1 : -1];

/* Without one of its own, it relies on the headers for bool, as for uint32_t and size_t. */
bool draw_in_old_c(uint32_t mode, size_t steps)
{
    glEvalMesh1(mode, 0, (GLint)steps);
    gluDeleteNurbsRenderer(gluNewNurbsRenderer());
    return glGetError() == GL_NO_ERROR;
}
