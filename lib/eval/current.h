/* Which evaluator serves the calls that name none: those of gl_compat.h and of GLU.
 *
 * The thread's current evaluator serves its own GL context. In another, the one that was last
 * current there does. A GL context that never had one gets a stand-in, which Loft makes and frees.
 */
#ifndef LF_CURRENT_H
#define LF_CURRENT_H

#include "eval/eval.h"

/* The evaluator for the current GL context. If there is none, `may_make` tries to make a stand-in.
 * Gives the thread's current evaluator if no GL context is current. */
loft_eval *lf_evaluator_here(bool may_make);

/* The same, checked to be usable there, or else NULL. No display list may be open. */
loft_eval *lf_usable_evaluator(void);

/* Whether an evaluator of a core context has been current, and still lives. */
bool lf_has_core_evaluator(void);

/* Stand-ins are freed when no evaluator that has been current is left, and no hold. */
void lf_hold_stand_ins(void);
void lf_release_stand_ins(void);

/* For libloft-preload: calls are served with no current evaluator too, and stand-ins feed none of a
 * shader's own inputs. Call it before any other thread uses Loft. */
void lf_serve_all_contexts(void);
bool lf_serves_all_contexts(void);
/* What the stand-ins have done, those that were freed included. */
typedef struct lf_stand_in_work {
    uint64_t contexts, dispatches, draws;
} lf_stand_in_work;
lf_stand_in_work lf_count_stand_in_work(void);

/* It is being destroyed. */
void lf_forget_evaluator(loft_eval *eval);

#endif
