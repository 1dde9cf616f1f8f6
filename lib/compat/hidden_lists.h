/* GL lists that the program does not know of. Programs choose low names, and glGenLists gives low
 * ones, so these are from 2^31 on.
 *
 * A list's twin is the hidden list that holds its plain calls, up to the first evaluator draw. Its
 * name follows from the list's, so a list of plain calls alone needs no record. Every other hidden
 * list gets a name that is new to the process. That name then tells the contexts which share it
 * from all others. */
#ifndef LF_HIDDEN_LISTS_H
#define LF_HIDDEN_LISTS_H

#include "eval/eval.h"

/* Whether the process has made any. */
bool lf_has_hidden_lists(void);

/* 0 if the list's own name is too high to have one. */
GLuint lf_twin_of(GLuint list);
/* The reverse: 0 if that is no twin's name. */
GLuint lf_list_of_twin(GLuint twin);
/* Makes a list call its twin, and begins the twin. */
void lf_begin_twin(GLuint list, GLenum mode);
/* Those of the lists [first, end). */
void lf_delete_twins(GLuint first, uint64_t end);

/* Between these two, GL compiles a list with a new name, which the first gives. */
GLuint lf_begin_hidden_list(GLenum mode);
void lf_end_hidden_list(void);

/* As glGenLists, with no list open. */
GLuint lf_generate_lists(GLsizei range);

#endif
