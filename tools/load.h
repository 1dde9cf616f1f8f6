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
    const char *name;  /* the path, or words for the built-in model */
    loft_model *model; /* NULL if there is an error */
    loft_prepared *faces;
    loft_error error;
} loaded;

/* Any thread may call it. */
loaded load_file(const load_desc *desc);
void unload(loaded *file);

#endif
