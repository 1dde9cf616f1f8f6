/* Records what is drawn, by transform feedback, from Loft's attributes or from legacy GL's. */
#ifndef CAPTURE_H
#define CAPTURE_H

#include "headless.h"

typedef struct captured {
    float position[4], normal[3], color[4], texcoord[4], index;
} captured;

typedef struct capture {
    GLuint program, buffer, query;
    size_t capacity;
    captured *vertices;
    size_t count;
} capture;

/* `legacy` reads gl_Vertex and its kin, and needs a compatibility context. A framebuffer must be
 * bound. */
capture capture_new(bool legacy, size_t capacity);
void capture_free(capture *c);

/* `size` is 1, 2 or 3 for points, lines or triangles. */
void capture_begin(const capture *c, int size);
void capture_end(capture *c, int size);

#endif
