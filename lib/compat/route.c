#include "compat/compat.h"

static void destroy(loft_eval *eval, lf_attachment *self)
{
    lf_compat *c = (lf_compat *)self;
    lf_forget_lists(c);
    lf_free(&eval->context->heap, c->journal.entries.at);
    lf_free(&eval->context->heap, c);
}

/* Without memory for it, the calls still reach GL. */
static lf_compat *compat_of(loft_eval *eval)
{
    if (!eval->compat) {
        lf_compat *c = lf_alloc(&eval->context->heap, 1, sizeof *c);
        if (c)
            *c = (lf_compat){.attachment.destroy = destroy, .eval = eval};
        eval->compat = (lf_attachment *)c;
    }
    return (lf_compat *)eval->compat;
}

lf_route lf_find_route(void)
{
    loft_eval *eval = loft_eval_current();
    if (!eval || eval->context->device.core_profile || eval->listing || eval->inside)
        return (lf_route){.eval = eval};
    lf_give_state(eval);
    return (lf_route){.compat = compat_of(eval)};
}

lf_route lf_find_route_past_journal(void)
{
    lf_route route = lf_find_route();
    lf_compat *c = route.compat;
    if (c && c->place == LF_IN_JOURNAL) {
        lf_send_journal(&c->journal);
        c->place = LF_IN_GL;
    }
    return route;
}
