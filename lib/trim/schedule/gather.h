/* Joins the records of a body's faces. */
#ifndef LF_GATHER_H
#define LF_GATHER_H

#include "trim/schedule/preparation.h"

/* Fills in `prepared`, from memory of `arena`. */
void lf_gather_records(lf_preparation *p, lf_arena *arena, lf_prepared_body *prepared);

#endif
