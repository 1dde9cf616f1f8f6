/* The repairs of lib/mend and the projection of lib/trim/pcurves, for C++. Those leave by longjmp,
 * and their headers are C alone. Each call here gives false for want of memory. */
#ifndef LF_REPAIRS_H
#define LF_REPAIRS_H

#include "mend/limits.h"

#include <loft/io.h>

#ifdef __cplusplus
extern "C" {
#endif

/* It owns all that the calls make. */
typedef struct lf_workshop lf_workshop;

lf_workshop *lf_open_workshop(void);
void lf_close_workshop(lf_workshop *w);

/* Flags of a trim, for lf_finish_part() alone. Its pcurve is to be found again from its edge. With
 * the second too, it is within the edge's tolerance, and stays if the new one would jump. */
#define LF_STRAYS 0x100U
#define LF_IS_TOLERATED 0x200U

/* Each loop of a face is one wire so far. Puts their trims in order, splits loose vertices if there
 * may be any, and finds the pcurves that are lacking or that stray. */
bool lf_finish_part(lf_workshop *w, loft_face *faces, size_t count, bool may_have_loose_vertex);

/* Appends a plane face for each triangle that has three different corners. `faces` has room for
 * them all. The triangles of a part share their edges, until it is finished. */
bool lf_make_facets(lf_workshop *w, const loft_triangles *triangles, loft_face *faces,
                    size_t *count);

/* A curve of any kind as one NURBS. If it is invalid or has no length, that has no points. */
bool lf_make_wire(lf_workshop *w, const loft_curve *curve, loft_nurbs *wire);

#ifdef __cplusplus
}
#endif

#endif
