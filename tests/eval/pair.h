/* The same calls, made on Mesa in a compatibility context and on Loft, and what each gave. */
#ifndef PAIR_H
#define PAIR_H

#include "capture.h"
#include "support.h"

typedef struct pair {
    headless legacy;
    capture mesa, ours;
} pair;

pair *open_pair(void);

/* Triangles may start at any corner. Normals count only if `normals`. Gives the vertices compared.
 */
size_t expect_same_capture(const pair *p, int size, bool normals, const char *what);

#endif
