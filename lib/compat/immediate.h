/* Vertices that are sent one by one: to an evaluator, or with NULL to GL. */
#ifndef LF_IMMEDIATE_H
#define LF_IMMEDIATE_H

#include "eval/eval.h"

/* Between these two, the current normal, colour, texture coordinates and index may be changed. */
void lf_push_current_values(loft_eval *eval);
void lf_pop_current_values(loft_eval *eval);

void lf_begin_primitive(loft_eval *eval, GLenum mode);
/* LOFT_POSITION adds a vertex. Any other attribute sets a current value. */
void lf_set_attribute(loft_eval *eval, loft_attribute attribute, const float value[4]);
void lf_end_primitive(loft_eval *eval);

#endif
