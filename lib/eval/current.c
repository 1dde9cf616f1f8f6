#include "eval/current.h"

#include "platform/threads.h"

static LF_QUICK_THREAD_LOCAL loft_eval *current;
static bool serves_all;

/* These are the process's, and change under its lock. An evaluator itself needs no lock, since its
 * GL context is current on one thread at a time. */
static loft_eval *known; /* linked by `next_known`; the one that was last made current is first */
static size_t holds;
static lf_shared_number core_evaluators;
static lf_stand_in_work freed_work;

/* ---- The known evaluators. The lock is held. ---- */

static void count_in(const loft_eval *eval, int change)
{
    holds += eval->is_stand_in ? 0 : (size_t)change;
    if (eval->context->device.core_profile && !eval->is_stand_in)
        lf_poke(&core_evaluators, lf_peek(&core_evaluators) + change);
}

static void add_known(loft_eval *eval)
{
    eval->next_known = known;
    known = eval;
    count_in(eval, 1);
}

static void remove_known(loft_eval *eval)
{
    loft_eval **link = &known;
    while (*link && *link != eval)
        link = &(*link)->next_known;
    if (*link) {
        *link = eval->next_known;
        count_in(eval, -1);
    }
}

static void add_work(lf_stand_in_work *work, const loft_eval *eval)
{
    work->contexts++;
    work->dispatches += eval->context->device.dispatches;
    work->draws += eval->context->device.draws;
}

/* Ends the locked steps that may have left stand-ins with nothing to keep them. */
static void unlock_and_tidy(void)
{
    loft_eval *unwanted = holds || serves_all ? NULL : known;
    if (unwanted)
        known = NULL;
    lf_unlock_process();
    while (unwanted) {
        loft_eval *next = unwanted->next_known;
        loft_eval_destroy(unwanted);
        unwanted = next;
    }
}

/* ---- Changes ---- */

void loft_eval_make_current(loft_eval *eval)
{
    current = eval;
    if (!eval)
        return;
    lf_lock_process();
    remove_known(eval);
    add_known(eval);
    lf_unlock_process();
}

loft_eval *loft_eval_current(void)
{
    return current;
}

void lf_forget_evaluator(loft_eval *eval)
{
    if (current == eval)
        current = NULL;
    lf_lock_process();
    remove_known(eval);
    if (eval->is_stand_in)
        add_work(&freed_work, eval);
    unlock_and_tidy();
}

void lf_hold_stand_ins(void)
{
    lf_lock_process();
    holds++;
    lf_unlock_process();
}

void lf_release_stand_ins(void)
{
    lf_lock_process();
    holds -= holds > 0; /* a renderer may come from another copy of Loft */
    unlock_and_tidy();
}

void lf_serve_all_contexts(void)
{
    serves_all = true;
}

/* ---- Questions ---- */

bool lf_serves_all_contexts(void)
{
    return serves_all;
}

bool lf_has_core_evaluator(void)
{
    return lf_peek(&core_evaluators) != 0;
}

lf_stand_in_work lf_count_stand_in_work(void)
{
    lf_lock_process();
    lf_stand_in_work work = freed_work;
    for (const loft_eval *eval = known; eval; eval = eval->next_known)
        if (eval->is_stand_in)
            add_work(&work, eval);
    lf_unlock_process();
    return work;
}

static loft_eval *make_stand_in(void)
{
    loft_context *context;
    loft_eval *eval = NULL;
    if (loft_context_create(NULL, &context, NULL) != LOFT_OK)
        return NULL;
    loft_eval_create(context, &(loft_eval_desc){.auto_normal_off = true}, &eval);
    loft_context_destroy(context); /* the evaluator keeps it */
    if (!eval)
        return NULL;
    eval->is_stand_in = true;
    for (int a = 0; a < LF_ATTRIBUTES && (current || serves_all); a++)
        eval->mesh->locations[a] = current ? current->mesh->locations[a] : -1;
    lf_lock_process();
    add_known(eval);
    lf_unlock_process();
    return eval;
}

loft_eval *lf_evaluator_here(bool may_make)
{
    const void *handle = lf_gl_context_handle();
    if (!handle || (current && current->gl_context == handle))
        return current;
    lf_lock_process();
    loft_eval *eval = known;
    while (eval && eval->gl_context != handle)
        eval = eval->next_known;
    lf_unlock_process();
    return eval || !may_make ? eval : make_stand_in();
}

/* A new GL context can have the handle of one that was destroyed. */
static void give_up_handle(loft_eval *eval)
{
    lf_lock_process();
    eval->gl_context = NULL;
    lf_unlock_process();
    if (eval->is_stand_in)
        loft_eval_destroy(eval);
}

loft_eval *lf_usable_evaluator(void)
{
    loft_eval *eval = lf_evaluator_here(false);
    while (eval && lf_device_check(&eval->context->device) != LOFT_OK) {
        if (!lf_gl_context_handle())
            return NULL;
        give_up_handle(eval);
        eval = lf_evaluator_here(false);
    }
    if (eval || !lf_gl_context_handle())
        return eval;
    return make_stand_in();
}
