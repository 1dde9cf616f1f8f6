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

/* To GL. Every vertex gets four numbers: NVIDIA's driver can lose w in a primitive that mixes
 * sizes. */
static inline void lf_send_attribute(loft_attribute attribute, float x, float y, float z, float w)
{
    if (attribute == LOFT_POSITION)
        glVertex4f(x, y, z, w);
    else if (attribute == LOFT_NORMAL)
        glNormal3f(x, y, z);
    else if (attribute == LOFT_COLOR)
        glColor4f(x, y, z, w);
    else if (attribute == LOFT_TEXCOORD)
        glTexCoord4f(x, y, z, w);
    else if (attribute == LOFT_INDEX)
        glIndexf(x);
}

#endif
