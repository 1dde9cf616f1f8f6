#include "compat/compat.h"
#include "platform/threads.h"
#include "preload/names.h"
#include "preload/preload.h"

#define LOFT_NO_GLU_HEADER
#include <loft/glu_compat.h>

#define loft_gluNurbsCallbackDataEXT loft_gluNurbsCallbackData

/* How many hooks this thread is inside. */
static LF_QUICK_THREAD_LOCAL int depth;

bool lf_is_inside_loft(void)
{
    return depth > 0;
}

// NOLINTBEGIN(bugprone-macro-parentheses): they take lists of parameters

/* GL's own names are macros here, so a hook gets its name as the assembler's. */
#define BEGIN_HOOK(result, name, parameters)                                                       \
    static lf_any_function *real_##name;                                                           \
    LF_EXPORTED result hook_##name parameters __asm__("gl" #name);                                 \
    result hook_##name parameters
#define REAL(result, name, parameters) ((result(*) parameters)lf_real("gl" #name, &real_##name))

#define GO_ON(name, parameters, arguments)                                                         \
    if (REAL(void, name, parameters))                                                              \
    REAL(void, name, parameters) arguments
#define IN_LOFT(call) (depth++, call, depth--)

#define DRAWING_HOOK(name, parameters, arguments)                                                  \
    BEGIN_HOOK(void, name, parameters)                                                             \
    {                                                                                              \
        if (!depth)                                                                                \
            IN_LOFT(loft_gl##name arguments);                                                      \
        else                                                                                       \
            GO_ON(name, parameters, arguments);                                                    \
    }
#define VERTEX_HOOK(name, parameters, arguments)                                                   \
    BEGIN_HOOK(void, name, parameters)                                                             \
    {                                                                                              \
        if (!depth && lf_watches_primitive())                                                      \
            IN_LOFT(loft_gl##name arguments);                                                      \
        else                                                                                       \
            GO_ON(name, parameters, arguments);                                                    \
    }
#define LATER_VERTEX_HOOK(name, parameters, arguments)                                             \
    BEGIN_HOOK(void, name, parameters)                                                             \
    {                                                                                              \
        if (!depth && lf_watches_primitive())                                                      \
            IN_LOFT(lf_leave_primitive_to_gl());                                                   \
        GO_ON(name, parameters, arguments);                                                        \
    }
#define GLU_HOOK(name, parameters, arguments)                                                      \
    BEGIN_HOOK(void, name, parameters)                                                             \
    {                                                                                              \
        IN_LOFT(loft_gl##name arguments);                                                          \
    }

LF_DRAWING_CALLS(DRAWING_HOOK)
LF_VERTEX_CALLS(VERTEX_HOOK)
LF_LATER_VERTEX_CALLS(LATER_VERTEX_HOOK)
LF_GLU_CALLS(GLU_HOOK)

/* These two have results. */

BEGIN_HOOK(GLuint, GenLists, (GLsizei range))
{
    GLuint first = 0;
    if (!depth)
        IN_LOFT(first = loft_glGenLists(range));
    else if (REAL(GLuint, GenLists, (GLsizei)))
        first = REAL(GLuint, GenLists, (GLsizei))(range);
    return first;
}

BEGIN_HOOK(GLUnurbs *, uNewNurbsRenderer, (void))
{
    return loft_gluNewNurbsRenderer();
}

// NOLINTEND(bugprone-macro-parentheses)

#define ROW(name, parameters, arguments) {"gl" #name, (lf_any_function *)hook_##name, &real_##name},

// clang-format off
static const lf_hook hooks[] = {
    LF_DRAWING_CALLS(ROW)
    LF_VERTEX_CALLS(ROW)
    LF_LATER_VERTEX_CALLS(ROW)
    LF_GLU_CALLS(ROW)
    ROW(GenLists, , )
    ROW(uNewNurbsRenderer, , )
};
// clang-format on

const lf_hook *lf_find_hook(const char *name)
{
    for (size_t k = 0; k < LF_COUNT(hooks) && !strncmp(name, "gl", 2); k++)
        if (hooks[k].name[2] == name[2] && !strcmp(hooks[k].name, name))
            return &hooks[k];
    return NULL;
}
