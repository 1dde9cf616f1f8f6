#include "compat/immediate.h"

static void play_attribute(loft_eval *eval, loft_attribute attribute, const float v[4])
{
    if (attribute == LOFT_POSITION)
        loft_eval_vertex4f(eval, v[0], v[1], v[2], v[3]);
    else if (attribute == LOFT_NORMAL)
        loft_eval_normal3f(eval, v[0], v[1], v[2]);
    else if (attribute == LOFT_COLOR)
        loft_eval_color4f(eval, v[0], v[1], v[2], v[3]);
    else if (attribute == LOFT_TEXCOORD)
        loft_eval_tex_coord4f(eval, v[0], v[1], v[2], v[3]);
    else if (attribute == LOFT_INDEX)
        loft_eval_indexf(eval, v[0]);
}

void lf_push_current_values(loft_eval *eval)
{
    if (eval)
        loft_eval_push_attrib(eval, GL_CURRENT_BIT);
    else
        glPushAttrib(GL_CURRENT_BIT);
}

void lf_pop_current_values(loft_eval *eval)
{
    if (eval)
        loft_eval_pop_attrib(eval);
    else
        glPopAttrib();
}

void lf_begin_primitive(loft_eval *eval, GLenum mode)
{
    if (eval)
        loft_eval_begin(eval, mode);
    else
        glBegin(mode);
}

void lf_set_attribute(loft_eval *eval, loft_attribute attribute, const float value[4])
{
    if (eval)
        play_attribute(eval, attribute, value);
    else
        lf_send_attribute(attribute, value[0], value[1], value[2], value[3]);
}

void lf_end_primitive(loft_eval *eval)
{
    if (eval)
        loft_eval_end(eval);
    else
        glEnd();
}
