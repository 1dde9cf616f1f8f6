#include "compat/compat.h"

#include <stdio.h>

loft_eval *lf_route(void)
{
    loft_eval *eval = loft_eval_current();
    if (lf_is_settled(eval) || lf_is_in_primitive())
        return NULL;
    if (!eval->inside)
        eval = lf_evaluator_here(eval->context->device.core_profile);
    if (!eval || eval->context->device.core_profile || eval->listing || eval->inside)
        return eval;
    lf_give_state(eval);
    return NULL;
}

loft_eval *lf_route_past_journal(void)
{
    lf_hand_back_journal();
    lf_forget_shader();
    return lf_route();
}

loft_status loft_gl_compat_create(loft_context *context, loft_eval **eval)
{
    LF_TRY(loft_eval_create(context, &(loft_eval_desc){.auto_normal_off = true}, eval));
    loft_eval_make_current(*eval);
    const char *unknown = lf_unknown_evaluation();
    if (unknown) {
        char message[160];
        snprintf(message, sizeof message, LF_UNKNOWN_EVALUATION, unknown);
        lf_log(&context->device, LOFT_LOG_WARNING, message);
    }
    return LOFT_OK;
}
