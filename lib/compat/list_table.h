/* The lists that have steps. GL contexts on any threads may share a list, so the table is the
 * process's. Contexts that share nothing may each have a list of the same name. */
#ifndef LF_LIST_TABLE_H
#define LF_LIST_TABLE_H

#include "compat/lists.h"

struct lf_list {
    GLuint name;
    GLenum mode;
    GLuint last_segment; /* it exists only in the contexts that share this list */
    bool is_open;
    size_t users; /* the table, and the calls that have taken it */
    LF_ARRAY(lf_step) steps;
};

/* Whether the table has any list. */
bool lf_has_lists(void);

/* Adds an open list with no steps, and gives it; or NULL for want of memory. */
lf_list *lf_add_list(GLuint name, GLenum mode);
/* Makes room for so many more steps of an open list. */
bool lf_reserve_steps(lf_list *list, size_t count);
/* Notes the segment that GL now compiles for it, or with 0 that it is complete. */
void lf_set_open_segment(lf_list *list, GLuint segment);
/* The open list whose last segment that is, or NULL. */
lf_list *lf_find_open_list(GLuint segment);

/* The current context's complete list of that name, or NULL. Give it back after use. */
lf_list *lf_take_list(GLuint name);
void lf_give_back_list(lf_list *list);

/* Drops the current context's lists with names in [first, end), and deletes their hidden lists, but
 * for the twins. */
void lf_drop_lists(GLuint first, uint64_t end);

#endif
