/* The tessellator's callbacks. One with data wins over the plain one. */
#ifndef LF_GLU_CALLBACKS_H
#define LF_GLU_CALLBACKS_H

#include "glu/renderer.h"

typedef struct lf_glu_vertex {
    lf_float4 values[LF_CHANNELS];
    bool has[LF_CHANNELS];
} lf_glu_vertex;

void lf_call_begin(const loft_glu *glu, GLenum mode);
void lf_call_vertex(const loft_glu *glu, const lf_glu_vertex *vertex);
void lf_call_end(const loft_glu *glu);

#endif
