/* Closed solids of any size, whose volume is known: round plates with a square field of holes. */
#ifndef PLATES_H
#define PLATES_H

#include "reference.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct plate_desc {
    uint32_t holes; /* it has 3 faces more, and twice as many edges and 2 */
    vec at;         /* the middle of its lower face. It is 1 thick, along z. */
} plate_desc;

/* Each plate's faces follow those of the one before: its bottom, its top, its rim, its holes. */
typedef struct plates {
    loft_faces_desc desc;
    double volume;
    loft_face *faces;
    struct tube *tubes;
    loft_loop *rings;
} plates;

plates make_plates(const plate_desc *list, uint32_t count);
void free_plates(plates *made);
double plate_radius(uint32_t holes);

#ifdef __cplusplus
}
#endif

#endif
