/* A file that appears under its name only when it is complete. */
#ifndef LF_OUTPUT_H
#define LF_OUTPUT_H

#include "base/error.h"

#include <stdio.h>

typedef struct lf_output {
    FILE *file;
    const char *path;
    char *target;    /* the path with links followed; NULL for a device or pipe, written directly */
    char *temporary; /* beside the target */
    bool nameless;   /* the file has no name yet, so nothing is left if the process is killed */
} lf_output;

loft_status lf_output_open(lf_output *output, const char *path, loft_error *error);

/* Puts the file in place if `status` is LOFT_OK and every write succeeded; otherwise drops it. */
loft_status lf_output_close(lf_output *output, loft_status status, loft_error *error);

#endif
