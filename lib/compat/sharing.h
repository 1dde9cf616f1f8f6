/* In a compatibility context, the calls of gl_compat.h keep the evaluator's state in GL itself,
 * where other libraries, the attribute stack and display lists all see it. The loft_eval_ functions
 * keep it in the evaluator. A program may mix the two, so the state moves whenever it changes over.
 */
#ifndef LF_SHARING_H
#define LF_SHARING_H

#include "eval/eval.h"

/* Before GL uses the state. It makes GL the evaluator's keeper; lf_take_state() is the reverse. */
void lf_give_state(loft_eval *eval);

/* Copies what a draw with maps of some dimensions needs: bit d - 1 for each. Gives false if a map's
 * order is above Loft's limit. Either way, call lf_return_state() afterwards. */
bool lf_borrow_state(loft_eval *eval, uint32_t dimensions);
void lf_return_state(loft_eval *eval);

#endif
