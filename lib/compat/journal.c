#include "compat/journal.h"

#include "compat/immediate.h"
#include "platform/threads.h"

#include <stdlib.h>

enum { FIRST_ENTRIES = 256, MOST_SPARE_ENTRIES = 1 << 20 };

/* The largest room that a closed journal had. It is the process's, so that none is lost when a
 * thread ends. */
static lf_journal spare;

static void swap_room(lf_journal *a, lf_journal *b)
{
    const lf_journal kept = *a;
    a->entries = b->entries;
    b->entries = kept.entries;
}

bool lf_grow_journal(lf_journal *journal)
{
    if (!journal->entries.capacity) {
        lf_lock_process();
        swap_room(journal, &spare);
        lf_unlock_process();
    }
    if (journal->entries.count < journal->entries.capacity)
        return true;
    size_t capacity = LF_MAX(2 * journal->entries.capacity, FIRST_ENTRIES);
    lf_entry *grown = capacity <= SIZE_MAX / sizeof *grown
                          ? realloc(journal->entries.at, capacity * sizeof *grown)
                          : NULL;
    if (!grown)
        return false;
    journal->entries.at = grown;
    journal->entries.capacity = capacity;
    return true;
}

bool lf_copy_journal(const lf_journal *journal, lf_journal *copy)
{
    size_t bytes = journal->entries.count * sizeof(lf_entry);
    *copy = *journal;
    copy->entries.capacity = journal->entries.count;
    copy->entries.at = bytes ? malloc(bytes) : NULL;
    if (copy->entries.at)
        memcpy(copy->entries.at, journal->entries.at, bytes);
    return copy->entries.at != NULL;
}

void lf_close_journal(lf_journal *journal)
{
    journal->entries.count = 0;
    if (journal->entries.at && journal->entries.capacity <= MOST_SPARE_ENTRIES) {
        lf_lock_process();
        if (journal->entries.capacity > spare.entries.capacity)
            swap_room(journal, &spare);
        lf_unlock_process();
    }
    free(journal->entries.at);
    *journal = (lf_journal){0};
}

static void send_evaluation(const lf_entry *entry)
{
    const double *at = entry->at;
    if (entry->kind == LF_EVAL_COORD && entry->which == 1)
        glEvalCoord1f((float)at[0]);
    else if (entry->kind == LF_EVAL_COORD)
        glEvalCoord2f((float)at[0], (float)at[1]);
    else if (entry->which == 1)
        glEvalPoint1((GLint)at[0]);
    else
        glEvalPoint2((GLint)at[0], (GLint)at[1]);
}

void lf_play_entry(loft_eval *eval, const lf_entry *entry)
{
    const double *at = entry->at;
    if (entry->kind == LF_SET_ATTRIBUTE)
        lf_set_attribute(eval, (loft_attribute)entry->which, entry->value);
    else if (!eval)
        send_evaluation(entry);
    else if (entry->kind == LF_EVAL_COORD)
        (entry->which == 1 ? loft_eval_coord1dv : loft_eval_coord2dv)(eval, at);
    else if (entry->which == 1)
        loft_eval_point1(eval, (int32_t)at[0]);
    else
        loft_eval_point2(eval, (int32_t)at[0], (int32_t)at[1]);
}

void lf_play_entries(loft_eval *eval, const lf_journal *journal)
{
    for (size_t k = 0; k < journal->entries.count; k++)
        lf_play_entry(eval, &journal->entries.at[k]);
}

void lf_play_journal(loft_eval *eval, const lf_journal *journal)
{
    lf_begin_primitive(eval, journal->primitive);
    lf_play_entries(eval, journal);
    lf_end_primitive(eval);
}
