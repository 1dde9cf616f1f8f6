/* Joins the records of all the faces. */
#ifndef LF_GATHER_H
#define LF_GATHER_H

#include "trim/schedule/prepare.h"

/* Fills in `prepared`, from memory of `arena`. */
loft_status lf_gather_records(lf_preparation *p, lf_arena *arena, lf_prepared_faces *prepared);

#endif
