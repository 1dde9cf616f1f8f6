/* The conversion of one file by loft mesh. */
#ifndef JOB_H
#define JOB_H

#include "load.h"

/* It has no pointers, so that a worker process can send it. */
typedef struct outcome {
    int status; /* as the command would exit */
    reading reading;
    uint32_t left_out;
    loft_summary summary;
    loft_error error; /* or, if it is partial, what is missing */
} outcome;

typedef struct job {
    const char *input; /* NULL for the built-in model */
    char *output;
    outcome outcome;
} job;

/* Converts the job's input, which is being loaded, and prints its warnings and errors. */
void run_job(loft_context *loft, pending_load *input, job *j);

/* workers.c: converts in worker processes. Gives false, having said why, if they cannot run. */
bool run_in_workers(const options *o, job *jobs, int count);

#endif
