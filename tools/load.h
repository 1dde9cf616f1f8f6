/* The part of opening a file that needs no GL: reading it, and preparing its faces. */
#ifndef LOAD_H
#define LOAD_H

#include "options.h"

typedef struct load_desc {
    const char *path; /* of any format; NULL gives the built-in model */
    const options *options;
    uint32_t threads; /* 0 for all cores */
    loft_progress progress;
} load_desc;

typedef struct loaded {
    const char *name;     /* the path, or words for the built-in model */
    loft_model *model;    /* NULL if there is an error */
    loft_prepared *faces; /* those that were prepared last */
    uint32_t prepared;    /* how many of the model's faces, with those before */
    loft_error error;
} loaded;

/* Any thread may call these. The first does the other two, and prepares all the faces. */
loaded load_file(const load_desc *desc);
loaded read_file(const load_desc *desc);
/* Prepares the faces from `prepared` up to `end`, and sets `faces` to those alone. If it fails, it
 * sets the error and leaves the model. */
bool prepare_faces(const load_desc *desc, loaded *file, uint32_t end);
void unload(loaded *file);

#endif
