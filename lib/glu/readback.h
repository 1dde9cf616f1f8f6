/* A mesh in memory: for the tessellator's callbacks, and for lists. */
#ifndef LF_GLU_READBACK_H
#define LF_GLU_READBACK_H

#include "glu/shape.h"

/* It has copies of all that it needs, so a callback may use Loft. */
typedef struct lf_readback {
    lf_heap *heap;
    GLenum mode;
    uint32_t strip; /* the indices of one primitive; all of them, unless it is a curve's */
    uint32_t count, *indices;
    lf_float4 (*vertices)[LF_CHANNELS + 1]; /* and after the channels, the automatic normal */
    bool has[LF_CHANNELS], has_auto_normal;
} lf_readback;

loft_status lf_read_back(const lf_shape *shape, const lf_glu_mesh *mesh, lf_readback *r);
void lf_free_readback(lf_readback *r);

void lf_call_back(const loft_glu *glu, const lf_readback *r);
/* As glBegin, vertices and glEnd: to an evaluator, or with NULL to GL. Current values stay. */
void lf_emit(const lf_readback *r, loft_eval *eval, bool auto_normal);

#endif
