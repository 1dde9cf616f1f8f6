/* The display lists that Loft knows, by name. lists.c says what their steps are. */
#ifndef LF_LIST_TABLE_H
#define LF_LIST_TABLE_H

#include "compat/compat.h"

/* The list of that name, if it has more than plain calls; otherwise NULL. */
const lf_list *lf_evaluating_list(const lf_compat *c, GLuint name);

/* Moves the open list into the table, in place of any of its name. There must be room for it. */
void lf_keep_open_list(lf_compat *c);

/* Empties a list. With `in_gl_too`, it deletes the hidden lists of its steps. */
void lf_free_list(lf_compat *c, lf_list *list, bool in_gl_too);
/* Drops the lists with names in [first, end). */
void lf_drop_lists(lf_compat *c, GLuint first, uint64_t end);
/* Frees the table. */
void lf_forget_lists(lf_compat *c);

/* Between these two, GL compiles a list that the program does not know of. Gives its name. */
GLuint lf_begin_hidden_list(lf_compat *c, GLenum mode);
void lf_end_hidden_list(void);

#endif
