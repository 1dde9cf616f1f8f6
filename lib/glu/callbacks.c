#include "glu/callbacks.h"

void lf_call_begin(const loft_glu *glu, GLenum mode)
{
    if (glu->with_data[LF_ON_BEGIN])
        ((void(LOFT_CALLBACK *)(uint32_t, void *))glu->with_data[LF_ON_BEGIN])(mode, glu->data);
    else if (glu->plain[LF_ON_BEGIN])
        ((void(LOFT_CALLBACK *)(uint32_t))glu->plain[LF_ON_BEGIN])(mode);
}

static void call_with_value(const loft_glu *glu, int which, lf_float4 value)
{
    if (glu->with_data[which])
        ((void(LOFT_CALLBACK *)(float *, void *))glu->with_data[which])(value.at, glu->data);
    else if (glu->plain[which])
        ((void(LOFT_CALLBACK *)(float *))glu->plain[which])(value.at);
}

void lf_call_vertex(const loft_glu *glu, const lf_glu_vertex *vertex)
{
    if (vertex->has[LF_TEXCOORD])
        call_with_value(glu, LF_ON_TEXCOORD, vertex->values[LF_TEXCOORD]);
    if (vertex->has[LF_COLOR])
        call_with_value(glu, LF_ON_COLOR, vertex->values[LF_COLOR]);
    if (vertex->has[LF_NORMAL])
        call_with_value(glu, LF_ON_NORMAL, vertex->values[LF_NORMAL]);
    call_with_value(glu, LF_ON_VERTEX, vertex->values[LF_POSITION]);
}

void lf_call_end(const loft_glu *glu)
{
    if (glu->with_data[LF_ON_END])
        ((void(LOFT_CALLBACK *)(void *))glu->with_data[LF_ON_END])(glu->data);
    else if (glu->plain[LF_ON_END])
        glu->plain[LF_ON_END]();
}
