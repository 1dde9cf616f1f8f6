/* Who evaluates in a compatibility context: Loft, or the driver. */
#include "compat/compat.h"
#include "platform/threads.h"

#include <stdlib.h>

/* The fewest vertices for which Loft is no slower than Mesa's evaluators, even if the maps change
 * in every frame; for maps of one and of two dimensions. Noting the parameter of one point on a
 * curve costs as much as evaluating it. The benchmark's old-sizes shows these. */
static const uint64_t least_vertices[2][2] = {
    [LF_BY_MESH] = {4096, 400}, [LF_BY_POINTS] = {UINT64_MAX, 2048}};

static const char *const names[] = {[LOFT_EVALUATE_AUTO] = "auto",
                                    [LOFT_EVALUATE_ALWAYS] = "always",
                                    [LOFT_EVALUATE_NEVER] = "never"};

static lf_shared_number chosen; /* 1 + a loft_evaluation, or 0 before the environment is read */

/* As `chosen`. */
static long read_environment(const char **text)
{
    *text = getenv("LOFT_EVALUATE");
    if (!*text || !**text)
        return 1 + LOFT_EVALUATE_AUTO;
    for (size_t k = 0; k < LF_COUNT(names); k++)
        if (!strcmp(*text, names[k]))
            return 1 + (long)k;
    return 0;
}

const char *lf_unknown_evaluation(void)
{
    const char *text;
    return read_environment(&text) ? NULL : text;
}

loft_evaluation lf_chosen_evaluation(void)
{
    if (!lf_peek(&chosen)) {
        const char *text;
        long named = read_environment(&text);
        lf_lock_process();
        if (!lf_peek(&chosen))
            lf_poke(&chosen, named ? named : 1 + LOFT_EVALUATE_AUTO);
        lf_unlock_process();
    }
    return (loft_evaluation)(lf_peek(&chosen) - 1);
}

loft_status loft_gl_set_evaluation(loft_evaluation evaluation)
{
    if ((unsigned)evaluation >= LF_COUNT(names))
        return LOFT_ERROR_ARGUMENT;
    lf_lock_process();
    lf_poke(&chosen, 1 + (long)evaluation);
    lf_unlock_process();
    return LOFT_OK;
}

bool lf_may_take_over(void)
{
    return (loft_eval_current() || lf_serves_all_contexts()) &&
           lf_chosen_evaluation() != LOFT_EVALUATE_NEVER;
}

/* It depends on the call alone, so that two passes over one shape get the same depths. */
bool lf_is_worth_taking(lf_call_kind kind, int dimensions, uint64_t vertices)
{
    return lf_chosen_evaluation() == LOFT_EVALUATE_ALWAYS ||
           vertices >= least_vertices[kind][dimensions != 1];
}
