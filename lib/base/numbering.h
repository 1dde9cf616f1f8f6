/* Hands out runs of consecutive numbers, and uses those that come back again. */
#ifndef LF_NUMBERING_H
#define LF_NUMBERING_H

#include "base/heap.h"

typedef struct lf_gap {
    uint32_t first, count;
} lf_gap;

/* A zeroed one has handed out nothing. */
typedef struct lf_numbering {
    uint32_t end;          /* after the highest number in use */
    LF_ARRAY(lf_gap) gaps; /* below that, ascending; no two touch */
} lf_numbering;

/* Where a run would start: in the smallest gap that holds it, or else at the end. */
uint32_t lf_find_numbers(const lf_numbering *numbering, uint32_t count);
bool lf_numbers_are_free(const lf_numbering *numbering, uint32_t first, uint32_t count);

/* Each of these two may add a gap, so reserve room for one first. */
void lf_take_numbers(lf_numbering *numbering, uint32_t first, uint32_t count);
void lf_return_numbers(lf_numbering *numbering, uint32_t first, uint32_t count);

#endif
