/* Checks what stages.h and cdt.h say holds after each stage. Tests and fuzzers call it through an
 * lf_observer; the library itself never does. */
#ifndef LF_INVARIANTS_H
#define LF_INVARIANTS_H

#include "trim/schedule/prepare.h"

/* The first invariant that the face breaks, or NULL. A face that has been left out breaks none.
 * It takes its working memory from the face's arena. */
const char *lf_check_invariants(const lf_face *face, lf_stage stage);

/* For messages, such as "triangulate". */
const char *lf_stage_name(lf_stage stage);

#endif
