/* The loops of a GLU surface, and GLU's demands on them. */
#ifndef LF_GLU_TRIMS_H
#define LF_GLU_TRIMS_H

#include "glu/net.h"

#include <loft/faces.h>

/* Gives a face the loops of some inputs. The result is 0, or what GLU finds wrong with them. */
lf_glu_error lf_read_glu_loops(lf_arena *arena, const lf_glu_input *const *trims, size_t count,
                               loft_face *face);

#endif
