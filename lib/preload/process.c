/* What the library does when the process starts and ends. It has no host to give it a log, so it
 * prints. */
#include "compat/compat.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

__attribute__((constructor)) static void start(void)
{
    lf_serve_all_contexts();
    const char *unknown = lf_unknown_evaluation();
    if (unknown)
        fprintf(stderr, "loft-preload: " LF_UNKNOWN_EVALUATION "\n", unknown);
}

__attribute__((destructor)) static void report(void)
{
    const char *wanted = getenv("LOFT_PRELOAD_REPORT");
    if (!wanted || strcmp(wanted, "1") != 0)
        return;
    const lf_stand_in_work work = lf_count_stand_in_work();
    fprintf(stderr,
            "loft-preload: contexts %" PRIu64 ", dispatches %" PRIu64 ", draws %" PRIu64 "\n",
            work.contexts, work.dispatches, work.draws);
}
