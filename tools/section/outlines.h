/* A section in memory: its lines, joined into paths, for each solid of each instance. */
#ifndef OUTLINES_H
#define OUTLINES_H

#include "scene.h"

#define NO_INSTANCE UINT32_MAX

/* Lines that follow one another. */
typedef struct section_path {
    loft_set set;
    uint32_t instance, face; /* of its first line */
    size_t first, count;     /* points. A closed path does not repeat its first. */
    bool is_closed;
} section_path;

/* The paths of one instance are consecutive. Their order does not depend on the GPU's. */
typedef struct outlines {
    section_path *paths;
    double (*points)[3];
    size_t path_count, point_count, line_count;
} outlines;

/* Reads back a mesh of contours of one of the scene's sets, and adds its paths. */
bool outlines_add(outlines *all, scene *s, loft_set set, loft_mesh *lines);
void outlines_free(outlines *all);

/* Of the closed paths, as seen from the side that the normal points to. */
double outlines_area(const outlines *all, const double normal[3]);

#endif
