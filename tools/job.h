/* The conversion of one file by loft mesh. */
#ifndef JOB_H
#define JOB_H

#include "options.h"

/* It has no pointers, so that a worker process can send it. */
typedef struct outcome {
    int status; /* as the command would exit */
    uint32_t left_out;
    loft_summary summary;
    loft_error error; /* or, if it is partial, what is missing */
} outcome;

typedef struct job {
    const char *input; /* NULL for the built-in model */
    char *output;
    outcome outcome;
} job;

/* Converts in this process, and prints its warnings and errors. `threads` is 0 for all cores. */
void run_job(const options *o, loft_context *loft, uint32_t threads, job *j);

/* workers.c: converts in worker processes. Gives false, having said why, if they cannot run. */
bool run_in_workers(const options *o, job *jobs, int count);

#endif
