/* A journal is the calls from one glBegin to its glEnd, kept until it is known who evaluates them.
 */
#ifndef LF_JOURNAL_H
#define LF_JOURNAL_H

#include "eval/eval.h"

typedef enum lf_entry_kind { LF_SET_ATTRIBUTE, LF_EVAL_COORD, LF_EVAL_POINT } lf_entry_kind;

typedef struct lf_entry {
    lf_entry_kind kind;
    int32_t which; /* a loft_attribute, or the dimensions */
    union {
        float value[4];
        double at[2];
    };
} lf_entry;

/* Its memory belongs to no context, since a list's journals serve all that share the list. */
typedef struct lf_journal {
    GLenum primitive;
    uint32_t dimensions; /* bit d - 1 if it evaluates maps of d dimensions */
    size_t evaluated;    /* vertices */
    LF_ARRAY(lf_entry) entries;
} lf_journal;

/* Gives false for want of memory. */
bool lf_grow_journal(lf_journal *journal);

static inline bool lf_add_entry(lf_journal *journal, const lf_entry *entry)
{
    if (journal->entries.count == journal->entries.capacity && !lf_grow_journal(journal))
        return false;
    journal->entries.at[journal->entries.count++] = *entry;
    if (entry->kind != LF_SET_ATTRIBUTE) {
        journal->evaluated++;
        journal->dimensions |= entry->which == 1 ? 1 : 2;
    }
    return true;
}

/* A copy with no spare room. Gives false for want of memory. */
bool lf_copy_journal(const lf_journal *journal, lf_journal *copy);
/* Empties it. The memory may be kept for the next one that grows. */
void lf_close_journal(lf_journal *journal);

/* To an evaluator, or with NULL to GL. */
void lf_play_entry(loft_eval *eval, const lf_entry *entry);
/* All its entries, without begin and end. */
void lf_play_entries(loft_eval *eval, const lf_journal *journal);
/* With them. */
void lf_play_journal(loft_eval *eval, const lf_journal *journal);

#endif
