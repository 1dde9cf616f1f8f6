#include "compat/list_table.h"

#include "platform/threads.h"

#include <stdlib.h>

/* All under the process's lock. */
static LF_ARRAY(lf_list *) lists; /* in the order of their names */
static LF_ARRAY(lf_list *) open_lists;
static lf_shared_number list_count;
static size_t evaluators; /* those that have been current when a list was added, and still live */
static lf_heap heap;

// NOLINTBEGIN(bugprone-sizeof-expression): the arrays hold pointers

/* ---- With the lock held ---- */

/* Where the first list of a name is, or would be. */
static size_t place_of(GLuint name)
{
    size_t low = 0;
    for (size_t high = lists.count; low < high;) {
        size_t middle = (low + high) / 2;
        if (lists.at[middle]->name < name)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static void let_go(lf_list *list)
{
    if (--list->users)
        return;
    for (size_t k = 0; k < list->steps.count; k++)
        free(list->steps.at[k].journal.entries.at);
    lf_free(&heap, list->steps.at);
    lf_free(&heap, list);
}

static void close_list(lf_list *list)
{
    for (size_t k = 0; list->is_open && k < open_lists.count; k++)
        if (open_lists.at[k] == list)
            open_lists.at[k] = open_lists.at[--open_lists.count];
    list->is_open = false;
}

static void delete_hidden_lists(const lf_list *list)
{
    for (size_t k = 1; k < list->steps.count; k++) { /* the first step is the twin */
        const lf_step *step = &list->steps.at[k];
        for (int n = 0; n < LF_STEP_LISTS && step->kind != LF_STEP_CALL; n++)
            if (step->lists[n])
                glDeleteLists(step->lists[n], 1);
    }
}

/* ---- The table's life ---- */

/* It is emptied with the last evaluator. The hidden lists stay, since the program's call them. */
static void release(void *eval, void *attachment)
{
    (void)eval;
    (void)attachment;
    lf_lock_process();
    if (!--evaluators) {
        for (size_t k = 0; k < lists.count; k++)
            let_go(lists.at[k]);
        lf_free(&heap, lists.at);
        lf_free(&heap, open_lists.at);
        memset(&lists, 0, sizeof lists);
        memset(&open_lists, 0, sizeof open_lists);
        lf_poke(&list_count, 0);
    }
    lf_unlock_process();
}

/* With the lock held. Gives false for want of memory. */
static bool count_evaluator(loft_eval *eval)
{
    static const lf_attachment_kind kind = {sizeof(lf_attachment), release};
    if (!eval || lf_attached(eval->attachments, &kind))
        return true;
    bool is_attached = lf_attach(&eval->context->heap, &eval->attachments, &kind) != NULL;
    evaluators += is_attached;
    return is_attached;
}

/* ---- Calls ---- */

bool lf_has_lists(void)
{
    return lf_peek(&list_count) != 0;
}

lf_list *lf_add_list(GLuint name, GLenum mode)
{
    lf_lock_process();
    bool has_room = count_evaluator(loft_eval_current()) && LF_RESERVE(&heap, lists, 1) &&
                    LF_RESERVE(&heap, open_lists, 1);
    lf_list *list = has_room ? lf_alloc(&heap, 1, sizeof *list) : NULL;
    if (list) {
        *list = (lf_list){.name = name, .mode = mode, .is_open = true, .users = 1};
        size_t place = place_of(name);
        memmove(lists.at + place + 1, lists.at + place, (lists.count++ - place) * sizeof *lists.at);
        lists.at[place] = list;
        open_lists.at[open_lists.count++] = list;
        lf_poke(&list_count, (long)lists.count);
    }
    lf_unlock_process();
    return list;
}

bool lf_reserve_steps(lf_list *list, size_t count)
{
    lf_lock_process();
    bool has_room = LF_RESERVE(&heap, list->steps, count);
    lf_unlock_process();
    return has_room;
}

void lf_set_open_segment(lf_list *list, GLuint segment)
{
    lf_lock_process();
    if (segment)
        list->last_segment = segment;
    else
        close_list(list);
    lf_unlock_process();
}

lf_list *lf_find_open_list(GLuint segment)
{
    lf_list *found = NULL;
    lf_lock_process();
    for (size_t k = 0; k < open_lists.count && segment; k++)
        if (open_lists.at[k]->last_segment == segment)
            found = open_lists.at[k];
    lf_unlock_process();
    return found;
}

lf_list *lf_take_list(GLuint name)
{
    lf_list *found = NULL;
    lf_lock_process();
    for (size_t k = place_of(name); !found && k < lists.count && lists.at[k]->name == name; k++)
        if (!lists.at[k]->is_open && glIsList(lists.at[k]->last_segment))
            found = lists.at[k];
    if (found)
        found->users++;
    lf_unlock_process();
    return found;
}

void lf_give_back_list(lf_list *list)
{
    lf_lock_process();
    let_go(list);
    lf_unlock_process();
}

void lf_drop_lists(GLuint first, uint64_t end)
{
    lf_lock_process();
    size_t kept = place_of(first), next = kept;
    for (; next < lists.count && lists.at[next]->name < end; next++) {
        lf_list *list = lists.at[next];
        if (list->last_segment && glIsList(list->last_segment)) {
            delete_hidden_lists(list);
            close_list(list);
            let_go(list);
        } else {
            lists.at[kept++] = list;
        }
    }
    if (kept < next)
        memmove(lists.at + kept, lists.at + next, (lists.count - next) * sizeof *lists.at);
    lists.count -= next - kept;
    lf_poke(&list_count, (long)lists.count);
    lf_unlock_process();
}

// NOLINTEND(bugprone-sizeof-expression)
