/* The text of a section's file. */
#ifndef SECTION_TEXT_H
#define SECTION_TEXT_H

#include "section/outlines.h"

typedef struct file_text {
    char *at; /* the caller frees it */
    size_t size, room;
    bool has_failed; /* for want of memory */
} file_text;

/* Polylines in the model's space. */
file_text section_as_obj(const outlines *all, const loft_model *model);
/* A drawing at a scale of 1 to 1, of paths that lie in a plane. There must be some. */
file_text section_as_svg(const outlines *all, const loft_model *model, plane cut);

#endif
