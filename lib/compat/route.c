#include "compat/list_table.h"

static void release(void *eval, void *compat)
{
    lf_compat *c = compat;
    lf_forget_lists(c);
    lf_free(&((loft_eval *)eval)->context->heap, c->journal.entries.at);
}

/* Without memory for it, the calls still reach GL. */
static lf_compat *compat_of(loft_eval *eval)
{
    static const lf_attachment_kind kind = {sizeof(lf_compat), release};
    lf_compat *c = lf_attached(eval->attachments, &kind);
    if (c)
        return c;
    c = lf_attach(&eval->context->heap, &eval->attachments, &kind);
    if (c)
        c->eval = eval;
    return c;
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

loft_status loft_gl_compat_create(loft_context *context, loft_eval **eval)
{
    LF_TRY(loft_eval_create(context, &(loft_eval_desc){.auto_normal_off = true}, eval));
    loft_eval_make_current(*eval);
    return LOFT_OK;
}
