/* Measures of a mesh of contours. */
#ifndef LINES_H
#define LINES_H

#include "reference.h"

#include <loft/mesh.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct line_totals {
    size_t count;
    size_t open_ends; /* ends that no line of the same instance and plane starts at, to the bit */
    double length;
    vec area; /* along the normal about which they are counter-clockwise */
} line_totals;

enum { ANY_NUMBER = -1 };

/* Reads the mesh back, and measures the lines of one instance and plane, or of any. */
line_totals measure_lines(loft_mesh *mesh, int instance, int plane);

#ifdef __cplusplus
}
#endif

#endif
