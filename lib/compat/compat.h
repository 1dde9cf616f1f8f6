/* What gl_compat.h needs in a compatibility context. The state is GL's (compat/sharing.h), and
 * plain geometry goes to GL. Loft takes over only the calls that draw with evaluators. */
#ifndef LF_COMPAT_H
#define LF_COMPAT_H

#include "compat/journal.h"
#include "compat/sharing.h"
#include "eval/current.h"

#include <loft/gl_calls.h>

typedef struct lf_mesh_call {
    int32_t dimensions;
    GLenum mode;
    int32_t i1, i2, j1, j2;
} lf_mesh_call;

/* ---- route.c ---- */

/* Whether the state is GL's for sure, given the thread's current evaluator. Asking for the current
 * GL context takes a system call. Plain calls go to GL in any compatibility context, so they need
 * not ask unless a core context may be current. */
static inline bool lf_is_settled(const loft_eval *current)
{
    return !current || (current->holder == LF_KEEPER && !lf_has_core_evaluator());
}

/* The evaluator that holds the state itself, and so gets every call: that of a core context, or one
 * that records a list of its own. NULL if the state is GL's. */
loft_eval *lf_route(void);
/* The same, for a call that a journal cannot hold. GL then gets the primitive so far. */
loft_eval *lf_route_past_journal(void);

/* ---- choice.c ---- */

loft_evaluation lf_chosen_evaluation(void);
/* The text of LOFT_EVALUATE if it names no choice; otherwise NULL. */
const char *lf_unknown_evaluation(void);
#define LF_UNKNOWN_EVALUATION                                                                      \
    "LOFT_EVALUATE is \"%.60s\", which is not always, never or auto; it is ignored"
/* Whether Loft may take over any of this thread's calls from the driver. */
bool lf_may_take_over(void);
/* Whether Loft should evaluate so many vertices, of maps with 1 or 2 dimensions. */
typedef enum lf_call_kind { LF_BY_MESH, LF_BY_POINTS } lf_call_kind;
bool lf_is_worth_taking(lf_call_kind kind, int dimensions, uint64_t vertices);

/* ---- shader_inputs.c ---- */

/* Whether a program has an input that Loft feeds and the driver does not. */
bool lf_program_needs_loft(GLint program);

/* The same for what is bound, in a thread that has a current evaluator. */
static inline bool lf_bound_shader_needs_loft(void)
{
    GLint program = 0, pipeline = 0;
    glGetIntegerv(GL_CURRENT_PROGRAM, &program);
    if (program)
        return lf_program_needs_loft(program);
    glGetIntegerv(GL_PROGRAM_PIPELINE_BINDING, &pipeline);
    return pipeline != 0;
}

static inline bool lf_shader_needs_loft(void)
{
    return loft_eval_current() && lf_bound_shader_needs_loft();
}

/* A program's answer is remembered, from one primitive to the next, until this call. */
void lf_forget_shader(void);

/* ---- geometry_calls.c ---- */

/* Between glBegin and glEnd, as far as Loft has seen. */
bool lf_is_in_primitive(void);
/* Whether Loft must see the primitive's vertices and values. If not, they may go straight to GL. */
bool lf_watches_primitive(void);
/* If a journal is being kept, GL gets its calls, and the rest of the primitive. */
void lf_hand_back_journal(void);
/* The same for a call that may add vertices, which makes the primitive GL's in any case. */
void lf_leave_primitive_to_gl(void);
/* A glBegin that was only compiled is not open after glEndList. */
void lf_forget_primitive(void);

/* ---- drawing.c. The first two draw with Loft where that pays. No list may be open in GL. ---- */

void lf_draw_mesh_call(const lf_mesh_call *call);
void lf_draw_journal(const lf_journal *journal);
void lf_send_mesh_call(const lf_mesh_call *call);
/* Whether lf_draw_journal() would try Loft. `for_shader` is what lf_shader_needs_loft() gives. */
bool lf_wants_journal(const lf_journal *journal, bool for_shader);

#endif
